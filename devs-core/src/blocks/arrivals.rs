//! Sources that follow a table.

use core::fmt::Debug;
use core::marker::PhantomData;

use super::table::{each_lasts_a_while_and_only_the_last_forever, stretch_at};
use super::{Generate, Table, Timestamped, Timing, Trouble};
use crate::{Stream, Time, atomic};

/// The gaps in a stretch of `length` that has `jobs` on average.
fn gaps(&(length, jobs): &(Time, f64)) -> Timing {
    Timing::rate(jobs / length.as_secs_f64())
}

/// Makes jobs at random, at a rate that varies with time: a Poisson process.
#[atomic]
#[output(
    /// Each new job.
    out: M
)]
#[timer(change)]
#[phase(Making(gaps: Timing), after = gaps.draw(&mut self.random), end)]
#[start(Making(self.follow(now)))]
#[edge(Making(gaps) -> Making(gaps), out!(M::generate(self.made, now, &mut self.random)) / self.made += 1; self.sent += 1)]
#[edge(Making -> Making(self.follow(now)), change?)]
#[derive(Clone, Debug)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Arrivals<M: Generate + Clone + Debug> {
    /// The length of each stretch of time, and the jobs that it has on average. They repeat from time 0.
    #[param(check = !profile.is_empty() && each_lasts_a_while_and_only_the_last_forever(profile) && profile.iter().all(has_no_jobs_or_a_usable_rate))]
    profile: Table<(Time, f64)>,
    #[random]
    random: Stream,
    made: u64,
    /// Jobs sent.
    #[stat(reset)]
    sent: u64,
    message: PhantomData<M>,
}

/// An endless stretch has no rate but zero.
fn has_no_jobs_or_a_usable_rate(stretch @ &(length, jobs): &(Time, f64)) -> bool {
    jobs == 0.0 || jobs > 0.0 && jobs.is_finite() && length.is_finite() && gaps(stretch).is_valid()
}

impl<M: Generate + Clone + Debug> Arrivals<M> {
    fn follow(&mut self, now: Time) -> Timing {
        let (position, left) = stretch_at(&self.profile, now);
        self.change.start(left);
        self.profile.get(position).filter(|stretch| stretch.1 > 0.0).map_or(Timing::NEVER, gaps)
    }
}

/// Sends the jobs of a table, each at its [`Timestamped::created`].
#[atomic]
#[output(
    /// Each job.
    out: M
)]
#[phase(Replaying(row: usize = 0), after = self.jobs.get(row)?.created()? - now [row < self.jobs.len()], end)]
#[start(Replaying(0), / self.check_order(now)?)]
#[edge(Replaying(row) -> Replaying(row + 1), out!(self.jobs.get(row)?.clone()) / self.sent += 1)]
#[derive(Clone, Debug)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Replay<M: Timestamped + Clone + Debug, const ROOM: usize = 24> {
    /// The jobs, in the order of their times.
    #[param]
    jobs: Table<M, ROOM>,
    /// Jobs sent.
    #[stat(reset)]
    sent: u64,
}

impl<M: Timestamped + Clone + Debug, const ROOM: usize> Replay<M, ROOM> {
    fn check_order(&self, start: Time) -> Result<(), Trouble> {
        let mut latest = start;
        for (job, row) in self.jobs.iter().zip(1..) {
            latest = match job.created().ok_or(Trouble::Undated(row))? {
                time if time < start => return Err(Trouble::BeforeStart(row, time)),
                time if time < latest => return Err(Trouble::OutOfOrder(row, time)),
                time => time,
            };
        }
        Ok(())
    }
}
