//! How a model writes down its state, for a search to compare with others.

use core::fmt::Debug;
use core::hash::Hasher;

use super::{Engine, ModelRef, Stored};
use crate::{Model, SimTime, Stream};

/// A model, as its part of a key begins.
pub struct Entered<T> {
    /// The position of its component in the model around it.
    pub position: usize,
    /// The position of its phase; 0 if it has none.
    pub phase: usize,
    /// When it last took an edge, and when its time advance runs out, if it is atomic.
    pub clock: Option<(T, T)>,
}

/// The state of a whole network, as bytes.
pub trait Key: Hasher {
    /// What it needs to go on with the model around another.
    type Outer;

    /// Begins a model. Its fields follow, and then its components.
    fn enter(&mut self, model: Entered<impl SimTime>) -> Self::Outer;
    /// Ends it.
    fn leave(&mut self, outer: Self::Outer);
    /// Whether the field at this position in the model's `Outline` is to be written next.
    fn wants(&mut self, field: usize) -> bool;
    /// Writes an instant, as the time from the present.
    fn instant(&mut self, at: impl SimTime);
    /// Writes a value that has no `Hash`; perhaps not even `Debug`.
    fn text(&mut self, value: Option<&dyn Debug>, type_name: &'static str);
    /// Is shown the model's stream.
    fn stream(&mut self, stream: &Stream);
    /// Writes how many members the pool at `position` has started.
    fn started(&mut self, position: usize, members: u64);
}

#[inline]
pub(crate) fn add_model<M: Model>(model: ModelRef<'_, M>, position: usize, key: &mut impl Key) {
    let instance = model.instance;
    let phase = if M::Engine::ATOMIC { instance.state.code() as usize } else { 0 };
    let clock = M::Engine::ATOMIC.then(|| (instance.last, M::Engine::timeout(&model)));
    let outer = key.enter(Entered { position, phase, clock });
    instance.model.__add_fields(key);
    if let Some(stream) = instance.model.__stream() {
        key.stream(stream);
    }
    M::Engine::add_components(&instance.model, key);
    key.leave(outer);
}
