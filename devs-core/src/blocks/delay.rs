//! Holds any number of jobs, each for its own time.

use core::cmp::Ordering;
use core::fmt::Debug;

use heapless::binary_heap::{BinaryHeap, Min};

use super::{Timing, Trouble};
use crate::stats::TimeWeighted;
use crate::{Stream, Time, atomic};

/// Holds each job for its own time, as a road or a cable does. No job waits for another.
///
/// Jobs that are due together leave in the order that they came. Holding more than `ROOM` jobs at
/// once stops the run with an error.
#[atomic]
#[input(
    /// An arriving job.
    job: M
)]
#[output(
    /// Each job, when its time is up.
    out: M
)]
#[phase(Holding, after = self.first_due() - now, end)]
#[edge(Holding -> Holding, job?(job) / self.admit(job, now)?)]
#[edge(Holding -> Holding, out!(self.release(now)?) / self.passed += 1)]
#[derive(Clone, Debug)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Delay<M: Clone + Debug, const ROOM: usize = 1024> {
    /// How long one job is held.
    #[param(check = delay.is_valid())]
    delay: Timing,
    #[random]
    random: Stream,
    held: BinaryHeap<Held<M>, Min, ROOM>,
    admitted: u64,
    /// Jobs passed on.
    #[stat(reset)]
    passed: u64,
    /// How many jobs it held.
    #[stat]
    occupancy: TimeWeighted,
}

impl<M: Clone + Debug, const ROOM: usize> Delay<M, ROOM> {
    #[inline]
    fn first_due(&self) -> Time {
        self.held.peek().map_or(Time::INFINITY, |held| held.due)
    }

    #[inline]
    fn admit(&mut self, job: &M, now: Time) -> Result<(), Trouble> {
        let due = now + self.delay.draw(&mut self.random);
        self.held
            .push(Held { due, number: self.admitted, job: job.clone() })
            .map_err(|_| Trouble::NoRoom { block: "Delay", which: "at once", room: ROOM })?;
        self.admitted += 1;
        self.occupancy.set(now, self.held.len());
        Ok(())
    }

    #[inline]
    fn release(&mut self, now: Time) -> Option<M> {
        let held = self.held.pop()?;
        self.occupancy.set(now, self.held.len());
        Some(held.job)
    }
}

/// Ordered by when it leaves, and then by when it came.
#[derive(Clone, Debug)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
struct Held<M> {
    due: Time,
    number: u64,
    job: M,
}

impl<M> Ord for Held<M> {
    fn cmp(&self, other: &Self) -> Ordering {
        (self.due, self.number).cmp(&(other.due, other.number))
    }
}

impl<M> PartialOrd for Held<M> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl<M> PartialEq for Held<M> {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl<M> Eq for Held<M> {}
