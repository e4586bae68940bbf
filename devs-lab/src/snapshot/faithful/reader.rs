//! Reads a run from CBOR, and refuses whatever is stored and not read.
//!
//! serde passes over a field that it does not know, so a renamed `Option` would come back as `None`.

use std::collections::BTreeMap;

use serde::de::{self, DeserializeSeed, Deserializer, Error as _, Visitor};

use super::Error;
use super::cbor::{self, ARRAY, BREAK, BYTES, MAP, MAX_NESTING, NULL, TAG, TEXT};
use crate::support::excerpt;

/// How many bytes are left.
type Position = usize;
type Name = &'static str;
type Result<T> = std::result::Result<T, Error>;

/// The most copied fields that are checked. Each costs one more reading of the run.
const MAX_COPIED: usize = 200;

pub(crate) struct Reader<'a> {
    bytes: &'a [u8],
    /// The lists and maps that are open, outermost first.
    levels: Vec<Level<'a>>,
    /// Whether a model still declares a field, which it may then skip on purpose.
    declares: &'a dyn Fn(&str, &str) -> bool,
    /// Whether the error is that the types have changed.
    pub(super) found_change: bool,
    /// A position for each field that was read without a type, by the last name that was read (the
    /// tag of an enum, say), the field around it, and its own name.
    pub(super) copied: BTreeMap<(&'a str, &'a str, &'a str), Position>,
    last_name: &'a str,
    /// A value to replace.
    spoilt: Option<(Position, Junk)>,
}

/// No type takes both of these.
#[derive(Clone, Copy)]
pub(super) enum Junk {
    Bytes,
    Flag,
}

struct Level<'a> {
    kind: u8,
    /// The items to come, unless a break ends them.
    left: Option<u64>,
    /// The name and the fields of the present type, if it has told them.
    name: Name,
    fields: &'static [Name],
    /// The last key, if it is a text.
    key: &'a str,
    /// Where the value of that key starts.
    value: Option<Position>,
}

impl<'a> Reader<'a> {
    pub(super) fn new(
        bytes: &'a [u8],
        declares: &'a dyn Fn(&str, &str) -> bool,
        spoilt: Option<(Position, Junk)>,
    ) -> Self {
        let (levels, copied) = (Vec::new(), BTreeMap::new());
        Self { bytes, levels, declares, found_change: false, copied, last_name: "", spoilt }
    }

    /// The stored field that is being read, or the nearest one around it.
    fn place(&self, skipped_levels: usize) -> &'a str {
        let mut around = self.levels.iter().rev().skip(skipped_levels);
        around.find(|it| !it.key.is_empty() && !it.fields.is_empty()).map_or("", |it| it.key)
    }

    fn mismatch(&self, expected: &str) -> Error {
        Error::custom(format_args!("what is stored in `{}` is not {expected}", self.place(0)))
    }

    fn changed(&mut self, change: std::fmt::Arguments<'_>) -> Error {
        self.found_change = true;
        Error::custom(change)
    }

    fn next_kind(&self) -> Option<u8> {
        self.bytes.first().map(|first| first >> 5)
    }

    fn eat(&mut self, byte: u8) -> bool {
        self.bytes.strip_prefix(&[byte]).map(|rest| self.bytes = rest).is_some()
    }

    fn head(&mut self, kind: u8, expected: &str) -> Result<Option<u64>> {
        let head = cbor::read_head(self.bytes).filter(|(found, ..)| *found == kind);
        let (_, length, rest) = head.ok_or_else(|| self.mismatch(expected))?;
        self.bytes = rest;
        Ok(length)
    }

    fn string(&mut self, kind: u8, expected: &str) -> Result<&'a [u8]> {
        let length = self.head(kind, expected)?.and_then(|length| length.try_into().ok());
        let contents = length.and_then(|length: usize| self.bytes.split_off(..length));
        contents.ok_or_else(|| self.mismatch(expected))
    }

    fn text(&mut self) -> Result<&'a str> {
        str::from_utf8(self.string(TEXT, "a text")?).map_err(|_| self.mismatch("a text"))
    }

    fn name(&mut self) -> Result<&'a str> {
        self.text().inspect(|name| self.last_name = name)
    }

    fn unit(&mut self) -> Result<()> {
        if self.next_kind() == Some(TAG) {
            self.head(TAG, "empty")?;
        }
        if self.eat(NULL) { Ok(()) } else { Err(self.mismatch("empty")) }
    }

    fn open(&mut self, kind: u8, name: Name, fields: &'static [Name]) -> Result<()> {
        if self.levels.len() == MAX_NESTING {
            return Err(Error::custom("they nest too deeply"));
        }
        // A list of bytes may have been written as one string.
        let kind = if kind == ARRAY && self.next_kind() == Some(BYTES) { BYTES } else { kind };
        let left = self.head(kind, if kind == MAP { "a struct or a map" } else { "a list" })?;
        self.levels.push(Level { kind, left, name, fields, key: "", value: None });
        Ok(())
    }

    /// Steps to the next item of the open list or map, if there is one.
    fn advance(&mut self) -> bool {
        let Some(level) = self.levels.last_mut() else { return false };
        if level.left == Some(0) || level.left.is_none() && self.bytes.first() == Some(&BREAK) {
            return false;
        }
        level.left = level.left.map(|left| left - 1);
        if level.kind == MAP {
            let (key, value) = leading_text(self.bytes).unzip();
            (level.key, level.value) = (key.unwrap_or_default(), value);
        }
        true
    }

    fn close(&mut self) -> Result<()> {
        if self.advance() {
            let place = self.place(1);
            return Err(
                self.changed(format_args!("`{place}` holds more items than its type has now"))
            );
        }
        if self.levels.pop().is_some_and(|level| level.left.is_none()) {
            self.eat(BREAK);
        }
        Ok(())
    }

    /// Called when the present type has no use for the next value.
    fn check_unread(&mut self) -> Result<()> {
        let Some(&Level { kind: MAP, name, fields, key, .. }) = self.levels.last() else {
            return Ok(());
        };
        let is_declared = |field: &&str| (self.declares)(name, field);
        // `#[serde(tag = "..")]` on a struct stores its name, and never reads it.
        let is_tag = !name.is_empty() && leading_text(self.bytes).is_some_and(|(it, _)| it == name);
        if is_tag || fields.contains(&key) || is_declared(&key) && fields.iter().all(is_declared) {
            return Ok(());
        }
        let holder = if name.is_empty() { "the value".to_owned() } else { format!("`{name}`") };
        let (place, key) = (self.place(1), excerpt(key));
        Err(self.changed(format_args!("{holder} in `{place}` no longer has the field `{key}`")))
    }

    /// Called when the next value is read without a type. Tells what is to replace it, if anything.
    fn note_copy(&mut self) -> Option<Junk> {
        let here = self.bytes.len();
        let has_room = self.copied.len() < MAX_COPIED;
        if let Some(level) = self.levels.last().filter(|it| it.value == Some(here) && has_room) {
            self.copied.entry((self.last_name, self.place(1), level.key)).or_insert(here);
        }
        self.spoilt.filter(|(position, _)| *position == here).map(|(_, junk)| junk)
    }

    fn skip(&mut self) -> Result<()> {
        let skipped = ciborium::de::from_reader_with_recursion_limit(&mut self.bytes, MAX_NESTING);
        skipped.map(|de::IgnoredAny| ()).map_err(|_| self.mismatch("well-formed CBOR"))
    }

    /// A variant is its name, or a map from its name to its contents.
    fn open_variant(&mut self, name: Name) -> Result<Variant<'_, 'a>> {
        let has_contents = self.next_kind() == Some(MAP);
        if has_contents {
            self.open(MAP, name, &[])?;
            self.advance();
        }
        let (variant, _) = leading_text(self.bytes).unwrap_or_default();
        Ok(Variant { reader: self, name, variant, has_contents })
    }
}

/// The text that `bytes` starts with, and where it ends.
fn leading_text(bytes: &[u8]) -> Option<(&str, Position)> {
    let (TEXT, Some(length), rest) = cbor::read_head(bytes)? else { return None };
    let (text, rest) = rest.split_at_checked(length.try_into().ok()?)?;
    Some((str::from_utf8(text).ok()?, rest.len()))
}

macro_rules! scalars {
    ($($read:ident: $ty:ty, $expected:literal;)*) => {
        impl Reader<'_> {$(
            fn $read(&mut self) -> Result<$ty> {
                let value = ciborium::de::from_reader_with_buffer(&mut self.bytes, &mut []);
                value.map_err(|_| self.mismatch($expected))
            }
        )*}
    };
}

scalars! {
    flag: bool, "true or false";
    character: char, "a character";
    float: f64, "a floating-point number";
    signed: i64, "a whole number in the range of its type";
    natural: u64, "a whole number in the range of its type";
    big_signed: i128, "a whole number in the range of its type";
    big_unsigned: u128, "a whole number in the range of its type";
}

impl Reader<'_> {
    fn unsigned(&mut self) -> Result<u64> {
        match self.levels.last() {
            Some(Level { kind: BYTES, .. }) => {
                let byte = self.bytes.split_off_first().map(|byte| u64::from(*byte));
                byte.ok_or_else(|| self.mismatch("a list of bytes"))
            }
            _ => self.natural(),
        }
    }
}

macro_rules! simple {
    ($($visit:ident($read:ident): $($method:ident)*;)*) => {$($(
        fn $method<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
            visitor.$visit(self.$read()?)
        }
    )*)*};
}

impl<'de> Deserializer<'de> for &mut Reader<'_> {
    type Error = Error;

    simple! {
        visit_bool(flag): deserialize_bool;
        visit_char(character): deserialize_char;
        visit_f64(float): deserialize_f32 deserialize_f64;
        visit_i64(signed): deserialize_i8 deserialize_i16 deserialize_i32 deserialize_i64;
        visit_u64(unsigned): deserialize_u8 deserialize_u16 deserialize_u32 deserialize_u64;
        visit_i128(big_signed): deserialize_i128;
        visit_u128(big_unsigned): deserialize_u128;
        visit_str(text): deserialize_str;
        visit_str(name): deserialize_identifier;
    }

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        if let Some(junk) = self.note_copy() {
            self.skip()?;
            return match junk {
                Junk::Bytes => visitor.visit_bytes(b"\xFF"),
                Junk::Flag => visitor.visit_bool(true),
            };
        }
        let first = self.bytes.first().copied().unwrap_or(BREAK);
        match (first, first >> 5) {
            (cbor::BIG_UNSIGNED, _) => self.deserialize_u128(visitor),
            (cbor::BIG_NEGATIVE, _) => self.deserialize_i128(visitor),
            (cbor::FALSE | cbor::TRUE, _) => self.deserialize_bool(visitor),
            (NULL, _) => self.deserialize_option(visitor),
            (_, cbor::UNSIGNED) => self.deserialize_u64(visitor),
            (_, cbor::NEGATIVE) => match self.big_signed()? {
                number if number < i64::MIN.into() => visitor.visit_i128(number),
                number => visitor.visit_i64(number as i64),
            },
            (_, BYTES) => self.deserialize_bytes(visitor),
            (_, TEXT) => self.deserialize_str(visitor),
            (_, ARRAY) => self.deserialize_seq(visitor),
            (_, MAP) => self.deserialize_map(visitor),
            (_, TAG) => {
                self.unit().and_then(|()| visitor.visit_some(de::value::UnitDeserializer::new()))
            }
            _ => self.deserialize_f64(visitor),
        }
    }

    fn deserialize_ignored_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        self.check_unread()?;
        self.skip()?;
        visitor.visit_unit()
    }

    fn deserialize_string<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        visitor.visit_string(self.text()?.to_owned())
    }

    fn deserialize_bytes<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        self.deserialize_byte_buf(visitor)
    }

    fn deserialize_byte_buf<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        if self.next_kind() == Some(ARRAY) {
            return self.deserialize_seq(visitor);
        }
        visitor.visit_byte_buf(self.string(BYTES, "a list of bytes")?.to_vec())
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        if self.eat(NULL) { visitor.visit_none() } else { visitor.visit_some(self) }
    }

    fn deserialize_unit<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        self.unit()?;
        visitor.visit_unit()
    }

    fn deserialize_unit_struct<V: Visitor<'de>>(self, _: Name, visitor: V) -> Result<V::Value> {
        self.deserialize_unit(visitor)
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(self, _: Name, visitor: V) -> Result<V::Value> {
        visitor.visit_newtype_struct(self)
    }

    fn deserialize_seq<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        self.open(ARRAY, "", &[])?;
        let value = visitor.visit_seq(&mut *self)?;
        self.close()?;
        Ok(value)
    }

    fn deserialize_tuple<V: Visitor<'de>>(self, _: usize, visitor: V) -> Result<V::Value> {
        self.deserialize_seq(visitor)
    }

    fn deserialize_tuple_struct<V: Visitor<'de>>(
        self,
        _: Name,
        _: usize,
        visitor: V,
    ) -> Result<V::Value> {
        self.deserialize_seq(visitor)
    }

    fn deserialize_map<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        self.deserialize_struct("", &[], visitor)
    }

    fn deserialize_struct<V: Visitor<'de>>(
        self,
        name: Name,
        fields: &'static [Name],
        visitor: V,
    ) -> Result<V::Value> {
        self.open(MAP, name, fields)?;
        let value = visitor.visit_map(&mut *self)?;
        self.close()?;
        Ok(value)
    }

    fn deserialize_enum<V: Visitor<'de>>(
        self,
        name: Name,
        _: &'static [Name],
        visitor: V,
    ) -> Result<V::Value> {
        visitor.visit_enum(self.open_variant(name)?)
    }

    fn is_human_readable(&self) -> bool {
        false
    }
}

impl<'de> de::SeqAccess<'de> for Reader<'_> {
    type Error = Error;

    fn next_element_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<Option<S::Value>> {
        if self.advance() { Ok(Some(seed.deserialize(self)?)) } else { Ok(None) }
    }
}

impl<'de> de::MapAccess<'de> for Reader<'_> {
    type Error = Error;

    fn next_key_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<Option<S::Value>> {
        de::SeqAccess::next_element_seed(self, seed)
    }

    fn next_value_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<S::Value> {
        seed.deserialize(self)
    }
}

struct Variant<'r, 'a> {
    reader: &'r mut Reader<'a>,
    name: Name,
    variant: &'a str,
    has_contents: bool,
}

impl Variant<'_, '_> {
    fn expect_contents(&mut self, expected: bool) -> Result<()> {
        if self.has_contents == expected {
            return Ok(());
        }
        let (name, variant, place) = (self.name, excerpt(self.variant), self.reader.place(0));
        let verb = if expected { "now has" } else { "no longer has" };
        Err(self.reader.changed(format_args!("`{name}::{variant}` in `{place}` {verb} fields")))
    }
}

impl<'de> de::EnumAccess<'de> for Variant<'_, '_> {
    type Error = Error;
    type Variant = Self;

    fn variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Result<(S::Value, Self)> {
        Ok((seed.deserialize(&mut *self.reader)?, self))
    }
}

impl<'de> de::VariantAccess<'de> for Variant<'_, '_> {
    type Error = Error;

    fn unit_variant(mut self) -> Result<()> {
        self.expect_contents(false)
    }

    fn newtype_variant_seed<S: DeserializeSeed<'de>>(mut self, seed: S) -> Result<S::Value> {
        self.expect_contents(true)?;
        let value = seed.deserialize(&mut *self.reader)?;
        self.reader.close().map(|()| value)
    }

    fn tuple_variant<V: Visitor<'de>>(mut self, _: usize, visitor: V) -> Result<V::Value> {
        self.expect_contents(true)?;
        let value = self.reader.deserialize_seq(visitor)?;
        self.reader.close().map(|()| value)
    }

    fn struct_variant<V: Visitor<'de>>(
        mut self,
        fields: &'static [Name],
        visitor: V,
    ) -> Result<V::Value> {
        self.expect_contents(true)?;
        let value = self.reader.deserialize_struct(self.name, fields, visitor)?;
        self.reader.close().map(|()| value)
    }
}
