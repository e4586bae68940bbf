//! The loop that takes steps: the textbook's root coordinator. Every way of driving a run ends here.

use core::hint::black_box;

use super::cascade::Alarm;
use super::step::{self, ANY, Top};
use super::watcher::{Adapter, Watchers};
use super::{Run, Simulator, TopSender};
use crate::step::{AnyPass, FaultSlot, FirstRound, InOrder, Pass, Step};
use crate::{Mode, Model, Observer, SimTime};

impl<M: Model, O: Observer<M>> Simulator<M, O> {
    /// Takes up to `steps` steps before `end`, and at least one. A fault is left in the run.
    #[inline]
    pub(super) fn drive(&mut self, end: M::Time, steps: &mut u64) {
        let Self { run, sender, observer } = self;
        let adapter = Adapter::new(observer);
        // Specialising the loop costs build time, and pays only when optimised and unobserved.
        let take_steps = if O::WANTS_EVENTS || cfg!(debug_assertions) {
            take_steps::<AnyPass, M>
        } else if run.config.mode == Mode::Classic {
            take_steps::<InOrder, M>
        } else {
            take_steps::<FirstRound<ANY>, M>
        };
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
        let alarm = take_steps::<AnyPass, M>(run, sender, adapter.watchers(), at, &mut 1, inputs);
        if let Some(alarm) = alarm {
            run.watch_cascade(alarm);
        }
    }
}

/// The time of the step being taken. It is stored however the loop ends, by a panic too.
struct Present<'a, T: Copy> {
    now: T,
    stored: &'a mut T,
}

impl<T: Copy> Drop for Present<'_, T> {
    #[inline]
    fn drop(&mut self) {
        *self.stored = self.now;
    }
}

/// Never inlined, so that each part of a step has this one caller and is inlined into it.
#[inline(never)]
fn take_steps<P: Pass, M: Model>(
    run: &mut Run<M>,
    sender: &mut TopSender<M>,
    Watchers { events, outputs }: Watchers<'_, M>,
    end: M::Time,
    steps: &mut u64,
    inputs: &[M::Input],
) -> Option<Alarm> {
    // Left to itself, the compiler copies every field of a small network into a register, runs out,
    // and stores each twice. The two `black_box`es make it work on the fields in place.
    let Run { top, now, config, cascade, fault, .. } = black_box(run);
    let (events, inputs) = if P::OBSERVED { (events, inputs) } else { (None, &[][..]) };
    let (fault, classic) = (FaultSlot::new(fault), config.mode == Mode::Classic);
    let mut present = Present { now: if inputs.is_empty() { top.due } else { end }, stored: now };
    let (mut steps_left, guard) = (*steps, fault.guard(0));
    let alarm = loop {
        black_box(());
        let now = present.now;
        if let Some(watcher) = events {
            watcher.step(now, inputs);
        }
        let step = &mut Step::new(now, classic, config.strict, events.map(|it| it as _), fault);
        if step::take::<P, M>(Top { model: top, inputs, outputs }, sender, step).is_err() {
            break None;
        }
        steps_left -= 1;
        if now.__barely_before(top.due, config.start) {
            let cost = cascade.spend(now, top.due, step.timeouts);
            if cascade.is_alarming() {
                break Some(Alarm { cost, actor: step.actor });
            }
        }
        if steps_left == 0 || top.due >= end {
            break None;
        }
        present.now = top.due;
    };
    *steps = steps_left;
    guard.disarm(alarm)
}
