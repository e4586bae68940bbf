//! The count, mean, variance and extremes of a series of values.

use core::borrow::Borrow;
use core::fmt;
use core::iter::Sum;
use core::marker::PhantomData;

use super::collector::CollectorMark;
use super::stored::serialize_collector;
use super::{Collector, Sample, figure};
use crate::{Fields, ToValue, Value};

/// The count, mean, variance and extremes of the values recorded.
///
/// It uses Welford's update, so a small spread around a large mean keeps its precision.
///
/// ```
/// use devs_core::{stats::Tally, time};
///
/// let mut waits = Tally::new();
/// waits.record(time!(1s));
/// waits.record(time!(3s));
/// assert_eq!((waits.mean(), waits.variance()), (2.0, 2.0));
/// ```
#[derive(Clone, Copy, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Deserialize))]
pub struct Tally {
    count: u64,
    mean: f64,
    /// The sum of squared distances from the mean.
    squares: f64,
    min: f64,
    max: f64,
    #[cfg_attr(feature = "serde", serde(skip))]
    mark: CollectorMark,
}

serialize_collector!([] Tally as "Tally" { count, mean, squares, min, max } |tally| tally);

impl Tally {
    /// A tally of nothing.
    #[must_use]
    pub const fn new() -> Self {
        let (min, max) = (f64::INFINITY, f64::NEG_INFINITY);
        Self { count: 0, mean: 0.0, squares: 0.0, min, max, mark: PhantomData }
    }

    /// Adds one value. An infinite one makes the mean infinite; NaN, or both infinities, make it NaN.
    #[inline]
    pub fn record(&mut self, value: impl Sample) {
        let value = value.to_f64();
        self.count += 1;
        let distance = value - self.mean;
        if distance.is_finite() {
            // A signed integer converts in one instruction.
            self.mean += distance / self.count.cast_signed() as f64;
        } else {
            self.blend(value, 1);
        }
        self.squares += distance * (value - self.mean);
        self.widen(value, value);
    }

    /// Adds all the values that `other` has recorded.
    pub fn merge(&mut self, other: &Self) {
        if self.count == 0 {
            *self = *other;
        } else if other.count > 0 {
            let (own, distance) = (self.count as f64, other.mean - self.mean);
            self.count += other.count;
            let shift = distance * (other.count as f64 / self.count as f64);
            if distance.is_finite() {
                self.mean += shift;
            } else {
                self.blend(other.mean, other.count);
            }
            self.squares += other.squares + distance * shift * own;
            self.widen(other.min, other.max);
        }
    }

    /// Takes in the `mean` of the last `count` values, where the distance to it is of no use.
    #[cold]
    fn blend(&mut self, mean: f64, count: u64) {
        let share = count as f64 / self.count as f64;
        self.mean = self.mean * (1.0 - share) + mean * share;
    }

    #[inline]
    fn widen(&mut self, min: f64, max: f64) {
        self.min = if min < self.min { min } else { self.min };
        self.max = if max > self.max { max } else { self.max };
    }

    /// How many values were recorded.
    #[must_use]
    pub const fn count(&self) -> u64 {
        self.count
    }

    /// Their mean; NaN if there are none.
    #[must_use]
    pub const fn mean(&self) -> f64 {
        self.unless_empty(self.mean)
    }

    /// Their sample variance, which divides by one less than the count; NaN below two values.
    #[must_use]
    pub const fn variance(&self) -> f64 {
        if self.count < 2 { f64::NAN } else { self.squares / (self.count - 1) as f64 }
    }

    /// The square root of [`Self::variance`].
    #[must_use]
    pub fn std_dev(&self) -> f64 {
        libm::sqrt(self.variance())
    }

    /// The least; NaN if there are none.
    #[must_use]
    pub const fn min(&self) -> f64 {
        self.unless_empty(self.min)
    }

    /// The greatest; NaN if there are none.
    #[must_use]
    pub const fn max(&self) -> f64 {
        self.unless_empty(self.max)
    }

    const fn unless_empty(&self, number: f64) -> f64 {
        if self.count == 0 { f64::NAN } else { number }
    }
}

impl Default for Tally {
    fn default() -> Self {
        Self::new()
    }
}

impl fmt::Debug for Tally {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { count, mean, squares, min, max, .. } = self;
        let mut record = f.debug_struct("Tally");
        record.field("count", count).field("mean", mean).field("squares", squares);
        record.field("min", min).field("max", max).finish()
    }
}

/// Pools tallies, such as those of a group's members.
impl<T: Borrow<Self>> Sum<T> for Tally {
    fn sum<I: Iterator<Item = T>>(tallies: I) -> Self {
        let mut pooled = Self::new();
        tallies.for_each(|tally| pooled.merge(tally.borrow()));
        pooled
    }
}

impl<T> Collector<T> for Tally {
    fn end_warm_up(&mut self, _: T) {
        *self = Self::new();
    }
}

impl Fields for Tally {
    fn for_each_field(&self, visit: &mut dyn FnMut(&str, Value<'_>)) {
        visit("count", self.count.to_value());
        visit("mean", figure(self.mean()));
        visit("std_dev", figure(self.std_dev()));
        visit("min", figure(self.min()));
        visit("max", figure(self.max()));
    }
}

impl ToValue for Tally {
    fn to_value(&self) -> Value<'_> {
        Value::Record(self)
    }
}
