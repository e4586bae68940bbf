//! Finding a member's position by its number.

use crate::component::{List, Storage};

/// About so many members share an entry of the index. Their numbers then fill a cache line.
const MEMBERS_PER_ENTRY: usize = 16;

/// The number of the member that is or was in each place, ascending.
pub(super) struct Numbers<S: Storage> {
    list: S::List<u64>,
    /// How many there were when gaps were last closed. No number is missing between the later ones.
    settled: usize,
    /// For each [`band`] of ages, how many of the settled members are in it or older. It is empty in a
    /// small pool. In a large one, a search without it would miss the cache at each halving.
    index: S::List<u32>,
    /// Each doubling of age has two to the power of this many bands.
    precision: u32,
}

/// Sorts ages into bands that widen as they grow, since the old are few.
#[inline]
fn band(age: u64, precision: u32) -> usize {
    let shift = (age | 1).ilog2().saturating_sub(precision);
    ((u64::from(shift) << precision) + (age >> shift)) as usize
}

impl<S: Storage> Default for Numbers<S> {
    fn default() -> Self {
        Self { list: S::List::default(), settled: 0, index: S::List::default(), precision: 0 }
    }
}

impl<S: Storage> Numbers<S> {
    pub fn make_room(&mut self, room: usize) -> bool {
        self.list.make_room(room.saturating_sub(self.list.len()))
    }

    /// Adds the highest number so far.
    #[inline]
    pub fn add(&mut self, number: u64) {
        // Only a pool that is being restored skips numbers.
        if self.list.len() > self.settled && self.list[self.list.len() - 1] + 1 != number {
            self.settled = self.list.len();
            self.index.take_all().for_each(drop);
        }
        self.list.add(number);
    }

    /// Keeps the numbers of the places that `is_taken` says so of, one after the other.
    pub fn close_gaps(&mut self, mut is_taken: impl FnMut() -> bool, room: usize) {
        self.list.keep(|_| is_taken(), room);
        self.index.keep(|_| false, room);
        self.settled = self.list.len();
        self.precision = (self.settled / MEMBERS_PER_ENTRY).max(1).ilog2();
        let ([oldest, .., youngest], 2..) = (&self.list[..], self.precision) else { return };
        let bands = band(youngest - oldest, self.precision) + 2;
        if self.index.make_room(bands) {
            (0..bands).for_each(|_| self.index.add(0));
            for (number, count) in self.list.iter().zip(1..) {
                self.index[band(youngest - number, self.precision)] = count;
            }
            for band in (1..bands).rev() {
                self.index[band - 1] = self.index[band - 1].max(self.index[band]);
            }
        }
    }

    #[inline]
    pub fn position(&self, number: u64) -> Option<usize> {
        let (settled, later) = self.list.split_at(self.settled);
        if let Some(offset) = later.first().and_then(|first| number.checked_sub(*first)) {
            return (offset < later.len() as u64).then(|| settled.len() + offset as usize);
        }
        let band = band(settled.last()?.checked_sub(number)?, self.precision);
        let range = match self.index.get(band..) {
            Some(&[end, start, ..]) => start as usize..end as usize,
            _ => 0..settled.len(),
        };
        Some(range.start + settled[range].binary_search(&number).ok()?)
    }
}
