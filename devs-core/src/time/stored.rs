//! [`Time`] for serde.

use serde_core::{Deserialize, Deserializer, Serialize, Serializer};

use super::Time;

/// A count of nanoseconds; `i64::MAX` is infinity.
impl Serialize for Time {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        #[cfg(feature = "shapes")]
        if crate::value::tree::is_for_show::<S>() {
            return crate::value::tree::View(crate::Value::Time(*self)).serialize(serializer);
        }
        self.0.serialize(serializer)
    }
}

/// A count of nanoseconds. But inside a parameter or an input that is read from text, it is spelt
/// as `FromStr` reads it.
impl<'de> Deserialize<'de> for Time {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        #[cfg(feature = "shapes")]
        if crate::reading::is_spelt::<D>() {
            return crate::reading::read_spelt(deserializer, None);
        }
        i64::deserialize(deserializer).map(Self)
    }
}
