//! Coupled models: the coordinator passes each part of a step on to the components, in order.

mod fire;
mod glue;
pub mod route;
pub mod select;
mod walks;

use core::marker::PhantomData;

use fire::{FireOnly, fire_components};
pub(crate) use fire::{fire_all, fire_one};
pub use glue::{Forwards, MailVisitor, Network, Visitor, VisitorMut};
use walks::{Earliest, EndWarmUp, Finish, Inspect, Sealed, Settle, Weigh};

use crate::builder::Builder;
use crate::info::ComponentInfo;
use crate::model::{
    Delivers, Engine, Inspection, ModelMut, ModelRef, Overrides, Period, Reader, Sink, Stored,
};
use crate::step::{FaultSlot, Flow, Halt, Pass, Step, Weight};
use crate::{Cause, Instance, Model, ModelId, ModelView, Output, Path, SimTime, Single};

/// What the runtime keeps beside a coupled model.
pub struct NetworkState<M: Model> {
    id: u32,
    /// Kept so that each formula of the model above does not compute them again.
    stats: Option<M::Stats>,
    /// Whether this step has been inside the model, and has yet to test its invariants.
    unchecked: bool,
}

impl<M: Model> Stored for NetworkState<M> {
    fn code(&self) -> u32 {
        self.id
    }

    fn from_code(id: u32) -> Option<Self> {
        Some(Self { id, stats: None, unchecked: false })
    }

    fn fork(&self) -> Self {
        Self { id: self.id, stats: self.stats.clone(), unchecked: false }
    }
}

/// Where a coupled model goes once its components are built.
pub struct Place<'a, M: Network> {
    single: &'a mut Option<Single<M>>,
    id: u32,
    start: M::Time,
}

impl<M: Network> Place<'_, M> {
    /// Takes the model. Calling `assemble` from here keeps the copies that a debug build makes off the
    /// stack while deeper levels are built.
    #[inline]
    pub fn fill(self, assemble: impl FnOnce() -> M) {
        let Self { single, id, start } = self;
        let state = NetworkState { id, stats: None, unchecked: false };
        Single::put(single, assemble(), state, (start, start), id);
    }
}

fn components<M: Model>() -> &'static [ComponentInfo] {
    M::INFO.coupled().map_or(&[], |coupled| coupled.components)
}

/// The time of the model's next event.
#[inline]
fn due<M: Network>(model: &M) -> M::Time {
    Coordinator::earliest(model, |_| true)
}

/// The same during a step. A model whose structure is to change is due `now`, so that it is found.
#[inline]
fn due_or_changing<M: Network>(model: &M, now: M::Time) -> M::Time {
    if model.changing() > 0 { now } else { due(model) }
}

/// Has a strict step come back to the model when it settles, to test the invariants.
#[inline]
fn await_check<M: Network>(
    state: &mut NetworkState<M>,
    due: &mut M::Time,
    step: &mut Step<'_, M::Time>,
) {
    if step.strict {
        *due = step.now;
        if !core::mem::replace(&mut state.unchecked, true) {
            step.expect_change();
        }
    }
}

type ErasedSink<'f, 's, M> =
    dyn for<'a> FnMut(&mut Step<'s, <M as Model>::Time>, Output<'a, M>) -> Flow + 'f;

/// Runs models written with `coupled!`.
pub struct Coordinator;

impl<M: Network> Engine<M> for Coordinator {
    type State = NetworkState<M>;
    type Mail = M::Mail;
    const ATOMIC: bool = false;
    const READERS: &'static [fn() -> Reader] = M::READERS;

    #[inline]
    fn build(
        params: M::Params,
        id: u32,
        builder: &mut Builder<'_, '_, M::Time>,
        place: &mut Option<Single<M>>,
    ) -> Flow {
        Self::build_with(params, id, builder, place, ())
    }

    #[inline]
    fn build_with(
        params: M::Params,
        id: u32,
        builder: &mut Builder<'_, '_, M::Time>,
        place: &mut Option<Single<M>>,
        overrides: impl Overrides,
    ) -> Flow {
        let start = builder.start();
        M::new(params, builder, Place { single: place, id, start }, overrides)?;
        let single = place.as_mut().ok_or(Halt)?;
        single.due = due(&single.instance.model);
        if M::HAS_INVARIANTS
            && builder.strict()
            && let Some(invariant) = single.instance.model.__broken_invariant()
        {
            return Err(builder.fail(None, Cause::CoupledInvariant { invariant }));
        }
        single.instance.model.check_senders(builder)
    }

    #[inline]
    fn mail(model: &M, refused: &mut Option<usize>) -> M::Mail {
        model.mail(refused)
    }

    #[inline]
    fn id(model: &ModelRef<'_, M>) -> u32 {
        model.instance.state.id
    }

    #[inline]
    fn earliest(model: &M, included: impl Fn(usize) -> bool) -> M::Time {
        let mut earliest = Earliest { due: None, included };
        model.visit(&mut earliest);
        earliest.due.unwrap_or(M::Time::INFINITY)
    }

    #[inline]
    fn fire<P: Pass>(
        model: ModelMut<'_, M>,
        mail: &mut M::Mail,
        step: &mut Step<'_, M::Time>,
    ) -> Flow {
        fire_components::<P, M>(&mut model.instance.model, model.instance.state.id, mail, step)?;
        *model.due = due(&model.instance.model);
        if M::HAS_INVARIANTS {
            await_check(&mut model.instance.state, model.due, step);
        }
        Ok(())
    }

    #[inline]
    fn fire_only<P: Pass, const POSITION: usize>(
        model: &mut M,
        mail: &mut M::Mail,
        step: &mut Step<'_, M::Time>,
    ) -> Flow {
        model.visit_with_mail(mail, &mut FireOnly::<P, _, POSITION>(step, PhantomData))
    }

    #[inline]
    fn route<P: Pass>(
        ModelMut { instance, due: next, .. }: ModelMut<'_, M>,
        mail: &M::Mail,
        step: &mut Step<'_, M::Time>,
    ) -> Flow {
        let (model, guard) = (&mut instance.model, step.fault.guard(instance.state.id));
        guard.disarm(if M::LENDS_SELF {
            Sealed::new(model).0.route::<P>(mail, step)
        } else {
            model.route::<P>(mail, step)
        })?;
        *next = due_or_changing(model, step.now);
        if M::HAS_INVARIANTS {
            await_check(&mut instance.state, next, step);
        }
        Ok(())
    }

    #[inline]
    fn outputs<'s, P: Pass>(
        mail: &M::Mail,
        step: &mut Step<'s, M::Time>,
        sink: &mut (impl ?Sized + Sink<'s, M>),
    ) -> Flow {
        M::outputs::<P>(mail, step, sink)
    }

    #[inline]
    fn relay<'s, P: Pass>(
        mail: &M::Mail,
        step: &mut Step<'s, M::Time>,
        sink: &mut impl Sink<'s, M>,
    ) -> Flow {
        M::outputs::<P>(mail, step, sink as &mut ErasedSink<'_, 's, M>)
    }

    #[inline]
    fn settle<P: Pass>(
        ModelMut { instance, due: next, .. }: ModelMut<'_, M>,
        path: &Path<'_>,
        step: &mut Step<'_, M::Time>,
    ) -> Flow {
        let (model, id) = (&mut instance.model, instance.state.id);
        let (components, changing) = (components::<M>().iter(), model.changing());
        // What is left to count lies further in, or further on.
        let unchecked = M::HAS_INVARIANTS && core::mem::take(&mut instance.state.unchecked);
        step.changing -= changing + u32::from(unchecked);
        model.visit_mut(&mut Settle { step, path, components, pass: PhantomData::<P> })?;
        if changing > 0 {
            step.fault.guard(id).disarm(model.change::<P>(id, path, step))?;
        }
        *next = due(model);
        if unchecked
            && let Some(invariant) = step.fault.guard(id).disarm(model.__broken_invariant())
        {
            return Err(step.fault.record(id, Cause::CoupledInvariant { invariant }));
        }
        Ok(())
    }

    fn weight(model: &M) -> Weight {
        let mut weigh = Weigh(Weight::ONE);
        model.visit(&mut weigh);
        weigh.0
    }

    fn end_warm_up(model: ModelMut<'_, M>, now: M::Time, fault: FaultSlot<'_>) -> Flow {
        model.instance.model.visit_mut(&mut EndWarmUp(now, fault))
    }

    fn finish(model: ModelMut<'_, M>, period: Period<M::Time>, fault: FaultSlot<'_>) -> Flow {
        let (Instance { model, last, state }, due) = (model.instance, *model.due);
        let mut finish = Finish { period, fault, latest: *last };
        model.visit_mut(&mut finish)?;
        *last = finish.latest;
        let guard = fault.guard(state.id);
        state.stats = Some(model.stats(period, period.ending(*last, due)));
        guard.disarm(Ok(()))
    }

    fn stats(ModelRef { instance, due, .. }: ModelRef<'_, M>, period: Period<M::Time>) -> M::Stats {
        match &instance.state.stats {
            Some(stats) => stats.clone(),
            None => instance.model.stats(period, period.ending(instance.last, due)),
        }
    }

    #[cfg(feature = "verify")]
    #[inline]
    fn add_components(model: &M, key: &mut impl crate::model::Key) {
        model.visit(&mut walks::AddComponents(key));
    }

    #[cfg(feature = "verify")]
    #[inline]
    fn tied(model: &M, now: M::Time) -> u64 {
        select::tied(model, now)
    }

    fn inspect(model: ModelRef<'_, M>, path: &Path<'_>, inspection: &mut Inspection<'_, M::Time>) {
        let (Instance { model, last, state }, next_event) = (model.instance, model.due);
        let (id, info, phase, variables, last) = (ModelId(state.id), M::INFO, None, &(), *last);
        (inspection.visit)(&ModelView { id, path, info, phase, next_event, variables, last });
        model.visit(&mut Inspect { components: components::<M>(), path, inspection });
    }
}

impl<M: Forwards<KEY, T>, const KEY: u64, T> Delivers<M, KEY, T> for Coordinator {
    #[inline]
    fn deliver<P: Pass>(
        ModelMut { instance, due: next, .. }: ModelMut<'_, M>,
        message: &T,
        step: &mut Step<'_, M::Time>,
    ) -> Flow {
        let (model, id) = (&mut instance.model, instance.state.id);
        step.fault.guard(id).disarm(if M::LENDS_SELF {
            Sealed::new(model).0.forward::<P>(id, message, step)
        } else {
            model.forward::<P>(id, message, step)
        })?;
        *next = due_or_changing(model, step.now);
        if M::HAS_INVARIANTS {
            await_check(&mut instance.state, next, step);
        }
        Ok(())
    }
}
