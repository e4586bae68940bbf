//! Turns bands into boxes and routes.

use super::bands::{Bands, Slot, Stop};
use super::geometry::{Rect, greatest, point};
use super::graph::{Graph, Layout, Route, Side};
use super::spread::{Wish, sort, spread};

/// The straight stretch beside a node, which holds an arrowhead.
const STUB: f64 = 10.0;
/// How far links without a port keep from one another, and from a node's corners.
const SPACING: f64 = 14.0;

impl Bands {
    /// Chooses where the links without a port leave (`end` 0) or reach (`end` 1) a node.
    fn attach(&mut self, graph: &Graph, node: usize, end: usize) {
        let place = |chain: &[Stop], steps| if end == 0 { steps } else { chain.len() - 1 - steps };
        let links = graph.links.iter().zip(&self.chains).enumerate();
        let mut free: Vec<(usize, f64)> = links
            .filter(|(_, (link, _))| link.ends[end].node == node && link.ends[end].port.is_none())
            .map(|(link, (_, chain))| (link, self.height(chain[place(chain, 1)])))
            .collect();
        sort(&mut free);
        let (slot, span) = (&self.slots[node], graph.nodes[node].span);
        let (top, centre) = (slot.centre - slot.size.y / 2.0, slot.centre);
        let room = SPACING.min(span / (free.len() + 1) as f64);
        let within = |position: usize, at: f64| {
            let lowest = top + span - room * (free.len() - position) as f64;
            at.max(top + room * (position + 1) as f64).min(lowest)
        };
        let wishes = free.iter().enumerate();
        let wishes: Vec<Wish> =
            wishes.map(|(n, (_, at))| Wish { at: within(n, *at), room, weight: 1.0 }).collect();
        for (position, at) in spread(&wishes).into_iter().enumerate() {
            let chain = &mut self.chains[free[position].0];
            let stop = place(chain, 0);
            chain[stop].offset = within(position, at) - centre;
        }
    }

    /// Where each band starts and ends. A gap widens with the bends in it.
    fn extents(&self) -> Vec<(f64, f64)> {
        let (mut extents, mut right) = (Vec::new(), None);
        for band in &self.members {
            let (mut width, mut bend) = (0.0_f64, 0.0_f64);
            for slot in band {
                let slot = &self.slots[*slot];
                width = width.max(slot.size.x + STUB * if slot.is_node { 2.0 } else { 1.0 });
                for tie in &slot.ties[0] {
                    bend = bend.max((self.level_with(tie) - slot.centre).abs());
                }
            }
            let left = right.map_or(-STUB, |right| right + (12.0 + bend * 0.4).min(80.0).round());
            if !band.is_empty() {
                right = Some(left + width);
            }
            extents.push((left, left + width));
        }
        extents
    }

    pub(super) fn route(mut self, graph: &Graph) -> Layout {
        let top = self.slots.iter().fold(f64::MAX, |top, s| top.min(s.centre - s.size.y / 2.0));
        self.slots.iter_mut().for_each(|slot| slot.centre -= top);
        for node in 0..graph.nodes.len() {
            self.attach(graph, node, 0);
            self.attach(graph, node, 1);
        }
        self.tie();
        let extents = self.extents();
        let place = |(position, slot): (usize, &Slot)| {
            let (left, right) = extents[slot.rank];
            let x = match graph.nodes.get(position).and_then(|node| node.pin) {
                Some(Side::Start) => left + STUB + slot.size.x / 2.0,
                Some(Side::End) => right - STUB - slot.size.x / 2.0,
                None => (left + right) / 2.0,
            };
            Rect::around(point(x, slot.centre), slot.size)
        };
        let mut rects: Vec<Rect> = self.slots.iter().enumerate().map(place).collect();
        let route = |chain: &Vec<Stop>| {
            let mut route = Route::default();
            for (step, &stop) in chain.iter().enumerate() {
                let (rect, (mut left, mut right)) =
                    (rects[stop.slot], extents[self.slots[stop.slot].rank]);
                if step == 0 {
                    left = rect.right();
                } else if step == chain.len() - 1 {
                    right = rect.at.x;
                } else if rect.size.x > 0.0 {
                    route.label = rect;
                }
                route.points.extend([left, right].map(|x| point(x, self.height(stop))));
            }
            route
        };
        let routes = self.chains.iter().map(route).collect();
        let width = greatest(rects.iter().map(|rect| rect.right()));
        let size = point(width, greatest(rects.iter().map(|rect| rect.bottom())));
        rects.truncate(graph.nodes.len());
        Layout { size, nodes: rects, routes }
    }
}
