//! The tellings that are pending in one block of cells.
//!
//! Most rules have a few delays, so the tellings of up to [`DAYS`] instants are kept in a list for each.
//! Any others wait in a heap. A telling that is dropped stays where it is, and is known by its ticket.

use std::cmp::Ordering;
use std::collections::BinaryHeap;

use devs_core::Time;

use super::Delay;
use crate::support::sorted_positions;

const DAYS: usize = 8;
/// Only one emptied list keeps room for more tellings than this.
const KEPT_ROOM: usize = 64;
const HINTS: usize = 128;

#[derive(Clone)]
pub(super) struct Telling<C> {
    /// The cell's place in its block.
    pub cell: u16,
    /// The cell's kind of delay.
    pub delay: Delay,
    /// Counts the cell's changes.
    pub ticket: u32,
    pub state: C,
}

#[derive(Clone)]
struct Waiting<C> {
    due: Time,
    order: u64,
    telling: Telling<C>,
}

/// The earliest is the greatest.
impl<C> Ord for Waiting<C> {
    fn cmp(&self, other: &Self) -> Ordering {
        (other.due, other.order).cmp(&(self.due, self.order))
    }
}

impl<C> PartialOrd for Waiting<C> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl<C> PartialEq for Waiting<C> {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl<C> Eq for Waiting<C> {}

/// For one instant, the tellings in the heap are older than those in the list.
#[derive(Clone)]
pub(super) struct Calendar<C> {
    /// The instant of each list; infinite for one that is free.
    days: [Time; DAYS],
    lists: [Vec<Telling<C>>; DAYS],
    /// By the hash of an instant, the list that was last used for one.
    hints: [u8; HINTS],
    heap: BinaryHeap<Waiting<C>>,
    heaped: u64,
}

impl<C> Calendar<C> {
    pub fn new() -> Self {
        Self {
            days: [Time::INFINITY; DAYS],
            lists: Default::default(),
            hints: [0; HINTS],
            heap: BinaryHeap::new(),
            heaped: 0,
        }
    }

    fn day(&self, due: Time) -> Option<usize> {
        self.days.iter().position(|day| *day == due)
    }

    #[inline]
    fn hint(&mut self, due: Time) -> &mut u8 {
        let hash = (due.as_nanos().unwrap_or(0) as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        &mut self.hints[(hash >> (u64::BITS - HINTS.ilog2())) as usize]
    }

    /// `due` must be finite.
    #[inline(always)]
    pub fn add(&mut self, due: Time, telling: impl FnOnce() -> Telling<C>) {
        let day = usize::from(*self.hint(due)) % DAYS;
        let list = &mut self.lists[day];
        if self.days[day] == due && list.len() < list.capacity() {
            // Made last, it is written straight into its place.
            list.push(telling());
        } else {
            self.add_with_care(due, telling());
        }
    }

    #[inline(never)]
    fn add_with_care(&mut self, due: Time, telling: Telling<C>) {
        let free = (0..DAYS).filter(|day| self.days[*day] == Time::INFINITY);
        if let Some(day) =
            self.day(due).or_else(|| free.max_by_key(|day| self.lists[*day].capacity()))
        {
            (self.days[day], *self.hint(due)) = (due, day as u8);
            self.lists[day].push(telling);
        } else {
            self.heaped += 1;
            self.heap.push(Waiting { due, order: self.heaped, telling });
        }
    }

    pub fn len(&self) -> usize {
        self.heap.len() + self.lists.iter().map(Vec::len).sum::<usize>()
    }

    /// Takes the tellings of the earliest instant, `now`, oldest first.
    #[inline]
    pub fn take(&mut self, now: Time, mut tell: impl FnMut(Telling<C>)) {
        while self.heap.peek().is_some_and(|first| first.due == now) {
            self.heap.pop().into_iter().for_each(|first| tell(first.telling));
        }
        if let Some(day) = self.day(now) {
            self.lists[day].drain(..).for_each(tell);
            self.free(day);
        }
    }

    fn free(&mut self, day: usize) {
        let is_spare =
            |day: usize| self.days[day] == Time::INFINITY && self.lists[day].capacity() > KEPT_ROOM;
        if self.lists[day].capacity() > KEPT_ROOM && (0..DAYS).any(is_spare) {
            self.lists[day] = Vec::new();
        }
        self.days[day] = Time::INFINITY;
    }

    /// When the first telling is due that still `stands`.
    pub fn earliest(&mut self, stands: impl Fn(&Telling<C>) -> bool) -> Time {
        while self.heap.peek().is_some_and(|first| !stands(&first.telling)) {
            self.heap.pop();
        }
        let mut earliest = self.heap.peek().map_or(Time::INFINITY, |first| first.due);
        for day in 0..DAYS {
            if self.days[day] < earliest {
                while self.lists[day].pop_if(|last| !stands(last)).is_some() {}
                if self.lists[day].is_empty() {
                    self.free(day);
                }
                earliest = earliest.min(self.days[day]);
            }
        }
        earliest
    }

    /// Forgets the tellings that were dropped.
    pub fn tidy(&mut self, stands: impl Fn(&Telling<C>) -> bool) {
        self.heap.retain(|waiting| stands(&waiting.telling));
        self.lists.iter_mut().for_each(|list| list.retain(&stands));
    }

    /// Every telling and its instant. Those of one instant come oldest first.
    pub fn iter(&self) -> impl Iterator<Item = (Time, &Telling<C>)> {
        let listed = self
            .days
            .iter()
            .zip(&self.lists)
            .flat_map(|(due, list)| list.iter().map(|it| (*due, it)));
        let heaped = self.heap.as_slice();
        let order = sorted_positions(heaped.len(), &|a, b| heaped[a].order.cmp(&heaped[b].order));
        order.into_iter().map(|at| (heaped[at].due, &heaped[at].telling)).chain(listed)
    }
}
