//! Where jobs end.

use core::fmt::Debug;
use core::marker::PhantomData;

use super::Timestamped;
use crate::stats::{Tally, seconds_between};
use crate::{Time, atomic};

/// Counts the jobs that leave the system, and how long they spent in it.
#[atomic]
#[input(
    /// A job that is done.
    job: M
)]
#[phase(Counting, end)]
#[edge(Counting -> continue, job?(job) / self.count(job, now))]
#[stat(
    /// Jobs received per second.
    throughput: f64 = self.received as f64 / total.as_secs_f64()
)]
#[derive(Clone, Debug)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Sink<M: Timestamped + Clone + Debug> {
    /// Jobs received.
    #[stat(reset)]
    received: u64,
    /// Seconds from each job's creation to its arrival here.
    #[stat]
    time_in_system: Tally,
    message: PhantomData<M>,
}

impl<M: Timestamped + Clone + Debug> Sink<M> {
    #[inline]
    fn count(&mut self, job: &M, now: Time) {
        self.received += 1;
        if let Some(created) = job.created() {
            self.time_in_system.record(seconds_between(created, now));
        }
    }
}
