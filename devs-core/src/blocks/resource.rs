//! Units that a job holds across several steps.

use core::fmt::Debug;

use super::line::{Line, Place};
use super::{Customer, Discipline, Timing, Trouble};
use crate::stats::{Tally, TimeWeighted, seconds_between};
use crate::{Outcome, Stream, Time, atomic};

/// Lends each job one of its units, such as a bed, from when the job passes `seize` until it passes
/// `release`.
///
/// Without the feature `alloc`, up to `ROOM` jobs can wait.
#[atomic]
#[input(
    /// A job that gives its unit back.
    release: M,
    /// A job that needs a unit.
    seize: M,
)]
#[output(
    /// A job that now holds a unit.
    granted: M,
    /// A job that has given its unit back.
    released: M,
    /// A job that has run out of patience, and holds no unit.
    gave_up: M,
)]
#[timer(impatient: Place, room = ROOM)]
#[phase(Open, after = 0s [self.held < self.units && self.line.len() > 0], end)]
#[edge(Open -> Open, seize?(job)       / self.join(job, now)?)]
#[edge(Open -> Open, release?(job)     released!(job.clone()) / self.take_back(now)?)]
#[edge(Open -> Open,                   granted!(self.grant(now)?))]
#[edge(Open -> Open, impatient?(place) gave_up!(self.renege(place, now)?))]
#[finish(self.line.iter().for_each(|visit| self.wait.record(seconds_between(visit.arrived, now))))]
#[stat(
    /// Jobs that wait or hold a unit at the end.
    inside: u64 = (self.line.len() + self.held) as u64,
    /// The share of the time that a unit was held.
    utilisation: f64 = self.in_use.mean() / self.units as f64,
)]
#[derive(Clone, Debug)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Resource<M: Customer + Clone + Debug, const ROOM: usize = 32> {
    /// How many units there are.
    #[param(default = 1)]
    units: usize,
    /// How long a job waits for a unit, before it gives up.
    #[param(default = Timing::NEVER, check = patience.is_valid())]
    patience: Timing,
    /// Which waiting job gets the next unit.
    #[param(default = Discipline::Fifo)]
    discipline: Discipline,
    #[random]
    random: Stream,
    line: Line<M, ROOM>,
    held: usize,
    /// Jobs that asked for a unit.
    #[stat(reset)]
    arrived: u64,
    /// Jobs that gave up waiting.
    #[stat(reset)]
    reneged: u64,
    /// Seconds that each job waited: until it got a unit, it gave up, or the run ended.
    #[stat]
    wait: Tally,
    /// How many jobs were waiting.
    #[stat]
    length: TimeWeighted,
    /// How many units were held.
    #[stat]
    in_use: TimeWeighted,
}

impl<M: Customer + Clone + Debug, const ROOM: usize> Resource<M, ROOM> {
    fn join(&mut self, job: &M, now: Time) -> Outcome {
        let random = &mut self.random;
        let patience = job.patience(random).unwrap_or_else(|| self.patience.draw(random));
        let work = job.service(random).unwrap_or_default();
        if patience < Time::ZERO {
            return Err(Trouble::Negative(patience).into());
        }
        let visit = self.line.register((job.clone(), work), self.discipline, random, now);
        if patience != Time::INFINITY {
            self.impatient.start(visit.place, patience);
        }
        let full = |_| Trouble::NoRoom { block: "Resource", which: "in its line", room: ROOM };
        self.line.insert(visit).map_err(full)?;
        self.arrived += 1;
        self.length.set(now, self.line.len());
        Ok(())
    }

    fn take_back(&mut self, now: Time) -> Result<(), Trouble> {
        self.held = self.held.checked_sub(1).ok_or(Trouble::NotHeld)?;
        self.in_use.set(now, self.held);
        Ok(())
    }

    fn grant(&mut self, now: Time) -> Option<M> {
        let visit = self.line.pop()?;
        self.impatient.stop(&visit.place);
        self.held += 1;
        self.in_use.set(now, self.held);
        self.end_wait(visit.arrived, now);
        Some(visit.job)
    }

    fn renege(&mut self, place: &Place, now: Time) -> Option<M> {
        let visit = self.line.remove(place)?;
        self.reneged += 1;
        self.end_wait(visit.arrived, now);
        Some(visit.job)
    }

    fn end_wait(&mut self, since: Time, now: Time) {
        self.wait.record(seconds_between(since, now));
        self.length.set(now, self.line.len());
    }
}
