//! The meaning of a hand-written model.

use super::AtomicEngine;
use crate::builder::Builder;
use crate::info::FieldInfo;
use crate::model::{Delivers, Engine, Inspection, ModelMut, ModelRef, Period, Sink, Stored};
use crate::step::{FaultSlot, Flow, Halt, Pass, Step};
use crate::{
    Atomic, Bag, Cause, Instance, Model, Output, Path, Ports, SimTime, Single, TransitionKind,
    Value,
};

/// The glue for a struct of bags.
pub trait Bags: Default {
    /// Calls `visit` with each bag, in port order.
    fn each(&mut self, visit: impl FnMut(&mut dyn AnyBag));
}

/// A bag of any type and size.
pub trait AnyBag {
    /// Empties it.
    fn empty(&mut self);
    /// Its capacity, if a message did not fit.
    fn overflow(&self) -> Option<usize>;
}

impl<T, const N: usize> AnyBag for Bag<T, N> {
    #[inline]
    fn empty(&mut self) {
        self.clear();
    }

    #[inline]
    fn overflow(&self) -> Option<usize> {
        self.overflowed().then(|| self.len())
    }
}

/// The message at `position`; if the bag is shorter, counts it off from `position`.
#[inline]
pub fn count_off<'a, T>(bag: &'a [T], position: &mut usize) -> Option<&'a T> {
    let found = bag.get(*position);
    *position = position.saturating_sub(bag.len());
    found
}

/// The glue for one input port.
pub trait Collects<const KEY: u64, T>: Ports {
    /// The port's position.
    const PORT: u32;

    /// Clones `message` into the port's bag.
    fn collect(inbox: &mut Self::Inbox, message: &T);
    /// Shows a message.
    fn show(message: &T) -> Value<'_>;
}

/// What the runtime keeps beside a hand-written model, within one step.
pub struct BagState<M: Ports> {
    inbox: M::Inbox,
    fired: bool,
    has_mail: bool,
}

impl<M: Ports> BagState<M> {
    fn idle() -> Self {
        Self { inbox: M::Inbox::default(), fired: false, has_mail: false }
    }
}

impl<M: Ports> Stored for BagState<M> {
    fn code(&self) -> u32 {
        0
    }

    fn from_code(code: u32) -> Option<Self> {
        (code == 0).then(Self::idle)
    }

    fn fork(&self) -> Self {
        Self::idle()
    }
}

#[inline]
fn check_room<T: SimTime>(
    bags: &mut impl Bags,
    ports: &'static [FieldInfo],
    id: u32,
    step: &mut Step<'_, T>,
) -> Flow {
    let (mut position, mut full) = (0, None);
    bags.each(|bag| {
        full = full.or(bag.overflow().map(|capacity| (position, capacity)));
        position += 1;
    });
    let Some((position, capacity)) = full else { return Ok(()) };
    Err(step.fault.record(id, Cause::BagFull { port: ports[position].name, capacity }))
}

/// Makes the transition now in Classic DEVS, and otherwise once all the mail is in.
#[inline]
fn conclude<P: Pass, M: Atomic + Model<Engine = BagEngine>>(
    model: ModelMut<'_, M>,
    step: &mut Step<'_, M::Time>,
) -> Flow {
    if step.is_classic::<P>() {
        return transition::<P::Shared, M>(model, step);
    }
    *model.due = step.now;
    step.unsettled = true;
    Ok(())
}

/// Makes the transition that the model waits for, if any.
#[inline]
fn transition<P: Pass, M: Atomic + Model<Engine = BagEngine>>(
    ModelMut { instance, due, id }: ModelMut<'_, M>,
    step: &mut Step<'_, M::Time>,
) -> Flow {
    let Instance { model, last, state } = instance;
    let kind = match (state.fired, state.has_mail) {
        (false, false) => return Ok(()),
        (true, false) => TransitionKind::Internal,
        (false, true) => TransitionKind::External,
        (true, true) => TransitionKind::Confluent,
    };
    let guard = step.fault.guard(id);
    if state.has_mail {
        model.set_now(step.now);
    }
    let outcome = match kind {
        TransitionKind::Internal => model.internal(),
        TransitionKind::External => model.external(step.now.since(*last), &state.inbox),
        _ => model.confluent(&state.inbox),
    };
    step.fault.attempt(id, outcome)?;
    state.inbox.each(|bag| bag.empty());
    (state.fired, state.has_mail, *last) = (false, false, step.now);
    let delay = guard.disarm(model.time_advance());
    // Waiting forever is common here, so it is kept off the slow path of `deadline`.
    *due = if delay == M::Time::INFINITY { delay } else { step.deadline(id, delay)? };
    super::report_transition::<P, M>(model, id, kind, (None, None, None), step);
    Ok(())
}

/// Runs models that implement [`Atomic`].
pub struct BagEngine;

impl<M: Atomic + Model<Engine = Self>> Engine<M> for BagEngine {
    type State = BagState<M>;
    type Mail = M::Outbox;

    fn build(
        params: M::Params,
        id: u32,
        builder: &mut Builder<'_, '_, M::Time>,
        place: &mut Option<Single<M>>,
    ) -> Flow {
        let mut built = M::new(params, builder);
        let Ok(model) = &mut built else { return Err(Halt) };
        model.set_now(builder.start());
        super::start_run(model, builder)?;
        let (last, due) = builder.schedule(None, model.initial_elapsed(), model.time_advance())?;
        built.map(|model| Single::put(place, model, BagState::idle(), (last, due), id))
    }

    fn mail(_: &M, _: &mut Option<usize>) -> M::Outbox {
        M::Outbox::default()
    }

    #[inline]
    fn fire<P: Pass>(
        model: ModelMut<'_, M>,
        outbox: &mut M::Outbox,
        step: &mut Step<'_, M::Time>,
    ) -> Flow {
        let guard = step.fault.guard(model.id);
        outbox.each(|bag| bag.empty());
        model.instance.model.set_now(step.now);
        model.instance.model.output(outbox);
        guard.disarm(check_room(outbox, M::INFO.outputs, model.id, step))?;
        super::report_sent::<P, M, Self>(model.id, outbox, step);
        model.instance.state.fired = true;
        conclude::<P, M>(model, step)
    }

    #[inline]
    fn outputs<'s, P: Pass>(
        outbox: &M::Outbox,
        step: &mut Step<'s, M::Time>,
        sink: &mut (impl ?Sized + Sink<'s, M>),
    ) -> Flow {
        super::lend::<P, M, Self>(outbox, step, sink)
    }

    #[inline]
    fn settle<P: Pass>(model: ModelMut<'_, M>, _: &Path<'_>, step: &mut Step<'_, M::Time>) -> Flow {
        transition::<P, M>(model, step)
    }

    fn end_warm_up(model: ModelMut<'_, M>, now: M::Time, fault: FaultSlot<'_>) -> Flow {
        super::end_warm_up(model, now, fault)
    }

    fn finish(model: ModelMut<'_, M>, period: Period<M::Time>, fault: FaultSlot<'_>) -> Flow {
        super::finish(model, period, fault, |model, ending| {
            model.set_now(ending.now);
            model.finish(ending.elapsed)
        })
    }

    fn stats(model: ModelRef<'_, M>, period: Period<M::Time>) -> M::Stats {
        model.instance.model.stats(period.ending(model.instance.last, model.due))
    }

    fn inspect(model: ModelRef<'_, M>, path: &Path<'_>, inspection: &mut Inspection<'_, M::Time>) {
        super::inspect(model, None, path, inspection);
    }
}

impl<M: Atomic + Model<Engine = Self>> AtomicEngine<M> for BagEngine {
    #[inline]
    fn sent<'a>(outbox: &'a M::Outbox, position: usize) -> Option<Output<'a, M>>
    where
        M: 'a,
    {
        M::__sent(outbox, position)
    }
}

impl<M, const KEY: u64, T> Delivers<M, KEY, T> for BagEngine
where
    M: Atomic + Model<Engine = Self> + Collects<KEY, T>,
{
    #[inline]
    fn deliver<P: Pass>(model: ModelMut<'_, M>, message: &T, step: &mut Step<'_, M::Time>) -> Flow {
        // Bags can be filled in any order of ports, so in Parallel DEVS one round serves them all.
        let port = if step.is_classic::<P>() { M::PORT } else { 0 };
        if !P::admits(step, model.id, port) {
            return Ok(());
        }
        let (state, guard) = (&mut model.instance.state, step.fault.guard(model.id));
        M::collect(&mut state.inbox, message);
        guard.disarm(check_room(&mut state.inbox, M::INFO.inputs, model.id, step))?;
        state.has_mail = true;
        if let Some(watcher) = step.watcher::<P>() {
            watcher.received(&step.event(model.id, M::PORT as usize, M::show(message)), false);
        }
        conclude::<P, M>(model, step)
    }
}
