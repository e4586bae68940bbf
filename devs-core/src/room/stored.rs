//! The collections that have room in place, each stored as the list of its items.

use core::fmt;
use core::marker::PhantomData;

use serde_core::de::{Error, SeqAccess, Visitor};
use serde_core::ser::SerializeSeq;
use serde_core::{Deserialize, Deserializer, Serialize, Serializer};

use super::{List, Sorted};

/// Reads a list into a collection. `add` returns whether the item was fit for it, and found room.
pub(crate) fn collect<'de, D: Deserializer<'de>, C: Default, I: Deserialize<'de>>(
    deserializer: D,
    add: fn(&mut C, I) -> bool,
) -> Result<C, D::Error> {
    struct Items<C, I>(fn(&mut C, I) -> bool, PhantomData<C>);

    impl<'de, C: Default, I: Deserialize<'de>> Visitor<'de> for Items<C, I> {
        type Value = C;

        fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            f.write_str("a list of valid items that the model has room for")
        }

        fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> Result<C, A::Error> {
            let (mut collection, mut count) = (C::default(), 0);
            while let Some(item) = list.next_element()? {
                count += 1;
                if !self.0(&mut collection, item) {
                    return Err(Error::invalid_length(count, &self));
                }
            }
            Ok(collection)
        }
    }
    deserializer.deserialize_seq(Items(add, PhantomData))
}

impl<T: Serialize, const N: usize> Serialize for List<T, N> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        (**self).serialize(serializer)
    }
}

impl<'de, T: Deserialize<'de>, const N: usize> Deserialize<'de> for List<T, N> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        collect(deserializer, |list: &mut Self, item| list.push(item, true).is_ok())
    }
}

impl<K: Serialize, V: Serialize, const N: usize> Serialize for Sorted<K, V, N> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut list = serializer.serialize_seq(Some(self.len()))?;
        self.iter().try_for_each(|item| list.serialize_element(&item))?;
        list.end()
    }
}

impl<'de, K: Ord + Deserialize<'de>, V: Deserialize<'de>, const N: usize> Deserialize<'de>
    for Sorted<K, V, N>
{
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        collect(deserializer, |map: &mut Self, (key, value)| {
            matches!(map.insert(key, value), Ok(None))
        })
    }
}
