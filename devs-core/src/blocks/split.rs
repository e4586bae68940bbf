//! Splits a job into parts, and joins them again.

use core::fmt::Debug;

use rand::RngExt;

use super::{Customer, Timestamped, Trouble};
use crate::room::{Fifo, Sorted};
use crate::stats::{Tally, seconds_between};
use crate::{Stream, Time, atomic};

/// One of the parts that a [`Split`] has made of a job. Stations treat it as they would the job.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Part<M> {
    /// Which of the parts it is, from 0.
    pub lane: usize,
    /// A copy of the job.
    pub job: M,
    family: u64,
    parts: usize,
}

#[diagnostic::do_not_recommend]
impl<M: Customer> Customer for Part<M> {
    fn class(&self) -> usize {
        self.job.class()
    }

    fn priority(&self) -> i64 {
        self.job.priority()
    }

    fn service(&self, random: &mut Stream) -> Option<Time> {
        self.job.service(random)
    }

    fn patience(&self, random: &mut Stream) -> Option<Time> {
        self.job.patience(random)
    }
}

#[diagnostic::do_not_recommend]
impl<M: Timestamped> Timestamped for Part<M> {
    fn created(&self) -> Option<Time> {
        self.job.created()
    }
}

/// Makes several parts of each job, and passes them on at once.
///
/// Without the feature `alloc`, up to `ROOM` jobs can come at one instant.
#[atomic]
#[input(
    /// An arriving job.
    job: M
)]
#[output(
    /// Each part, with its lane.
    out: Part<M>
)]
#[phase(Idle, end)]
#[phase(Passing(lane: usize = 0), after = 0s)]
#[edge(Idle          -> Passing,           job?(job) / self.admit(job)?)]
#[edge(Passing       -> continue,          job?(job) / self.admit(job)?)]
#[edge(Passing(lane) -> Passing(lane + 1), [lane + 1 < self.parts] out!(self.part(lane)?))]
#[edge(Passing(lane) -> Passing,           [lane + 1 == self.parts && self.jobs.len() > 1] out!(self.part(lane)?))]
#[edge(Passing(lane) -> Idle,              [else] out!(self.part(lane)?))]
#[derive(Clone, Debug)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Split<M: Clone + Debug, const ROOM: usize = 32> {
    /// How many parts it makes of a job.
    #[param(default = 2, check = parts >= 1)]
    parts: usize,
    #[random]
    random: Stream,
    jobs: Fifo<M, ROOM>,
    /// Starts at random, so that the jobs of several splits can meet in one join.
    #[init(random.random())]
    family: u64,
    /// Jobs split.
    #[stat(reset)]
    passed: u64,
}

impl<M: Clone + Debug, const ROOM: usize> Split<M, ROOM> {
    fn admit(&mut self, job: &M) -> Result<(), Trouble> {
        let full = |_| Trouble::NoRoom { block: "Split", which: "at one instant", room: ROOM };
        self.jobs.push(job.clone()).map_err(full)
    }

    fn part(&mut self, lane: usize) -> Option<Part<M>> {
        let (family, parts) = (self.family, self.parts);
        if lane + 1 < parts {
            return Some(Part { lane, job: self.jobs.first()?.clone(), family, parts });
        }
        self.family = family.wrapping_add(1);
        self.passed += 1;
        Some(Part { lane, job: self.jobs.pop()?, family, parts })
    }
}

/// Passes a job on when the last of its parts has come. The job is that part's copy.
///
/// Without the feature `alloc`, up to `ROOM` jobs can lack parts.
#[atomic]
#[input(
    /// A part that is done.
    part: Part<M>
)]
#[output(
    /// Each job that is whole again.
    out: M
)]
#[phase(Open, end)]
#[edge(Open -> continue, part?(part) [self.completes(part)] out!(part.job.clone()) / self.close(part, now))]
#[edge(Open -> continue, part?(part) [else] / self.keep(part, now)?)]
#[stat(
    /// Jobs at the end of which some parts have come, but not all.
    inside: u64 = self.families.len() as u64
)]
#[derive(Clone, Debug)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Join<M: Clone + Debug, const ROOM: usize = 32> {
    /// How many parts of each job have come, and when the first did.
    families: Sorted<u64, (usize, Time), ROOM>,
    /// Jobs passed on.
    #[stat(reset)]
    passed: u64,
    /// Seconds from the first part of each job to its last.
    #[stat]
    wait: Tally,
}

impl<M: Clone + Debug, const ROOM: usize> Join<M, ROOM> {
    fn completes(&self, part: &Part<M>) -> bool {
        self.families.get(&part.family).map_or(0, |(count, _)| *count) + 1 >= part.parts
    }

    fn keep(&mut self, part: &Part<M>, now: Time) -> Result<(), Trouble> {
        let (count, since) = self.families.get(&part.family).copied().unwrap_or((0, now));
        let full = |_| Trouble::NoRoom { block: "Join", which: "that lack parts", room: ROOM };
        self.families.insert(part.family, (count + 1, since)).map(drop).map_err(full)
    }

    fn close(&mut self, part: &Part<M>, now: Time) {
        let since = self.families.remove(&part.family).map_or(now, |(_, since)| since);
        self.wait.record(seconds_between(since, now));
        self.passed += 1;
    }
}
