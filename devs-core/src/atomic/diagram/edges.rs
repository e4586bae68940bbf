//! Taking an edge: the output function, and the two transitions.

use super::choice::{self, Among, offers};
use super::{
    Diagram, DiagramEngine, Listens, Moment, Outbox, Phase, Position, Postponed, Writer, agenda,
};
use crate::atomic::{report_sent, report_transition};
use crate::model::ModelMut;
use crate::step::{Flow, Halt, Pass, Step};
use crate::{Cause, SimTime, TransitionKind};

impl<M: Diagram> ModelMut<'_, M> {
    /// Readies the model's code to run at `now`.
    #[inline]
    fn moment(&mut self, now: M::Time) -> Moment<M::Time> {
        if M::HAS_AGENDA {
            agenda::set_now(&mut self.instance.model, now);
        }
        let (elapsed, timeout) = (now.since(self.instance.last), self.instance.timeout(*self.due));
        Moment { now, elapsed, __timeout: timeout }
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
    let (model, source) = (&mut instance.model, instance.state.phase);
    // A model with a postponed edge stays due, so that it is found when models settle.
    let stays_due = instance.state.postponed.edge().is_some();
    instance.last = at.now;
    if let Some(phase) = target {
        instance.state.phase = phase;
        step.fault.attempt(id, model.__enter(phase, at))?;
        let choice = offers!(step.strict, model.__afters(phase, at));
        let deadline = match step.decide(id, choice, Among::Afters(M::INFO, phase.index()))? {
            Some(clause) => {
                step.deadline(id, step.fault.attempt(id, model.__after(phase, clause, at))?)?
            }
            None => M::Time::INFINITY,
        };
        if M::HAS_AGENDA {
            model.__set_timeout(deadline);
        } else if !stays_due {
            *due = deadline;
        }
    }
    let phase = instance.state.phase;
    if M::HAS_AGENDA {
        step.fault.attempt(id, agenda::wind(model, (Some(source), phase), at))?;
        if !stays_due {
            *due = agenda::due(model, at.now);
        }
    }
    let item = if M::HAS_AGENDA && P::OBSERVED { model.__item(edge) } else { None };
    let edge = usize::from(edge);
    report_transition::<P, M>(model, id, kind, (Some(edge), Some(phase.index()), item), step);
    if step.strict
        && let Some(invariant) = model.__broken_invariant(phase, at)
    {
        return Err(step.fault.record(id, choice::broken(invariant, M::INFO, edge)));
    }
    Ok(())
}

/// The output function: chooses the internal edge, and puts what that sends in `mail`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn output<M: Diagram>(
    mut model: ModelMut<'_, M>,
    mail: &mut Outbox<M::Slots>,
    step: &mut Step<'_, M::Time>,
) -> Result<Position, Halt> {
    let at = model.moment(step.now);
    let (id, phase, model) = (model.id, model.instance.state.phase, &mut model.instance.model);
    let edge = if M::HAS_AGENDA
        && let Some(timer) = agenda::expire(model, at.now)
    {
        let choice = offers!(step.strict, model.__expiries(timer, phase, at));
        let timer = agenda::timers::<M>()[usize::from(timer)].name;
        let edge = step.decide(id, choice, Among::Edges(M::INFO))?;
        edge.ok_or_else(|| step.fault.record(id, Cause::NoTimerEdge { timer }))?
    } else {
        let choice = offers!(step.strict, model.__timeouts(phase, at));
        step.decide_timeout(id, choice, M::INFO)?
    };
    let mut writer = Writer::new(mail);
    step.fault.attempt(id, model.__send(edge, at, &mut writer))?;
    writer.close();
    Ok(edge)
}

/// The internal transition, along the `edge` that [`output`] chose.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn internal<P: Pass, M: Diagram>(
    mut model: ModelMut<'_, M>,
    edge: Position,
    step: &mut Step<'_, M::Time>,
) -> Flow {
    let at = model.moment(step.now);
    let target = step.fault.attempt(model.id, model.instance.model.__act(edge, at))?;
    arrive::<P, M>(model, (edge, TransitionKind::Internal), target, at, step)
}

/// The external transition, for one message.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn external<P: Pass, M: Listens<KEY, T>, const KEY: u64, T>(
    mut model: ModelMut<'_, M>,
    message: &T,
    step: &mut Step<'_, M::Time>,
) -> Flow {
    let at = model.moment(step.now);
    let (instance, id) = (&mut *model.instance, model.id);
    let listener = &mut instance.model;
    let choice = offers!(step.strict, listener.__offer(instance.state.phase, message, at));
    let edge = step.decide(id, choice, Among::Edges(M::INFO))?;
    if let Some(watcher) = step.watcher::<P>() {
        watcher.received(&step.event(id, M::PORT as usize, M::show(message)), edge.is_none());
    }
    let Some(edge) = edge else { return Ok(()) };
    let target = step.fault.attempt(id, instance.model.__react(edge, message, at))?;
    arrive::<P, M>(model, (edge, TransitionKind::External), target, at, step)
}

/// The step in which a model sends its replies, and does nothing else.
#[inline]
pub(super) fn send_replies<P: Pass, M: Diagram>(
    ModelMut { instance, due, id }: ModelMut<'_, M>,
    mail: &mut Outbox<M::Slots>,
    step: &mut Step<'_, M::Time>,
) {
    let (model, mut writer) = (&mut instance.model, Writer::new(mail));
    model.__send_replies(&mut writer);
    writer.close();
    *due = agenda::due(model, step.now);
    report_sent::<P, M, DiagramEngine>(id, mail, step);
    let phase = Some(instance.state.phase.index());
    report_transition::<P, M>(model, id, TransitionKind::Reply, (None, phase, None), step);
}
