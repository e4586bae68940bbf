//! Atomic models: what phase diagrams and hand-written ones have in common.

pub mod bags;
pub mod diagram;
mod hand_written;

pub use hand_written::{Atomic, Bag, Ports};

use crate::builder::Builder;
use crate::model::{Ending, Engine, Inspection, ModelMut, ModelRef, Period, Sink};
use crate::stats::{Milestone, Notice};
use crate::step::{FaultSlot, Flow, Halt, Pass, Step};
use crate::{
    Fields, Message, Model, ModelId, ModelView, Outcome, Output, Path, Transition, TransitionKind,
    Value,
};

/// The glue for a model's fields.
pub trait Atom: Model {
    /// Checks the parameters, and computes the constants and first values.
    fn new(params: Self::Params, builder: &mut Builder<'_, '_, Self::Time>) -> Result<Self, Halt>;

    /// Shows each state variable.
    fn variables(&self, visit: &mut dyn FnMut(&str, Value<'_>));

    /// Passes `notice` on to the fields that gather statistics.
    fn notify(&mut self, notice: &mut Notice<Self::Time>);

    /// Reads the statistics.
    fn stats(&self, ending: Ending<Self::Time>) -> Self::Stats;
}

/// An engine of atomic models.
trait AtomicEngine<M: Model>: Engine<M> {
    /// The message at `position` in the mail.
    fn sent<'a>(mail: &'a Self::Mail, position: usize) -> Option<Output<'a, M>>
    where
        M: 'a;
}

struct Variables<'a, M>(&'a M);

impl<M: Atom> Fields for Variables<'_, M> {
    fn for_each_field(&self, visit: &mut dyn FnMut(&str, Value<'_>)) {
        self.0.variables(visit);
    }
}

#[inline]
fn notify<M: Atom>(model: &mut M, milestone: Milestone<M::Time>, now: M::Time) -> Outcome {
    let mut notice = Notice::new(milestone, now);
    model.notify(&mut notice);
    notice.outcome()
}

#[inline]
fn start_run<M: Atom>(model: &mut M, builder: &mut Builder<'_, '_, M::Time>) -> Flow {
    let milestone = Milestone::Start { has_warm_up: builder.has_warm_up() };
    builder.attempt(None, notify(model, milestone, builder.start()))
}

fn end_warm_up<M: Atom>(model: ModelMut<'_, M>, now: M::Time, fault: FaultSlot<'_>) -> Flow {
    let guard = fault.guard(model.id);
    fault.attempt(model.id, guard.disarm(notify(&mut model.instance.model, Milestone::Warm, now)))
}

/// Runs the finish `action`, between the two last notices.
fn finish<M: Atom>(
    ModelMut { instance, due, id }: ModelMut<'_, M>,
    period: Period<M::Time>,
    fault: FaultSlot<'_>,
    action: fn(&mut M, Ending<M::Time>) -> Outcome,
) -> Flow {
    let (guard, model) = (fault.guard(id), &mut instance.model);
    fault.attempt(id, notify(model, Milestone::Closing { from: period.from }, period.to))?;
    fault.attempt(id, action(model, period.ending(instance.last, *due)))?;
    guard.disarm(fault.attempt(id, notify(model, Milestone::End, period.to)))
}

fn inspect<M: Atom>(
    ModelRef { instance, due, id }: ModelRef<'_, M>,
    phase: Option<usize>,
    path: &Path<'_>,
    inspection: &mut Inspection<'_, M::Time>,
) {
    let (id, info, last, variables) =
        (ModelId(id), M::INFO, instance.last, &Variables(&instance.model));
    (inspection.visit)(&ModelView { id, path, info, phase, next_event: due, variables, last });
}

/// Tells the observer of a transition. A diagram has an edge, a new phase and perhaps a timer's item.
#[inline]
fn report_transition<P: Pass, M: Atom>(
    model: &M,
    id: u32,
    kind: TransitionKind,
    (edge, phase, item): (Option<usize>, Option<usize>, Option<Value<'_>>),
    step: &Step<'_, M::Time>,
) {
    if let Some(watcher) = step.watcher::<P>() {
        watcher.transition(&Transition {
            time: step.now,
            model: ModelId(id),
            kind,
            edge,
            phase,
            item,
            variables: &Variables(model),
            #[cfg(feature = "verify")]
            __owner: (M::INFO, model.__stream()),
        });
    }
}

/// Counts the messages in `mail` for Classic DEVS, and tells the observer of them.
#[inline]
fn report_sent<P: Pass, M: Model, E: AtomicEngine<M>>(
    id: u32,
    mail: &E::Mail,
    step: &mut Step<'_, M::Time>,
) {
    if P::CLASSIC {
        let mut count = 0;
        while let Some(output) = E::sent(mail, count) {
            if let Some(watcher) = step.watcher::<P>() {
                watcher.sent(&step.event(id, output.port(), output.value()));
            }
            count += 1;
        }
        step.messages = count;
    }
}

/// Lends `sink` the messages of this pass: all of them, or in Classic DEVS the current one.
#[inline]
fn lend<'s, P: Pass, M: Model, E: AtomicEngine<M>>(
    mail: &E::Mail,
    step: &mut Step<'s, M::Time>,
    sink: &mut (impl ?Sized + Sink<'s, M>),
) -> Flow {
    let current = if P::CLASSIC { step.message } else { None };
    let mut position = current.unwrap_or(0);
    while let Some(output) = E::sent(mail, position) {
        sink(step, output)?;
        if current.is_some() {
            break;
        }
        position += 1;
    }
    Ok(())
}
