//! Where jobs come from.

use core::fmt::Debug;
use core::marker::PhantomData;

use super::{Generate, Timing};
use crate::{Stream, Time, atomic};

/// Makes a job after each interval.
#[atomic]
#[output(
    /// Each new job.
    out: M
)]
#[phase(
    Making,
    entry = self.pause = self.draw_pause(),
    after = self.pause [self.made < self.limit],
    end
)]
#[edge(Making -> Making, out!(self.make(now)) / self.sent += 1)]
#[derive(Clone, Debug)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Source<M: Generate + Clone + Debug> {
    /// The time from one job to the next.
    #[param(check = interval.is_valid())]
    interval: Timing,
    /// Whether the first job comes at the start, and not after one interval.
    #[param(default = false)]
    starts_at_once: bool,
    /// How many jobs it makes before it stops.
    #[param(default = u64::MAX)]
    limit: u64,
    #[random]
    random: Stream,
    pause: Time,
    made: u64,
    /// Jobs sent.
    #[stat(reset)]
    sent: u64,
    message: PhantomData<M>,
}

impl<M: Generate + Clone + Debug> Source<M> {
    #[inline]
    fn draw_pause(&mut self) -> Time {
        if self.starts_at_once && self.made == 0 {
            Time::ZERO
        } else {
            self.interval.draw(&mut self.random)
        }
    }

    #[inline]
    fn make(&mut self, now: Time) -> M {
        self.made += 1;
        M::generate(self.made - 1, now, &mut self.random)
    }
}
