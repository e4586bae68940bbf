//! Hands a [`Part`] to serde.
//!
//! It lends no text, and so serves any lifetime. Generated code then need not ask for
//! `DeserializeOwned`, which a `&'static str` would seem to have until its lifetime is checked.

use serde_core::de::{
    DeserializeSeed, Deserializer, EnumAccess, IntoDeserializer, MapAccess, SeqAccess,
    VariantAccess, Visitor,
};

use super::shapes::{Map, Sequence, Variant};
use super::spelt::SPELT;
use super::{Fault, Kind, Part};

type Names = &'static [&'static str];

macro_rules! numbers {
    ($($method:ident $visit:ident)*) => {$(
        fn $method<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
            visitor.$visit(self.parse(Kind::Number)?)
        }
    )*};
}

macro_rules! aliases {
    ($($method:ident => $same:ident,)*) => {$(
        fn $method<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
            self.$same(visitor)
        }
    )*};
}

impl<'de> Deserializer<'de> for Part<'_> {
    type Error = Fault;

    numbers! {
        deserialize_u8 visit_u8 deserialize_u16 visit_u16 deserialize_u32 visit_u32
        deserialize_u64 visit_u64 deserialize_u128 visit_u128
        deserialize_i8 visit_i8 deserialize_i16 visit_i16 deserialize_i32 visit_i32
        deserialize_i64 visit_i64 deserialize_i128 visit_i128
        deserialize_f32 visit_f32 deserialize_f64 visit_f64
    }

    aliases! {
        deserialize_char => deserialize_str,
        deserialize_string => deserialize_str,
        deserialize_identifier => deserialize_str,
        deserialize_bytes => deserialize_any,
        deserialize_byte_buf => deserialize_any,
    }

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        match self.wanting(Kind::Any)?.text {
            text if text.starts_with(['[', '(']) => visit_all(self.tuple(0)?, visitor),
            text if text.starts_with('{') => visitor.visit_map(self.map(None)?),
            text @ ("true" | "false") => visitor.visit_bool(text == "true"),
            _ if self.is_none() => visitor.visit_unit(),
            _ if self.is_quoted() => visitor.visit_str(&self.unquoted()?),
            text if let Ok(number) = text.parse() => visitor.visit_u64(number),
            text if let Ok(number) = text.parse() => visitor.visit_i64(number),
            text if let Ok(number) = text.parse() => visitor.visit_f64(number),
            text => visitor.visit_str(text),
        }
    }

    fn deserialize_ignored_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        visitor.visit_unit()
    }

    fn deserialize_bool<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        visitor.visit_bool(self.flag()?)
    }

    fn deserialize_str<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        visitor.visit_str(&self.string()?)
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        if self.is_none() {
            visitor.visit_none()
        } else {
            self.optional(|it| visitor.visit_some(it))
        }
    }

    fn deserialize_unit<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        self.deserialize_unit_struct("()", visitor)
    }

    fn deserialize_unit_struct<V: Visitor<'de>>(
        self,
        name: &'static str,
        visitor: V,
    ) -> Result<V::Value, Fault> {
        if self.is_none() || [name, "()"].contains(&self.text) {
            visitor.visit_unit()
        } else {
            Err(self.fault(&format_args!("expected `{name}`")))
        }
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(
        self,
        name: &'static str,
        visitor: V,
    ) -> Result<V::Value, Fault> {
        if name == SPELT && self.text.starts_with('[') {
            return self.deserialize_seq(visitor);
        } else if name == SPELT {
            return visitor.visit_str(&self.word(Kind::Time)?);
        }
        visitor.visit_newtype_struct(self.argument_of(name).unwrap_or(self).deeper()?)
    }

    fn deserialize_seq<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        visit_all(self.list()?, visitor)
    }

    fn deserialize_tuple<V: Visitor<'de>>(self, len: usize, visitor: V) -> Result<V::Value, Fault> {
        visit_all(self.tuple(len)?, visitor)
    }

    fn deserialize_tuple_struct<V: Visitor<'de>>(
        self,
        _: &'static str,
        len: usize,
        visitor: V,
    ) -> Result<V::Value, Fault> {
        self.deserialize_tuple(len, visitor)
    }

    fn deserialize_map<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        visitor.visit_map(self.map(None)?)
    }

    fn deserialize_struct<V: Visitor<'de>>(
        self,
        _: &'static str,
        fields: Names,
        visitor: V,
    ) -> Result<V::Value, Fault> {
        visitor.visit_map(self.map(Some(fields))?)
    }

    fn deserialize_enum<V: Visitor<'de>>(
        self,
        _: &'static str,
        variants: Names,
        visitor: V,
    ) -> Result<V::Value, Fault> {
        visitor.visit_enum(self.variant(variants)?)
    }
}

fn visit_all<'de, V: Visitor<'de>>(mut items: Sequence<'_>, visitor: V) -> Result<V::Value, Fault> {
    let value = visitor.visit_seq(&mut items)?;
    items.end().map(|()| value)
}

impl<'de> SeqAccess<'de> for Sequence<'_> {
    type Error = Fault;

    fn next_element_seed<S: DeserializeSeed<'de>>(
        &mut self,
        seed: S,
    ) -> Result<Option<S::Value>, Fault> {
        self.next(|item| seed.deserialize(item))
    }
}

impl<'de> MapAccess<'de> for Map<'_> {
    type Error = Fault;

    fn next_key_seed<S: DeserializeSeed<'de>>(
        &mut self,
        seed: S,
    ) -> Result<Option<S::Value>, Fault> {
        let Some(key) = self.next_key()? else { return Ok(None) };
        seed.deserialize(key).map(Some).map_err(|fault| fault.at(key))
    }

    fn next_value_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<S::Value, Fault> {
        let (key, value) = self.entry.take().ok_or_else(|| Fault::new(&"a value has no key"))?;
        seed.deserialize(value).map_err(|fault| fault.at(value).under(&format_args!(".{key}")))
    }
}

impl<'de> EnumAccess<'de> for Variant<'_> {
    type Error = Fault;
    type Variant = Self;

    fn variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Result<(S::Value, Self), Fault> {
        Ok((seed.deserialize(IntoDeserializer::<Fault>::into_deserializer(&*self.name))?, self))
    }
}

impl Variant<'_> {
    fn lacks(&self, data: &str) -> Fault {
        Fault::new(&format_args!("expected `{}{data}`", self.name))
    }
}

impl<'de> VariantAccess<'de> for Variant<'_> {
    type Error = Fault;

    fn unit_variant(self) -> Result<(), Fault> {
        if self.only.is_none_or(Part::is_none) { Ok(()) } else { Err(self.lacks("")) }
    }

    fn newtype_variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Result<S::Value, Fault> {
        seed.deserialize(self.only.ok_or_else(|| self.lacks("(..)"))?)
    }

    fn tuple_variant<V: Visitor<'de>>(self, len: usize, visitor: V) -> Result<V::Value, Fault> {
        self.data.ok_or_else(|| self.lacks("(..)"))?.deserialize_tuple(len, visitor)
    }

    fn struct_variant<V: Visitor<'de>>(self, fields: Names, visitor: V) -> Result<V::Value, Fault> {
        self.data.ok_or_else(|| self.lacks(" {..}"))?.deserialize_struct("", fields, visitor)
    }
}
