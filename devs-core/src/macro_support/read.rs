//! How generated code reads a user's value, whichever traits its type has.

#[cfg(feature = "shapes")]
mod choices;

use core::any::type_name;
use core::fmt::Display;
use core::marker::PhantomData;
use core::str::FromStr;

use super::detect::{Subject, alternative};
pub use crate::model::{Given, Lookup, Overrides, Reader, reader};
#[cfg(feature = "shapes")]
pub use crate::reading::*;
use crate::{ParseError, SimTime, Text};

/// Brings the methods into scope.
pub mod prelude {
    #[cfg(feature = "shapes")]
    pub use super::choices::{
        ParseEither as _, ParseEitherItems as _, ParseItems as _, ParseShape as _,
    };
    pub use super::{ParseNever as _, ParseWithReason as _, ParseWithoutReason as _};
}

/// `Subject` holds the name of the parameter or port.
type Named<T> = Subject<(&'static str, PhantomData<T>)>;

fn invalid(name: &'static str, reason: &dyn Display) -> ParseError {
    ParseError::Invalid { name, reason: Text::of(reason) }
}

// The gaps in the order of these are filled by `choices`.
alternative!(ParseWithReason<T> [T: FromStr<Err: Display>] for &&&&&Named<T> {
    fn __parse(&self, text: &str) -> Result<T, ParseError> {
        parse_text(self.0.0, text)
    }
});
alternative!(ParseWithoutReason<T> [T: FromStr] for &&&&Named<T> {
    fn __parse(&self, text: &str) -> Result<T, ParseError> {
        refuse_probe(self.0.0, text)?;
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
    refuse_probe(name, text)?;
    text.parse().map_err(|reason| invalid(name, &reason))
}

/// A user's `FromStr` may panic at a text that no user would give it.
#[cfg_attr(not(feature = "shapes"), expect(unused_variables))]
fn refuse_probe(name: &'static str, text: &str) -> Result<(), ParseError> {
    #[cfg(feature = "shapes")]
    if text.contains(PROBE) {
        return Err(invalid(name, &"this is no value"));
    }
    Ok(())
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
