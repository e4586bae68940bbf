//! Counts in bins of equal width, and the quantiles that follow from them.

use core::borrow::Borrow;
use core::iter::Sum;
use core::ops::Range;

use super::stored::serialize_collector;
use super::{Collector, Sample, Tally, figure};
use crate::{Fields, ToValue, Value};

/// Counts values in `BINS` bins of equal width, and estimates their quantiles.
///
/// Values outside the range are counted too, as [`Self::below`] and [`Self::above`].
///
/// ```
/// use devs_core::stats::Histogram;
///
/// let mut sizes = Histogram::<100>::new(0, 1000);
/// (0..1000).for_each(|size| sizes.record(size));
/// assert_eq!(sizes.quantile(0.9), 900.0);
/// ```
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Deserialize))]
pub struct Histogram<const BINS: usize = 100> {
    low: f64,
    high: f64,
    /// Not an array, because serde stores none of a generic length.
    counts: heapless::Vec<u64, BINS>,
    below: u64,
    above: u64,
    tally: Tally,
}

serialize_collector!([const BINS: usize] Histogram<BINS> as "Histogram" {
    low, high, counts: [..], below, above, tally
} |histogram| histogram);

impl<const BINS: usize> Histogram<BINS> {
    /// Divides `low..high` into bins. An empty or unbounded range has none, so that every value
    /// counts as below or above it.
    #[must_use]
    pub fn new(low: impl Sample, high: impl Sample) -> Self {
        const { assert!(BINS > 0, "a histogram needs at least one bin") };
        let (low, high) = (low.to_f64(), high.to_f64());
        let bins = if low < high && (high - low).is_finite() { BINS } else { 0 };
        let counts = core::iter::repeat_n(0, bins).collect();
        Self { low, high, counts, below: 0, above: 0, tally: Tally::new() }
    }

    /// Adds one value. NaN counts as above the range.
    #[inline]
    pub fn record(&mut self, value: impl Sample) {
        let value = value.to_f64();
        self.tally.record(value);
        // Rounding can carry a value just below `high` past the last bin.
        let bin = ((value - self.low) * BINS as f64 / (self.high - self.low)) as usize;
        match self.counts.get_mut(bin.min(BINS - 1)) {
            _ if value < self.low => self.below += 1,
            Some(count) if value < self.high => *count += 1,
            _ => self.above += 1,
        }
    }

    /// The value that the share `p` of all values lie below, to within the width of a bin.
    ///
    /// It is NaN if there are no values, if `p` is not from 0 to 1, or if the answer lies outside
    /// the range, where no bin can tell. The extremes, `p` of 0 and 1, are always exact.
    #[must_use]
    pub fn quantile(&self, p: f64) -> f64 {
        let (min, max) = (self.tally.min(), self.tally.max());
        if p == 0.0 {
            return min;
        } else if p == 1.0 {
            return max;
        }
        let (rank, mut before) = (p * self.tally.count() as f64, self.below as f64);
        for (bin, count) in self.bins() {
            let count = count as f64;
            if before < rank && rank <= before + count {
                let (start, end) = (bin.start.max(min), bin.end.min(max));
                return start + (end - start) * ((rank - before) / count);
            }
            before += count;
        }
        f64::NAN
    }

    /// Each bin's range and count, in order.
    pub fn bins(&self) -> impl Iterator<Item = (Range<f64>, u64)> {
        let edge = |bin: usize| self.low + (self.high - self.low) * bin as f64 / BINS as f64;
        self.counts.iter().enumerate().map(move |(bin, count)| (edge(bin)..edge(bin + 1), *count))
    }

    /// How many values were below the range.
    #[must_use]
    pub const fn below(&self) -> u64 {
        self.below
    }

    /// How many values were at the range's upper end or beyond it.
    #[must_use]
    pub const fn above(&self) -> u64 {
        self.above
    }

    /// The exact count, mean, variance and extremes of all values.
    #[must_use]
    pub const fn tally(&self) -> &Tally {
        &self.tally
    }
}

/// Pools histograms of one range. If the ranges differ, the result has the tally of all values, but
/// no bins and so no quantiles.
impl<H: Borrow<Self>, const BINS: usize> Sum<H> for Histogram<BINS> {
    fn sum<I: Iterator<Item = H>>(mut histograms: I) -> Self {
        let binless = || Self::new(f64::NEG_INFINITY, f64::NEG_INFINITY);
        let mut pooled = histograms.next().map_or_else(binless, |first| first.borrow().clone());
        for other in histograms {
            let other = other.borrow();
            pooled.tally.merge(&other.tally);
            if (pooled.low, pooled.high) == (other.low, other.high) {
                pooled.counts.iter_mut().zip(&other.counts).for_each(|(sum, count)| *sum += count);
                pooled.below += other.below;
                pooled.above += other.above;
            } else {
                pooled = Self { above: pooled.tally.count(), tally: pooled.tally, ..binless() };
            }
        }
        pooled
    }
}

impl<T, const BINS: usize> Collector<T> for Histogram<BINS> {
    fn end_warm_up(&mut self, _: T) {
        *self = Self::new(self.low, self.high);
    }
}

impl<const BINS: usize> Fields for Histogram<BINS> {
    fn for_each_field(&self, visit: &mut dyn FnMut(&str, Value<'_>)) {
        self.tally.for_each_field(visit);
        for (name, p) in [("p50", 0.5), ("p90", 0.9), ("p95", 0.95), ("p99", 0.99)] {
            visit(name, figure(self.quantile(p)));
        }
        visit("below", self.below.to_value());
        visit("above", self.above.to_value());
    }
}

impl<const BINS: usize> ToValue for Histogram<BINS> {
    fn to_value(&self) -> Value<'_> {
        Value::Record(self)
    }
}
