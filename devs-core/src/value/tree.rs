//! A copy of any value that has `Serialize`, in parts that tools can walk.

use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::any::type_name;
use core::cell::Cell;
use core::fmt::Debug;

use serde_core::ser::{SerializeMap, SerializeSeq};
use serde_core::{Serialize, Serializer};

use super::serializer::{Builder, RECORD, TIME, Unshown};
use super::{Fields, Items, Shaped, ToValue, Value};

pub(super) enum Tree {
    Leaf(Value<'static>),
    Text(String),
    List(Vec<Tree>),
    Tuple(Vec<Tree>),
    Record(Vec<(String, Tree)>),
    Map(Vec<(String, Tree)>),
}

impl<T: Serialize> super::sealed::Serializes for T {}

impl<T: Serialize + Debug> Shaped for T {
    fn take_apart(&self, most_parts: usize, visit: &mut dyn FnMut(Value<'_>)) {
        match self.serialize(Builder::new(&Cell::new(most_parts))) {
            Ok(tree) => visit(tree.to_value()),
            Err(Unshown) => visit(Value::Debug(self)),
        }
    }
}

impl ToValue for Tree {
    fn to_value(&self) -> Value<'_> {
        match self {
            Self::Leaf(value) => *value,
            Self::Text(text) => Value::Text(text),
            Self::List(_) | Self::Tuple(_) => Value::List(self),
            Self::Record(_) => Value::Record(self),
            Self::Map(_) => Value::Map(self),
        }
    }
}

impl Items for Tree {
    fn for_each_item(&self, visit: &mut dyn FnMut(Value<'_>)) {
        if let Self::List(items) | Self::Tuple(items) = self {
            items.iter().for_each(|item| visit(item.to_value()));
        }
    }

    fn is_tuple(&self) -> bool {
        matches!(self, Self::Tuple(_))
    }
}

impl Fields for Tree {
    fn for_each_field(&self, visit: &mut dyn FnMut(&str, Value<'_>)) {
        if let Self::Record(fields) | Self::Map(fields) = self {
            fields.iter().for_each(|(name, field)| visit(name, field.to_value()));
        }
    }
}

impl Tree {
    /// Sorts the entries, since a hash map has another order in every run.
    pub(super) fn map(keys: &[Self], values: Vec<Self>) -> Self {
        let number = |key: &Self| key.to_value().as_f64().unwrap_or(0.0);
        let keys = keys.iter().map(|key| (number(key), key.to_value().to_string()));
        let mut entries: Vec<_> = keys.zip(values).collect();
        entries.sort_by(|(a, _), (b, _)| a.0.total_cmp(&b.0).then_with(|| a.1.cmp(&b.1)));
        Self::Map(entries.into_iter().map(|((_, key), value)| (key, value)).collect())
    }
}

/// Whether `S` makes a [`Tree`]. A type of ours then gives its [`View`], and not its stored form.
pub(crate) fn is_for_show<S: Serializer>() -> bool {
    type_name::<S::Error>() == type_name::<Unshown>()
}

/// The seconds in a time of any type.
pub(crate) fn seconds(time: &impl Serialize) -> f64 {
    let tree = time.serialize(Builder::new(&Cell::new(usize::MAX)));
    tree.ok().and_then(|tree| tree.to_value().as_f64()).unwrap_or(f64::NAN)
}

/// Passes a [`Value`] through serde to a [`Tree`].
pub(crate) struct View<'a>(pub Value<'a>);

struct Entries<'a>(&'a dyn Fields);

impl Serialize for View<'_> {
    fn serialize<S: Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        match self.0 {
            Value::Missing => to.serialize_none(),
            Value::Int(number) => to.serialize_i128(number),
            Value::Float(number) => to.serialize_f64(number),
            Value::Time(time) => to.serialize_newtype_struct(TIME, &time.0),
            Value::Record(fields) => to.serialize_newtype_struct(RECORD, &Entries(fields)),
            Value::List(items) => {
                let (mut list, mut outcome) = (to.serialize_seq(None)?, Ok(()));
                items.for_each_item(&mut |item| {
                    if outcome.is_ok() {
                        outcome = list.serialize_element(&View(item));
                    }
                });
                outcome.and_then(|()| list.end())
            }
            other => to.collect_str(&other),
        }
    }
}

impl Serialize for Entries<'_> {
    fn serialize<S: Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        let (mut map, mut outcome) = (to.serialize_map(None)?, Ok(()));
        self.0.for_each_field(&mut |name, value| {
            if outcome.is_ok() {
                outcome = map.serialize_entry(name, &View(value));
            }
        });
        outcome.and_then(|()| map.end())
    }
}
