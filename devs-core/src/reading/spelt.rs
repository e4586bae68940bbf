//! Types of this crate that people spell in one way, `1.5min`, and that serde stores in another.

use alloc::string::ToString;
use alloc::vec::Vec;
use core::any::type_name;
use core::fmt::{self, Display};
use core::str::FromStr;

use serde_core::de::{Deserializer, Error, SeqAccess, Unexpected, Visitor};

use super::Fault;
use crate::Time;

/// The name under which such a type asks for its text, with every digit.
pub(super) const SPELT: &str = "$spelt";

/// Whether `D` reads what a user wrote. The type of its errors tells that even where serde reads
/// from a copy of its own, as for a tagged enum, so `3` is never taken for nanoseconds there.
pub(crate) fn is_spelt<'de, D: Deserializer<'de>>() -> bool {
    type_name::<D::Error>() == type_name::<Fault>()
}

pub(crate) fn read_spelt<'de, T: FromStr<Err: Display>, D: Deserializer<'de>>(
    deserializer: D,
    from_times: Option<FromTimes<T>>,
) -> Result<T, D::Error> {
    deserializer.deserialize_newtype_struct(SPELT, Spelling(from_times))
}

/// Makes a type from a list of times, or says why not.
type FromTimes<T> = fn(Vec<Time>) -> Result<T, &'static str>;

struct Spelling<T>(Option<FromTimes<T>>);

impl<'de, T: FromStr<Err: Display>> Visitor<'de> for Spelling<T> {
    type Value = T;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a text or a number")
    }

    fn visit_newtype_struct<D: Deserializer<'de>>(self, copy: D) -> Result<T, D::Error> {
        copy.deserialize_any(self)
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> Result<T, A::Error> {
        let from_times = self.0.ok_or_else(|| Error::invalid_type(Unexpected::Seq, &self))?;
        let times = core::iter::from_fn(|| list.next_element().transpose());
        from_times(times.collect::<Result<_, _>>()?).map_err(Error::custom)
    }

    fn visit_str<E: Error>(self, text: &str) -> Result<T, E> {
        text.parse().map_err(E::custom)
    }

    fn visit_u64<E: Error>(self, number: u64) -> Result<T, E> {
        self.visit_str(&number.to_string())
    }

    fn visit_i64<E: Error>(self, number: i64) -> Result<T, E> {
        self.visit_str(&number.to_string())
    }

    fn visit_f64<E: Error>(self, number: f64) -> Result<T, E> {
        self.visit_str(&number.to_string())
    }
}
