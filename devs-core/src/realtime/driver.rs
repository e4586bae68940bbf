//! Takes each step when the clock says so. The blocking and `async` loops differ only in the wait.

use core::fmt;
use core::time::Duration;

use super::{AsyncClock, Clock, Lateness, Wake};
use crate::time::earlier;
use crate::{Error, Model, Observer, SimTime, Simulator, Time, Value};

/// Drives a simulator at the pace of a [`Clock`] or an [`AsyncClock`].
///
/// The clock decides only when each step is taken. Model time stays exact however late that is, so
/// the run has the events that the simulator alone would give for the same inputs. Outputs go to
/// the simulator's observer.
///
/// An input is dated by its arrival. If the model has already got to that time, it is dated just
/// after the model's present instead: a nanosecond, or the least that the time type can tell apart.
/// So each input has an instant of its own, and [`Simulator::inject`] replays it exactly.
pub struct RealTime<'s, M: Model, O, C> {
    simulator: &'s mut Simulator<M, O>,
    clock: C,
    /// Set when the run first starts.
    anchor: Option<Anchor<M::Time>>,
    /// An input that waits for the events before it, and its time.
    held: Option<(M::Time, M::Input)>,
    lateness: Lateness,
}

/// A model time and a clock reading that coincide. Every deadline is counted from here, and never
/// from the last event, so lateness cannot add up.
#[derive(Clone, Copy)]
struct Anchor<T> {
    time: T,
    reading: Duration,
}

impl<T: SimTime> Anchor<T> {
    /// What the clock reads at `time`; `None` for infinity.
    fn reading_at(self, time: T) -> Option<Duration> {
        let span = time.since(self.time);
        // A program that counts in `Time` links no floating point for this.
        let span = match span.as_value() {
            Value::Time(Time(nanos)) => Duration::from_nanos(nanos.try_into().unwrap_or(0)),
            _ => Duration::try_from_secs_f64(span.as_secs_f64().max(0.0)).unwrap_or(Duration::MAX),
        };
        (time < T::INFINITY).then(|| self.reading.saturating_add(span))
    }

    /// The model time at `reading`, if that is after `present`; else the first time that is.
    fn date(self, reading: Duration, present: T) -> T {
        let span = Time::from(reading.saturating_sub(self.reading));
        let time = if span.is_finite() { self.time.checked_add(T::from_time(span)) } else { None };
        let nudges = (0..i64::BITS - 1).map(|bit| T::from_time(Time::from_nanos(1 << bit)));
        let mut choices =
            time.into_iter().chain(nudges.filter_map(|nudge| present.checked_add(nudge)));
        choices.find(|time| *time > present).unwrap_or(T::INFINITY)
    }
}

/// The body of both loops. `$wait` is empty, or `.await`.
macro_rules! run_until {
    ($this:ident, $end:ident, $($wait:tt)*) => {{
        let anchor = Anchor { time: $this.simulator.now(), reading: $this.clock.now() };
        let anchor = *$this.anchor.get_or_insert(anchor);
        if $this.has_reached($end)? {
            return Ok(true);
        }
        loop {
            let next = $this.next_instant($end);
            let deadline = anchor.reading_at(next);
            let wake = match $this.held {
                Some(_) => None,
                None => Some($this.clock.wait(deadline)$($wait)*),
            };
            let reading = $this.clock.now();
            let date = |reading| anchor.date(reading, $this.simulator.now());
            match wake {
                Some(Wake::Input { input, arrived }) => {
                    $this.held = Some((date(arrived.min(reading)), input));
                }
                Some(Wake::Stop) => {
                    let time = earlier(date(reading), next);
                    return $this.simulator.run_until(time).map(|()| false);
                }
                Some(Wake::Deadline) if deadline.is_none_or(|deadline| reading < deadline) => {}
                _ if next == $end => return $this.simulator.run_until($end).map(|()| true),
                _ => {
                    let late = reading.saturating_sub(deadline.unwrap_or(reading));
                    $this.lateness.add(late);
                    $this.clock.late(late);
                    $this.take_instant(next)?;
                }
            }
        }
    }};
}

impl<'s, M: Model, O: Observer<M>, C> RealTime<'s, M, O, C> {
    /// Pairs a simulator with a clock. Its present becomes the moment at which it is first run.
    pub fn new(simulator: &'s mut Simulator<M, O>, clock: C) -> Self {
        Self { simulator, clock, anchor: None, held: None, lateness: Lateness::default() }
    }

    /// Takes every event before `end`, each at its time, and returns when the clock gets to `end`.
    /// An infinite `end` runs until the clock says [`Wake::Stop`].
    ///
    /// Returns whether it got to `end`. A further call goes on, on the same timetable.
    ///
    /// # Errors
    /// If the model fails, or `end` is no valid time.
    pub fn run_until(&mut self, end: M::Time) -> Result<bool, Error<M::Time>>
    where
        C: Clock<M::Input>,
    {
        run_until!(self, end,)
    }

    /// [`Self::run_until`], for `async` code.
    ///
    /// If the future is dropped, nothing is lost that the clock's own `wait` does not lose.
    ///
    /// # Errors
    /// If the model fails, or `end` is no valid time.
    pub async fn run_until_async(&mut self, end: M::Time) -> Result<bool, Error<M::Time>>
    where
        C: AsyncClock<M::Input>,
    {
        run_until!(self, end, .await)
    }

    /// How late the events have been so far.
    pub fn lateness(&self) -> Lateness {
        self.lateness
    }

    /// The simulator, between runs.
    pub fn simulator(&mut self) -> &mut Simulator<M, O> {
        self.simulator
    }

    /// The clock, between runs.
    pub fn clock(&mut self) -> &mut C {
        &mut self.clock
    }

    /// Takes no step, but refuses a failed run or a bad `end` before any waiting is done.
    fn has_reached(&mut self, end: M::Time) -> Result<bool, Error<M::Time>> {
        let now = self.simulator.now();
        self.simulator.run_steps(if end > now { now } else { end }, 0)?;
        Ok(end <= now)
    }

    /// The time of the next timeout or input, or `end` if that is no later.
    fn next_instant(&mut self, end: M::Time) -> M::Time {
        let next = earlier(self.simulator.next_event(), end);
        let Some((time, _)) = &mut self.held else { return next };
        // Between runs the caller may have moved the simulator on.
        if let Some(anchor) = self.anchor
            && *time <= self.simulator.now()
        {
            *time = anchor.date(anchor.reading, self.simulator.now());
        }
        earlier(next, *time)
    }

    /// Takes all the steps of one instant, so that no input lands in the middle of a cascade.
    fn take_instant(&mut self, now: M::Time) -> Result<(), Error<M::Time>> {
        if let Some((_, input)) = self.held.take_if(|(time, _)| *time == now) {
            self.simulator.inject(now, input)?;
        }
        while self.simulator.next_event() == now {
            self.simulator.step()?;
        }
        Ok(())
    }
}

impl<M: Model, O, C> fmt::Debug for RealTime<'_, M, O, C> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("RealTime")
            .field("simulator", &self.simulator)
            .field("lateness", &self.lateness)
            .finish_non_exhaustive()
    }
}
