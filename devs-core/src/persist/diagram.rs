//! What a phase diagram adds to its model's fields: data and timers.

use serde::de::Error;
use serde::ser::SerializeSeq;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::atomic::diagram::PhaseData;
use crate::room::stored::collect;
use crate::{SimTime, Timer, Timers};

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
            due.is_valid() && !timers.is_running(&item) && timers.set(item, due)
        })
    }
}
