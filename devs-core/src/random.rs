//! Random streams that depend only on the seed, the replication and a model's path.

use core::convert::Infallible;

#[cfg(feature = "verify")]
use once_cell::race::OnceRef;
use rand_core::{Rng, SeedableRng, TryRng};
use rand_xoshiro::{SplitMix64, Xoshiro256PlusPlus};

/// A model's own random numbers. Mark a field of this type `#[random]`.
///
/// It is a `rand` generator (xoshiro256++), so `rand` and `rand_distr` work with it as they are.
/// Its draws depend only on the run's seed, the replication number and the model's path below the
/// top model, and stay the same from release to release.
///
/// [`Self::chance`] and [`Self::pick`] are *choices*: a simulation draws them, and a search of every
/// run tries each outcome. Guards can make them too.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Stream(pub(crate) Xoshiro256PlusPlus);

impl Stream {
    /// True with this probability. It draws as `rand`'s `random_bool` does.
    ///
    /// # Panics
    /// If `probability` is not from 0 to 1.
    #[inline]
    #[track_caller]
    pub fn chance(&mut self, probability: f64) -> bool {
        const WORDS: f64 = 2.0 * (1_u64 << 63) as f64;
        assert!((0.0..=1.0).contains(&probability), "a `chance` must be from 0 to 1");
        if probability == 1.0 {
            return true;
        }
        match dictated(1 + u64::from(probability > 0.0)) {
            Some(outcome) => outcome == 1,
            None => self.next_u64() < (probability * WORDS) as u64,
        }
    }

    /// One of `options`, with equal chances: `pick(1..=6)`, or `pick([Left, Right])`.
    ///
    /// # Panics
    /// If there are none, or more than a `usize` can count.
    #[inline]
    #[track_caller]
    pub fn pick<I: IntoIterator<IntoIter: Clone>>(&mut self, options: I) -> I::Item {
        let mut options = options.into_iter();
        let count = match options.size_hint() {
            (least, Some(most)) if least == most => least as u64,
            (usize::MAX, _) => panic!("`pick` has too many options to count"),
            _ => options.clone().count() as u64,
        };
        // In 64 bits, so that every target draws the same.
        let drawn = || ((u128::from(self.next_u64()) * u128::from(count)) >> 64) as u64;
        let position = dictated(count).unwrap_or_else(drawn);
        options.nth(position as usize).expect("`pick` needs at least one option")
    }
}

/// Tells which of so many options to take, on a thread that is in a search. It is set by the first
/// search, since only `std` can tell threads apart.
#[cfg(feature = "verify")]
pub static CHOOSER: OnceRef<'static, fn(u64) -> Option<u64>> = OnceRef::new();

/// Which of so many `options` a search wants, if this thread is in one.
#[inline]
#[cfg_attr(not(feature = "verify"), expect(unused_variables))]
pub(crate) fn dictated(options: u64) -> Option<u64> {
    #[cfg(feature = "verify")]
    if let Some(choose) = CHOOSER.get() {
        return choose(options);
    }
    None
}

#[inline]
pub(crate) fn is_searching() -> bool {
    dictated(1).is_some()
}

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
    /// That of every model in a search.
    pub(crate) const SEARCHED: Self = Self(0);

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

    /// The stream of a model. In a search they all start alike, so that a raw draw shows.
    pub(crate) fn model_stream(self) -> Stream {
        if is_searching() { Self::SEARCHED.stream() } else { self.stream() }
    }

    pub(crate) fn stream(self) -> Stream {
        Stream(Xoshiro256PlusPlus::seed_from_u64(self.0))
    }
}
