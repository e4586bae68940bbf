//! A model together with what the runtime keeps for it.

use core::fmt;
use core::ops::Deref;

use super::{Engine, Mail, Model, Overrides, Stored};
use crate::builder::{Builder, PanicGuard};
use crate::step::Flow;

/// A debug build copies a model on the stack while it is built. This much fits a main thread's 8 MiB.
const MAX_INLINE_BYTES: usize = 700_000;

/// Why a sealed component does not dereference.
pub(crate) const ASK_BY_MESSAGE: &str = "a coupling cannot read a component's state, which changes \
    while messages are delivered; have the component send it, and decide in an atomic model";

/// A model in a simulation, with its phase and clock. It dereferences to the model.
pub struct Instance<M: Model> {
    pub(crate) model: M,
    /// When it last took an edge. A coupled model learns this only when the run finishes.
    pub(crate) last: M::Time,
    pub(crate) state: <M::Engine as Engine<M>>::State,
}

/// One component of a coupled model. It dereferences to its [`Instance`], and so to the model.
pub struct Single<M: Model> {
    pub(crate) instance: Instance<M>,
    pub(crate) due: M::Time,
    pub(crate) id: u32,
    /// Set while couplings run that call methods of the coupled model around it.
    pub(crate) sealed: bool,
}

/// An instance with its due time and number, which a group keeps apart from it.
pub struct ModelRef<'a, M: Model> {
    pub(crate) instance: &'a Instance<M>,
    pub(crate) due: M::Time,
    /// Valid for an atomic model. A coupled one keeps its own, since its siblings vary in size.
    pub(crate) id: u32,
}

/// The same, to be changed. A group reads `due` back, to keep its schedule current.
pub struct ModelMut<'a, M: Model> {
    pub(crate) instance: &'a mut Instance<M>,
    pub(crate) due: &'a mut M::Time,
    pub(crate) id: u32,
}

impl<M: Model> ModelMut<'_, M> {
    #[inline]
    pub(crate) fn reborrow(&mut self) -> ModelMut<'_, M> {
        ModelMut { instance: self.instance, due: self.due, id: self.id }
    }
}

impl<M: Model> Single<M> {
    /// Builds a model into `place`. Returning it would leave copies on the stack at every level.
    #[doc(hidden)]
    #[inline]
    pub fn __build(
        mut builder: Builder<'_, '_, M::Time>,
        params: M::Params,
        place: &mut Option<Self>,
        overrides: impl Overrides,
    ) -> Flow {
        const {
            assert!(
                size_of::<(Instance<M>, Mail<M>)>() <= MAX_INLINE_BYTES,
                "this model is over 700 KB, too large to be built on the stack; change its large \
                 arrays to `Vec`, with the feature `alloc`, or lower its largest `max` or `room`"
            );
        }
        let id = builder.next_id();
        builder.admit()?;
        let guard = PanicGuard(&mut builder);
        let built = match overrides.apply::<M>(params, guard.0) {
            Ok(params) => M::Engine::build_with(params, id, guard.0, place, overrides),
            Err(halt) => Err(halt),
        };
        core::mem::forget(guard);
        built
    }

    /// Fills `place` with a model that acted at `last` and is next `due`.
    #[inline]
    pub(crate) fn put(
        place: &mut Option<Self>,
        model: M,
        state: <M::Engine as Engine<M>>::State,
        times: (M::Time, M::Time),
        id: u32,
    ) {
        *place = Some(Self::new(model, state, times, id));
    }

    #[inline]
    pub(crate) fn new(
        model: M,
        state: <M::Engine as Engine<M>>::State,
        (last, due): (M::Time, M::Time),
        id: u32,
    ) -> Self {
        Self { instance: Instance { model, last, state }, due, id, sealed: false }
    }

    #[inline]
    pub(crate) fn view(&self) -> ModelRef<'_, M> {
        ModelRef { instance: &self.instance, due: self.due, id: self.id }
    }

    #[inline]
    pub(crate) fn view_mut(&mut self) -> ModelMut<'_, M> {
        ModelMut { instance: &mut self.instance, due: &mut self.due, id: self.id }
    }
}

impl<M: Model> Deref for Instance<M> {
    type Target = M;

    fn deref(&self) -> &M {
        &self.model
    }
}

impl<M: Model> Deref for Single<M> {
    type Target = Instance<M>;

    fn deref(&self) -> &Instance<M> {
        assert!(!self.sealed, "{ASK_BY_MESSAGE}");
        &self.instance
    }
}

impl<M: Model + Clone> Clone for Instance<M> {
    fn clone(&self) -> Self {
        Self { model: self.model.clone(), last: self.last, state: self.state.fork() }
    }
}

impl<M: Model + Clone> Clone for Single<M> {
    fn clone(&self) -> Self {
        let Instance { model, last, state } = &self.instance;
        Self::new(model.clone(), state.fork(), (*last, self.due), self.id)
    }
}

impl<M: Model + fmt::Debug> fmt::Debug for Instance<M> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.model.fmt(f)
    }
}

impl<M: Model + fmt::Debug> fmt::Debug for Single<M> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.instance.fmt(f)
    }
}
