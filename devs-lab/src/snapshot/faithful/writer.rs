//! Writes a run as CBOR, in such a way that it comes back the same.
//!
//! CBOR has one `null`, and `Some(x)` is written as `x`. So `Some(())` and `Some(Token)` would come
//! back as `None`, and a server would lose its job without a word. Here their `null` gets a tag,
//! which the reader takes for `Some`. What cannot be read back is refused while it is written.

use serde::ser::{self, Error as _, Serialize, Serializer};

use super::Error;
use super::cbor::{self, ARRAY, BREAK, BYTES, MAP, MAX_NESTING, NO_MEANING, NULL, TAG, TEXT};

type Name = &'static str;
type Done = Result<(), Error>;

pub(crate) struct Writer<'a> {
    bytes: &'a mut Vec<u8>,
    /// The lists and maps that are open, outermost first.
    levels: Vec<Level>,
    /// Where the contents of the last `Some` start.
    some_at: Option<usize>,
}

struct Level {
    has_length: bool,
    /// The field that is being written, if this is a struct.
    field: Option<Name>,
}

impl<'a> Writer<'a> {
    pub fn new(bytes: &'a mut Vec<u8>) -> Self {
        Self { bytes, levels: Vec::new(), some_at: None }
    }

    fn refuse(&self, fault: &str) -> Error {
        let field = self.levels.iter().rev().find_map(|level| level.field).unwrap_or_default();
        Error::custom(format_args!("`{field}` {fault}"))
    }

    fn is_in_some(&self) -> bool {
        self.some_at == Some(self.bytes.len())
    }

    fn open(&mut self, kind: u8, length: Option<usize>) -> Result<&mut Self, Error> {
        if self.levels.len() == MAX_NESTING {
            return Err(self.refuse("is nested too deeply"));
        }
        cbor::write_head(self.bytes, kind, length.map(|length| length as u64));
        self.levels.push(Level { has_length: length.is_some(), field: None });
        Ok(self)
    }

    /// A variant with contents is a map from its name to them.
    fn open_variant(&mut self, variant: Name) -> Result<&mut Self, Error> {
        self.open(MAP, Some(1))?.string(TEXT, variant.as_bytes());
        Ok(self)
    }

    fn close(&mut self, levels: usize) -> Done {
        for _ in 0..levels {
            self.bytes.extend(self.levels.pop().filter(|it| !it.has_length).map(|_| BREAK));
        }
        Ok(())
    }

    fn field(&mut self, name: Name) {
        self.levels.last_mut().into_iter().for_each(|level| level.field = Some(name));
        self.string(TEXT, name.as_bytes());
    }

    fn string(&mut self, kind: u8, contents: &[u8]) {
        cbor::write_head(self.bytes, kind, Some(contents.len() as u64));
        self.bytes.extend_from_slice(contents);
    }
}

macro_rules! scalars {
    ($($method:ident($ty:ty))*) => {$(
        fn $method(self, value: $ty) -> Done {
            ciborium::into_writer(&value, &mut *self.bytes).map_err(Error::custom)
        }
    )*};
}

impl Serializer for &mut Writer<'_> {
    type Ok = ();
    type Error = Error;
    type SerializeSeq = Self;
    type SerializeMap = Self;
    type SerializeTuple = Self;
    type SerializeStruct = Self;
    type SerializeTupleStruct = Self;
    type SerializeTupleVariant = Self;
    type SerializeStructVariant = Self;

    scalars! {
        serialize_bool(bool) serialize_char(char) serialize_f32(f32) serialize_f64(f64)
        serialize_i8(i8) serialize_i16(i16) serialize_i32(i32) serialize_i64(i64) serialize_i128(i128)
        serialize_u8(u8) serialize_u16(u16) serialize_u32(u32) serialize_u64(u64) serialize_u128(u128)
        serialize_str(&str)
    }

    fn serialize_bytes(self, value: &[u8]) -> Done {
        self.string(BYTES, value);
        Ok(())
    }

    fn serialize_some<T: Serialize + ?Sized>(self, value: &T) -> Done {
        self.some_at = Some(self.bytes.len());
        value.serialize(self)
    }

    fn serialize_none(self) -> Done {
        if self.is_in_some() {
            let fault = "holds `Some(None)`, which would come back as `None`; use an enum there";
            return Err(self.refuse(fault));
        }
        self.serialize_unit()
    }

    fn serialize_unit(self) -> Done {
        if self.is_in_some() {
            cbor::write_head(self.bytes, TAG, Some(NO_MEANING));
        }
        self.bytes.push(NULL);
        Ok(())
    }

    fn serialize_unit_struct(self, _: Name) -> Done {
        self.serialize_unit()
    }

    fn serialize_unit_variant(self, _: Name, _: u32, variant: Name) -> Done {
        self.serialize_str(variant)
    }

    fn serialize_newtype_struct<T: Serialize + ?Sized>(self, _: Name, value: &T) -> Done {
        value.serialize(self)
    }

    fn serialize_newtype_variant<T: Serialize + ?Sized>(
        self,
        _: Name,
        _: u32,
        variant: Name,
        value: &T,
    ) -> Done {
        value.serialize(self.open_variant(variant)?)?;
        self.close(1)
    }

    fn serialize_seq(self, length: Option<usize>) -> Result<Self, Error> {
        self.open(ARRAY, length)
    }

    fn serialize_map(self, length: Option<usize>) -> Result<Self, Error> {
        self.open(MAP, length)
    }

    fn serialize_tuple(self, length: usize) -> Result<Self, Error> {
        self.open(ARRAY, Some(length))
    }

    fn serialize_struct(self, _: Name, length: usize) -> Result<Self, Error> {
        self.open(MAP, Some(length))
    }

    fn serialize_tuple_struct(self, _: Name, length: usize) -> Result<Self, Error> {
        self.open(ARRAY, Some(length))
    }

    fn serialize_tuple_variant(self, _: Name, _: u32, name: Name, n: usize) -> Result<Self, Error> {
        self.open_variant(name)?.open(ARRAY, Some(n))
    }

    fn serialize_struct_variant(
        self,
        _: Name,
        _: u32,
        name: Name,
        n: usize,
    ) -> Result<Self, Error> {
        self.open_variant(name)?.open(MAP, Some(n))
    }

    fn is_human_readable(&self) -> bool {
        false
    }
}

macro_rules! contents {
    ($($kind:ident, $levels:literal { $($method:ident($($field:ident)?))* })*) => {$(
        impl ser::$kind for &mut Writer<'_> {
            type Ok = ();
            type Error = Error;

            $(fn $method<T: Serialize + ?Sized>(&mut self, $($field: Name,)? value: &T) -> Done {
                $(self.field($field);)?
                value.serialize(&mut **self)
            })*

            fn end(self) -> Done {
                self.close($levels)
            }
        }
    )*};
}

contents! {
    SerializeSeq, 1 { serialize_element() }
    SerializeMap, 1 { serialize_key() serialize_value() }
    SerializeTuple, 1 { serialize_element() }
    SerializeStruct, 1 { serialize_field(field) }
    SerializeTupleStruct, 1 { serialize_field() }
    SerializeTupleVariant, 2 { serialize_field() }
    SerializeStructVariant, 2 { serialize_field(field) }
}
