//! The meaning of a phase diagram.

mod choice;
mod glue;
mod outbox;

use choice::Among;
pub use choice::Choice;
pub use glue::{Diagram, Listens, Moment, Phase, Position, Postponed};
pub use outbox::{Outbox, Slots, Writer};

use super::AtomicEngine;
use crate::builder::Builder;
use crate::model::{Delivers, Engine, Inspection, ModelMut, ModelRef, Period, Sink, Stored};
use crate::step::{FaultSlot, Flow, Halt, Pass, Step};
use crate::{Instance, Output, Path, SimTime, Single, TransitionKind};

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

    #[inline]
    fn moment(&self, now: M::Time) -> Moment<M::Time> {
        Moment { now, elapsed: now.since(self.last) }
    }
}

/// Ends an edge whose action has run: enters `target`, if any, and checks the invariant.
#[cfg_attr(not(debug_assertions), inline(always))]
fn arrive<P: Pass, M: Diagram>(
    ModelMut { instance, due, id }: ModelMut<'_, M>,
    (edge, kind): (Position, TransitionKind),
    target: Option<M::Phase>,
    at: Moment<M::Time>,
    step: &mut Step<'_, M::Time>,
) -> Flow {
    instance.last = at.now;
    if let Some(phase) = target {
        instance.state.phase = phase;
        step.fault.attempt(id, instance.model.enter(phase, at))?;
        let mut choice = Choice::new(step.strict);
        instance.model.afters(phase, at, &mut choice);
        let deadline = match step.decide(id, choice, Among::Afters(M::INFO, phase.index()))? {
            Some(clause) => step.deadline(id, instance.model.after(phase, clause, at))?,
            None => M::Time::INFINITY,
        };
        // A model with a postponed edge stays due, so that it is found when models settle.
        if instance.state.postponed.edge().is_none() {
            *due = deadline;
        }
    }
    let (edge, phase) = (usize::from(edge), instance.state.phase);
    super::report_transition::<P, M>(&instance.model, id, kind, Some((edge, phase.index())), step);
    if step.strict
        && let Some(invariant) = instance.model.broken_invariant(phase, at)
    {
        return Err(step.fault.record(id, choice::broken(invariant, M::INFO, edge)));
    }
    Ok(())
}

/// The output function: chooses the internal edge, and puts what that sends in `mail`.
#[cfg_attr(not(debug_assertions), inline(always))]
fn output<M: Diagram>(
    ModelMut { instance, id, .. }: ModelMut<'_, M>,
    mail: &mut Outbox<M::Slots>,
    step: &mut Step<'_, M::Time>,
) -> Result<Position, Halt> {
    let at = instance.moment(step.now);
    let mut choice = Choice::new(step.strict);
    instance.model.timeouts(instance.state.phase, at, &mut choice);
    let edge = step.decide_timeout(id, choice, M::INFO)?;
    let mut writer = Writer::new(mail);
    step.fault.attempt(id, instance.model.send(edge, at, &mut writer))?;
    writer.close();
    Ok(edge)
}

/// The internal transition, along the `edge` that [`output`] chose.
#[cfg_attr(not(debug_assertions), inline(always))]
fn internal<P: Pass, M: Diagram>(
    model: ModelMut<'_, M>,
    edge: Position,
    step: &mut Step<'_, M::Time>,
) -> Flow {
    let at = model.instance.moment(step.now);
    let target = step.fault.attempt(model.id, model.instance.model.act(edge, at))?;
    arrive::<P, M>(model, (edge, TransitionKind::Internal), Some(target), at, step)
}

/// The external transition, for one message.
#[cfg_attr(not(debug_assertions), inline(always))]
fn external<P: Pass, M: Listens<KEY, T>, const KEY: u64, T>(
    model: ModelMut<'_, M>,
    message: &T,
    step: &mut Step<'_, M::Time>,
) -> Flow {
    let (instance, id) = (&mut *model.instance, model.id);
    let at = instance.moment(step.now);
    let mut choice = Choice::new(step.strict);
    instance.model.offer(instance.state.phase, message, at, &mut choice);
    let edge = step.decide(id, choice, Among::Edges(M::INFO))?;
    if let Some(watcher) = step.watcher::<P>() {
        watcher.received(&step.event(id, M::PORT as usize, M::show(message)), edge.is_none());
    }
    let Some(edge) = edge else { return Ok(()) };
    let target = step.fault.attempt(id, instance.model.react(edge, message, at))?;
    arrive::<P, M>(model, (edge, TransitionKind::External), target, at, step)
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
        let mut built = M::new(params, builder);
        let Ok(model) = &mut built else { return Err(Halt) };
        super::start_run(model, builder)?;
        let (phase, name) = (M::Phase::ALL[0], choice::first_phase(M::INFO));
        let at = Moment { now: builder.start(), elapsed: M::Time::ZERO };
        builder.attempt(name, model.enter(phase, at))?;
        let mut choice = Choice::new(builder.strict());
        model.afters(phase, at, &mut choice);
        let delay = match builder.decide(choice, M::INFO)? {
            Some(clause) => model.after(phase, clause, at),
            None => M::Time::INFINITY,
        };
        let times = builder.schedule(name, model.head_start(), delay)?;
        let state = DiagramState { phase, postponed: M::Postponed::NONE };
        built.map(|model| Single::put(place, model, state, times, id))
    }

    #[inline]
    fn mail(_: &M, _: &mut Option<usize>) -> Self::Mail {
        Outbox(M::Slots::empty())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn fire<P: Pass>(
        mut model: ModelMut<'_, M>,
        mail: &mut Self::Mail,
        step: &mut Step<'_, M::Time>,
    ) -> Flow {
        let guard = step.fault.guard(model.id);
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
    fn settle<P: Pass>(model: ModelMut<'_, M>, step: &mut Step<'_, M::Time>) -> Flow {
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
        super::finish(model, period, fault, M::finish)
    }

    fn stats(model: ModelRef<'_, M>, period: Period<M::Time>) -> M::Stats {
        model.instance.model.stats(period.ending(model.instance.last, model.due))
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
