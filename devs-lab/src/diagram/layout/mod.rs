//! Places boxes and labelled links in layers, flowing from left to right, by Sugiyama's method.
//!
//! [`ranks`] puts the nodes in [`bands`], [`order`] sorts each band, [`straighten`] lines the boxes
//! up with their ports, and [`route`] draws the links.

mod bands;
mod geometry;
mod graph;
mod order;
mod ranks;
mod route;
mod spread;
mod straighten;

use bands::Bands;
pub(crate) use geometry::{Point, Rect, greatest, point};
pub(crate) use graph::{End, Graph, Layout, Link, Node, Route, Side};
pub(crate) use ranks::flow_order;
pub(crate) use spread::sort;
use straighten::Lead;

/// The clearest of a few layouts. No node or label in it touches another, or another's link.
pub(crate) fn arrange(graph: &Graph) -> Layout {
    let unordered = Bands::new(graph, &ranks::ranks(graph));
    let (mut least, mut best) = (f64::INFINITY, Layout::default());
    let (mut tried, mut fewest) = (Vec::new(), usize::MAX);
    for attempt in 0..if graph.links.len() > 40 { 2 } else { 12 } {
        let mut ordered = unordered.clone();
        let crossings = ordered.order(attempt);
        if crossings > fewest || tried.contains(&ordered.members) {
            continue;
        }
        fewest = crossings;
        for lead in [Lead::Earlier, Lead::Later, Lead::Links] {
            let mut bands = ordered.clone();
            bands.straighten(graph, lead);
            let disorder = bands.disorder();
            let layout = bands.route(graph);
            let cost = layout.tangle() + disorder;
            if cost < least {
                (least, best) = (cost, layout);
            }
        }
        tried.push(ordered.members);
    }
    best
}
