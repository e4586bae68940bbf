//! Random streams that depend only on the seed, the replication and a model's path.

use core::convert::Infallible;

use rand_core::{Rng, SeedableRng, TryRng};
use rand_xoshiro::{SplitMix64, Xoshiro256PlusPlus};

/// A model's own random numbers. Mark a field of this type `#[random]`.
///
/// It is a `rand` generator (xoshiro256++), so `rand` and `rand_distr` work with it as they are.
/// Its draws depend only on the run's seed, the replication number and the model's path below the
/// top model, and stay the same from release to release.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Stream(pub(crate) Xoshiro256PlusPlus);

/// For a model that has a stream for each of its parts, and makes those when they draw.
#[doc(hidden)]
impl Stream {
    #[inline]
    pub fn __word(&mut self) -> u64 {
        self.next_u64()
    }

    #[inline]
    #[must_use]
    pub fn __key(key: u64, word: u64) -> u64 {
        StreamKey(key).absorb(word).0
    }

    #[inline]
    #[must_use]
    pub fn __keyed(key: u64, word: u64) -> Self {
        StreamKey(key).absorb(word).stream()
    }
}

impl TryRng for Stream {
    type Error = Infallible;

    #[inline]
    fn try_next_u32(&mut self) -> Result<u32, Infallible> {
        self.0.try_next_u32()
    }

    #[inline]
    fn try_next_u64(&mut self) -> Result<u64, Infallible> {
        self.0.try_next_u64()
    }

    #[inline]
    fn try_fill_bytes(&mut self, bytes: &mut [u8]) -> Result<(), Infallible> {
        self.0.try_fill_bytes(bytes)
    }
}

/// A hash of the seed, the replication and a path. Users' results depend on every detail of it.
#[derive(Clone, Copy)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(crate) struct StreamKey(pub u64);

impl StreamKey {
    pub(crate) fn root(seed: u64, replication: u64) -> Self {
        Self(0).absorb(seed).absorb(replication)
    }

    #[inline]
    pub(crate) fn named(self, name: &str) -> Self {
        let with_length = self.absorb(name.len() as u64);
        name.bytes().fold(with_length, |key, byte| key.absorb(u64::from(byte)))
    }

    #[inline]
    pub(crate) fn absorb(self, word: u64) -> Self {
        Self(SplitMix64::seed_from_u64(self.0 ^ word).next_u64())
    }

    pub(crate) fn stream(self) -> Stream {
        Stream(Xoshiro256PlusPlus::seed_from_u64(self.0))
    }
}
