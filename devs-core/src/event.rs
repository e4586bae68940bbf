//! What happens to atomic models, as observers are told it.

use crate::{Fields, Value};

/// Identifies a model within one simulation. Models are numbered depth first; the top one is 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ModelId(pub(crate) u32);

impl ModelId {
    /// The number.
    #[must_use]
    pub const fn index(self) -> usize {
        self.0 as usize
    }
}

/// A message, as an atomic model sends or receives it.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct PortEvent<'a, T> {
    /// When.
    pub time: T,
    /// The atomic model.
    pub model: ModelId,
    /// The position of the port among that model's outputs or inputs.
    pub port: usize,
    /// What the message carries.
    pub value: Value<'a>,
}

/// What caused a transition.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum TransitionKind {
    /// The model's time ran out, or one of its timers.
    Internal,
    /// It received a message.
    External,
    /// Both at once, in a hand-written model. A phase diagram takes separate edges instead.
    Confluent,
    /// It sent the replies of earlier edges. That takes no edge, and changes nothing else.
    Reply,
}

/// A transition that an atomic model has just made.
#[derive(Clone, Copy)]
#[non_exhaustive]
pub struct Transition<'a, T> {
    /// When.
    pub time: T,
    /// The atomic model.
    pub model: ModelId,
    /// What caused it.
    pub kind: TransitionKind,
    /// The position of the edge taken, in a phase diagram.
    pub edge: Option<usize>,
    /// The position of the new phase, in a phase diagram.
    pub phase: Option<usize>,
    /// The item whose timer ran out, if that was the cause.
    pub item: Option<Value<'a>>,
    /// The model's variables now.
    pub variables: &'a dyn Fields,
}
