//! serde's view of a [`Cursor`].
//!
//! These methods are compiled again for every type in a model, so they only call plain ones.
//! Inlined, each would be optimised again in every struct around it.
//! `ciborium`'s own take twice as long to build, and do not tell which struct skips a field.

use ciborium_ll::{Header, simple, tag};
use serde::de::{self, DeserializeSeed, Deserializer, Visitor};

use super::cursor::{Cursor, Name, stored_is_not};

type Error = de::value::Error;
type Result<T> = std::result::Result<T, Error>;

/// Each method has these arguments before its visitor, and this body.
macro_rules! methods {
    ($this:ident, $visitor:ident: $($method:ident($($name:tt: $ty:ty),*) => $body:expr;)*) => {$(
        #[inline(never)]
        fn $method<V: Visitor<'de>>(self, $($name: $ty,)* $visitor: V) -> Result<V::Value> {
            let $this = self;
            $body
        }
    )*};
}

impl<'de> Deserializer<'de> for &mut Cursor<'_> {
    type Error = Error;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        match self.next_header() {
            Some(Header::Text(_)) => return self.deserialize_str(visitor),
            Some(Header::Array(_)) => return self.deserialize_seq(visitor),
            Some(Header::Map(_)) => return self.deserialize_map(visitor),
            Some(Header::Tag(tag::BIGPOS)) => return visitor.visit_u128(self.big()?),
            Some(Header::Tag(tag::BIGNEG)) => return visitor.visit_i128(self.big()?),
            _ => {}
        }
        match self.pull()? {
            (Header::Positive(number), _) => visitor.visit_u64(number),
            (Header::Negative(number), _) => match i64::try_from(number) {
                Ok(number) => visitor.visit_i64(!number),
                Err(_) => visitor.visit_i128(!i128::from(number)),
            },
            (Header::Float(number), _) => visitor.visit_f64(number),
            (Header::Bytes(_), bytes) => visitor.visit_byte_buf(bytes.to_vec()),
            (Header::Simple(simple::NULL), _) => visitor.visit_none(),
            (Header::Simple(flag @ (simple::FALSE | simple::TRUE)), _) => {
                visitor.visit_bool(flag == simple::TRUE)
            }
            (Header::Tag(_), _) if unit(self).is_ok() => {
                visitor.visit_some(de::value::UnitDeserializer::new())
            }
            _ => Err(stored_is_not("a value")),
        }
    }

    serde::forward_to_deserialize_any! {
        bool i8 i16 i32 i64 i128 u8 u16 u32 u64 u128 f32 f64 bytes byte_buf
    }

    methods! { at, visitor:
        deserialize_char() => visitor.visit_str(at.text()?);
        deserialize_str() => visitor.visit_str(at.text()?);
        deserialize_identifier() => visitor.visit_str(at.text()?);
        deserialize_string() => visitor.visit_string(at.text()?.to_owned());
        deserialize_ignored_any() => at.check_unread().and_then(|()| at.deserialize_any(visitor));
        deserialize_unit() => unit(at).and_then(|()| visitor.visit_unit());
        deserialize_unit_struct(_: Name) => at.deserialize_unit(visitor);
        deserialize_newtype_struct(_: Name) => visitor.visit_newtype_struct(at);
        deserialize_tuple(_: usize) => at.deserialize_seq(visitor);
        deserialize_tuple_struct(_: Name, _: usize) => at.deserialize_seq(visitor);
        deserialize_option() => match at.next_header() {
            Some(Header::Simple(simple::NULL)) => unit(at).and_then(|()| visitor.visit_none()),
            _ => visitor.visit_some(at),
        };
        deserialize_seq() => {
            at.open_list()?;
            closed(visitor.visit_seq(&mut *at)?, at)
        };
        deserialize_map() => {
            at.open_map("", None)?;
            closed(visitor.visit_map(&mut *at)?, at)
        };
        deserialize_struct(name: Name, fields: &'static [Name]) => {
            at.open_map(name, Some(fields))?;
            closed(visitor.visit_map(&mut *at)?, at)
        };
        deserialize_enum(name: Name, _: &'static [Name]) => {
            at.open_variant(name)?;
            closed(visitor.visit_enum(&mut *at)?, at)
        };
    }

    fn is_human_readable(&self) -> bool {
        false
    }
}

fn closed<T>(value: T, at: &mut Cursor<'_>) -> Result<T> {
    at.close()?;
    Ok(value)
}

/// Inside a `Some`, it has a tag.
fn unit(at: &mut Cursor<'_>) -> Result<()> {
    loop {
        match at.pull()?.0 {
            Header::Tag(_) => {}
            Header::Simple(simple::NULL) => return Ok(()),
            _ => return Err(stored_is_not("empty")),
        }
    }
}

impl<'de> de::SeqAccess<'de> for Cursor<'_> {
    type Error = Error;

    fn next_element_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<Option<S::Value>> {
        if self.advance() { Ok(Some(seed.deserialize(self)?)) } else { Ok(None) }
    }
}

impl<'de> de::MapAccess<'de> for Cursor<'_> {
    type Error = Error;

    fn next_key_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<Option<S::Value>> {
        de::SeqAccess::next_element_seed(self, seed)
    }

    fn next_value_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<S::Value> {
        seed.deserialize(self)
    }
}

impl<'de> de::EnumAccess<'de> for &mut Cursor<'_> {
    type Error = Error;
    type Variant = Self;

    fn variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Result<(S::Value, Self)> {
        Ok((seed.deserialize(&mut *self)?, self))
    }
}

impl<'de> de::VariantAccess<'de> for &mut Cursor<'_> {
    type Error = Error;

    fn unit_variant(self) -> Result<()> {
        self.expect_contents(false).map(drop)
    }

    fn newtype_variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Result<S::Value> {
        self.expect_contents(true)?;
        seed.deserialize(self)
    }

    methods! { at, visitor:
        tuple_variant(_: usize) => at.expect_contents(true).and_then(|_| at.deserialize_seq(visitor));
        struct_variant(fields: &'static [Name]) => {
            at.expect_contents(true).and_then(|name| at.deserialize_struct(name, fields, visitor))
        };
    }
}
