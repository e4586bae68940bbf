//! Running a model.

#[cfg(not(small))]
mod alone;
#[cfg_attr(small, path = "small_cascade.rs")]
mod cascade;
mod drive;
#[cfg(feature = "verify")]
mod saved;
mod step;
mod watcher;

use core::fmt;
use core::panic::UnwindSafe;

use cascade::Cascade;
use drive::Loop;
#[cfg(feature = "verify")]
pub use saved::Saved;

use crate::atomic::diagram::{self, Diagram};
use crate::builder::{Builder, Construction, take_built};
use crate::component::Component;
use crate::model::{Engine, Inspection, Overrides, Period};
use crate::step::{Fault, FaultSlot, Flow, Population};
use crate::time::earlier;
use crate::{
    Cause, Config, Error, Instance, Model, ModelView, Observer, OnOutput, Output, Path, SMALL,
    SimTime, Single, Text,
};

type TopSender<M> = <Single<M> as Component>::Senders;

const BASE_ALLOWANCE: u64 = 1_000_000;

/// The most timeouts at one instant, in a network of so many `models`.
const fn default_cascade_limit(models: u64) -> u64 {
    BASE_ALLOWANCE + 2_000 * models
}

/// Runs a model, atomic or coupled.
///
/// Every way of driving it gives the same events. After an error or a panic in a model it can
/// still be inspected, and every further step returns that error. If `M` is `Clone`, a clone of the
/// simulator is an independent fork of the run.
pub struct Simulator<M: Model, O = ()> {
    pub(crate) run: Run<M>,
    sender: TopSender<M>,
    observer: O,
}

/// All that a run consists of between steps.
#[derive(Clone)]
pub(crate) struct Run<M: Model> {
    pub(crate) top: Single<M>,
    pub(crate) now: M::Time,
    pub(crate) config: Config<M::Time>,
    /// When the statistics started, once the warm-up has ended.
    pub(crate) warm_since: Option<M::Time>,
    pub(crate) cascade: Cascade<M::Time>,
    pub(crate) population: Population,
    pub(crate) finished: bool,
    pub(crate) fault: Option<Fault>,
    /// The loop of a small program.
    only_loop: Option<Loop<M>>,
}

impl<M: Model> Simulator<M> {
    /// Builds the model, with the default [`Config`].
    ///
    /// # Errors
    /// As [`Self::with_config`].
    #[inline]
    pub fn new(params: M::Params) -> Result<Self, Error<M::Time>> {
        Self::with_config(params, Config::new())
    }

    /// Builds the model.
    ///
    /// # Errors
    /// If a parameter fails its check, a first entry action or time advance fails, or the network
    /// is beyond the limits of `config`.
    pub fn with_config(params: M::Params, config: Config<M::Time>) -> Result<Self, Error<M::Time>> {
        Self::__construct(params, &mut Construction::new(config), ())
    }

    /// [`Self::with_config`], for a caller that catches panics and then asks `whole` for the error.
    #[doc(hidden)]
    pub fn __construct(
        params: M::Params,
        whole: &mut Construction<M::Time>,
        overrides: impl Overrides,
    ) -> Result<Self, Error<M::Time>> {
        Self::construct_by(whole, |builder, top| Single::__build(builder, params, top, overrides))
    }

    /// Builds an `#[atomic]` model as [`Self::with_config`] does, but starts it in `phase`, whatever
    /// its diagram says. That is for a test of one phase.
    ///
    /// # Errors
    /// Also if the phase holds a value that has no default.
    pub fn starting_in(
        phase: M::Phase,
        params: M::Params,
        config: Config<M::Time>,
    ) -> Result<Self, Error<M::Time>>
    where
        M: Diagram,
    {
        Self::construct_by(&mut Construction::new(config), |mut builder, top| {
            builder.admit()?;
            diagram::build(params, Some(phase), 0, &mut builder, top)
        })
    }

    #[inline]
    fn construct_by(
        whole: &mut Construction<M::Time>,
        build: impl FnOnce(Builder<'_, '_, M::Time>, &mut Option<Single<M>>) -> Flow,
    ) -> Result<Self, Error<M::Time>> {
        let config = whole.config;
        let now = config.start;
        let (time, purpose) = match config.warm_up {
            Some(end) if is_instant(now) => (end, "the warm-up"),
            _ => (now, "the start"),
        };
        if !is_instant(time) {
            let cause = Cause::InvalidTime { value: Text::of(&time), purpose };
            return Err(refusal::<M>(now, cause));
        }
        let mut top = None;
        let _recorded = build(Builder::root(whole, M::INFO), &mut top);
        match whole.error.take() {
            Some(error) => Err(error),
            None => Self::resume(&mut top, now, config, None, whole.population),
        }
    }

    /// A simulator that takes over `top`, a network that is between steps.
    pub(crate) fn resume(
        top: &mut Option<Single<M>>,
        now: M::Time,
        config: Config<M::Time>,
        warm_since: Option<M::Time>,
        population: Population,
    ) -> Result<Self, Error<M::Time>> {
        let (cascade, mut refused) =
            (Cascade::new(config.cascade_limit, population.weight.models), None);
        let sender = top.as_ref().expect("the model is built").senders(&mut refused);
        if let Some(members) = refused {
            return Err(refusal::<M>(now, Cause::OutOfMemory { members }));
        }
        let top = take_built(top);
        let (finished, fault, only_loop) = (false, None, drive::only_loop(config.mode));
        let run =
            Run { top, now, config, warm_since, cascade, population, finished, fault, only_loop };
        Ok(Self { run, sender, observer: () })
    }

    /// Calls `receive` with the time and message of each output of the top model.
    #[must_use]
    pub fn on_output<F>(self, receive: F) -> Simulator<M, OnOutput<F>>
    where
        F: for<'a> FnMut(M::Time, Output<'a, M>),
    {
        self.with_observer(OnOutput(receive))
    }
}

impl<M: Model, O> Simulator<M, O> {
    /// Lets `observer` watch from here on, in place of the present observer.
    #[must_use]
    pub fn with_observer<P: Observer<M>>(self, observer: P) -> Simulator<M, P> {
        Simulator { run: self.run, sender: self.sender, observer }
    }

    /// The observer.
    pub fn observer(&self) -> &O {
        &self.observer
    }

    /// The observer.
    pub fn observer_mut(&mut self) -> &mut O {
        &mut self.observer
    }

    /// Ends the simulation, and gives the observer back.
    pub fn into_observer(self) -> O {
        self.observer
    }

    /// The present: the time of the last step, or the end of the last [`Self::run_until`].
    pub fn now(&self) -> M::Time {
        self.run.now
    }

    /// When the next model is due; infinite if none is.
    pub fn next_event(&self) -> M::Time {
        self.run.top.due
    }

    /// The settings of this run.
    pub fn config(&self) -> &Config<M::Time> {
        &self.run.config
    }

    /// [`Config::cascade_limit`] if that is set, and else its default for this network.
    #[doc(hidden)]
    pub fn cascade_limit(&self) -> u64 {
        self.run.cascade.limit
    }

    /// The top model, with its fields and components.
    pub fn model(&self) -> &Instance<M> {
        &self.run.top.instance
    }

    /// Shows `visit` every model, each before its components, in component order.
    pub fn inspect(&self, mut visit: impl FnMut(&ModelView<'_, M::Time>)) {
        inspect(&self.run.top, None, &mut visit);
    }

    /// The error that stopped the run, if one did.
    #[cold]
    pub fn error(&self) -> Option<Error<M::Time>> {
        self.run.error()
    }

    /// The statistics as they stand, without what finish actions would add; `None` during the
    /// warm-up. With [`Self::run_while`], this ends a run on a condition.
    pub fn stats_so_far(&self) -> Option<M::Stats> {
        self.run.pending_warm_up().is_none().then(|| self.run.top.stats(self.run.period()))
    }

    /// Ends the run at [`Self::now`]: runs the finish actions, and returns the statistics.
    ///
    /// Calling it again gives the same statistics. A run that ends within its warm-up has gathered
    /// nothing.
    ///
    /// # Errors
    /// If the run has failed, or a finish action does.
    pub fn finish(&mut self) -> Result<M::Stats, Error<M::Time>> {
        self.run.finish()
    }
}

/// What does not depend on the observer is here, so that it is compiled once.
impl<M: Model> Run<M> {
    #[cfg_attr(not(small), cold)]
    #[cfg_attr(small, inline(always))]
    fn error(&self) -> Option<Error<M::Time>> {
        let fault = self.fault.as_ref()?;
        let mut error = refusal::<M>(self.now, fault.cause.clone());
        // Finding the model would link the descriptions of them all.
        if SMALL {
            return Some(error);
        } else if let Some(place) = &fault.place {
            (error.path, error.phase) = place.clone();
            return Some(error);
        }
        inspect(&self.top, None, &mut |view| {
            if view.id.0 == fault.id {
                (error.path, error.phase) = (Text::of(view.path), view.phase_name());
            }
        });
        Some(error)
    }

    #[inline]
    fn healthy(&self) -> Result<(), Error<M::Time>> {
        if self.fault.is_none() { Ok(()) } else { self.error().map_or(Ok(()), Err) }
    }

    #[inline]
    fn ready(&self) -> Result<(), Error<M::Time>> {
        self.healthy()?;
        if self.finished { Err(refusal::<M>(self.now, Cause::Finished)) } else { Ok(()) }
    }

    #[inline]
    fn pending_warm_up(&self) -> Option<M::Time> {
        self.config.warm_up.filter(|at| self.warm_since.is_none() && *at > self.config.start)
    }

    #[cfg_attr(small, inline(always))]
    fn end_warm_up(&mut self, at: M::Time) -> Result<(), Error<M::Time>> {
        // An error here is dated `at`.
        let now = core::mem::replace(&mut self.now, at);
        let fault = FaultSlot::new(&mut self.fault);
        let _recorded = M::Engine::end_warm_up(self.top.view_mut(), at, fault);
        self.healthy()?;
        (self.now, self.warm_since) = (now, Some(at));
        Ok(())
    }

    fn period(&self) -> Period<M::Time> {
        Period { from: self.warm_since.unwrap_or(self.config.start), to: self.now }
    }

    fn finish(&mut self) -> Result<M::Stats, Error<M::Time>> {
        self.healthy()?;
        if self.pending_warm_up().is_some() {
            self.end_warm_up(self.now)?;
        }
        let period = self.period();
        if !core::mem::replace(&mut self.finished, true) {
            let fault = FaultSlot::new(&mut self.fault);
            let _recorded = M::Engine::finish(self.top.view_mut(), period, fault);
            self.healthy()?;
        }
        Ok(FaultSlot::new(&mut self.fault).guard(0).disarm(self.top.stats(period)))
    }
}

pub(crate) fn inspect<M: Model>(
    top: &Single<M>,
    only_due: Option<M::Time>,
    visit: &mut dyn FnMut(&ModelView<'_, M::Time>),
) {
    M::Engine::inspect(top.view(), &Path::root(M::INFO), &mut Inspection { visit, only_due });
}

#[allow(clippy::missing_errors_doc, reason = "the type's documentation covers them")]
impl<M: Model, O: Observer<M>> Simulator<M, O> {
    /// Takes one step and returns its time, or `None` if nothing is due.
    #[inline]
    pub fn step(&mut self) -> Result<Option<M::Time>, Error<M::Time>> {
        let due = self.next_event() < M::Time::INFINITY;
        self.run_steps(M::Time::INFINITY, 1)?;
        Ok(due.then_some(self.run.now))
    }

    /// Runs until nothing is due.
    pub fn run(&mut self) -> Result<(), Error<M::Time>> {
        self.run_until(M::Time::INFINITY)
    }

    /// Takes every event before `end` and none at `end`, which then is the present.
    ///
    /// An `end` that has passed changes nothing.
    pub fn run_until(&mut self, end: M::Time) -> Result<(), Error<M::Time>> {
        self.run_steps(end, u64::MAX).map(drop)
    }

    /// Takes steps while `condition` holds and something is due.
    pub fn run_while(
        &mut self,
        mut condition: impl FnMut(&Self) -> bool,
    ) -> Result<(), Error<M::Time>> {
        self.run.ready()?;
        while condition(self) && self.step()?.is_some() {}
        Ok(())
    }

    /// Like [`Self::run_until`], but takes at most `steps` steps. Returns whether it got there.
    pub fn run_steps(&mut self, end: M::Time, mut steps: u64) -> Result<bool, Error<M::Time>> {
        self.run.ready()?;
        if !end.is_valid() {
            let cause = Cause::InvalidTime { value: Text::of(&end), purpose: "the end" };
            return Err(refusal::<M>(self.run.now, cause));
        }
        let take_steps = self.timeout_loop();
        loop {
            let warm_up = self.run.pending_warm_up().filter(|at| *at <= end);
            let stop = warm_up.unwrap_or(end);
            if self.next_event() < stop {
                if steps == 0 {
                    return Ok(false);
                }
                self.drive(take_steps, stop, &mut steps);
                self.run.healthy()?;
            } else if let Some(at) = warm_up
                && earlier(end, self.next_event()) < M::Time::INFINITY
            {
                if steps == 0 && self.next_event() < end {
                    return Ok(false);
                }
                self.run.end_warm_up(at)?;
            } else {
                if self.run.now < end && end < M::Time::INFINITY {
                    self.run.now = end;
                }
                return Ok(true);
            }
        }
    }

    /// Runs until `at`, and takes a step there in which the top model receives `input`.
    ///
    /// In Parallel DEVS the models that are due at `at` act in that same step. In Classic DEVS the
    /// input comes before them. An input in the past is refused, and changes nothing.
    pub fn inject(&mut self, at: M::Time, input: M::Input) -> Result<(), Error<M::Time>> {
        self.inject_all(at, &[input])
    }

    /// Like [`Self::inject`], for inputs that arrive together.
    pub fn inject_all(&mut self, at: M::Time, inputs: &[M::Input]) -> Result<(), Error<M::Time>> {
        self.run.ready()?;
        if !is_instant(at) {
            let cause = Cause::InvalidTime { value: Text::of(&at), purpose: "an input" };
            return Err(refusal::<M>(self.run.now, cause));
        }
        if at < self.run.now {
            return Err(refusal::<M>(self.run.now, Cause::InputInPast { at: Text::of(&at) }));
        }
        self.run_until(at)?;
        if !inputs.is_empty() {
            self.drive_inputs(at, inputs);
        }
        self.run.healthy()
    }
}

pub(crate) fn is_instant<T: SimTime>(time: T) -> bool {
    time.__is_instant()
}

/// An error that is put down to the top model.
#[cold]
fn refusal<M: Model>(time: M::Time, cause: Cause) -> Error<M::Time> {
    Error { time, path: Text::of(&M::INFO.root_name), phase: None, cause }
}

impl<M: Model + Clone, O: Clone> Clone for Simulator<M, O> {
    fn clone(&self) -> Self {
        let mut refused = None;
        let sender = self.run.top.senders(&mut refused);
        assert!(refused.is_none(), "there is not enough memory for a copy of the run");
        Self { run: self.run.clone(), sender, observer: self.observer.clone() }
    }
}

// The marks on collectors must not take these traits from a simulator. It pins nothing, and after a
// panic it only returns the error.
impl<M: Model, O: Unpin> Unpin for Simulator<M, O> {}
impl<M: Model, O: UnwindSafe> UnwindSafe for Simulator<M, O> {}

impl<M: Model, O> fmt::Debug for Simulator<M, O> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Simulator")
            .field("model", &M::INFO.name)
            .field("now", &self.now())
            .field("next_event", &self.next_event())
            .finish_non_exhaustive()
    }
}
