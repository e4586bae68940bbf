//! Works on one job at a time.

use core::fmt::Debug;

use super::{Routed, Timing, Trouble};
use crate::stats::TimeWeighted;
use crate::{Stream, Time, atomic};

/// Works on one job at a time, and then passes it on.
///
/// It has no waiting line. A job may arrive at the very instant that the one before it ends; one
/// that arrives earlier stops the run with an error.
#[atomic]
#[input(
    /// A job from a queue.
    next: Routed<M>,
    /// A job from anywhere else.
    job: M
)]
#[output(
    /// Each finished job.
    out: M,
    /// It is free again. The number is the lane that its job came on.
    ready: usize
)]
#[phase(Idle, entry = self.busy.set(now, false), end)]
#[phase(Busy, entry = self.begin(now), after = self.work)]
#[edge(Idle -> Busy,     next?(next) / self.lane = next.lane; self.current = Some(next.job.clone()))]
#[edge(Idle -> Busy,     job?(job)   / self.current = Some(job.clone()))]
#[edge(Busy -> continue, next?(next) / self.follow_with(&next.job, elapsed)?)]
#[edge(Busy -> continue, job?(job)   / self.follow_with(job, elapsed)?)]
#[edge(Busy -> Idle,     [self.following.is_none()] out!(self.end()?), ready!(self.lane))]
#[edge(Busy -> Busy,     [else] out!(self.end()?) / self.current = self.following.take())]
#[stat(
    /// The share of the time that it was busy.
    utilisation: f64 = self.busy.mean()
)]
#[derive(Clone, Debug)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Server<M: Clone + Debug> {
    /// How long one job takes.
    #[param(check = service.is_valid())]
    service: Timing,
    #[random]
    random: Stream,
    current: Option<M>,
    /// In Classic DEVS, a job can come at the instant that the current one ends, but before it.
    following: Option<M>,
    lane: usize,
    work: Time,
    busy: TimeWeighted,
    /// Jobs finished.
    #[stat(reset)]
    served: u64,
}

impl<M: Clone + Debug> Server<M> {
    #[inline]
    fn begin(&mut self, now: Time) {
        self.work = self.service.draw(&mut self.random);
        self.busy.set(now, true);
    }

    #[inline]
    fn end(&mut self) -> Option<M> {
        self.served += 1;
        self.current.take()
    }

    #[cold]
    fn follow_with(&mut self, job: &M, elapsed: Time) -> Result<(), Trouble> {
        if elapsed < self.work || self.following.is_some() {
            return Err(Trouble::Busy);
        }
        self.following = Some(job.clone());
        Ok(())
    }
}
