//! Lets generated code use a trait if a type has it, and do without otherwise.
//!
//! Each choice is several traits with the same method, on `Subject` behind different numbers of
//! references. Method lookup on `&&&Subject` takes the first that applies.

use core::any::type_name;
use core::fmt::{Debug, Display};
use core::marker::PhantomData;
use core::str::FromStr;

use crate::{Failure, ParseError, SimTime, Text, ToValue, Value};

/// Wraps the subject of a choice.
pub struct Subject<T>(pub T);

/// Declares one alternative: a trait with one method, and its only impl.
macro_rules! alternative {
    ($name:ident<$($life:lifetime),* $(,)? $($param:ident),*> [$($generics:tt)*] for $receiver:ty
        $(where [$($bounds:tt)*])? { fn $method:ident $arguments:tt -> $output:ty $body:block }
    ) => {
        #[allow(missing_docs)]
        pub trait $name<$($life,)* $($param),*> {
            fn $method $arguments -> $output;
        }

        impl<$($generics)*> $name<$($life,)* $($param),*> for $receiver $(where $($bounds)*)? {
            #[inline(always)]
            #[allow(unused_variables)]
            fn $method $arguments -> $output $body
        }
    };
}
pub(super) use alternative;

// How a value is shown.
alternative!(ShowRichly<'a> ['a, T: ToValue + ?Sized] for &&Subject<&'a T> {
    fn __show(&self) -> Value<'a> { self.0.to_value() }
});
alternative!(ShowDebug<'a> ['a, T: Debug] for &Subject<&'a T> {
    fn __show(&self) -> Value<'a> { Value::Debug(self.0) }
});
alternative!(ShowOpaque<'a> ['a, T] for Subject<&'a T> {
    fn __show(&self) -> Value<'a> { Value::Opaque(type_name::<T>()) }
});

// Whether a value can be written for `FromStr` to read.
alternative!(HasDisplay<'a> ['a, T: Display] for &Subject<&'a T> {
    fn __display(&self) -> Option<&'a dyn Display> { Some(self.0) }
});
alternative!(LacksDisplay<'a> ['a, T] for Subject<&'a T> {
    fn __display(&self) -> Option<&'a dyn Display> { None }
});

// How a parameter's name is bound: to its value if that is `Copy`, else to a reference.
alternative!(PeekCopy<T> [T: Copy] for &Subject<&T> {
    fn __peek(&self) -> T { *self.0 }
});
alternative!(PeekReference<'a, T> ['a, T] for Subject<&'a T> {
    fn __peek(&self) -> &'a T { self.0 }
});

// How a value is read from text. `Subject` holds the name of the parameter or port.
type Named<T> = Subject<(&'static str, PhantomData<T>)>;

fn invalid(name: &'static str, reason: &dyn Display) -> ParseError {
    ParseError::Invalid { name, reason: Text::of(reason) }
}

alternative!(ParseWithReason<T> [T: FromStr<Err: Display>] for &&Named<T> {
    fn __parse(&self, text: &str) -> Result<T, ParseError> {
        parse_text(self.0.0, text)
    }
});
alternative!(ParseWithoutReason<T> [T: FromStr] for &Named<T> {
    fn __parse(&self, text: &str) -> Result<T, ParseError> {
        text.parse().map_err(|_| invalid(self.0.0, &format_args!("not a `{}`", type_name::<T>())))
    }
});
alternative!(ParseNever<T> [T] for Named<T> {
    fn __parse(&self, text: &str) -> Result<T, ParseError> {
        Err(ParseError::Unsupported { name: self.0.0, type_name: type_name::<T>() })
    }
});

/// Reads a value whose type is known to have `FromStr`.
pub fn parse_text<T: FromStr<Err: Display>>(
    name: &'static str,
    text: &str,
) -> Result<T, ParseError> {
    text.parse().map_err(|reason| invalid(name, &reason))
}

/// Reads a value of the model's own time type.
pub fn parse_time<T: SimTime>(name: &'static str, text: &str) -> Result<T, ParseError> {
    T::parse(text).map_err(|reason| invalid(name, &reason))
}

/// Reads an `f64` of a model that counts time in it, which may be any number or a time.
pub fn parse_number_or_time(name: &'static str, text: &str) -> Result<f64, ParseError> {
    text.trim().parse().or_else(|_| parse_time(name, text))
}

/// The error for a parameter that has neither a text nor a default.
#[must_use]
pub fn missing(name: &'static str) -> ParseError {
    ParseError::Missing { name }
}

// How the error behind a `?` is put into words. `source` is the text before the `?`.
alternative!(ExplainFailure<> [] for &&&Subject<&Failure> {
    fn __explain(&self, source: &str) -> Failure { self.0.clone() }
});
alternative!(ExplainDisplay<> [E: Display] for &&Subject<&E> {
    fn __explain(&self, source: &str) -> Failure { self.0.into() }
});
alternative!(ExplainDebug<> [E: Debug] for &Subject<&E> {
    fn __explain(&self, source: &str) -> Failure {
        format_args!("`{source}` gave {:?}", self.0).into()
    }
});
alternative!(ExplainOpaque<> [E] for Subject<&E> {
    fn __explain(&self, source: &str) -> Failure {
        format_args!("`{source}` gave an error").into()
    }
});
