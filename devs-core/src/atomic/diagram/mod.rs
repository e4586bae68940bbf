//! The meaning of a phase diagram.

mod agenda;
mod choice;
mod data;
mod edges;
mod glue;
mod outbox;
mod start;
mod timer;
mod timers;

pub use choice::Choice;
pub use data::PhaseData;
use edges::{external, internal, output, send_replies};
pub use glue::{Diagram, Listens, Moment, Phase, Position, Postponed};
pub use outbox::{Outbox, Slots, Writer, reply, send_each};
pub(crate) use start::build;
pub use timer::{AnyTimer, Timer};
pub use timers::Timers;

use super::AtomicEngine;
use crate::builder::Builder;
use crate::model::{Delivers, Engine, Inspection, ModelMut, ModelRef, Period, Sink, Stored};
use crate::step::{FaultSlot, Flow, Pass, Step};
use crate::{Instance, Output, Path, Single};

/// What the runtime keeps beside a phase diagram.
pub struct DiagramState<M: Diagram> {
    phase: M::Phase,
    postponed: M::Postponed,
}

impl<M: Diagram> Stored for DiagramState<M> {
    fn code(&self) -> u32 {
        self.phase.index() as u32
    }

    fn from_code(code: u32) -> Option<Self> {
        Some(Self { phase: *M::Phase::ALL.get(code as usize)?, postponed: M::Postponed::NONE })
    }

    fn fork(&self) -> Self {
        Self { phase: self.phase, postponed: self.postponed }
    }
}

impl<M: Diagram> Instance<M> {
    /// The phase that this `#[atomic]` model is in: a `BufferPhase` for a `Buffer`.
    pub fn phase(&self) -> M::Phase {
        self.state.phase
    }

    /// When the phase's time is up, for a model that is next `due`.
    #[inline]
    fn timeout(&self, due: M::Time) -> M::Time {
        if M::HAS_AGENDA { self.model.__timeout() } else { due }
    }
}

/// Runs models written with `#[atomic]`.
pub struct DiagramEngine;

impl<M: Diagram> Engine<M> for DiagramEngine {
    type State = DiagramState<M>;
    type Mail = Outbox<M::Slots>;
    const ANSWERS_AT_ONCE: bool = M::ANSWERS_AT_ONCE;

    #[inline]
    fn build(
        params: M::Params,
        id: u32,
        builder: &mut Builder<'_, '_, M::Time>,
        place: &mut Option<Single<M>>,
    ) -> Flow {
        start::build(params, None, id, builder, place)
    }

    #[inline]
    fn mail(_: &M, _: &mut Option<usize>) -> Self::Mail {
        Outbox(M::Slots::empty())
    }

    fn timeout(model: &ModelRef<'_, M>) -> M::Time {
        model.instance.timeout(model.due)
    }

    fn resume(model: &mut M, last: M::Time, timeout: M::Time) -> M::Time {
        if !M::HAS_AGENDA {
            return timeout;
        }
        model.__set_timeout(timeout);
        agenda::set_now(model, last);
        agenda::due(model, last)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn fire<P: Pass>(
        mut model: ModelMut<'_, M>,
        mail: &mut Self::Mail,
        step: &mut Step<'_, M::Time>,
    ) -> Flow {
        let guard = step.fault.guard(model.id);
        if M::HAS_AGENDA && model.instance.model.__has_replies() {
            send_replies::<P, M>(model, mail, step);
            return guard.disarm(Ok(()));
        }
        let edge = output(model.reborrow(), mail, step)?;
        super::report_sent::<P, M, Self>(model.id, mail, step);
        if !step.is_classic::<P>() && model.instance.state.postponed.postpone(edge) {
            step.unsettled = true;
            return guard.disarm(Ok(()));
        }
        guard.disarm(internal::<P::Shared, M>(model, edge, step))
    }

    #[inline]
    fn outputs<'s, P: Pass>(
        mail: &Self::Mail,
        step: &mut Step<'s, M::Time>,
        sink: &mut (impl ?Sized + Sink<'s, M>),
    ) -> Flow {
        super::lend::<P, M, Self>(mail, step, sink)
    }

    #[inline]
    fn settle<P: Pass>(model: ModelMut<'_, M>, _: &Path<'_>, step: &mut Step<'_, M::Time>) -> Flow {
        // As a constant, this keeps the transition from being compiled again for every model.
        if M::Postponed::POSSIBLE
            && let postponed = &mut model.instance.state.postponed
            && let Some(edge) = core::mem::replace(postponed, M::Postponed::NONE).edge()
        {
            return step.fault.guard(model.id).disarm(internal::<P, M>(model, edge, step));
        }
        Ok(())
    }

    fn end_warm_up(model: ModelMut<'_, M>, now: M::Time, fault: FaultSlot<'_>) -> Flow {
        super::end_warm_up(model, now, fault)
    }

    fn finish(model: ModelMut<'_, M>, period: Period<M::Time>, fault: FaultSlot<'_>) -> Flow {
        if M::HAS_AGENDA {
            agenda::set_now(&mut model.instance.model, period.to);
        }
        let due = &mut model.instance.timeout(*model.due);
        super::finish(ModelMut { due, ..model }, period, fault, M::__finish)
    }

    fn stats(model: ModelRef<'_, M>, period: Period<M::Time>) -> M::Stats {
        let ModelRef { instance, due, .. } = model;
        instance.model.stats(period.ending(instance.last, instance.timeout(due)))
    }

    fn inspect(model: ModelRef<'_, M>, path: &Path<'_>, inspection: &mut Inspection<'_, M::Time>) {
        let phase = model.instance.state.phase.index();
        super::inspect(model, Some(phase), path, inspection);
    }
}

impl<M: Diagram> AtomicEngine<M> for DiagramEngine {
    #[inline]
    fn sent<'a>(mail: &'a Self::Mail, position: usize) -> Option<Output<'a, M>>
    where
        M: 'a,
    {
        Some(M::lend(mail.0.get(position)?))
    }
}

impl<M: Listens<KEY, T>, const KEY: u64, T> Delivers<M, KEY, T> for DiagramEngine {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn deliver<P: Pass>(model: ModelMut<'_, M>, message: &T, step: &mut Step<'_, M::Time>) -> Flow {
        if !P::admits(step, model.id, M::PORT) {
            return Ok(());
        }
        step.fault.guard(model.id).disarm(external::<P::Shared, M, KEY, T>(model, message, step))
    }
}
