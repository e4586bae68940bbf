//! What a [`Part`] holds when it is read as each shape. None of this is compiled for a user's type.

use alloc::borrow::Cow;
use alloc::collections::BTreeSet;
use core::fmt::Display;
use core::str::FromStr;

use serde_core::de::Error as _;

use super::part::{Brackets, Items, MAX_NESTING};
use super::{Fault, Kind, PROBE, Part, plain_number};

impl<'t> Part<'t> {
    /// Goes into one more type. One such as `struct A(Option<Box<A>>)` would never stop.
    pub(super) fn deeper(self) -> Result<Self, Fault> {
        if self.depth > 4 * MAX_NESTING {
            return Err(self.fault(&"its type is nested too deep"));
        }
        Ok(Self { depth: self.depth + 1, ..self })
    }

    /// The text of a single value.
    pub(super) fn word(self, kind: Kind) -> Result<Cow<'t, str>, Fault> {
        match self.wanting(kind)?.text {
            "" | "null" => Err(self.fault(&"a value is missing")),
            _ => self.unquoted(),
        }
    }

    pub(super) fn string(self) -> Result<Cow<'t, str>, Fault> {
        if self.text.starts_with(['[', '{']) {
            return Err(
                self.fault(&"expected a text; put one that starts with a bracket in quotes")
            );
        }
        self.word(Kind::Text)
    }

    /// Reads it with `FromStr`, which is given a number in its plain spelling if need be.
    pub(crate) fn parse<T: FromStr<Err: Display>>(self, kind: Kind) -> Result<T, Fault> {
        let word = self.word(kind)?;
        word.parse().or_else(|reason| {
            let plain = plain_number(&word).and_then(|plain| plain.parse().ok());
            plain.ok_or_else(|| self.fault(&reason))
        })
    }

    pub(super) fn flag(self) -> Result<bool, Fault> {
        self.word(Kind::Flag)?.to_ascii_lowercase().parse().map_err(|reason| self.fault(&reason))
    }

    /// Reads what an `Option` holds, if it holds anything.
    pub(crate) fn optional<T>(
        self,
        read: impl FnOnce(Self) -> Result<T, Fault>,
    ) -> Result<T, Fault> {
        read(self.argument_of("Some").unwrap_or(self).deeper()?).map_err(|mut fault| {
            fault.0.wanted.iter_mut().for_each(|wanted| wanted.is_optional |= self.text == PROBE);
            fault
        })
    }

    /// The items of a list. As a whole value, `(1, 2)` or `{id: 1}` is a list of one.
    pub(crate) fn list(self) -> Result<Sequence<'t>, Fault> {
        let is_list = |Brackets { name, open, inside }: &Brackets<'_>| {
            let is_set = || inside.items().all(|item| item.entry().is_err());
            name.text.is_empty() && (*open == b'[' || !self.is_whole || *open == b'{' && is_set())
        };
        match self.wanting(Kind::List)?.brackets().filter(is_list) {
            Some(brackets) => Sequence::of(brackets.inside),
            None if self.is_whole => Sequence::of(self),
            None => Err(self.fault(&"expected a list such as `[a, b]`")),
        }
    }

    pub(crate) fn tuple(self, length: usize) -> Result<Sequence<'t>, Fault> {
        match self.wanting(Kind::Tuple(length))?.brackets().filter(|it| it.open != b'{') {
            Some(brackets) => Sequence::of(brackets.inside),
            None if self.is_whole => Sequence::of(self),
            None => Err(self.fault(&format_args!("expected {length} values in brackets"))),
        }
    }

    /// The entries of a map, or of a struct that has these `fields`.
    pub(super) fn map(self, fields: Option<&'static [&'static str]>) -> Result<Map<'t>, Fault> {
        let brackets = self.wanting(fields.map_or(Kind::Map, Kind::Struct))?.brackets();
        let inside = match brackets.filter(|it| it.open == b'{') {
            Some(brackets) => brackets.inside,
            None if self.is_whole && self.entry().is_ok() => self,
            None => {
                let name = fields.and_then(<[_]>::first).unwrap_or(&"key");
                return Err(self.fault(&format_args!("expected `{{{name}: .., ..}}`")));
            }
        };
        Ok(Map { entries: inside.deeper()?.items(), fields, seen: BTreeSet::new(), entry: None })
    }

    /// The variant in `Name`, `Name(..)`, `Name {..}` or JSON's `{"Name": ..}`.
    pub(super) fn variant(self, names: &'static [&'static str]) -> Result<Variant<'t>, Fault> {
        let (name, data, only) = match self.wanting(Kind::Enum)?.deeper()?.brackets() {
            None => (self, None, None),
            Some(Brackets { name, open: b'{', inside }) if name.text.is_empty() => {
                let entry = inside.items().next().filter(|_| inside.items().count() == 1);
                let (name, data) =
                    entry.ok_or_else(|| self.fault(&"expected one variant"))?.entry()?;
                (name, Some(data), Some(data))
            }
            Some(Brackets { name, .. }) if name.text.is_empty() => (self, None, None),
            Some(Brackets { name, open, inside }) => {
                let data = self.deeper()?.after(name);
                (name, Some(data), Some(if open == b'(' { inside } else { data }))
            }
        };
        let word = name.word(Kind::Enum)?;
        let mut alike = names.iter().filter(|known| letters(known).eq(letters(&word)));
        // An unknown name is left to the type, which may have a variant for all others.
        let name = match (alike.next(), alike.next()) {
            (Some(known), None) => Cow::Borrowed(*known),
            _ => word,
        };
        Ok(Variant { name, data, only })
    }
}

/// So that `RoundRobin`, as `Debug` writes it, names a variant that serde calls `round-robin`.
fn letters(name: &str) -> impl Iterator<Item = char> {
    name.chars().filter(|c| !matches!(c, '-' | '_' | ' ')).flat_map(char::to_lowercase)
}

/// The items of a list or tuple, as they are read.
pub(crate) struct Sequence<'t> {
    items: Items<'t>,
    taken: usize,
}

impl<'t> Sequence<'t> {
    fn of(inside: Part<'t>) -> Result<Self, Fault> {
        Ok(Self { items: inside.deeper()?.items(), taken: 0 })
    }

    pub fn next<T>(
        &mut self,
        read: impl FnOnce(Part<'t>) -> Result<T, Fault>,
    ) -> Result<Option<T>, Fault> {
        let Some(item) = self.items.next() else { return Ok(None) };
        self.taken += 1;
        read(item).map(Some).map_err(|fault| self.blame(fault, item))
    }

    fn blame(&self, fault: Fault, item: Part<'_>) -> Fault {
        fault.at(item).under(&format_args!("[{}]", self.taken - 1))
    }

    /// Refuses any items that the type has left.
    pub fn end(self) -> Result<(), Fault> {
        match (self.taken, self.items.count()) {
            (_, 0) => Ok(()),
            (taken, left) => {
                Err(Fault::new(&format_args!("it has {} values, and takes {taken}", taken + left)))
            }
        }
    }
}

/// The entries of a map or struct, as they are read.
pub(super) struct Map<'t> {
    entries: Items<'t>,
    fields: Option<&'static [&'static str]>,
    seen: BTreeSet<Cow<'t, str>>,
    /// The last key, and its value.
    pub entry: Option<(Cow<'t, str>, Part<'t>)>,
}

impl<'t> Map<'t> {
    /// Refuses what serde would drop without a word: an unknown field, or a key given twice.
    pub fn next_key(&mut self) -> Result<Option<Part<'t>>, Fault> {
        let Some((key, value)) = self.entries.next().map(Part::entry).transpose()? else {
            return Ok(None);
        };
        let name = key.unquoted()?;
        match self.fields {
            Some(fields) if !fields.contains(&&*name) => {
                return Err(Fault::unknown_field(&name, fields).at(key));
            }
            None if !self.seen.insert(name.clone()) => return Err(key.fault(&"it is given twice")),
            _ => self.entry = Some((name, value)),
        }
        Ok(Some(key))
    }
}

pub(super) struct Variant<'t> {
    pub name: Cow<'t, str>,
    /// Its fields, in their brackets.
    pub data: Option<Part<'t>>,
    /// The same, if it is to have just one.
    pub only: Option<Part<'t>>,
}
