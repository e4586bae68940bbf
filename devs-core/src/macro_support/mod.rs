//! What generated code needs besides the engines: ways to learn about the user's types, and to have
//! the compiler explain a mistake in the modeller's words. Nothing here runs a model.

pub mod collectors;
pub mod demands;
pub mod detect;
pub mod names;
pub mod read;
#[cfg(feature = "verify")]
pub mod search;
pub mod show;
pub mod values;

use core::fmt;

use crate::builder::Builder;
use crate::info::{FieldInfo, ModelInfo, ModelKind};
use crate::step::{Flow, Halt};
use crate::{Cause, Fields, Message, Model, Outcome, SimTime, Text, Value};

/// What the compiler's errors mention. It prints a bare name only for an item that it can reach
/// without passing a hidden module, so the crate's root re-exports this one.
pub mod in_errors {
    pub use super::demands::{
        Alloc, Anything, CanBe, CanBeTimed, CanFail, CanHold, Condition, CountsTime, Given,
        Integer, IsStream, Nothing, TakesTime, ThisModel, TurnedOn, members,
    };
    pub use super::names::{
        AnInput, AnOutput, EndsCoupling, IsFixed, IsVisible, StartsCoupling, ThisField,
    };
    pub use super::values::{
        CanBuild, CanCollect, CanConvert, CanGive, CanKeep, CanPass, CanReport, CanReset, CanStart,
        via,
    };
    pub use crate::pool::NamesMember;
    pub use crate::pool::totals::{Summand, Tallied};
}

/// Brings the methods into scope, and short names that no user's can clash with. Generated code is
/// compiled for each model, and its cost follows the number of its tokens.
pub mod prelude {
    pub use core::marker::PhantomData as __PhantomData;
    pub use core::option::Option::{self as __Option, None as __None, Some as __Some};
    pub use core::primitive::{bool as __bool, str as __str, u32 as __u32, usize as __usize};
    pub use core::result::Result::{self as __Result, Err as __Err, Ok as __Ok};

    pub use super::collectors::{
        HoldsCounts as _, HoldsLevels as _, HoldsNothing as _, HoldsUnknown as _, Listens as _,
        ListensNot as _, MembersListen as _,
    };
    pub use super::detect::{
        ExplainDebug as _, ExplainDisplay as _, ExplainFailure as _, ExplainOpaque as _,
        PeekCopy as _, PeekReference as _,
    };
    pub use super::read::prelude::*;
    #[cfg(feature = "verify")]
    pub use super::search::prelude::*;
    pub use super::show::prelude::*;
    pub use crate::__private as __runtime;
}

/// [`Model::INFO`] as a function, which a recursive model can refer to without a cycle.
#[must_use]
pub fn describe<M: Model>() -> &'static ModelInfo {
    M::INFO
}

/// What stands for a table of links in the description of a coupled model.
#[must_use]
pub fn describe_links() -> &'static ModelInfo {
    const PORTS: &[FieldInfo] =
        &[FieldInfo::__new("add", "", "", None), FieldInfo::__new("remove", "", "", None)];
    const KIND: ModelKind = ModelKind::HandWritten;
    &const { ModelInfo::__new("links", "links", "", PORTS, &[], &[], &[], &[], &[], KIND) }
}

/// Refuses a parameter whose check does not hold.
#[inline]
pub fn require<T: SimTime>(
    builder: &mut Builder<'_, '_, T>,
    holds: bool,
    name: &'static str,
    value: Value<'_>,
    check: &'static str,
) -> Flow {
    if holds {
        return Ok(());
    }
    // Inlined, this keeps one arm, so a small program need not link the formatting of every type.
    let value = match value {
        Value::Time(time) => Text::of(&time),
        Value::Int(number) => Text::of(&number),
        other => Text::of(&format_args!("{other:?}")),
    };
    let cause = Cause::Parameter { name, value, check };
    Err(builder.fail(None, cause))
}

/// The first value of `field`, from a formula that has a `?`.
pub fn first_value<T: SimTime, V>(
    builder: &mut Builder<'_, '_, T>,
    field: &'static str,
    formula: impl FnOnce() -> Outcome<V>,
) -> Result<V, Halt> {
    formula().map_err(|failure| match failure.0 {
        Cause::Action { reason } => builder.fail(None, Cause::FirstValue { field, reason }),
        other => builder.fail(None, other),
    })
}

/// The `Debug` of a generated struct, which works whether or not its fields have `Debug`.
pub fn debug_record(name: &str, record: &dyn Fields, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    let mut output = f.debug_struct(name);
    record.for_each_field(&mut |name, value| {
        output.field(name, &value);
    });
    output.finish()
}

/// The same for a generated enum of messages.
pub fn debug_message(
    variants: &[&str],
    message: &dyn Message,
    f: &mut fmt::Formatter<'_>,
) -> fmt::Result {
    let mut output = f.debug_tuple(variants[message.port()]);
    match message.value() {
        Value::Signal => output.finish(),
        value => output.field(&value).finish(),
    }
}
