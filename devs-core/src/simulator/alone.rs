//! Steps in which one component of a small top model acts alone, which is the usual case there.
//!
//! These mean the same as any other step, but are compiled once for each component. The compiler then
//! knows which couplings carry mail and in which rounds, and keeps the messages in registers.

use super::drive::Driver;
use super::step::{Top, deliver};
use crate::model::{Engine, Mail};
use crate::step::{FirstRound, Halt, Pass};
use crate::{Model, SimTime};

/// A pass of its own for each component of each top model, even where two have one in common.
type Alone<M, const POSITION: usize> = FirstRound<(M, [(); POSITION])>;

/// How many components `M` has, if they are few and their mail is small and plain; otherwise 0.
const fn small_network<M: Model>() -> usize {
    let is_plain = !core::mem::needs_drop::<Mail<M>>() && size_of::<Mail<M>>() <= 256;
    match M::INFO.coupled() {
        Some(coupled) if is_plain && coupled.components.len() <= 6 => coupled.components.len(),
        _ => 0,
    }
}

impl<M: Model> Driver<'_, M> {
    /// Takes such steps for as long as there are some. Gives the timeouts of the last, which is yet to
    /// be charged to the cascade.
    #[inline]
    pub(super) fn take_lone_steps<P: Pass>(&mut self) -> Result<Option<u64>, Halt> {
        let (mut previous, mut timeouts) = (M::Time::INFINITY, 1);
        macro_rules! try_each {
            ($($position:literal)*) => {
                while self.steps_left > 0 {
                    // Choosing by branches, and not by a minimum, lets the processor run ahead.
                    $(if const { !P::CLASSIC && $position < small_network::<M>() } {
                        if let Some(due) = self.due_alone::<$position>() {
                            if previous.__barely_before(due, self.start)
                                && !self.cascade.spend_quietly(previous, due, timeouts)
                            {
                                break;
                            }
                            (previous, timeouts) = (due, self.lone_step::<$position>(due)?);
                            continue;
                        }
                    })*
                    break;
                }
            };
        }
        try_each!(0 1 2 3 4 5);
        if const { P::CLASSIC || small_network::<M>() == 0 } || previous == M::Time::INFINITY {
            return Ok(None);
        }
        self.top.due = M::Engine::earliest(&self.top.instance.model, |_| true);
        Ok(Some(timeouts))
    }

    /// When the component at `POSITION` is due, if that is before all others and before the end.
    #[inline]
    fn due_alone<const POSITION: usize>(&self) -> Option<M::Time> {
        let due_of = |position| M::Engine::earliest(&self.top.instance.model, |it| it == position);
        let due = due_of(POSITION);
        for other in 0..const { small_network::<M>() } {
            if other != POSITION && due_of(other) <= due {
                return None;
            }
        }
        (due < self.end).then_some(due)
    }

    #[inline]
    fn lone_step<const POSITION: usize>(&mut self, now: M::Time) -> Result<u64, Halt> {
        let (step, model) = (&mut self.begin_step(now), &mut self.top.instance.model);
        let mut mail = M::Engine::mail(model, &mut None);
        M::Engine::fire_only::<Alone<M, POSITION>, POSITION>(model, &mut mail, step)?;
        // Nothing reads the top model's due time until these steps are over.
        let (mut model, due) = (self.top.view_mut(), &mut { now });
        model.due = due;
        let top = Top { model, inputs: &[], outputs: self.watchers.outputs };
        deliver::<Alone<M, POSITION>, M>(top, Some(&mail), step)?;
        self.steps_left -= 1;
        Ok(step.timeouts)
    }
}
