//! Orders each band from top to bottom, so that few links cross.
//!
//! This is the barycentre method, with swaps of neighbours, on the heights of the ports.

use super::bands::Bands;
use super::spread::sort;

const SWEEPS: usize = 4;

impl Bands {
    /// Each `attempt` starts from another order or another end. Gives the number of crossings.
    pub(super) fn order(&mut self, attempt: usize) -> usize {
        let count = self.members.len();
        self.shuffle(attempt / 2);
        let (mut fewest, mut best) = (usize::MAX, Vec::new());
        for sweep in 0..SWEEPS {
            let side = (attempt + sweep) % 2;
            for step in 0..count {
                self.follow_links([step, count - 1 - step][side], side);
            }
            for rank in 0..count {
                self.swap_neighbours(rank);
            }
            let crossings = self.crossings();
            if crossings < fewest {
                (fewest, best) = (crossings, self.members.clone());
            }
        }
        self.members = best;
        for rank in 0..count {
            self.stack(rank);
        }
        fewest
    }

    /// Round zero leaves all as it was written. The slots of one link stay together.
    fn shuffle(&mut self, round: usize) {
        let lot = |number: usize| ((number + 1) as f64 * round as f64 * 0.618_034).fract();
        let mut lots: Vec<f64> = (0..self.slots.len()).map(lot).collect();
        for (link, chain) in self.chains.iter().enumerate() {
            for stop in &chain[1..chain.len() - 1] {
                lots[stop.slot] = lot(self.slots.len() + link);
            }
        }
        for rank in 0..self.members.len() {
            let mut band: Vec<_> = self.members[rank].iter().map(|&s| (s, lots[s])).collect();
            sort(&mut band);
            self.members[rank] = band.iter().map(|(slot, _)| *slot).collect();
            self.stack(rank);
        }
    }

    /// Sets the slots of a band close together, around the height zero.
    fn stack(&mut self, rank: usize) {
        let band = &self.members[rank];
        let mut top = -band.iter().map(|slot| self.slots[*slot].room()).sum::<f64>() / 2.0;
        for slot in band {
            let slot = &mut self.slots[*slot];
            slot.centre = top + slot.room() / 2.0;
            top += slot.room();
        }
    }

    /// Sorts a band by where its links on one side lead. A slot with none there keeps its place.
    fn follow_links(&mut self, rank: usize, side: usize) {
        let (mut places, mut sorted) = (Vec::new(), Vec::new());
        for (place, &slot) in self.members[rank].iter().enumerate() {
            let ties = &self.slots[slot].ties[side];
            if !ties.is_empty() {
                let sum: f64 = ties.iter().map(|tie| self.height(tie.far)).sum();
                places.push(place);
                sorted.push((slot, sum / ties.len() as f64));
            }
        }
        sort(&mut sorted);
        for (place, (slot, _)) in places.into_iter().zip(sorted) {
            self.members[rank][place] = slot;
        }
        self.stack(rank);
    }

    fn swap_neighbours(&mut self, rank: usize) {
        let mut place = 1;
        while let Some(&[upper, lower]) = self.members[rank].get(place - 1..=place) {
            if self.crossings_of(lower, upper) < self.crossings_of(upper, lower) {
                self.members[rank].swap(place - 1, place);
                place = 1.max(place - 1);
            } else {
                place += 1;
            }
        }
        self.stack(rank);
    }

    /// How often the links of two slots cross, if the first is above the second.
    fn crossings_of(&self, upper: usize, lower: usize) -> usize {
        let mut count = 0;
        for side in 0..2 {
            for above in &self.slots[upper].ties[side] {
                for below in &self.slots[lower].ties[side] {
                    count += usize::from(self.height(above.far) > self.height(below.far));
                }
            }
        }
        count
    }

    /// Most crossings count twice, once in each band beside them.
    fn crossings(&self) -> usize {
        let mut count = 0;
        for band in &self.members {
            for (place, &lower) in band.iter().enumerate() {
                for &upper in &band[..place] {
                    count += self.crossings_of(upper, lower);
                }
            }
        }
        count
    }
}
