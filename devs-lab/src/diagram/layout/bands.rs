//! The upright bands that a layout is made of, one for each rank.
//!
//! A link crosses a band straight, in a slot of its own, and bends only in the empty gaps between
//! bands. That is why it never runs through a box or a label.

use super::geometry::Point;
use super::graph::{Graph, Link};

/// The room of a node, or of a link where it crosses a band.
#[derive(Clone)]
pub(super) struct Slot {
    pub rank: usize,
    pub size: Point,
    pub centre: f64,
    pub is_node: bool,
    /// How hard it is to push aside.
    pub weight: f64,
    /// The links to the band before, and to the band after.
    pub ties: [Vec<Tie>; 2],
}

/// A slot that a link passes, and how far below its centre.
#[derive(Clone, Copy)]
pub(super) struct Stop {
    pub slot: usize,
    pub offset: f64,
}

/// Two stops of a link, as seen from one of them.
#[derive(Clone, Copy)]
pub(super) struct Tie {
    pub near: Stop,
    pub far: Stop,
}

#[derive(Clone, Default)]
pub(super) struct Bands {
    /// The nodes come first, in their own order.
    pub slots: Vec<Slot>,
    /// The slots of each rank, from the top down.
    pub members: Vec<Vec<usize>>,
    /// The stops of each link.
    pub chains: Vec<Vec<Stop>>,
}

impl Slot {
    /// Its height, with the space that it keeps free.
    pub(super) fn room(&self) -> f64 {
        self.size.y + if self.is_node { 26.0 } else { 16.0 }
    }
}

impl Bands {
    pub(super) fn new(graph: &Graph, ranks: &[usize]) -> Self {
        let mut bands = Self::default();
        for (node, &rank) in graph.nodes.iter().zip(ranks) {
            bands.add(rank, node.size, true, 1e6);
        }
        let middle = |link: &Link| (ranks[link.ends[0].node] + ranks[link.ends[1].node]) / 2;
        let mut occupied = ranks.to_vec();
        occupied.extend(graph.links.iter().filter(|link| link.label.x > 0.0).map(middle));
        for link in &graph.links {
            let [first, last] = link.ends.map(|end| {
                let node = graph.nodes[end.node];
                let offset = end.port.unwrap_or(node.span / 2.0) - node.size.y / 2.0;
                Stop { slot: end.node, offset }
            });
            // A link without a port can give way without bending, and a long one has room to bend.
            let weight = if link.ends.iter().any(|end| end.port.is_some()) { 1e3 } else { 1.0 };
            let weight = weight / (ranks[last.slot] - ranks[first.slot]) as f64;
            let mut chain = vec![first];
            for rank in ranks[first.slot] + 1..ranks[last.slot] {
                if occupied.contains(&rank) {
                    let size = if rank == middle(link) { link.label } else { Point::default() };
                    chain.push(Stop { slot: bands.slots.len(), offset: 0.0 });
                    bands.add(rank, size, false, weight);
                }
            }
            chain.push(last);
            bands.chains.push(chain);
        }
        bands.tie();
        bands
    }

    fn add(&mut self, rank: usize, size: Point, is_node: bool, weight: f64) {
        self.members.resize(self.members.len().max(rank + 1), Vec::new());
        self.members[rank].push(self.slots.len());
        self.slots.push(Slot { rank, size, centre: 0.0, is_node, weight, ties: <_>::default() });
    }

    /// Tells each slot of the stops beside it.
    pub(super) fn tie(&mut self) {
        self.slots.iter_mut().for_each(|slot| slot.ties = <_>::default());
        for chain in &self.chains {
            for pair in chain.windows(2) {
                self.slots[pair[1].slot].ties[0].push(Tie { near: pair[1], far: pair[0] });
                self.slots[pair[0].slot].ties[1].push(Tie { near: pair[0], far: pair[1] });
            }
        }
    }

    pub(super) fn height(&self, stop: Stop) -> f64 {
        self.slots[stop.slot].centre + stop.offset
    }

    /// The centre of the near slot at which both stops are at one height.
    pub(super) fn level_with(&self, tie: &Tie) -> f64 {
        self.height(tie.far) - tie.near.offset
    }
}
