//! What generated code demands of the user's types, each with an error in the modeller's words.
//!
//! The compiler adds a line of its own, "the trait `A` is not implemented for `B`", so the names
//! here are chosen to read well in it.

use core::convert::Infallible;

use crate::coupled::route::Address;
use crate::{SimTime, Stream};

/// Holds a check as its constant. See `devs_macros::syntax::gate`.
pub struct Gate<const CHECK: bool>;

/// Passes a type through a [`Gate`].
pub trait Open {
    /// `T` itself.
    type Is<T>;
}

impl<const CHECK: bool> Open for Gate<CHECK> {
    type Is<T> = T;
}

/// Stands in for a type parameter in the check of a [`Gate`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Anything;

/// Has the traits that would otherwise be on the user's types. There they would show in those
/// types' documentation, and the compiler would advise a reference, which is always `Clone`.
pub struct ThisModel;

/// A type that a model may count time in.
#[diagnostic::on_unimplemented(
    message = "a model cannot count time in `{Self}`",
    label = "not a time type",
    note = "use `Time`, which is the default, or `f64`, or implement `SimTime` for your own type"
)]
pub trait CountsTime {
    /// For a [`Gate`].
    const HOLDS: bool = true;
}

#[diagnostic::do_not_recommend]
impl<T: SimTime> CountsTime for T {}

/// Holds if `Own`, the time type of the component `M`, is `T`, that of the network around it.
#[diagnostic::on_unimplemented(
    message = "`{M}` counts time in `{Own}`, but the coupled model around it counts in `{T}`",
    label = "another time type",
    note = "a network has one time type: give both the same `time = ..`, in `#[atomic(..)]` and \
            `#[coupled(..)]`"
)]
pub trait CanHold<M, Own, T> {
    /// For a [`Gate`].
    const HOLDS: bool = true;
}

#[diagnostic::do_not_recommend]
impl<M, T> CanHold<M, T, T> for ThisModel {}

#[diagnostic::do_not_recommend]
impl<M: Unmet> CanHold<M, Decoy, ()> for ThisModel {}

/// The item of a timer.
#[diagnostic::on_unimplemented(
    message = "a timer finds its items by comparing them, so `{Self}` must be `Ord` and `Clone`",
    label = "cannot have a timer",
    note = "derive `Clone, PartialEq, Eq, PartialOrd, Ord` for it, or time its number instead"
)]
pub trait CanBeTimed {
    /// For a [`Gate`].
    const HOLDS: bool = true;
}

#[diagnostic::do_not_recommend]
impl<T: Ord + Clone> CanBeTimed for T {}

/// The feature `alloc`.
pub struct Alloc;

/// A feature that is turned on.
#[diagnostic::on_unimplemented(
    message = "a `Vec` or `Box` of components needs the feature `alloc` of devs-core",
    label = "needs an allocator",
    note = "in Cargo.toml, add `features = [\"alloc\"]` to devs-core; an array `[M; N]` needs none"
)]
pub trait TurnedOn {
    /// For a [`Gate`].
    const HOLDS: bool = true;
}

#[cfg(feature = "alloc")]
impl TurnedOn for Alloc {}

#[cfg(feature = "alloc")]
pub use {crate::component::Heap, alloc::boxed::Box};

/// Only keeps the error of [`TurnedOn`] from being followed by others.
#[cfg(not(feature = "alloc"))]
pub type Heap = crate::component::Fixed<0>;

/// Only keeps the error of [`TurnedOn`] from being followed by others.
#[cfg(not(feature = "alloc"))]
pub type Box<T> = T;

/// Marks an impl that never applies. If a trait has only one impl, the compiler takes that to be
/// the one meant, and pads its error with advice about it, such as to name the trait as a bound.
pub enum Decoy {}

/// Nothing has this trait.
pub trait Unmet {}

/// A guard, an invariant, a check or the `if` of a coupling.
pub struct Condition;

/// What a [`Condition`] can be.
#[diagnostic::on_unimplemented(
    message = "a condition must be true or false, but this is `{T}`",
    label = "not a `bool`",
    note = "compare it, as in `self.count > 0`; a message is a reference, so write `*flag`"
)]
pub trait CanBe<T> {
    /// The value.
    fn holds(value: T, condition: Self) -> bool;
}

#[diagnostic::do_not_recommend]
impl CanBe<bool> for Condition {
    #[inline(always)]
    fn holds(value: bool, _: Self) -> bool {
        value
    }
}

#[diagnostic::do_not_recommend]
impl CanBe<Decoy> for Condition
where
    for<'a> Decoy: Unmet,
{
    fn holds(value: Decoy, _: Self) -> bool {
        match value {}
    }
}

/// What `?` accepts in a diagram.
#[diagnostic::on_unimplemented(
    message = "`?` needs a `Result` or an `Option`, but this is `{Self}`",
    label = "cannot fail",
    note = "remove the `?`"
)]
pub trait CanFail {
    /// The value.
    type Value;
    /// The error.
    type Error;
    /// Tells one from the other.
    fn into_result(self) -> Result<Self::Value, Self::Error>;
}

#[diagnostic::do_not_recommend]
impl<T, E> CanFail for Result<T, E> {
    type Value = T;
    type Error = E;

    #[inline(always)]
    fn into_result(self) -> Self {
        self
    }
}

#[diagnostic::do_not_recommend]
impl<T> CanFail for Option<T> {
    type Value = T;
    type Error = Option<Infallible>;

    #[inline(always)]
    fn into_result(self) -> Result<T, Self::Error> {
        self.ok_or(None)
    }
}

/// The index in a coupling.
#[diagnostic::on_unimplemented(
    message = "a member of a group is addressed by an integer, but this is `{Self}`",
    label = "not an integer"
)]
pub trait Integer {
    /// The same index.
    fn checked(self) -> Checked;
}

#[diagnostic::do_not_recommend]
impl<A: Address> Integer for A {
    #[inline(always)]
    fn checked(self) -> Checked {
        Checked(self.wide())
    }
}

/// An index that is known to be an [`Integer`].
#[derive(Clone, Copy)]
pub struct Checked(i128);

impl Address for Checked {
    #[inline(always)]
    fn wide(self) -> i128 {
        self.0
    }
}

/// The type of a `#[random]` field.
#[diagnostic::on_unimplemented(
    message = "a `#[random]` field is a `Stream`, but this is `{Self}`",
    label = "not a `Stream`",
    note = "keep a `devs_core::Stream`, and draw from it in an action or in `after`"
)]
pub trait IsStream {
    /// The same stream.
    fn from_stream(stream: Stream) -> Self;
}

#[diagnostic::do_not_recommend]
impl IsStream for Stream {
    #[inline(always)]
    fn from_stream(stream: Stream) -> Self {
        stream
    }
}

/// The parameters of a group's members. If `items` is no iterator, this call is the only error.
#[inline(always)]
pub fn members<I: IntoIterator, P>(
    items: I,
    params: impl FnMut(I::Item) -> P,
) -> impl Iterator<Item = P> {
    items.into_iter().map(params)
}

/// The type of a parameter or variable that is given a time.
#[diagnostic::on_unimplemented(
    message = "this is a time, but a `{Self}` is wanted",
    label = "a time",
    note = "for a number, leave the unit out; for a time, declare it as `Time`"
)]
pub trait TakesTime<Time> {
    /// The value for `time`.
    fn from_time(time: Time) -> Self;
}

#[diagnostic::do_not_recommend]
impl<Time, T: From<Time>> TakesTime<Time> for T {
    #[inline(always)]
    fn from_time(time: Time) -> Self {
        time.into()
    }
}

/// A required parameter that a component has not been given.
pub struct Nothing;

/// A required parameter that it has been given.
pub struct Given<T>(pub T);
