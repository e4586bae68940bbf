//! What happens to atomic models, as observers are told it.

use core::fmt;

use crate::{Fields, ModelView, Path, Value};

/// Identifies a model within one simulation. Models are numbered depth first; the top one is 0.
/// Those that start during the run get the following numbers.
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
    /// The model's type and stream.
    #[doc(hidden)]
    #[cfg(feature = "verify")]
    pub __owner: (&'static crate::info::ModelInfo, Option<&'a crate::Stream>),
}

type Models<'a, T> = &'a dyn Fn(&mut dyn FnMut(&ModelView<'_, T>));

/// A member of a pool that has just started, or that has run its finish action and now ends.
#[derive(Clone, Copy)]
#[non_exhaustive]
pub struct MemberEvent<'a, T> {
    /// When.
    pub time: T,
    /// The member's place.
    pub path: &'a Path<'a>,
    /// The coupled model that has the pool.
    pub parent: ModelId,
    pub(crate) models: Models<'a, T>,
}

impl<T> MemberEvent<'_, T> {
    /// Shows `visit` the member and every model inside it, each before its components.
    pub fn inspect(&self, mut visit: impl FnMut(&ModelView<'_, T>)) {
        (self.models)(&mut visit);
    }
}

/// A message for a member of a pool that has ended, or has not started. It displays as its address:
/// `calls[7].ring`.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Undelivered<T> {
    /// When.
    pub time: T,
    /// The model at the start of the coupling, which may be a coupled one.
    pub sender: ModelId,
    /// The pool's name.
    pub pool: &'static str,
    /// The member's number.
    pub member: u64,
    /// The port's name, or `end`.
    pub port: &'static str,
}

impl<T> fmt::Display for Undelivered<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}[{}].{}", self.pool, self.member, self.port)
    }
}
