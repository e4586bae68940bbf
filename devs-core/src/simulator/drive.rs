//! The loop that takes steps: the textbook's root coordinator. Every way of driving a run ends here.

use core::hint::black_box;

use super::cascade::Cascade;
use super::step;
use super::watcher::{Adapter, Watchers};
use super::{Run, Simulator, TopSender};
use crate::step::{AnyPass, Census, FaultSlot, FirstRound, Halt, InOrder, Pass, Step};
use crate::{Config, Mode, Model, Observer, SMALL, SimTime, Single};

/// A step that took a cascade near the end of its allowance.
#[cfg_attr(small, expect(dead_code))]
pub(super) struct Alarm {
    pub cost: u64,
    /// The model that acted, in Classic DEVS.
    pub actor: Option<u32>,
}

/// [`take_steps`], for one kind of pass.
pub(super) type Loop<M> = fn(
    &mut Run<M>,
    &mut TopSender<M>,
    Watchers<'_, M>,
    <M as Model>::Time,
    &mut u64,
    &[<M as Model>::Input],
) -> Option<Alarm>;

#[inline(always)]
fn unobserved_loop<M: Model>(mode: Mode) -> Loop<M> {
    match mode {
        Mode::Classic => take_steps::<InOrder<M>, M>,
        Mode::Parallel => take_steps::<FirstRound<M>, M>,
    }
}

/// A small program chooses its loop as it builds the model. The compiler can see the mode there, and
/// so leaves out the other one.
#[inline(always)]
pub(super) fn only_loop<M: Model>(mode: Mode) -> Option<Loop<M>> {
    if SMALL { Some(unobserved_loop(mode)) } else { None }
}

impl<M: Model, O: Observer<M>> Simulator<M, O> {
    /// The loop for steps without inputs.
    #[inline(always)]
    pub(super) fn timeout_loop(&self) -> Loop<M> {
        // Specialising the loop costs build time, and pays only when optimised and unobserved.
        if const { SMALL || O::WANTS_EVENTS || cfg!(debug_assertions) } {
            Self::general_loop(&self.run)
        } else {
            unobserved_loop(self.run.config.mode)
        }
    }

    /// Takes up to `steps` steps before `end`, and at least one. A fault is left in the run.
    #[inline]
    pub(super) fn drive(&mut self, take_steps: Loop<M>, end: M::Time, steps: &mut u64) {
        let Self { run, sender, observer } = self;
        let adapter = Adapter::new(observer);
        if let Some(alarm) = take_steps(run, sender, adapter.watchers(), end, steps, &[]) {
            run.watch_cascade(alarm);
        }
    }

    /// Takes one step `at` a time, in which the top model receives `inputs`.
    pub(super) fn drive_inputs(&mut self, at: M::Time, inputs: &[M::Input]) {
        let Self { run, sender, observer } = self;
        let adapter = Adapter::new(observer);
        // What an input sets off is a new cascade.
        run.cascade.reset();
        let alarm = Self::general_loop(run)(run, sender, adapter.watchers(), at, &mut 1, inputs);
        if let Some(alarm) = alarm {
            run.watch_cascade(alarm);
        }
    }

    /// The loop that can take any step of this run.
    #[inline(always)]
    fn general_loop(run: &Run<M>) -> Loop<M> {
        if const { SMALL && !O::WANTS_EVENTS } {
            run.only_loop.expect("a small program has chosen its loop")
        } else {
            take_steps::<AnyPass, M>
        }
    }
}

/// Never inlined, so that each part of a step has this one caller and is inlined into it.
#[inline(never)]
fn take_steps<P: Pass, M: Model>(
    run: &mut Run<M>,
    sender: &mut TopSender<M>,
    watchers: Watchers<'_, M>,
    end: M::Time,
    steps: &mut u64,
    inputs: &[M::Input],
) -> Option<Alarm> {
    // Left to itself, the compiler copies every field of a small network into a register, runs out,
    // and stores each twice. This `black_box` and the one in each step make it work in place.
    let Run { top, now, config, cascade, fault, population, .. } = black_box(run);
    let census = &Census::new(config, population);
    let (fault, Config { start, strict, .. }) = (FaultSlot::new(fault), *config);
    let (classic, steps_left) = (config.mode == Mode::Classic, *steps);
    let mut driver = Driver {
        top,
        cascade,
        watchers,
        end,
        steps_left,
        start,
        now,
        fault,
        census,
        classic,
        strict,
    };
    let alarm =
        fault.guard(0).disarm(driver.run::<P>(sender, if P::TAKES_INPUTS { inputs } else { &[] }));
    *steps = driver.steps_left;
    alarm.unwrap_or(None)
}

/// A run while it takes steps.
pub(super) struct Driver<'a, M: Model> {
    pub top: &'a mut Single<M>,
    pub cascade: &'a mut Cascade<M::Time>,
    pub watchers: Watchers<'a, M>,
    pub end: M::Time,
    pub steps_left: u64,
    pub start: M::Time,
    now: &'a mut M::Time,
    fault: FaultSlot<'a>,
    census: &'a Census<'a, M::Time>,
    classic: bool,
    strict: bool,
}

impl<'a, M: Model> Driver<'a, M> {
    #[inline]
    fn run<P: Pass>(
        &mut self,
        sender: &mut TopSender<M>,
        inputs: &[M::Input],
    ) -> Result<Option<Alarm>, Halt> {
        loop {
            let lone_steps = cfg_select! {
                small => None,
                _ => self.take_lone_steps::<P>()?,
            };
            let (timeouts, actor) = match lone_steps {
                Some(timeouts) => (timeouts, None),
                None => {
                    let now = if inputs.is_empty() { self.top.due } else { self.end };
                    let step = &mut self.begin_step(now);
                    if let Some(watcher) = self.watchers.events.filter(|_| P::OBSERVED) {
                        watcher.step(now, inputs);
                    }
                    step::take::<P, M>(self.top, sender, inputs, self.watchers.outputs, step)?;
                    self.steps_left -= 1;
                    (step.timeouts, step.actor)
                }
            };
            let (now, next) = (*self.now, self.top.due);
            if now.__barely_before(next, self.start) {
                let cost = self.cascade.spend(now, next, timeouts);
                if self.cascade.is_alarming() {
                    return Ok(Some(Alarm { cost, actor }));
                }
            }
            if self.steps_left == 0 || next >= self.end {
                return Ok(None);
            }
        }
    }

    #[inline]
    pub fn begin_step(&mut self, now: M::Time) -> Step<'a, M::Time> {
        black_box(());
        *self.now = now;
        let watcher = self.watchers.events.map(|it| it as _);
        Step::new(now, self.classic, self.strict, watcher, self.fault, self.census)
    }
}
