//! What is to be laid out, and the result.

use super::geometry::{Point, Rect};

/// An end of the flow.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Side {
    Start,
    End,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Node {
    pub size: Point,
    /// How much of its height, from the top, links without a port may attach to.
    pub span: f64,
    /// The border that it must lie on, if any.
    pub pin: Option<Side>,
}

impl Node {
    pub(crate) fn new(size: Point, pin: Option<Side>) -> Self {
        Self { size, span: size.y, pin }
    }
}

/// One end of a link.
#[derive(Clone, Copy, Debug)]
pub(crate) struct End {
    pub node: usize,
    /// How far below the node's top it must attach.
    pub port: Option<f64>,
}

/// Leads from the right of one node to the left of another. Links must form no cycle.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Link {
    pub ends: [End; 2],
    /// The size of its label; zero for none.
    pub label: Point,
}

/// The way of a link. Points that differ in both coordinates are to be joined by an S-curve.
#[derive(Clone, Debug, Default)]
pub(crate) struct Route {
    pub points: Vec<Point>,
    pub label: Rect,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Layout {
    pub size: Point,
    pub nodes: Vec<Rect>,
    pub routes: Vec<Route>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Graph {
    pub nodes: Vec<Node>,
    pub links: Vec<Link>,
}

impl Graph {
    /// Adds a node, and gives its position.
    pub(crate) fn add(&mut self, node: Node) -> usize {
        self.nodes.push(node);
        self.nodes.len() - 1
    }
}

impl Layout {
    /// How hard the routes are to follow: crossings count most, then bends and their depth.
    pub(crate) fn tangle(&self) -> f64 {
        const CROSSING: f64 = 400.0;
        const BEND: f64 = 20.0;
        let (mut cost, mut earlier) = (0.0, Vec::<&[Point]>::new());
        for route in &self.routes {
            for piece in route.points.windows(2) {
                let crossed = earlier.iter().filter(|p| parts(p, piece) && parts(piece, p)).count();
                let drift = (piece[1].y - piece[0].y).abs();
                cost += CROSSING * crossed as f64 + if drift > 0.0 { BEND + drift } else { 0.0 };
                earlier.push(piece);
            }
        }
        cost
    }
}

/// Whether the ends of `piece` lie on opposite sides of the line through `line`.
fn parts(line: &[Point], piece: &[Point]) -> bool {
    let (a, b) = (line[0], line[1]);
    let side = |p: Point| (b.x - a.x) * (p.y - a.y) - (b.y - a.y) * (p.x - a.x);
    side(piece[0]) * side(piece[1]) < 0.0
}
