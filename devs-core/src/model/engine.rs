//! What a step asks of a model, whichever way that was written: the textbook's abstract simulator.
//!
//! A simulation is two trees of the same shape. One holds the models. The other, the *mail*, holds
//! what they sent in this step. A step reads the mail while it changes the models, so a message is
//! lent to each receiver and never copied or buffered.
//!
//! | here | in the textbook |
//! |---|---|
//! | [`Engine::build`] | the i-message: sets `last` (tL) and `due` (tN) |
//! | [`Engine::fire`] | the *-message: the output function, and the internal transition |
//! | [`Engine::route`], [`Engine::outputs`] | the y-message, along internal and output couplings |
//! | [`Delivers::deliver`] | the x-message: an input coupling, or the external transition |
//! | [`Engine::settle`] | the transitions that need the whole bag, the confluent one among them; then the changes of structure |

use super::{Inspection, Model, ModelMut, ModelRef, Output, Overrides, Period, Reader, Single};
use crate::builder::Builder;
use crate::step::{FaultSlot, Flow, Pass, Step, Weight};
use crate::{Path, SimTime};

/// What a model sent in this step.
pub type Mail<M> = <<M as Model>::Engine as Engine<M>>::Mail;

/// Is lent each message that leaves a model.
pub trait Sink<'s, M: Model>: for<'a> FnMut(&mut Step<'s, M::Time>, Output<'a, M>) -> Flow {}

impl<'s, M: Model, F> Sink<'s, M> for F where
    F: ?Sized + for<'a> FnMut(&mut Step<'s, M::Time>, Output<'a, M>) -> Flow
{
}

/// What the runtime keeps beside a model. Between steps all of it fits in one number.
pub trait Stored: Sized {
    /// That number.
    fn code(&self) -> u32;

    /// The state for a number, if there is one.
    fn from_code(code: u32) -> Option<Self>;

    /// A copy, made between steps.
    fn fork(&self) -> Self;
}

/// The algorithms for one way of writing a model: a diagram, by hand, or coupled. The defaults are
/// those of a model without components.
pub trait Engine<M: Model> {
    /// What the runtime keeps beside the model.
    type State: Stored;
    /// Where its outputs wait to be routed.
    type Mail;
    /// Whether the model has no components. If so, any instance's mail serves any other.
    const ATOMIC: bool = true;
    /// Whether a message is known to make it due at once. This is only a hint for speed.
    const ANSWERS_AT_ONCE: bool = false;
    /// What reads the parameters of each component.
    const READERS: &'static [fn() -> Reader] = &[];

    /// Builds the model with the number `id` into `place`.
    fn build(
        params: M::Params,
        id: u32,
        builder: &mut Builder<'_, '_, M::Time>,
        place: &mut Option<Single<M>>,
    ) -> Flow;

    /// [`Self::build`], with `overrides` for the parameters of the models inside it.
    #[inline(always)]
    fn build_with(
        params: M::Params,
        id: u32,
        builder: &mut Builder<'_, '_, M::Time>,
        place: &mut Option<Single<M>>,
        _overrides: impl Overrides,
    ) -> Flow {
        Self::build(params, id, builder, place)
    }

    /// Empty mail of the right shape. If the memory for a group's is refused, `refused` is set to the
    /// number of its members.
    fn mail(model: &M, refused: &mut Option<usize>) -> Self::Mail;

    /// What the model and all inside it count for in the limits.
    #[inline]
    fn weight(_: &M) -> Weight {
        Weight::ONE
    }

    /// The model's number.
    #[inline]
    fn id(model: &ModelRef<'_, M>) -> u32 {
        model.id
    }

    /// The deadline that is stored beside the model. Others are in its fields.
    fn timeout(model: &ModelRef<'_, M>) -> M::Time {
        model.due
    }

    /// Gives a restored model its [`Self::timeout`], and tells when it is due.
    fn resume(_: &mut M, _last: M::Time, timeout: M::Time) -> M::Time {
        timeout
    }

    /// When the first is due of the components whose positions are `included`.
    #[inline]
    fn earliest(_: &M, _included: impl Fn(usize) -> bool) -> M::Time {
        M::Time::INFINITY
    }

    /// Lets all that is due act, or in Classic DEVS one atomic model. The model must be due.
    fn fire<P: Pass>(
        model: ModelMut<'_, M>,
        mail: &mut Self::Mail,
        step: &mut Step<'_, M::Time>,
    ) -> Flow;

    /// [`Self::fire`] into fresh mail, where the component at `POSITION` alone is due.
    #[inline]
    fn fire_only<P: Pass, const POSITION: usize>(
        _: &mut M,
        _: &mut Self::Mail,
        _: &mut Step<'_, M::Time>,
    ) -> Flow {
        Ok(())
    }

    /// Delivers the messages that stay inside the model.
    #[inline]
    fn route<P: Pass>(_: ModelMut<'_, M>, _: &Self::Mail, _: &mut Step<'_, M::Time>) -> Flow {
        Ok(())
    }

    /// Lends `sink` each message that leaves the model.
    fn outputs<'s, P: Pass>(
        mail: &Self::Mail,
        step: &mut Step<'s, M::Time>,
        sink: &mut (impl ?Sized + Sink<'s, M>),
    ) -> Flow;

    /// [`Self::outputs`], for messages that go up a further level. A coupled model erases the
    /// sink's type here, or a recursive one would need infinitely many copies of its code.
    #[inline]
    fn relay<'s, P: Pass>(
        mail: &Self::Mail,
        step: &mut Step<'s, M::Time>,
        sink: &mut impl Sink<'s, M>,
    ) -> Flow {
        Self::outputs::<P>(mail, step, sink)
    }

    /// Completes the transitions that waited for their mail, and then changes pools and links. Waiting
    /// models are due now, so the schedule leads to them. Only a coupled model is given its own `path`.
    fn settle<P: Pass>(
        model: ModelMut<'_, M>,
        path: &Path<'_>,
        step: &mut Step<'_, M::Time>,
    ) -> Flow;

    /// Forgets the statistics gathered so far.
    fn end_warm_up(model: ModelMut<'_, M>, now: M::Time, fault: FaultSlot<'_>) -> Flow;

    /// Runs the finish actions.
    fn finish(model: ModelMut<'_, M>, period: Period<M::Time>, fault: FaultSlot<'_>) -> Flow;

    /// The statistics, after [`Self::finish`].
    fn stats(model: ModelRef<'_, M>, period: Period<M::Time>) -> M::Stats;

    /// Writes the models inside it into the key of a search.
    #[cfg(feature = "verify")]
    #[inline]
    fn add_components(_: &M, _: &mut impl super::Key) {}

    /// A bit for each member among which a search picks at `now`, or 0 if that cannot be told so.
    #[cfg(feature = "verify")]
    #[inline]
    fn tied(_: &M, _now: M::Time) -> u64 {
        0
    }

    /// Shows the model, and then all inside it.
    fn inspect(model: ModelRef<'_, M>, path: &Path<'_>, inspection: &mut Inspection<'_, M::Time>);
}

/// An engine's way of handing `M` a message for an input port. `KEY` is the hash of its name.
pub trait Delivers<M: Model, const KEY: u64, T> {
    /// Hands the message over, if this pass admits it.
    fn deliver<P: Pass>(model: ModelMut<'_, M>, message: &T, step: &mut Step<'_, M::Time>) -> Flow;
}

/// The glue for the output port `KEY`.
pub trait Sends<const KEY: u64, T>: Model {
    /// The message, if it is on this port.
    fn pick<'a>(output: Output<'a, Self>) -> Option<&'a T>;
}
