//! A waiting line in front of one or more servers.

use core::fmt::Debug;

use heapless::Deque;

use super::{Routed, Trouble};
use crate::stats::{Tally, TimeWeighted, seconds_between};
use crate::{Time, ToValue, Value, atomic};

/// Holds jobs, first in first out, and hands each to the free server with the lowest index.
///
/// A job that finds `capacity` others waiting, and no server free at that instant, is turned away.
/// `ROOM` is the memory set aside, in jobs: the highest `capacity`, and the most jobs beyond it
/// that can arrive at one instant.
#[atomic]
#[input(
    /// An arriving job.
    job: M,
    /// The index of a server that has finished its job.
    ready: usize
)]
#[output(
    /// A job, and the server that is to take it.
    next: Routed<M>,
    /// A job that was turned away.
    overflow: M
)]
#[phase(Holding, after = 0s [!self.excess.is_empty() || self.can_hand_over()], end)]
#[edge(Holding -> Holding, job?(job)   / self.admit(job, now)?)]
#[edge(Holding -> Holding, ready?(lane) / self.release(*lane)?)]
#[edge(Holding -> Holding, [self.can_hand_over()] next!(self.hand_over(now)?))]
#[edge(Holding -> Holding, [else] overflow!(self.excess.pop_front()?) / self.rejected += 1)]
#[derive(Clone, Debug)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Queue<M: Clone + Debug, const ROOM: usize = 1024> {
    /// How many servers it feeds.
    #[param(default = 1, check = (1..=2048).contains(&servers))]
    servers: usize,
    /// How many jobs can wait, not counting those being served.
    #[param(default = ROOM, check = capacity <= ROOM)]
    capacity: usize,
    /// Each job with the time of its arrival.
    waiting: Deque<(M, Time), ROOM>,
    /// Jobs of this instant that found the line full. A server may yet make room for them.
    excess: Deque<M, ROOM>,
    busy: Lanes,
    /// Jobs that arrived, those turned away included.
    #[stat(reset)]
    arrived: u64,
    /// Jobs turned away.
    #[stat(reset)]
    rejected: u64,
    /// Seconds that each job waited for a server.
    #[stat]
    wait: Tally,
    /// How many jobs were waiting.
    #[stat]
    length: TimeWeighted,
}

impl<M: Clone + Debug, const ROOM: usize> Queue<M, ROOM> {
    #[inline]
    fn can_hand_over(&self) -> bool {
        self.busy.count < self.servers && !(self.waiting.is_empty() && self.excess.is_empty())
    }

    #[inline]
    fn admit(&mut self, job: &M, now: Time) -> Result<(), Trouble> {
        self.arrived += 1;
        let ahead = self.waiting.len();
        if ahead < self.capacity && self.waiting.push_back((job.clone(), now)).is_ok() {
            self.length.set(now, ahead as u32 + 1);
            return Ok(());
        }
        let which = "beyond its capacity at one instant";
        let full = |_| Trouble::NoRoom { block: "Queue", which, room: ROOM };
        self.excess.push_back(job.clone()).map_err(full)
    }

    #[inline]
    fn release(&mut self, lane: usize) -> Result<(), Trouble> {
        if self.busy.remove(lane) { Ok(()) } else { Err(Trouble::NotBusy(lane)) }
    }

    #[inline]
    fn hand_over(&mut self, now: Time) -> Option<Routed<M>> {
        let (job, since) =
            if self.excess.is_empty() { self.waiting.pop_front() } else { self.move_up(now) }?;
        self.wait.record(seconds_between(since, now));
        self.length.set(now, self.waiting.len() as u32);
        Some(Routed::new(self.busy.insert_lowest()?, job))
    }

    /// Takes the first job, and gives its place to one that found the line full.
    #[cold]
    fn move_up(&mut self, now: Time) -> Option<(M, Time)> {
        let last = (self.excess.pop_front()?, now);
        match self.waiting.pop_front() {
            Some(first) => self.waiting.push_back(last).ok().map(|()| first),
            None => Some(last),
        }
    }
}

/// A set of up to 2,048 server indices.
#[derive(Clone, Default)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
struct Lanes {
    words: [u64; 32],
    count: usize,
}

impl Lanes {
    #[inline]
    fn insert_lowest(&mut self) -> Option<usize> {
        let position = self.words.iter().position(|word| *word != u64::MAX)?;
        let bit = self.words[position].trailing_ones() as usize;
        self.words[position] |= 1 << bit;
        self.count += 1;
        Some(position * 64 + bit)
    }

    #[inline]
    fn contains(&self, lane: usize) -> bool {
        self.words.get(lane / 64).is_some_and(|word| word >> (lane % 64) & 1 == 1)
    }

    #[inline]
    fn remove(&mut self, lane: usize) -> bool {
        let present = self.contains(lane);
        if present {
            self.words[lane / 64] &= !(1 << (lane % 64));
            self.count = self.count.saturating_sub(1);
        }
        present
    }
}

impl Debug for Lanes {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        let lanes = (0..self.words.len() * 64).filter(|lane| self.contains(*lane));
        f.debug_set().entries(lanes.take(self.count)).finish()
    }
}

/// Its stored form is of no use to a reader.
impl ToValue for Lanes {
    fn to_value(&self) -> Value<'_> {
        Value::Debug(self)
    }
}
