//! One run of a model: building it, the loop that takes it to its end, and finishing it.

mod condition;

use std::any::Any;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::time::{Duration, Instant};

pub(crate) use condition::Condition;
use devs_core::__private::Construction;
use devs_core::{Cause, Config, Error, Fields, Model, Observer, SimTime, Simulator};

use crate::settings::{ParamError, Setting, construct};
use crate::support::panic_message;

/// Arrays of components live on the stack, and nesting recurses. Only what is used is backed.
pub(crate) const STACK_BYTES: usize = 256 << 20;
/// How long a slice of steps should take.
const SLICE: Duration = Duration::from_millis(20);
/// Enough to hide the cost of a look at the clock. More would be a long wait if steps grew dear.
const MAX_STEPS: u64 = 4096;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Ending {
    Complete,
    /// Its [`Condition`] holds.
    Met,
    Interrupted,
}

/// Why a run has no statistics.
#[derive(Debug, thiserror::Error)]
pub(crate) enum Failure {
    #[error(transparent)]
    Params(#[from] ParamError),
    #[error("{0}")]
    Input(String),
    #[error("{0}")]
    Model(String),
    #[error("{0}")]
    ZeroTimeLoop(String),
    /// A parameter fails its check, or makes the network too large.
    #[error("{0}")]
    Refused(String),
    /// A panic that the simulator cannot place.
    #[error("the model panicked: {0}")]
    Panic(String),
}

impl<T: SimTime> From<Error<T>> for Failure {
    fn from(error: Error<T>) -> Self {
        match error.cause() {
            Cause::ZeroTimeLoop { .. } => Self::ZeroTimeLoop(error.to_string()),
            Cause::Parameter { .. }
            | Cause::TooLarge { .. }
            | Cause::TooDeep { .. }
            | Cause::OutOfMemory { .. } => Self::Refused(error.to_string()),
            _ => Self::Model(error.to_string()),
        }
    }
}

impl Failure {
    /// After a panic, the simulator's error names the model, its phase and the time.
    pub(crate) fn placed<T: SimTime>(self, error: Option<Error<T>>) -> Self {
        match (self, error) {
            (Self::Panic(message), Some(error)) => Self::Model(format!("{error}: {message}")),
            (failure, _) => failure,
        }
    }
}

/// Turns a panic into a failure. Rust has printed its message and place by then.
pub(crate) fn catch_panic<R, E: From<Failure>>(
    work: impl FnOnce() -> Result<R, E>,
) -> Result<R, E> {
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|panic| Err(panicked(panic).into()))
}

fn panicked(panic: Box<dyn Any + Send>) -> Failure {
    Failure::Panic(panic_message(&*panic).to_owned())
}

pub(crate) fn build<M: Model>(
    params: M::Params,
    config: Config<M::Time>,
) -> Result<Simulator<M>, Failure> {
    let mut construction = Construction::new(config);
    catch_panic(|| Ok(Simulator::__construct(params, &mut construction, ())?))
        .map_err(|failure: Failure| failure.placed(construction.error))
}

/// [`build`], with the `settings` of its components. Only this compiles the code that reads them.
pub(crate) fn build_with<M: Model>(
    params: M::Params,
    config: Config<M::Time>,
    settings: &[Setting],
) -> Result<Simulator<M>, Failure> {
    let mut construction = Construction::new(config);
    catch_panic(|| Ok(construct(params, &mut construction, settings, 1)??))
        .map_err(|failure: Failure| failure.placed(construction.error))
}

pub(crate) fn finish<M: Model>(simulator: &mut Simulator<M>) -> Result<M::Stats, Failure> {
    catch_panic(|| Ok(simulator.finish()?))
        .map_err(|failure: Failure| failure.placed(simulator.error()))
}

/// How far [`Run::advance`] got.
pub(crate) enum Reached {
    Goal,
    EndOfSlice,
    Condition,
    /// The clock of a live run has nothing more to wait for.
    Stop,
}

/// A simulator and its inputs, as [`drive`] sees them.
pub(crate) trait Run<T: SimTime> {
    fn present(&mut self) -> T;

    fn failure(&mut self) -> Option<Error<T>>;

    fn next_due(&mut self) -> T;

    /// Shows the statistics as they stand, unless the warm-up still lasts.
    fn show_stats(&mut self, show: &mut dyn FnMut(&dyn Fields));

    /// Takes the events before `goal`, in at most `steps` steps unless a clock sets the pace.
    fn advance(&mut self, goal: T, steps: u64) -> Result<Reached, Failure>;

    fn next_input(&mut self) -> Result<Option<T>, Failure> {
        Ok(None)
    }

    /// Gives the model the inputs that [`Self::next_input`] has announced.
    fn inject(&mut self, _at: T) -> Result<(), Failure> {
        Ok(())
    }
}

impl<M: Model, O: Observer<M>> Run<M::Time> for Simulator<M, O> {
    fn present(&mut self) -> M::Time {
        self.now()
    }

    fn failure(&mut self) -> Option<Error<M::Time>> {
        self.error()
    }

    fn next_due(&mut self) -> M::Time {
        self.next_event()
    }

    fn show_stats(&mut self, show: &mut dyn FnMut(&dyn Fields)) {
        if let Some(stats) = &self.stats_so_far() {
            show(stats);
        }
    }

    fn advance(&mut self, goal: M::Time, steps: u64) -> Result<Reached, Failure> {
        Ok(if self.run_steps(goal, steps)? { Reached::Goal } else { Reached::EndOfSlice })
    }
}

/// A run ends at its time, or once its condition holds.
#[derive(Clone, Copy)]
pub(crate) struct End<'a, T> {
    pub time: T,
    pub condition: Option<&'a Condition>,
}

/// Takes a run to its end in short slices. After each, `go_on` is told the time and can interrupt it.
pub(crate) fn drive<T: SimTime>(
    run: &mut dyn Run<T>,
    End { time: end, condition }: End<'_, T>,
    go_on: &mut dyn FnMut(T) -> bool,
) -> Result<Ending, Failure> {
    let (mut steps, mut began) = (1, Instant::now());
    let ending = catch_panic(|| {
        loop {
            let input = run.next_input()?.filter(|time| *time < end);
            let reached = match condition {
                Some(condition) => condition.advance(run, input.unwrap_or(end), steps)?,
                None => run.advance(input.unwrap_or(end), steps)?,
            };
            match (&reached, input) {
                (Reached::Condition, _) => return Ok(Ending::Met),
                (Reached::Goal, None) => return Ok(Ending::Complete),
                (Reached::Goal, Some(time)) => run.inject(time)?,
                _ => {}
            }
            if !go_on(run.present()) {
                return Ok(Ending::Interrupted);
            } else if let Reached::Stop = reached {
                return Ok(Ending::Complete);
            }
            let now = Instant::now();
            (steps, began) = (next_size(steps, now - began), now);
        }
    });
    ending.map_err(|failure: Failure| failure.placed(run.failure()))
}

/// The number of steps that fill a slice: one step may take nanoseconds or milliseconds.
fn next_size(steps: u64, took: Duration) -> u64 {
    if took < SLICE {
        (steps * 2).min(MAX_STEPS)
    } else {
        ((steps as f64 * SLICE.div_duration_f64(took)) as u64).max(1)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn slices_grow_while_steps_are_cheap_and_shrink_at_once_when_they_are_not() {
        assert_eq!(next_size(8, SLICE / 10), 16);
        assert_eq!(next_size(MAX_STEPS, Duration::ZERO), MAX_STEPS);
        assert_eq!(next_size(1024, SLICE * 4), 256);
        assert_eq!(next_size(1, SLICE * 100), 1);
    }
}
