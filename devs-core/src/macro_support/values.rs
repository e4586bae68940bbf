//! Where generated code needs a default or a copy of a user's value, with errors that say why.

use core::marker::PhantomData;

use super::demands::{Decoy, ThisModel, Unmet};

/// Declares traits that are `T: Default` with another error. `Open` makes room for the [`Decoy`].
macro_rules! defaults {
    ($($(#[$attribute:meta])* $name:ident;)*) => {$(
        $(#[$attribute])*
        pub trait $name<T, Open = ()> {
            /// The default.
            fn default(wanted: PhantomData<T>, model: Self) -> T;
        }

        #[diagnostic::do_not_recommend]
        impl<T: Default> $name<T> for ThisModel {
            #[inline(always)]
            fn default(_: PhantomData<T>, _: Self) -> T {
                T::default()
            }
        }

        #[diagnostic::do_not_recommend]
        impl<T: Default + Unmet> $name<T, Decoy> for ThisModel {
            fn default(_: PhantomData<T>, _: Self) -> T {
                T::default()
            }
        }
    )*};
}

/// Declares traits that are `T: Clone` with another error. `Open` is as in `defaults`.
macro_rules! clones {
    ($($(#[$attribute:meta])* $name:ident;)*) => {$(
        $(#[$attribute])*
        pub trait $name<T, Open = ()> {
            /// A clone.
            fn clone(value: &T, model: Self) -> T;
        }

        #[diagnostic::do_not_recommend]
        impl<T: Clone> $name<T> for ThisModel {
            #[inline(always)]
            fn clone(value: &T, _: Self) -> T {
                value.clone()
            }
        }

        #[diagnostic::do_not_recommend]
        impl<T: Clone + Unmet> $name<T, Decoy> for ThisModel {
            fn clone(value: &T, _: Self) -> T {
                value.clone()
            }
        }
    )*};
}

defaults! {
    /// A variable that has no `#[init]`.
    #[diagnostic::on_unimplemented(
        message = "this variable needs a first value, because `{T}` has no `Default`",
        label = "no first value",
        note = "give it one with `#[init(..)]`, make it a `#[param]`, or make it `Default`"
    )]
    CanStart;

    /// A variable marked `#[stat(reset)]`.
    #[diagnostic::on_unimplemented(
        message = "`reset` sets a statistic to its `Default`, and `{T}` has none",
        label = "cannot be reset",
        note = "implement `Default` for `{T}`, or write plain `#[stat]`"
    )]
    CanReset;

    /// The parameters of a component that is a type parameter and is given none.
    #[diagnostic::on_unimplemented(
        message = "a component is given no parameters, but not all of `{T}` have defaults",
        note = "give them defaults, or have the coupled model take them and pass `= {{ ..params }}`"
    )]
    CanBuild;
}

clones! {
    /// The type of a statistic.
    #[diagnostic::on_unimplemented(
        message = "a statistic is copied into the results, so `{T}` must be `Clone`",
        label = "not `Clone`",
        note = "put `#[derive(Clone)]` on its type, or report a number: `#[stat(name: T = ..)]`"
    )]
    CanReport;

    /// A message for a hand-written model.
    #[diagnostic::on_unimplemented(
        message = "a hand-written model keeps copies of its inputs, so `{T}` must be `Clone`",
        label = "not `Clone`",
        note = "put `#[derive(Clone)]` on its type, or use `#[atomic]`, which borrows messages"
    )]
    CanCollect;

    /// A message that goes through `via Into::into` or the like.
    #[diagnostic::on_unimplemented(
        message = "this `via` converts a copy of the message, so `{T}` must be `Clone`",
        label = "needs a copy",
        note = "a closure borrows the message instead: `via |message| ..`"
    )]
    CanConvert;

    /// A parameter or constant that a coupling to the model's own output reads.
    #[diagnostic::on_unimplemented(
        message = "a coupling to `self` keeps a copy of this, so `{T}` must be `Clone`",
        label = "not `Clone`"
    )]
    CanKeep;
}

/// Makes a `T` from a `Given`, which is one or is a reference to one that can be cloned.
#[diagnostic::on_unimplemented(
    message = "the component needs its own `{T}`, and cannot get one from `{Given}`",
    label = "cannot be passed on",
    note = "a parameter that is passed on to a component must have its type, and be `Clone`"
)]
pub trait CanPass<Given, T> {
    /// The value, cloned if need be.
    fn owned(value: Given, wanted: PhantomData<T>, model: Self) -> T;
}

#[diagnostic::do_not_recommend]
impl<T> CanPass<T, T> for ThisModel {
    #[inline(always)]
    fn owned(value: T, _: PhantomData<T>, _: Self) -> T {
        value
    }
}

#[diagnostic::do_not_recommend]
impl<T: Clone> CanPass<&T, T> for ThisModel {
    #[inline(always)]
    fn owned(value: &T, _: PhantomData<T>, _: Self) -> T {
        value.clone()
    }
}

/// Makes the argument `Taken` of a `via` function from a message that is `Sent`.
#[diagnostic::on_unimplemented(
    message = "this `via` function takes `{Taken}`, but the port sends `{Sent}`",
    label = "the types differ",
    note = "it can take `&{Sent}`, or `{Sent}` if that is `Clone`"
)]
pub trait CanGive<'a, Sent, Taken> {
    /// The message by reference, or a clone of it.
    fn argument(message: &'a Sent, model: Self) -> Taken;
}

#[diagnostic::do_not_recommend]
impl<'a, Sent, Taken: Argument<'a, Sent>> CanGive<'a, Sent, Taken> for ThisModel {
    #[inline(always)]
    fn argument(message: &'a Sent, _: Self) -> Taken {
        Taken::from_message(message)
    }
}

/// Applies a `via` closure. This call is what tells the compiler the type of its argument.
#[inline(always)]
pub fn via<'a, A, B>(message: &'a A, translate: impl FnOnce(&'a A) -> B) -> B {
    translate(message)
}

/// The argument of a `via` function: the message by reference, or a clone of it.
pub trait Argument<'a, A> {
    /// Makes the argument.
    fn from_message(message: &'a A) -> Self;
}

#[diagnostic::do_not_recommend]
impl<'a, A> Argument<'a, A> for &'a A {
    #[inline(always)]
    fn from_message(message: &'a A) -> Self {
        message
    }
}

#[diagnostic::do_not_recommend]
impl<A: Clone> Argument<'_, A> for A {
    #[inline(always)]
    fn from_message(message: &A) -> A {
        message.clone()
    }
}
