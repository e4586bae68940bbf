//! Sees to it that what is written as CBOR comes back the same.
//!
//! CBOR has one `null`, and `Some(x)` is written as `x`. So `Some(())` and `Some(Token)` would come
//! back as `None`, and a server would lose its job without a word. Here their `null` gets a tag,
//! which the reader takes for `Some`. What cannot be read back is refused while it is written.

use serde::ser::{self, Error as _, Serialize, Serializer};

/// The tag that means no more than "this is CBOR".
const NO_MEANING: u64 = 55_799;

/// Wraps a value, or the serializer that it is given, and so all that is inside the value.
pub(super) struct Faithful<T> {
    inner: T,
    place: Place,
}

#[derive(Clone, Copy)]
struct Place {
    /// How many more levels may be opened.
    room: usize,
    /// The nearest field around, for messages.
    field: &'static str,
    /// Whether this is all that a `Some` holds.
    in_some: bool,
}

impl<T> Faithful<T> {
    pub(super) fn new(inner: T, room: usize) -> Self {
        Place { room, field: "", in_some: false }.of(inner)
    }
}

impl Place {
    fn of<T>(self, inner: T) -> Faithful<T> {
        Faithful { inner, place: self }
    }

    fn deeper<E: ser::Error>(self, levels: usize) -> Result<Self, E> {
        let room = self.room.checked_sub(levels);
        let room =
            room.ok_or_else(|| E::custom(format!("`{}` is nested too deeply", self.field)))?;
        Ok(Self { room, in_some: false, ..self })
    }
}

impl<T: Serialize> Serialize for Faithful<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.inner.serialize(self.place.of(serializer))
    }
}

type Name = &'static str;

macro_rules! plain {
    ($($method:ident($($name:ident: $ty:ty),*))*) => {$(
        fn $method(self, $($name: $ty),*) -> Result<S::Ok, S::Error> {
            self.inner.$method($($name),*)
        }
    )*};
}

macro_rules! compound {
    ($($method:ident($($name:ident: $ty:ty),*) -> $kind:ident, $levels:literal;)*) => {$(
        type $kind = Faithful<S::$kind>;

        fn $method(self, $($name: $ty),*) -> Result<Self::$kind, S::Error> {
            Ok(self.place.deeper($levels)?.of(self.inner.$method($($name),*)?))
        }
    )*};
}

impl<S: Serializer> Serializer for Faithful<S> {
    type Ok = S::Ok;
    type Error = S::Error;

    fn serialize_some<T: Serialize + ?Sized>(self, value: &T) -> Result<S::Ok, S::Error> {
        self.inner.serialize_some(&Place { in_some: true, ..self.place }.of(value))
    }

    fn serialize_none(self) -> Result<S::Ok, S::Error> {
        if self.place.in_some {
            return Err(S::Error::custom(format!(
                "`{}` holds `Some(None)`, which would come back as `None`; use an enum there",
                self.place.field
            )));
        }
        self.inner.serialize_none()
    }

    fn serialize_unit(self) -> Result<S::Ok, S::Error> {
        if self.place.in_some {
            ciborium::tag::Required::<(), NO_MEANING>(()).serialize(self.inner)
        } else {
            self.inner.serialize_unit()
        }
    }

    fn serialize_unit_struct(self, _: Name) -> Result<S::Ok, S::Error> {
        self.serialize_unit()
    }

    fn serialize_newtype_struct<T: Serialize + ?Sized>(
        self,
        name: Name,
        value: &T,
    ) -> Result<S::Ok, S::Error> {
        self.inner.serialize_newtype_struct(name, &self.place.of(value))
    }

    fn serialize_newtype_variant<T: Serialize + ?Sized>(
        self,
        name: Name,
        index: u32,
        variant: Name,
        value: &T,
    ) -> Result<S::Ok, S::Error> {
        self.inner.serialize_newtype_variant(name, index, variant, &self.place.deeper(1)?.of(value))
    }

    fn is_human_readable(&self) -> bool {
        self.inner.is_human_readable()
    }

    plain! {
        serialize_bool(v: bool) serialize_char(v: char) serialize_str(v: &str)
        serialize_i8(v: i8) serialize_i16(v: i16) serialize_i32(v: i32) serialize_i64(v: i64)
        serialize_u8(v: u8) serialize_u16(v: u16) serialize_u32(v: u32) serialize_u64(v: u64)
        serialize_i128(v: i128) serialize_u128(v: u128) serialize_f32(v: f32) serialize_f64(v: f64)
        serialize_bytes(v: &[u8]) serialize_unit_variant(name: Name, index: u32, variant: Name)
    }

    compound! {
        serialize_seq(len: Option<usize>) -> SerializeSeq, 1;
        serialize_map(len: Option<usize>) -> SerializeMap, 1;
        serialize_tuple(len: usize) -> SerializeTuple, 1;
        serialize_struct(name: Name, len: usize) -> SerializeStruct, 1;
        serialize_tuple_struct(name: Name, len: usize) -> SerializeTupleStruct, 1;
        serialize_tuple_variant(name: Name, index: u32, variant: Name, len: usize)
            -> SerializeTupleVariant, 2;
        serialize_struct_variant(name: Name, index: u32, variant: Name, len: usize)
            -> SerializeStructVariant, 2;
    }
}

macro_rules! contents {
    ($($kind:ident { $($method:ident($($field:ident)?))* })*) => {$(
        impl<S: ser::$kind> ser::$kind for Faithful<S> {
            type Ok = S::Ok;
            type Error = S::Error;

            // One copy serves all the fields of a type.
            $(#[inline(never)]
            fn $method<T: Serialize + ?Sized>(
                &mut self,
                $($field: Name,)?
                value: &T,
            ) -> Result<(), S::Error> {
                $(self.place.field = $field;)?
                self.inner.$method($($field,)? &self.place.of(value))
            })*

            fn end(self) -> Result<S::Ok, S::Error> {
                self.inner.end()
            }
        }
    )*};
}

contents! {
    SerializeSeq { serialize_element() }
    SerializeMap { serialize_key() serialize_value() }
    SerializeTuple { serialize_element() }
    SerializeStruct { serialize_field(field) }
    SerializeTupleStruct { serialize_field() }
    SerializeTupleVariant { serialize_field() }
    SerializeStructVariant { serialize_field(field) }
}
