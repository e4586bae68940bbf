//! The ways to read a type that has `Deserialize`, or that holds items with `FromStr`.

use alloc::vec::Vec;
use core::fmt::Display;
use core::iter::from_fn;
use core::str::FromStr;

use serde_core::Deserialize;

use super::{Named, parse_text};
use crate::ParseError;
use crate::macro_support::detect::alternative;
use crate::reading::{Fault, Kind, PROBE, Part};

alternative!(ParseEither<T> [T: FromStr<Err: Display> + Deserialize<'static>] for &&&&&&Named<T> {
    fn __parse(&self, text: &str) -> Result<T, ParseError> { parse_either(self.0.0, text) }
});
alternative!(ParseEitherItems<T> [T: Holder<Item: Deserialize<'static>>] for &&&Named<T> {
    fn __parse(&self, text: &str) -> Result<T, ParseError> {
        parse_with(self.0.0, text, |whole| T::read(whole, read_either))
    }
});
alternative!(ParseItems<T> [T: Holder] for &&Named<T> {
    fn __parse(&self, text: &str) -> Result<T, ParseError> {
        parse_with(self.0.0, text, |whole| T::read(whole, |item| item.parse(Kind::Text)))
    }
});
alternative!(ParseShape<T> [T: Deserialize<'static>] for &Named<T> {
    fn __parse(&self, text: &str) -> Result<T, ParseError> {
        parse_with(self.0.0, text, |whole| T::deserialize(whole))
    }
});

type Read<T> = fn(Part<'_>) -> Result<T, Fault>;

fn parse_with<T>(name: &'static str, text: &str, read: Read<T>) -> Result<T, ParseError> {
    Part::whole(text).and_then(read).map_err(|fault| ParseError::InvalidPart { name, fault })
}

/// `FromStr` comes first. Only a text with brackets is left to serde, or a derived `Deserialize`
/// would take the number that a careful `FromStr` has refused.
fn parse_either<T>(name: &'static str, text: &str) -> Result<T, ParseError>
where
    T: FromStr<Err: Display> + Deserialize<'static>,
{
    parse_text(name, text).or_else(|refusal| {
        let by_shape = || parse_with(name, text, |whole| read_shape(whole));
        match text.trim() {
            text if is_for_serde(text) => by_shape(),
            text if text.ends_with([')', '}']) => by_shape().or(Err(refusal)),
            _ => Err(refusal),
        }
    })
}

/// The same for an item.
fn read_either<T>(item: Part<'_>) -> Result<T, Fault>
where
    T: FromStr<Err: Display> + Deserialize<'static>,
{
    match item.text {
        text if is_for_serde(text) => T::deserialize(item),
        text if text.ends_with([')', '}']) => {
            item.parse(Kind::Text).or_else(|refusal| T::deserialize(item).or(Err(refusal)))
        }
        _ => item.parse(Kind::Text),
    }
}

fn is_for_serde(text: &str) -> bool {
    text.starts_with(['[', '{']) || text.contains(PROBE)
}

fn read_shape<T: Deserialize<'static>>(whole: Part<'_>) -> Result<T, Fault> {
    T::deserialize(whole).map_err(|mut fault| {
        fault.0.wanted.iter_mut().for_each(|wanted| wanted.has_from_str = true);
        fault
    })
}

/// A container whose items are read with their own `FromStr`, which serde knows nothing of.
pub trait Holder: Sized {
    /// What it holds.
    type Item: FromStr<Err: Display>;

    /// Reads it, and each item with `item`.
    fn read(whole: Part<'_>, item: Read<Self::Item>) -> Result<Self, Fault>;
}

impl<T: FromStr<Err: Display>> Holder for Option<T> {
    type Item = T;

    fn read(whole: Part<'_>, item: Read<T>) -> Result<Self, Fault> {
        if whole.is_none() { Ok(None) } else { whole.optional(item).map(Some) }
    }
}

impl<T: FromStr<Err: Display>> Holder for Vec<T> {
    type Item = T;

    fn read(whole: Part<'_>, item: Read<T>) -> Result<Self, Fault> {
        let mut items = whole.list()?;
        from_fn(|| items.next(item).transpose()).collect()
    }
}

impl<T: FromStr<Err: Display>, const N: usize> Holder for [T; N] {
    type Item = T;

    fn read(whole: Part<'_>, item: Read<T>) -> Result<Self, Fault> {
        let mut items = whole.tuple(N)?;
        let all: Vec<T> = from_fn(|| items.next(item).transpose()).collect::<Result<_, _>>()?;
        let count = all.len();
        all.try_into()
            .map_err(|_| whole.fault(&format_args!("it has {count} values, and takes {N}")))
    }
}
