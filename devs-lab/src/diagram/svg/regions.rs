//! Places phases and their groups.
//!
//! A group is laid out alone, and is then one node of the region around it. An arrow that crosses
//! its border is made of pieces, which meet at a gate on that border.

use super::canvas::{Flow, Font, LINE, label_size};
use crate::diagram::chart::{Chart, Vertex};
use crate::diagram::layout::{self, End, Graph, Link, Node, Point, Rect, Side, flow_order, point};

const PAD: f64 = 14.0;
/// The room for a group's name.
const TITLE: f64 = 20.0;
/// How far an arrow from a vertex to itself stands out, and how wide it is.
const LOOP: Point = point(18.0, 24.0);

/// Part of an arrow. Its points run with the flow, even if the arrow runs against it.
pub(super) struct Piece {
    pub arrow: usize,
    pub points: Vec<Point>,
    /// Only on the main piece, which lies in the innermost region that holds both ends.
    pub label: Option<Label>,
}

#[derive(Clone, Copy)]
pub(super) struct Label {
    pub rect: Rect,
    /// Whether the arrow runs against the flow.
    pub backwards: bool,
    pub in_group: bool,
}

/// A vertex with all that is in it, as a layout: flowing right.
#[derive(Default)]
pub(super) struct Region {
    pub size: Point,
    /// Each group comes before its members.
    pub shapes: Vec<(Vertex, Rect)>,
    pub pieces: Vec<Piece>,
    gates: Vec<Gate>,
}

/// Where an arrow meets the border of a region.
struct Gate {
    arrow: usize,
    side: Side,
    y: f64,
}

/// An arrow within one region. An end is a member's position, or `None` for the border.
struct Stretch {
    arrow: usize,
    ends: [Option<usize>; 2],
    /// Whether the arrow runs against the flow, if this is its main piece.
    backwards: Option<bool>,
}

pub(super) struct Planner<'a> {
    pub chart: &'a Chart,
    pub flow: Flow,
}

impl Region {
    fn absorb(&mut self, inner: Self, by: Point) {
        for (vertex, rect) in inner.shapes {
            self.shapes.push((vertex, rect.moved(by)));
        }
        for mut piece in inner.pieces {
            piece.points.iter_mut().for_each(|at| *at = *at + by);
            piece.label.iter_mut().for_each(|label| label.rect = label.rect.moved(by));
            self.pieces.push(piece);
        }
    }

    fn gate(&self, arrow: usize) -> Option<f64> {
        self.gates.iter().find(|gate| gate.arrow == arrow).map(|gate| gate.y)
    }
}

impl Planner<'_> {
    /// Lays out the members of `scope`. The arrows in `crossing` pass through its border.
    pub(super) fn region(&self, scope: Option<usize>, crossing: &[(usize, Side)]) -> Region {
        let members = self.chart.members(scope);
        let stretches = self.stretches(scope, &members, crossing);
        let mut graph = Graph::default();
        let mut inner = Vec::new();
        for (position, &member) in members.iter().enumerate() {
            let entering = stretches.iter().filter_map(|Stretch { arrow, ends, .. }| {
                let side = if ends[0] == Some(position) { Side::End } else { Side::Start };
                let drawn = &self.chart.arrows[*arrow];
                let ends_inside = ![drawn.from, drawn.to].contains(&member);
                (ends.contains(&Some(position)) && ends_inside).then_some((*arrow, side))
            });
            let mut region = self.vertex(member, &entering.collect::<Vec<_>>());
            let span = region.size.y;
            self.add_loops(member, &mut region);
            graph.add(Node { size: region.size, span, pin: None });
            inner.push(region);
        }
        for Stretch { arrow, ends, backwards } in &stretches {
            let ends = [(ends[0], Side::Start), (ends[1], Side::End)].map(|end| match end {
                (Some(node), _) => End { node, port: inner[node].gate(*arrow) },
                (None, side) => {
                    End { node: graph.add(Node::new(Point::default(), Some(side))), port: None }
                }
            });
            let label = backwards.map_or(Point::default(), |_| self.label_size(*arrow));
            graph.links.push(Link { ends, label });
        }
        let layout = layout::arrange(&graph);
        let mut region = Region { size: layout.size, ..Region::default() };
        inner.into_iter().zip(layout.nodes).for_each(|(inner, rect)| region.absorb(inner, rect.at));
        for (Stretch { arrow, ends, backwards }, route) in stretches.into_iter().zip(layout.routes)
        {
            let (first, last) = (route.points[0], route.points[route.points.len() - 1]);
            region.gates.extend(match ends {
                [None, _] => Some(Gate { arrow, side: Side::Start, y: first.y }),
                [_, None] => Some(Gate { arrow, side: Side::End, y: last.y }),
                _ => None,
            });
            let in_group = scope.is_some();
            let label = backwards.map(|backwards| Label { rect: route.label, backwards, in_group });
            region.pieces.push(Piece { arrow, points: route.points, label });
        }
        region
    }

    fn stretches(
        &self,
        scope: Option<usize>,
        members: &[Vertex],
        crossing: &[(usize, Side)],
    ) -> Vec<Stretch> {
        let position = |vertex| {
            let member = self.chart.member_with(scope, vertex)?;
            members.iter().position(|known| *known == member)
        };
        let mut stretches = Vec::new();
        for (arrow, drawn) in self.chart.arrows.iter().enumerate() {
            let ends = [position(drawn.from), position(drawn.to)];
            let inside = ends[0].or(ends[1]);
            let (ends, backwards) = match crossing.iter().find(|crossing| crossing.0 == arrow) {
                Some((_, Side::Start)) => ([None, inside], None),
                Some((_, Side::End)) => ([inside, None], None),
                None if ends[0] != ends[1] => (ends, Some(false)),
                // It lies outside, or wholly within one member, or is a loop.
                None => continue,
            };
            stretches.push(Stretch { arrow, ends, backwards });
        }
        let links: Vec<_> = stretches.iter().filter_map(|s| s.ends[0].zip(s.ends[1])).collect();
        let order = flow_order(members.len(), &links);
        for stretch in &mut stretches {
            if matches!(stretch.ends, [Some(from), Some(to)] if order[from] > order[to]) {
                stretch.ends.reverse();
                stretch.backwards = Some(true);
            }
        }
        stretches
    }

    fn label_size(&self, arrow: usize) -> Point {
        self.flow.turn(label_size(&self.chart.arrows[arrow].label))
    }

    fn vertex(&self, vertex: Vertex, crossing: &[(usize, Side)]) -> Region {
        let size = match vertex {
            Vertex::Initial => point(12.0, 12.0),
            Vertex::Any => point(Font::DETAIL.width(Chart::ANY) + 2.0 * PAD, 30.0),
            Vertex::Phase(phase) => {
                let details = Font::DETAIL.measure(&self.chart.details(phase));
                let phase = &self.chart.diagram.phases[phase];
                let width = details.x.max(Font::NAME.width(phase.name));
                point(width + 2.0 * PAD, details.y + LINE + PAD)
            }
            Vertex::Group(group) => return self.group(group, crossing),
        };
        let mut size = self.flow.turn(size);
        let ends = self.chart.arrows.iter().filter(|a| (a.from == vertex) != (a.to == vertex));
        if vertex != Vertex::Initial {
            size.y = size.y.max(ends.count() as f64 * 13.0);
        }
        size.x = size.x.max(self.room_for_loops(vertex));
        Region {
            size,
            shapes: vec![(vertex, Rect { at: Point::default(), size })],
            ..<_>::default()
        }
    }

    fn group(&self, group: usize, crossing: &[(usize, Side)]) -> Region {
        let vertex = Vertex::Group(group);
        let mut inner = self.region(Some(group), crossing);
        let name = Font::NAME.width(self.chart.diagram.groups[group].name);
        let mut inset = self.flow.turn(point(PAD, PAD + TITLE));
        if self.flow == Flow::Down {
            // Arrows that come in at the top must pass to the right of the name.
            let starts = inner.gates.iter().filter(|gate| gate.side == Side::Start);
            inset.y = starts.map(|gate| name + 2.0 * PAD - gate.y).fold(inset.y, f64::max);
        }
        let least = self.flow.turn(point(name + 2.0 * PAD, 0.0));
        let size = inner.size + inset + point(PAD, PAD);
        let loops = self.room_for_loops(vertex);
        let size = point(size.x.max(least.x).max(loops), size.y.max(least.y));
        let mut gates = std::mem::take(&mut inner.gates);
        for gate in &mut gates {
            gate.y += inset.y;
            let (from, to) = match gate.side {
                Side::Start => (-inset.x, 0.0),
                Side::End => (inner.size.x, size.x - inset.x),
            };
            let points = [from, to].map(|x| point(x, gate.y - inset.y)).to_vec();
            inner.pieces.push(Piece { arrow: gate.arrow, points, label: None });
        }
        let shapes = vec![(vertex, Rect { at: Point::default(), size })];
        let mut region = Region { size, shapes, gates, ..Region::default() };
        region.absorb(inner, inset);
        region
    }

    /// The arrows from a vertex to itself, and how much of its side each takes.
    fn loops(&self, vertex: Vertex) -> impl Iterator<Item = (usize, f64)> {
        let arrows = self.chart.arrows.iter().enumerate();
        let loops = arrows.filter(move |(_, arrow)| arrow.from == vertex && arrow.to == vertex);
        loops.map(|(arrow, _)| (arrow, self.label_size(arrow).x.max(LOOP.x) + 10.0))
    }

    fn room_for_loops(&self, vertex: Vertex) -> f64 {
        self.loops(vertex).map(|(_, room)| room).sum()
    }

    /// Sets the loops of a vertex in a row beside it, and widens its region to hold them.
    fn add_loops(&self, vertex: Vertex, region: &mut Region) {
        let side = region.size.y;
        let mut x = (region.size.x - self.room_for_loops(vertex)) / 2.0;
        for (arrow, room) in self.loops(vertex) {
            let (middle, size) = (x + room / 2.0, self.label_size(arrow));
            let (left, right, far) = (middle - LOOP.x / 2.0, middle + LOOP.x / 2.0, side + LOOP.y);
            let points = [(left, side), (left, far), (right, far), (right, side)];
            let rect = Rect { at: point(middle - size.x / 2.0, far + 4.0), size };
            let in_group = self.chart.parent(vertex).is_some();
            let label = Some(Label { rect, backwards: false, in_group });
            let points = points.map(|(x, y)| point(x, y)).to_vec();
            region.pieces.push(Piece { arrow, points, label });
            region.size.y = region.size.y.max(rect.bottom());
            x += room;
        }
    }
}
