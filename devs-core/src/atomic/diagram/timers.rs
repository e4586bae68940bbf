//! A timer for each item.

use core::cmp::Ordering;
use core::fmt;

use super::PhaseData;
use super::timer::{AnyTimer, Request};
use crate::room::{DEFAULT_ROOM, Sorted};
use crate::step::deadline;
use crate::{SimTime, Time};

/// A timer for each item. `#[timer(deadline: u64)]` gives a model the field `deadline` of this
/// type, and the edges marked `deadline?(item)` are taken for each item whose time runs out.
///
/// Equal items share one timer. Those that run out together do so in the order that they were
/// started.
#[derive(Clone)]
pub struct Timers<I, T = Time, const ROOM: usize = DEFAULT_ROOM> {
    now: T,
    /// The first deadline, which is asked for after every edge.
    due: T,
    pub(crate) by_turn: Sorted<Turn<T>, I, ROOM>,
    /// Empty for as long as the items are few enough to be searched one by one.
    by_item: Sorted<I, Turn<T>, 0>,
    started: u64,
    /// The item of the edge that is being taken.
    expired: PhaseData<I>,
    request: Option<Request<T>>,
}

/// A deadline, and a number that orders equal ones.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Turn<T> {
    pub due: T,
    number: u64,
}

impl<T: PartialEq> Eq for Turn<T> {}

impl<T: PartialOrd> Ord for Turn<T> {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        (&self.due, self.number).partial_cmp(&(&other.due, other.number)).unwrap_or(Ordering::Equal)
    }
}

impl<T: PartialOrd> PartialOrd for Turn<T> {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl<I: Ord + Clone, T: SimTime, const ROOM: usize> Timers<I, T, ROOM> {
    /// Has the timer of `item` run out `delay` from now, whether or not it was running.
    #[inline]
    pub fn start(&mut self, item: I, delay: T) {
        self.stop(&item);
        self.start_new(item, delay);
    }

    /// The same for an item that is known to have no timer.
    #[inline]
    pub(crate) fn start_new(&mut self, item: I, delay: T) {
        match deadline(self.now, delay) {
            Some(due) if self.set(item, due) => {}
            Some(_) => self.request = Some(Request::Full(ROOM)),
            None => self.request = Some(Request::BadDelay(delay)),
        }
    }

    /// For an item that has no timer. Returns whether there was room.
    #[inline]
    pub(crate) fn set(&mut self, item: I, due: T) -> bool {
        let turn = Turn { due, number: self.started };
        self.started += 1;
        if self.len() >= ROOM || self.by_item.len() > 0 {
            self.index(item.clone(), turn);
        }
        let has_room = self.by_turn.add(turn, item).is_ok();
        self.note_first();
        has_room
    }

    #[inline]
    fn note_first(&mut self) {
        self.due = self.by_turn.first().map_or(T::INFINITY, |(turn, _)| turn.due);
    }

    #[inline(never)]
    fn index(&mut self, item: I, turn: Turn<T>) {
        let unindexed = self.by_turn.iter().take(if self.by_item.len() == 0 { ROOM } else { 0 });
        for (item, turn) in
            unindexed.map(|(turn, item)| (item.clone(), *turn)).chain([(item, turn)])
        {
            // Where there is no heap, `by_turn` refuses the item too.
            let _stays_empty = self.by_item.insert(item, turn);
        }
    }

    #[inline]
    fn turn_of(&self, item: &I) -> Option<Turn<T>> {
        if self.by_item.len() > 0 {
            return self.by_item.get(item).copied();
        }
        self.by_turn.in_place().iter().find(|(_, other)| other == item).map(|(turn, _)| *turn)
    }

    /// Stops the timer of `item`, and returns whether it was running.
    #[inline]
    pub fn stop(&mut self, item: &I) -> bool {
        let was_running = if self.by_item.len() > 0 {
            self.stop_indexed(item)
        } else {
            let position = self.by_turn.in_place().iter().position(|(_, other)| other == item);
            position.map(|position| self.by_turn.take_out(position)).is_some()
        };
        self.note_first();
        was_running
    }

    #[inline(never)]
    fn stop_indexed(&mut self, item: &I) -> bool {
        self.by_item.remove(item).is_some_and(|turn| self.by_turn.remove(&turn).is_some())
    }

    /// Stops the timers of all items.
    pub fn stop_all(&mut self) {
        if !self.is_empty() {
            (self.by_turn, self.by_item) = Default::default();
            self.due = T::INFINITY;
        }
    }

    /// Whether `item` has a timer that has not run out.
    #[must_use]
    pub fn is_running(&self, item: &I) -> bool {
        self.turn_of(item).is_some()
    }

    /// The time from the model's present event until the timer of `item` runs out; infinite if it
    /// has none.
    #[must_use]
    pub fn remaining(&self, item: &I) -> T {
        self.turn_of(item).map_or(T::INFINITY, |turn| turn.due.since(self.now))
    }

    /// Whether one runs out at this instant, and has yet to.
    #[cfg(feature = "blocks")]
    #[inline]
    pub(crate) fn is_due(&self) -> bool {
        self.due <= self.now
    }

    /// How many items have a timer.
    #[must_use]
    pub fn len(&self) -> usize {
        self.by_turn.len()
    }

    /// Whether none has.
    #[must_use]
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }
}

impl<I, T, const ROOM: usize> Timers<I, T, ROOM> {
    #[doc(hidden)]
    pub fn __expired(&self) -> &PhaseData<I> {
        &self.expired
    }

    #[doc(hidden)]
    pub fn __expired_mut(&mut self) -> &mut PhaseData<I> {
        &mut self.expired
    }
}

impl<I: Ord + Clone, T: SimTime, const ROOM: usize> AnyTimer<T> for Timers<I, T, ROOM> {
    #[inline]
    fn set_now(&mut self, now: T) {
        self.now = now;
    }

    #[inline]
    fn due(&self) -> T {
        self.due
    }

    #[inline]
    fn expire(&mut self) {
        if let Some((_, item)) = self.by_turn.pop_first() {
            if self.by_item.len() > 0 {
                self.by_item.remove(&item);
            }
            self.note_first();
            self.expired.__put(item);
        }
    }

    fn clear(&mut self) {
        self.stop_all();
    }

    #[inline]
    fn has_request(&self) -> bool {
        self.request.is_some()
    }

    #[inline]
    fn take_request(&mut self) -> Option<Request<T>> {
        self.request.take()
    }

    #[inline]
    fn items(&self) -> usize {
        self.len()
    }
}

/// No item has a timer.
impl<I, T: SimTime, const ROOM: usize> Default for Timers<I, T, ROOM> {
    fn default() -> Self {
        let (by_turn, by_item, expired) = Default::default();
        Self {
            now: T::ZERO,
            due: T::INFINITY,
            by_turn,
            by_item,
            started: 0,
            expired,
            request: None,
        }
    }
}

/// Equal if the same items run out at the same instants, in the same order.
impl<I: PartialEq, T: SimTime, const ROOM: usize> PartialEq for Timers<I, T, ROOM> {
    fn eq(&self, other: &Self) -> bool {
        let theirs = other.by_turn.iter().map(|(turn, item)| (item, turn.due));
        self.by_turn.iter().map(|(turn, item)| (item, turn.due)).eq(theirs)
    }
}

/// Each item, with the instant at which it runs out.
impl<I: fmt::Debug, T: SimTime, const ROOM: usize> fmt::Debug for Timers<I, T, ROOM> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_map().entries(self.by_turn.iter().map(|(turn, item)| (item, turn.due))).finish()
    }
}
