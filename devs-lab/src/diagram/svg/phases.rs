//! Draws a phase diagram.

use super::canvas::{Anchor, Canvas, Flow, Font, LINE};
use super::regions::{Planner, Region};
use crate::diagram::chart::{Chart, Vertex};
use crate::diagram::layout::{Rect, point, sort};

/// A diagram flows to the right if it is then no wider than this.
const WIDEST: f64 = 1000.0;

pub(super) fn draw(chart: &Chart) -> Canvas {
    let plan = |flow| (flow, Planner { chart, flow }.region(None, &[]));
    // The labels of loops are wide, and need the room beside a downward flow.
    let has_loops = chart.arrows.iter().any(|arrow| arrow.from == arrow.to);
    let level = (!has_loops).then(|| plan(Flow::Right)).filter(|plan| plan.1.size.x <= WIDEST);
    let (flow, region) = level.unwrap_or_else(|| plan(Flow::Down));
    let mut canvas = Canvas { size: flow.turn(region.size), ..Canvas::default() };
    for (vertex, rect) in &region.shapes {
        shape(&mut canvas, chart, *vertex, flow.turn_rect(*rect));
    }
    (0..chart.arrows.len()).for_each(|position| arrow(&mut canvas, chart, &region, position, flow));
    canvas
}

fn shape(canvas: &mut Canvas, chart: &Chart, vertex: Vertex, rect: Rect) {
    match vertex {
        Vertex::Initial => canvas.rect("head", rect, rect.size.x / 2.0),
        Vertex::Any => {
            canvas.open("class=\"any\"", "");
            canvas.rect("pill", rect, 8.0);
            canvas.text(Font::DETAIL, rect.centre(), Anchor::Middle, Chart::ANY);
            canvas.close();
        }
        Vertex::Group(group) => {
            let group = &chart.diagram.groups[group];
            canvas.open("class=\"group\"", group.doc);
            canvas.rect("region", rect, 12.0);
            canvas.text(Font::NAME, rect.at + point(14.0, 17.0), Anchor::Start, group.name);
            canvas.close();
        }
        Vertex::Phase(position) => {
            let phase = &chart.diagram.phases[position];
            let details = chart.details(position);
            let never = if chart.model.unreached.contains(&position) { " never" } else { "" };
            let name = rect.centre() + point(0.0, -LINE * details.len() as f64 / 2.0);
            let below = name + point(0.0, LINE / 2.0);
            canvas.open(&format!("class=\"phase{never}\" data-phase=\"{position}\""), phase.doc);
            canvas.rect("box", rect, 9.0);
            canvas.text(Font::NAME, name, Anchor::Middle, phase.name);
            canvas.lines(Font::DETAIL, below, Anchor::Middle, &details);
            canvas.close();
        }
    }
}

fn arrow(canvas: &mut Canvas, chart: &Chart, region: &Region, position: usize, flow: Flow) {
    let arrow = &chart.arrows[position];
    let (mut pieces, mut label, mut points) = (Vec::new(), None, Vec::new());
    for (number, piece) in region.pieces.iter().enumerate() {
        if piece.arrow == position {
            pieces.push((number, piece.points[0].x));
            label = label.or(piece.label);
        }
    }
    let Some(label) = label else { return };
    sort(&mut pieces);
    for (number, _) in pieces {
        points.extend_from_slice(&region.pieces[number].points);
    }
    if label.backwards {
        points.reverse();
    }
    let Some(edge) = arrow.edge else {
        canvas.arrow(&points, flow);
        return canvas.label(flow.turn_rect(label.rect), Anchor::Middle, &arrow.label);
    };
    let kind = if arrow.is_internal { "internal" } else { "external" };
    let within = if label.in_group { " within" } else { "" };
    let never = if chart.model.untaken.contains(&edge) { " never" } else { "" };
    let sources: Vec<String> = chart.phases_of(arrow.from).map(|p| p.to_string()).collect();
    let attributes = format!(
        "class=\"edge {kind}{within}{never}\" data-edge=\"{edge}\" data-from=\"{}\"",
        sources.join(" ")
    );
    canvas.open(&attributes, chart.diagram.edges[edge].text);
    canvas.arrow(&points, flow);
    let anchor = if arrow.from == arrow.to { Anchor::Start } else { Anchor::Middle };
    canvas.label(flow.turn_rect(label.rect), anchor, &arrow.label);
    canvas.close();
}
