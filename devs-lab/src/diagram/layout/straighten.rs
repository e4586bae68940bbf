//! Slides nodes and links along their bands, so that links bend less.

use super::bands::{Bands, Slot, Tie};
use super::graph::Graph;
use super::spread::{Wish, sort, spread};

const SWEEPS: usize = 3;
/// How much of its free space a node may give up, in one sweep, to be rid of a kink.
const GIVE: f64 = 2.0;

/// What a node lines up with.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Lead {
    /// Its own links.
    Links,
    /// The nearest nodes that lead to it.
    Earlier,
    /// The nearest nodes that it leads to.
    Later,
}

impl Bands {
    pub(super) fn straighten(&mut self, graph: &Graph, lead: Lead) {
        let guides: Vec<_> = (0..self.slots.len()).map(|slot| self.guides(slot, lead)).collect();
        let count = self.members.len();
        for _ in 0..SWEEPS {
            (0..count).chain((0..count).rev()).for_each(|rank| self.slide(rank, &guides));
        }
        // A link may be able to level out only once its neighbour has.
        for _ in 0..SWEEPS {
            (0..self.chains.len()).for_each(|chain| self.level(chain));
            (0..graph.nodes.len()).for_each(|node| self.remove_kink(graph, node));
        }
    }

    /// The cost of linked neighbours that are out of line, and of nodes in one band that stand
    /// against the order in which they were written.
    pub(super) fn disorder(&self) -> f64 {
        let mut cost = 0.0;
        for chain in &self.chains {
            let (first, last) = (chain[0], chain[chain.len() - 1]);
            if self.slots[last.slot].rank - self.slots[first.slot].rank == 2 {
                cost += 2.0 * (self.height(first) - self.height(last)).abs();
            }
        }
        for band in &self.members {
            for (place, &slot) in band.iter().enumerate() {
                let is_later_node = |above: &&usize| **above > slot && self.slots[**above].is_node;
                cost += 80.0 * band[..place].iter().filter(is_later_node).count() as f64;
            }
        }
        cost
    }

    /// What a slot lines up with. A node with no link in the direction of `lead` takes the other.
    fn guides(&self, slot: usize, lead: Lead) -> Vec<Tie> {
        let Slot { rank, is_node, ties, .. } = &self.slots[slot];
        if lead == Lead::Links || !is_node {
            return ties.concat();
        }
        let looks_back = ties[1].is_empty() || (lead == Lead::Earlier && !ties[0].is_empty());
        let mut guides = Vec::new();
        for chain in &self.chains {
            let (first, last) = (chain[0], chain[chain.len() - 1]);
            let (near, far) = if looks_back { (last, first) } else { (first, last) };
            if near.slot == slot {
                guides.push(Tie { near, far });
            }
        }
        let away = |tie: &Tie| self.slots[tie.far.slot].rank.abs_diff(*rank);
        let least = guides.iter().map(away).min();
        guides.retain(|tie| Some(away(tie)) == least);
        guides
    }

    /// Moves each slot of one band towards the median of its guides.
    fn slide(&mut self, rank: usize, guides: &[Vec<Tie>]) {
        let mut wishes = Vec::new();
        for &position in &self.members[rank] {
            let (slot, guides) = (&self.slots[position], &guides[position]);
            let mut aims: Vec<_> = guides.iter().map(|tie| (0, self.level_with(tie))).collect();
            sort(&mut aims);
            let (at, weight) = match aims.len() {
                0 => (self.middle(), 1.0),
                n => (nearer(aims[(n - 1) / 2].1, aims[n / 2].1, slot.centre), slot.weight),
            };
            wishes.push(Wish { at, room: slot.room(), weight });
        }
        for (slot, at) in self.members[rank].iter().zip(spread(&wishes)) {
            self.slots[*slot].centre = at.round();
        }
    }

    fn middle(&self) -> f64 {
        self.slots.iter().map(|slot| slot.centre).sum::<f64>() / self.slots.len() as f64
    }

    /// The least and greatest centre at which a slot keeps clear of its neighbours.
    fn leeway(&self, slot: usize) -> (f64, f64) {
        let own = &self.slots[slot];
        let (mut least, mut greatest) = (f64::MIN, f64::MAX);
        for other in &self.members[own.rank] {
            let other = &self.slots[*other];
            let distance = (own.room() + other.room()) / 2.0;
            if other.centre < own.centre {
                least = least.max(other.centre + distance);
            } else if other.centre > own.centre {
                greatest = greatest.min(other.centre - distance);
            }
        }
        (least.min(own.centre), greatest.max(own.centre))
    }

    /// Gives a link one height for as many bands in a row as have room for that.
    fn level(&mut self, chain: usize) {
        let stops = self.chains[chain].clone();
        let mut first = 1;
        while first + 1 < stops.len() {
            let (mut least, mut greatest, mut next) = (f64::MIN, f64::MAX, first);
            while next + 1 < stops.len() {
                let (low, high) = self.leeway(stops[next].slot);
                if low > greatest || high < least {
                    break;
                }
                (least, greatest, next) = (least.max(low), greatest.min(high), next + 1);
            }
            let ends = [stops[first - 1], stops[next]].map(|stop| self.height(stop));
            let straight = ends.into_iter().find(|end| (least..=greatest).contains(end));
            let at = straight.unwrap_or(ends[0].clamp(least, greatest));
            stops[first..next].iter().for_each(|stop| self.slots[stop.slot].centre = at);
            first = next;
        }
    }

    /// Nudges a node whose ports just miss their links.
    fn remove_kink(&mut self, graph: &Graph, node: usize) {
        let mut ends = graph.links.iter().flat_map(|link| link.ends).filter(|end| end.node == node);
        let (centre, (least, greatest)) = (self.slots[node].centre, self.leeway(node));
        let aims = self.slots[node].ties.iter().flatten().map(|tie| self.level_with(tie));
        if let Some(aim) = aims.reduce(|a, b| nearer(a, b, centre))
            && (graph.nodes[node].pin.is_some() || ends.all(|end| end.port.is_some()))
            && (least - GIVE..=greatest + GIVE).contains(&aim)
        {
            self.slots[node].centre = aim;
        }
    }
}

fn nearer(a: f64, b: f64, to: f64) -> f64 {
    if (b - to).abs() < (a - to).abs() { b } else { a }
}
