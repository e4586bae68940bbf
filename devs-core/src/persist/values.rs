//! The values that models keep in their fields.

use rand_core::SeedableRng;
use rand_xoshiro::Xoshiro256PlusPlus;
use serde::de::Error as _;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::Stream;

/// The generator's four 64-bit words.
impl Serialize for Stream {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let bytes = self.0.state();
        let words: [u64; 4] = core::array::from_fn(|i| u64::from_le_bytes(bytes.as_chunks().0[i]));
        words.serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Stream {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let words = <[u64; 4]>::deserialize(deserializer)?;
        if words == [0; 4] {
            return Err(D::Error::custom("the state of a random stream cannot be all zeros"));
        }
        let mut bytes = [0; 32];
        bytes.copy_from_slice(words.map(u64::to_le_bytes).as_flattened());
        Ok(Self(Xoshiro256PlusPlus::from_seed(bytes)))
    }
}
