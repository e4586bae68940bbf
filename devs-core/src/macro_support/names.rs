//! The names of a component's ports and parameters as types, so that the compiler checks each use.
//!
//! `coupled!` cannot see inside a component. It asks the component's own generated code for a name by
//! its key, the hash of the name, and gets the type of the message or parameter.

use core::marker::PhantomData;

use crate::Model;
use crate::coupled::route::{InputPort, OutputPort};
use crate::info::FieldInfo;

/// What a model says of one of its ports. `Direction` is [`AnInput`] or [`AnOutput`].
pub struct Entry<Direction, T, const KEY: u64>(pub PhantomData<fn(Direction, T) -> T>);

/// The direction of an input.
pub struct AnInput;

/// The direction of an output.
pub struct AnOutput;

/// The direction of a port that a coupling may start from.
#[diagnostic::on_unimplemented(
    message = "this port is an input, so a coupling cannot start from it",
    label = "an input",
    note = "a coupling goes from a component's output to a component's input"
)]
pub trait StartsCoupling: Sized {
    /// The port, but unknown after an error, so that no other follows.
    type Port<T, const KEY: u64>;
    /// Checks the direction.
    fn checked<T, const KEY: u64>(entry: Entry<Self, T, KEY>) -> Self::Port<T, KEY>;
}

#[diagnostic::do_not_recommend]
impl StartsCoupling for AnOutput {
    type Port<T, const KEY: u64> = OutputPort<T, KEY>;

    #[inline(always)]
    fn checked<T, const KEY: u64>(_: Entry<Self, T, KEY>) -> OutputPort<T, KEY> {
        OutputPort(PhantomData)
    }
}

/// The direction of a port that a coupling may end at.
#[diagnostic::on_unimplemented(
    message = "this port is an output, so a coupling cannot end at it",
    label = "an output",
    note = "a coupling goes from a component's output to a component's input"
)]
pub trait EndsCoupling: Sized {
    /// The port, but unknown after an error, so that no other follows.
    type Port<T, const KEY: u64>;
    /// Checks the direction.
    fn checked<T, const KEY: u64>(entry: Entry<Self, T, KEY>) -> Self::Port<T, KEY>;
}

#[diagnostic::do_not_recommend]
impl EndsCoupling for AnInput {
    type Port<T, const KEY: u64> = InputPort<T, KEY>;

    #[inline(always)]
    fn checked<T, const KEY: u64>(_: Entry<Self, T, KEY>) -> InputPort<T, KEY> {
        InputPort(PhantomData)
    }
}

/// Whether the field of a component may be read where it is.
pub struct ThisField<const ALLOWED: bool>;

macro_rules! rules {
    ($($(#[$attribute:meta])* $name:ident;)*) => {$(
        $(#[$attribute])*
        pub trait $name {
            /// `T`, but unknown after an error, so that no other follows.
            type Passed<T>;
            /// Passes the component on.
            fn pass<T>(self, component: T) -> Self::Passed<T>;
        }

        #[diagnostic::do_not_recommend]
        impl $name for ThisField<true> {
            type Passed<T> = T;

            #[inline(always)]
            fn pass<T>(self, component: T) -> T {
                component
            }
        }
    )*};
}

rules! {
    /// The rule for couplings: see [`is_fixed`].
    #[diagnostic::on_unimplemented(
        message = "a coupling cannot read a component's state",
        label = "changes while messages are delivered",
        note = "have the component send it, and decide in an atomic model that puts its choice in \
                the message: `router.out(job) -> workers[job.lane].job;`"
    )]
    IsFixed;

    /// The rule for formulas: see [`is_visible`].
    #[diagnostic::on_unimplemented(
        message = "this is a statistic of the component, so drop `self.`",
        label = "no field that can be read from here",
        note = "in a formula, a component's bare name stands for its statistics"
    )]
    IsVisible;
}

const fn starts_with(text: &[u8], start: &[u8]) -> bool {
    let mut position = 0;
    while position < start.len() && position < text.len() && text[position] == start[position] {
        position += 1;
    }
    position == start.len()
}

const fn lists(mut fields: &[FieldInfo], name: &str) -> bool {
    while let [first, rest @ ..] = fields {
        if first.name.len() == name.len() && starts_with(first.name.as_bytes(), name.as_bytes()) {
            return true;
        }
        fields = rest;
    }
    false
}

/// Whether the field `name` keeps its value during a run.
#[must_use]
pub const fn is_fixed<M: Model>(name: &str, _module: &str) -> bool {
    lists(M::INFO.params, name) || lists(M::INFO.constants, name)
}

/// False if `name` is a statistic that code in `module` surely cannot read as a field.
#[must_use]
pub const fn is_visible<M: Model>(name: &str, module: &str) -> bool {
    let is_field = lists(M::INFO.variables, name) || is_fixed::<M>(name, module);
    !lists(M::INFO.stats, name)
        || is_field && starts_with(module.as_bytes(), M::__PRIVATE_TO.as_bytes())
}
