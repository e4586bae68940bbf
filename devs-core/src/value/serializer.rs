//! The serde format whose output is a [`Tree`].

use alloc::string::ToString;
use alloc::vec;
use alloc::vec::Vec;
use core::cell::Cell;
use core::fmt::Display;

use serde_core::ser::{self, Serialize, Serializer};

use super::tree::Tree;
use super::{ToValue, Value};
use crate::Time;
use crate::reading::MAX_NESTING;

/// The newtypes that stand for a time in nanoseconds, and for a map that is a record.
pub(super) const TIME: &str = "$time";
pub(super) const RECORD: &str = "$record";

#[derive(Debug, thiserror::Error)]
#[error("the value cannot be shown in parts")]
pub(super) struct Unshown;

impl ser::Error for Unshown {
    fn custom<T: Display>(_: T) -> Self {
        Self
    }
}

type Built = Result<Tree, Unshown>;

#[derive(Clone, Copy)]
pub(super) struct Builder<'a> {
    parts_left: &'a Cell<usize>,
    depth: usize,
    is_record: bool,
}

impl<'a> Builder<'a> {
    pub(super) fn new(parts_left: &'a Cell<usize>) -> Self {
        Self { parts_left, depth: 0, is_record: false }
    }

    fn inner(self) -> Result<Self, Unshown> {
        self.parts_left.set(self.parts_left.get().checked_sub(1).ok_or(Unshown)?);
        let inner = Self { depth: self.depth + 1, is_record: false, ..self };
        if self.depth < MAX_NESTING { Ok(inner) } else { Err(Unshown) }
    }

    fn open(self, variant: Option<&'static str>, close: Close) -> Result<Parts<'a>, Unshown> {
        Ok(Parts { builder: self, variant, close, keys: Vec::new(), values: Vec::new() })
    }
}

type Close = fn(&[Tree], Vec<Tree>) -> Tree;

fn list(_: &[Tree], items: Vec<Tree>) -> Tree {
    Tree::List(items)
}

fn tuple(_: &[Tree], items: Vec<Tree>) -> Tree {
    Tree::Tuple(items)
}

fn record(names: &[Tree], fields: Vec<Tree>) -> Tree {
    Tree::Record(names.iter().map(|name| name.to_value().to_string()).zip(fields).collect())
}

fn variant(name: &str, contents: Tree) -> Tree {
    Tree::Map(vec![(name.into(), contents)])
}

macro_rules! leaves {
    ($($method:ident: $ty:ty),* => $leaf:ident) => {$(
        fn $method(self, value: $ty) -> Built {
            Ok(Tree::Leaf(Value::$leaf(value.into())))
        }
    )*};
}

impl<'a> Serializer for Builder<'a> {
    type Ok = Tree;
    type Error = Unshown;
    type SerializeSeq = Parts<'a>;
    type SerializeTuple = Parts<'a>;
    type SerializeTupleStruct = Parts<'a>;
    type SerializeTupleVariant = Parts<'a>;
    type SerializeMap = Parts<'a>;
    type SerializeStruct = Parts<'a>;
    type SerializeStructVariant = Parts<'a>;

    leaves!(serialize_bool: bool => Bool);
    leaves!(serialize_f32: f32, serialize_f64: f64 => Float);
    leaves!(serialize_u8: u8, serialize_u16: u16, serialize_u32: u32, serialize_u64: u64 => Int);
    leaves!(serialize_i8: i8, serialize_i16: i16, serialize_i32: i32, serialize_i64: i64 => Int);
    leaves!(serialize_i128: i128 => Int);

    fn serialize_u128(self, number: u128) -> Built {
        number.try_into().map_or_else(|_| self.collect_str(&number), |it| self.serialize_i128(it))
    }

    fn serialize_char(self, character: char) -> Built {
        Ok(Tree::Text(character.into()))
    }

    fn serialize_str(self, text: &str) -> Built {
        Ok(Tree::Text(text.into()))
    }

    fn serialize_bytes(self, bytes: &[u8]) -> Built {
        self.collect_seq(bytes)
    }

    fn serialize_none(self) -> Built {
        Ok(Tree::Leaf(Value::Missing))
    }

    fn serialize_some<T: Serialize + ?Sized>(self, value: &T) -> Built {
        value.serialize(self.inner()?)
    }

    fn serialize_unit(self) -> Built {
        Ok(Tree::Leaf(Value::Signal))
    }

    fn serialize_unit_struct(self, name: &'static str) -> Built {
        Ok(Tree::Leaf(Value::Text(name)))
    }

    fn serialize_unit_variant(self, _: &str, _: u32, name: &'static str) -> Built {
        self.serialize_unit_struct(name)
    }

    fn serialize_newtype_struct<T: Serialize + ?Sized>(self, name: &str, value: &T) -> Built {
        Ok(match value.serialize(Self { is_record: name == RECORD, ..self.inner()? })? {
            Tree::Leaf(Value::Int(nanos)) if name == TIME => {
                Tree::Leaf(Value::Time(Time(nanos as i64)))
            }
            tree => tree,
        })
    }

    fn serialize_newtype_variant<T>(self, _: &str, _: u32, name: &str, value: &T) -> Built
    where
        T: Serialize + ?Sized,
    {
        Ok(variant(name, value.serialize(self.inner()?)?))
    }

    fn serialize_seq(self, _: Option<usize>) -> Result<Parts<'a>, Unshown> {
        self.open(None, list)
    }

    fn serialize_tuple(self, _: usize) -> Result<Parts<'a>, Unshown> {
        self.open(None, tuple)
    }

    fn serialize_tuple_struct(self, _: &str, _: usize) -> Result<Parts<'a>, Unshown> {
        self.open(None, tuple)
    }

    fn serialize_tuple_variant(
        self,
        _: &str,
        _: u32,
        name: &'static str,
        _: usize,
    ) -> Result<Parts<'a>, Unshown> {
        self.open(Some(name), tuple)
    }

    fn serialize_map(self, _: Option<usize>) -> Result<Parts<'a>, Unshown> {
        self.open(None, if self.is_record { record } else { Tree::map })
    }

    fn serialize_struct(self, _: &str, _: usize) -> Result<Parts<'a>, Unshown> {
        self.open(None, record)
    }

    fn serialize_struct_variant(
        self,
        _: &str,
        _: u32,
        name: &'static str,
        _: usize,
    ) -> Result<Parts<'a>, Unshown> {
        self.open(Some(name), record)
    }
}

/// A list, tuple, struct or map that is being built.
pub(super) struct Parts<'a> {
    builder: Builder<'a>,
    variant: Option<&'static str>,
    close: Close,
    keys: Vec<Tree>,
    values: Vec<Tree>,
}

impl Parts<'_> {
    fn add<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<(), Unshown> {
        value.serialize(self.builder.inner()?).map(|tree| self.values.push(tree))
    }

    fn close(self) -> Built {
        Ok(self
            .variant
            .iter()
            .fold((self.close)(&self.keys, self.values), |it, name| variant(name, it)))
    }
}

macro_rules! parts {
    ($kind:ident { $($methods:tt)* }) => {
        impl ser::$kind for Parts<'_> {
            type Ok = Tree;
            type Error = Unshown;

            $($methods)*

            fn end(self) -> Built {
                self.close()
            }
        }
    };
    (items: $($kind:ident::$method:ident),*) => {$(parts!($kind {
        fn $method<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<(), Unshown> {
            self.add(value)
        }
    });)*};
    (fields: $($kind:ident),*) => {$(parts!($kind {
        fn serialize_field<T>(&mut self, name: &'static str, value: &T) -> Result<(), Unshown>
        where
            T: Serialize + ?Sized,
        {
            self.keys.push(Tree::Leaf(Value::Text(name)));
            self.add(value)
        }

        /// A record has the same names every time.
        fn skip_field(&mut self, name: &'static str) -> Result<(), Unshown> {
            ser::$kind::serialize_field(self, name, &None::<()>)
        }
    });)*};
}
parts!(items: SerializeSeq::serialize_element, SerializeTuple::serialize_element);
parts!(items: SerializeTupleStruct::serialize_field, SerializeTupleVariant::serialize_field);
parts!(fields: SerializeStruct, SerializeStructVariant);
parts!(SerializeMap {
    fn serialize_key<T: Serialize + ?Sized>(&mut self, key: &T) -> Result<(), Unshown> {
        key.serialize(self.builder.inner()?).map(|tree| self.keys.push(tree))
    }

    fn serialize_value<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<(), Unshown> {
        self.add(value)
    }
});
