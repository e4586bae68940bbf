//! Places the components of a coupled model, and routes its couplings.
//!
//! Inputs are on the left of a box and outputs on the right. So a coupling that leads back hooks
//! round both its boxes, in lanes that are laid out as parts of them.

use crate::diagram::layout::{
    self, End, Graph, Layout, Link, Node, Point, Rect, Route, flow_order, greatest, point,
};

/// The distance between lanes.
const LANE: f64 = 12.0;
/// As far from its part as links keep from the other parts, so that it can go straight on.
const FIRST_LANE: f64 = 21.0;

/// A coupling: from an output to an input, each as a part and a height on it.
pub(super) struct Cable {
    pub ends: [(usize, f64); 2],
    pub label: Point,
}

/// Where a coupling passes a part on its way back, from the part's top left corner.
#[derive(Clone, Copy, Default)]
struct Lane {
    y: f64,
    /// How far beside the part it turns.
    reach: f64,
}

/// The room around a part that its lanes take.
#[derive(Clone, Copy, Default)]
struct Surround {
    above: f64,
    below: f64,
    left: f64,
    right: f64,
}

/// A part is a component, or a port of the coupled model itself.
pub(super) fn arrange(parts: &[Node], cables: &[Cable]) -> Layout {
    let links: Vec<_> = cables.iter().map(|cable| (cable.ends[0].0, cable.ends[1].0)).collect();
    let order = flow_order(parts.len(), &links);
    let mut returning = Vec::new();
    for (cable, &(from, to)) in links.iter().enumerate() {
        returning.extend(order[from].checked_sub(order[to]).map(|span| (cable, span as f64)));
    }
    // Loops and short ways back get the inner lanes.
    layout::sort(&mut returning);
    // Each choice of sides is a whole layout, too dear for a large network.
    let choices = 1 << returning.len().min(if cables.len() > 30 { 0 } else { 2 });
    let (mut least, mut best) = (f64::INFINITY, Layout::default());
    for above in 0..choices {
        let sides = returning.iter().enumerate();
        let sides: Vec<_> = sides.map(|(n, cable)| (cable.0, above >> (n % 2) & 1 == 1)).collect();
        let layout = wire(parts, cables, &sides);
        let cost = layout.tangle();
        if cost < least {
            (least, best) = (cost, layout);
        }
    }
    best
}

/// `returning` lists the cables that lead back, and whether each passes above its parts.
fn wire(parts: &[Node], cables: &[Cable], returning: &[(usize, bool)]) -> Layout {
    let mut surrounds = vec![Surround::default(); parts.len()];
    let mut lanes: Vec<Option<[Lane; 2]>> = vec![None; cables.len()];
    for &(position, above) in returning {
        lanes[position] = Some(reserve(parts, &cables[position], above, &mut surrounds));
    }
    let mut graph = Graph::default();
    for (part, room) in parts.iter().zip(&surrounds) {
        let size = part.size + point(room.left + room.right, room.above + room.below);
        graph.add(Node::new(size, part.pin));
    }
    let end = |node: usize, y: f64| End { node, port: Some(surrounds[node].above + y) };
    for (Cable { ends: [from, to], label }, lanes) in cables.iter().zip(&lanes) {
        let ends = match lanes {
            None => [end(from.0, from.1), end(to.0, to.1)],
            Some(_) if from.0 == to.0 => continue,
            Some([leaving, arriving]) => [end(to.0, arriving.y), end(from.0, leaving.y)],
        };
        graph.links.push(Link { ends, label: *label });
    }
    let layout = layout::arrange(&graph);
    let nodes = layout.nodes.iter().zip(parts).zip(&surrounds);
    let rects: Vec<Rect> = nodes
        .map(|((node, part), room)| Rect {
            at: node.at + point(room.left, room.above),
            size: part.size,
        })
        .collect();
    let mut linked = layout.routes.into_iter();
    let routes = cables.iter().zip(lanes).map(|(cable, lanes)| {
        let is_loop = cable.ends[0].0 == cable.ends[1].0;
        complete(if is_loop { None } else { linked.next() }, cable, lanes, &rects)
    });
    Layout { size: layout.size, routes: routes.collect(), nodes: rects }
}

/// Takes a lane round each end's part. A loop has one lane, which also holds its label.
fn reserve(parts: &[Node], cable: &Cable, above: bool, surrounds: &mut [Surround]) -> [Lane; 2] {
    let [(from, _), (to, _)] = cable.ends;
    let mut take = |part: usize, label: Point| {
        let (room, size) = (&mut surrounds[part], parts[part].size);
        let depth = if above { &mut room.above } else { &mut room.below };
        let near = if *depth == 0.0 { FIRST_LANE } else { *depth + LANE };
        let away = near + label.y / 2.0;
        *depth = near + label.y;
        let reach = greatest([room.left, room.right, (label.x + LANE - size.x) / 2.0]) + LANE;
        let reach = reach.max(1.5 * LANE);
        room.right = if part == from { reach } else { room.right };
        room.left = if part == to { reach } else { room.left };
        Lane { y: if above { -away } else { size.y + away }, reach }
    };
    if from == to {
        [take(from, cable.label); 2]
    } else {
        [from, to].map(|p| take(p, <_>::default()))
    }
}

/// Extends the route between two nodes to the ports themselves.
fn complete(
    route: Option<Route>,
    cable: &Cable,
    lanes: Option<[Lane; 2]>,
    rects: &[Rect],
) -> Route {
    let [(from, output), (to, input)] = cable.ends.map(|(part, y)| (rects[part], y));
    let (output, input) = (point(from.right(), from.at.y + output), to.at + point(0.0, input));
    let mut route = route.unwrap_or_else(|| {
        let y = from.at.y + lanes.unwrap_or_default()[0].y;
        Route { points: Vec::new(), label: Rect::around(point(from.centre().x, y), cable.label) }
    });
    if let Some([leaving, arriving]) = lanes {
        let (right, left) = (output.x + leaving.reach, input.x - arriving.reach);
        route.points.extend([point(right, from.at.y + leaving.y), point(right, output.y)]);
        route.points.reverse();
        route.points.extend([point(left, to.at.y + arriving.y), point(left, input.y)]);
    }
    route.points.insert(0, output);
    route.points.push(input);
    route
}
