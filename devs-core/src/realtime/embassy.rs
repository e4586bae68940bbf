//! The clock of Embassy.

use core::fmt;
use core::time::Duration;

use embassy_sync::channel::DynamicReceiver;
use embassy_time::{Instant, TICK_HZ, Timer, with_deadline};

use super::ticks::{duration_of, tick_at};
use super::{AsyncClock, Wake};

/// The [`AsyncClock`] of `embassy-time`, with inputs from a channel of `embassy-sync`.
///
/// An input is dated when it is taken from the channel.
pub struct EmbassyClock<'c, I> {
    inputs: Option<DynamicReceiver<'c, I>>,
}

impl<'c, I> EmbassyClock<'c, I> {
    /// A clock that takes `inputs`, which is a channel's `receiver()`.
    pub fn new(inputs: impl Into<DynamicReceiver<'c, I>>) -> Self {
        Self { inputs: Some(inputs.into()) }
    }

    /// A clock for a model that runs by itself. An endless run stops when nothing is due.
    #[must_use]
    pub fn without_inputs() -> Self {
        Self { inputs: None }
    }
}

impl<I> AsyncClock<I> for EmbassyClock<'_, I> {
    fn now(&mut self) -> Duration {
        duration_of(Instant::now().as_ticks(), TICK_HZ)
    }

    async fn wait(&mut self, deadline: Option<Duration>) -> Wake<I> {
        let alarm = deadline.map(|deadline| Instant::from_ticks(tick_at(deadline, TICK_HZ)));
        let input = match (&self.inputs, alarm) {
            (Some(inputs), Some(alarm)) => with_deadline(alarm, inputs.receive()).await.ok(),
            (Some(inputs), None) => Some(inputs.receive().await),
            (None, Some(alarm)) => {
                Timer::at(alarm).await;
                None
            }
            (None, None) => return Wake::Stop,
        };
        input.map_or(Wake::Deadline, |input| Wake::Input { input, arrived: self.now() })
    }
}

impl<I> fmt::Debug for EmbassyClock<'_, I> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("EmbassyClock").finish_non_exhaustive()
    }
}
