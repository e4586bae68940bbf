//! Lists that are parameters or statistics of blocks.

use core::fmt;
use core::ops::Deref;

use crate::room::List;
use crate::{Items, SimTime, Time, ToValue, Value};

/// A list that needs no allocator for up to `ROOM` rows, and with the feature `alloc` can have any
/// number. It dereferences to a slice.
///
/// Make one from an array, as in `[(8h, 2), (16h, 0)].into()`, or from a `Vec`.
#[derive(Clone, PartialEq, Eq)]
pub struct Table<T, const ROOM: usize = 24>(pub(super) List<T, ROOM>);

impl<T, const ROOM: usize> Table<T, ROOM> {
    fn of(rows: impl IntoIterator<Item = T>) -> Self {
        let mut list = List::default();
        rows.into_iter().for_each(|row| list.push(row, true).expect("there is memory for a table"));
        Self(list)
    }
}

impl<T, const ROOM: usize, const N: usize> From<[T; N]> for Table<T, ROOM> {
    fn from(rows: [T; N]) -> Self {
        const {
            assert!(
                N <= ROOM || cfg!(feature = "alloc"),
                "so long a table needs the feature `alloc`"
            )
        };
        Self::of(rows)
    }
}

#[cfg(feature = "alloc")]
impl<T, const ROOM: usize> From<alloc::vec::Vec<T>> for Table<T, ROOM> {
    fn from(rows: alloc::vec::Vec<T>) -> Self {
        Self::of(rows)
    }
}

impl<T, const ROOM: usize> Default for Table<T, ROOM> {
    fn default() -> Self {
        Self(List::default())
    }
}

impl<T, const ROOM: usize> Deref for Table<T, ROOM> {
    type Target = [T];

    #[inline]
    fn deref(&self) -> &[T] {
        &self.0
    }
}

impl<T: fmt::Debug, const ROOM: usize> fmt::Debug for Table<T, ROOM> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl<T: ToValue, const ROOM: usize> Items for Table<T, ROOM> {
    fn for_each_item(&self, visit: &mut dyn FnMut(Value<'_>)) {
        self.iter().for_each(|row| visit(row.to_value()));
    }
}

impl<T: ToValue, const ROOM: usize> ToValue for Table<T, ROOM> {
    fn to_value(&self) -> Value<'_> {
        Value::List(self)
    }
}

#[cfg(any(feature = "serde", feature = "shapes"))]
mod stored {
    use serde_core::{Deserialize, Deserializer, Serialize, Serializer};

    use super::{List, Table};

    impl<T: Serialize, const ROOM: usize> Serialize for Table<T, ROOM> {
        fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
            self.0.serialize(serializer)
        }
    }

    impl<'de, T: Deserialize<'de>, const ROOM: usize> Deserialize<'de> for Table<T, ROOM> {
        fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
            List::deserialize(deserializer).map(Self)
        }
    }
}

/// Whether these are the stretches of a timetable. An error quotes the check, and so this name.
pub(super) fn each_lasts_a_while_and_only_the_last_forever<V>(rows: &[(Time, V)]) -> bool {
    let ends = |(length, _): &(Time, V)| length.is_finite();
    rows.iter().all(|(length, _)| *length > Time::ZERO)
        && rows.iter().rev().skip(1).all(ends)
        && !rows.iter().filter(|row| ends(row)).map(|row| row.0).sum::<Time>().is_overflow()
}

/// The stretch that `now` lies in, and what is left of it. A timetable starts at time 0, and repeats.
pub(super) fn stretch_at<V>(rows: &[(Time, V)], now: Time) -> (usize, Time) {
    let period: Time = rows.iter().map(|row| row.0).sum();
    let mut into = if period.is_finite() { Time(now.0.rem_euclid(period.0.max(1))) } else { now };
    for (position, (length, _)) in rows.iter().enumerate() {
        if into < *length {
            return (position, *length - into);
        }
        into -= *length;
    }
    (0, Time::INFINITY)
}
