//! The system's clock, with inputs from other threads.

use std::fmt;
use std::str::FromStr;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};

use devs_core::realtime::{Clock, Wake};

/// How many seconds of model time pass in one real second.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub struct Speed(f64);

/// A speed was zero, negative, infinite or no number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the speed must be a number above zero, such as `10` for ten times as fast or `0.5`")]
#[non_exhaustive]
pub struct InvalidSpeed;

impl Speed {
    /// A second in a second.
    pub const REAL: Self = Self(1.0);

    /// `factor` times as fast as real time.
    ///
    /// # Errors
    /// Unless `factor` is finite and above zero.
    pub fn new(factor: f64) -> Result<Self, InvalidSpeed> {
        if factor > 0.0 && factor.is_finite() { Ok(Self(factor)) } else { Err(InvalidSpeed) }
    }

    /// How long a stretch of model time really takes: for a lateness, say.
    #[must_use]
    pub fn to_real(self, model: Duration) -> Duration {
        seconds(model.as_secs_f64() / self.0)
    }
}

fn seconds(count: f64) -> Duration {
    Duration::try_from_secs_f64(count).unwrap_or(Duration::MAX)
}

/// Reads `10`, `0.5` or `10x`.
impl FromStr for Speed {
    type Err = InvalidSpeed;

    fn from_str(text: &str) -> Result<Self, InvalidSpeed> {
        let text = text.trim();
        Self::new(text.strip_suffix('x').unwrap_or(text).parse().map_err(|_| InvalidSpeed)?)
    }
}

/// When something was sent, and the input; `None` asks to stop.
type Letter<I> = (Instant, Option<I>);

/// The system's monotonic clock, and a queue of inputs of type `I` that [`Remote`]s fill.
///
/// Its readings are model time: real time multiplied by the speed. Once every remote is dropped,
/// the run ends when nothing is due.
pub struct WallClock<I> {
    start: Instant,
    speed: Speed,
    letters: mpsc::Receiver<Letter<I>>,
    /// Taken from the queue, but sent after the deadline that was being waited for.
    next: Option<Letter<I>>,
}

/// Gives inputs to a run on a [`WallClock`], from any thread. Clone it for more threads.
pub struct Remote<I>(mpsc::Sender<Letter<I>>);

/// The clock has been dropped, so nothing will take the input.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the run has ended, and takes no more inputs")]
#[non_exhaustive]
pub struct Ended;

impl<I> WallClock<I> {
    /// A clock, and the means to send it inputs.
    #[must_use]
    pub fn new(speed: Speed) -> (Self, Remote<I>) {
        let (sender, letters) = mpsc::channel();
        (Self { start: Instant::now(), speed, letters, next: None }, Remote(sender))
    }

    fn reading_at(&self, instant: Instant) -> Duration {
        seconds(instant.saturating_duration_since(self.start).as_secs_f64() * self.speed.0)
    }

    /// [`Clock::wait`], for no longer than `limit` in real time.
    pub(crate) fn wait_at_most(&mut self, limit: Duration, deadline: Option<Duration>) -> Wake<I> {
        let patience = deadline.map_or(limit, |deadline| {
            self.speed.to_real(deadline).saturating_sub(self.start.elapsed()).min(limit)
        });
        let letter = self.next.take().map_or_else(|| self.letters.recv_timeout(patience), Ok);
        let (sent, input) = match letter {
            Ok(letter) => letter,
            Err(RecvTimeoutError::Timeout) => return Wake::Deadline,
            Err(RecvTimeoutError::Disconnected) if deadline.is_none() => return Wake::Stop,
            Err(RecvTimeoutError::Disconnected) => {
                std::thread::sleep(patience);
                return Wake::Deadline;
            }
        };
        let arrived = self.reading_at(sent);
        if deadline.is_some_and(|deadline| deadline < arrived) {
            self.next = Some((sent, input));
            return Wake::Deadline;
        }
        input.map_or(Wake::Stop, |input| Wake::Input { input, arrived })
    }
}

impl<I> Clock<I> for WallClock<I> {
    fn now(&mut self) -> Duration {
        self.reading_at(Instant::now())
    }

    fn wait(&mut self, deadline: Option<Duration>) -> Wake<I> {
        self.wait_at_most(Duration::MAX, deadline)
    }
}

impl<I> Remote<I> {
    /// Sends an input, dated now. It never blocks.
    ///
    /// # Errors
    /// If the clock has been dropped.
    pub fn send(&self, input: I) -> Result<(), Ended> {
        self.0.send((Instant::now(), Some(input))).map_err(|_| Ended)
    }

    /// Ends the run, once it has taken the events and inputs up to now.
    pub fn stop(&self) {
        let _already_ended = self.0.send((Instant::now(), None));
    }
}

impl<I> Clone for Remote<I> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<I> fmt::Debug for Remote<I> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Remote").finish_non_exhaustive()
    }
}

impl<I> fmt::Debug for WallClock<I> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("WallClock").field("speed", &self.speed).finish_non_exhaustive()
    }
}
