//! What a phase diagram adds to its model's fields: data, timers and replies.

use core::fmt;
use core::marker::PhantomData;

use serde::de::{Error, SeqAccess, Visitor};
use serde::ser::SerializeSeq;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::atomic::diagram::PhaseData;
use crate::room::List;
use crate::{SimTime, Timer, Timers};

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

/// The value itself, as a plain field would be stored. A field that holds none is left out.
impl<T: Serialize> Serialize for PhaseData<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match &self.0 {
            Some(value) => value.serialize(serializer),
            None => serializer.serialize_none(),
        }
    }
}

impl<'de, T: Deserialize<'de>> Deserialize<'de> for PhaseData<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        T::deserialize(deserializer).map(|value| Self(Some(value)))
    }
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

/// Nothing stands for never, since some formats have no infinity.
fn finite<T: SimTime>(due: T) -> Option<T> {
    (due < T::INFINITY).then_some(due)
}

/// The instant at which it runs out, if it is running.
impl<T: SimTime + Serialize> Serialize for Timer<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        finite(self.due).serialize(serializer)
    }
}

impl<'de, T: SimTime + Deserialize<'de>> Deserialize<'de> for Timer<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let mut timer = Self::default();
        timer.due = Option::deserialize(deserializer)?.unwrap_or(T::INFINITY);
        if timer.due.is_valid() {
            Ok(timer)
        } else {
            Err(Error::custom("a timer has no valid time"))
        }
    }
}

/// Each item and its instant, in the order that they run out.
impl<I: Serialize, T: SimTime + Serialize, const ROOM: usize> Serialize for Timers<I, T, ROOM> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut list = serializer.serialize_seq(Some(self.by_turn.len()))?;
        for (turn, item) in self.by_turn.iter() {
            list.serialize_element(&(item, finite(turn.due)))?;
        }
        list.end()
    }
}

impl<'de, I, T, const ROOM: usize> Deserialize<'de> for Timers<I, T, ROOM>
where
    I: Ord + Clone + Deserialize<'de>,
    T: SimTime + Deserialize<'de>,
{
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        collect(deserializer, |timers: &mut Self, (item, due): (I, Option<T>)| {
            let due = due.unwrap_or(T::INFINITY);
            due.is_valid() && timers.set(item, due)
        })
    }
}
