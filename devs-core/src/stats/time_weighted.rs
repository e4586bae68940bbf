//! The mean over time of a level that changes in steps.

use core::fmt;
use core::marker::PhantomData;

use super::collector::LevelMark;
use super::stored::serialize_collector;
use super::{Collector, Milestone, Notice, Sample, figure, seconds_between};
use crate::{Fields, SimTime, Time, ToValue, Value};

/// A level that changes in steps, such as a queue's length, and its mean over time.
///
/// In a model it covers the whole run after any warm-up, even if it is made part-way. Elsewhere it
/// starts at time zero, and its figures reach to the latest [`Self::set`].
///
/// ```
/// use devs_core::{stats::TimeWeighted, time};
///
/// let mut length = TimeWeighted::new(0);
/// length.set(time!(1s), 4);
/// length.set(time!(4s), 0);
/// assert_eq!(length.mean(), 3.0);
/// ```
#[derive(Clone, Copy, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Deserialize))]
pub struct TimeWeighted<T = Time> {
    level: f64,
    /// The integral of the level over `from..to`. Both are infinite until it learns of any time.
    area: f64,
    from: T,
    to: T,
    min: f64,
    max: f64,
    /// The level before `from`, for as long as it has not been told when that began.
    #[cfg_attr(feature = "serde", serde(default))]
    earlier: Option<f64>,
    #[cfg_attr(feature = "serde", serde(skip))]
    mark: LevelMark,
}

serialize_collector!([T: serde_core::Serialize] TimeWeighted<T> as "TimeWeighted" {
    level, area, from, to, min, max; earlier
} |any| {
    let TimeWeighted { level, area, min, max, earlier, .. } = *any;
    let [from, to] = [&any.from, &any.to].map(crate::value::tree::seconds);
    TimeWeighted { level, area, from, to, min, max, earlier, mark: PhantomData }
});

impl<T: SimTime> TimeWeighted<T> {
    /// Starts at `level`.
    #[must_use]
    pub fn new(level: impl Sample) -> Self {
        let level = level.to_f64();
        Self { earlier: Some(level), ..Self::starting(T::INFINITY, level) }
    }

    fn starting(now: T, level: f64) -> Self {
        let (min, max) = (f64::INFINITY, f64::NEG_INFINITY);
        Self { level, area: 0.0, from: now, to: now, min, max, earlier: None, mark: PhantomData }
    }

    /// Changes the level at `now`. A time before the latest change counts as that of the change.
    #[inline]
    pub fn set(&mut self, now: T, level: impl Sample) {
        if now > self.to {
            self.add(self.level, self.to, now);
            self.to = now;
        } else if now < self.to && self.to == T::INFINITY {
            (self.from, self.to) = (now, now);
        }
        self.level = level.to_f64();
    }

    #[inline]
    fn add(&mut self, level: f64, from: T, to: T) {
        self.area += level * seconds_between(from, to);
        self.min = if level < self.min { level } else { self.min };
        self.max = if level > self.max { level } else { self.max };
    }

    /// The same, with its first level counted from `start` unless it has been told better.
    fn since(mut self, start: T) -> Self {
        match self.earlier.take() {
            Some(_) if self.to == T::INFINITY => (self.from, self.to) = (start, start),
            Some(level) if start < self.from => {
                self.add(level, start, self.from);
                self.from = start;
            }
            _ => {}
        }
        self
    }

    /// The present level.
    #[must_use]
    pub const fn level(&self) -> f64 {
        self.level
    }

    /// The mean level; NaN if no time has passed.
    #[must_use]
    pub fn mean(&self) -> f64 {
        let Self { area, from, to, .. } = self.since(T::ZERO);
        area / seconds_between(from, to)
    }

    /// The lowest level that lasted for any time; NaN if no time has passed.
    #[must_use]
    pub fn min(&self) -> f64 {
        let Self { min, from, to, .. } = self.since(T::ZERO);
        if to > from { min } else { f64::NAN }
    }

    /// The highest level that lasted for any time; NaN if no time has passed.
    #[must_use]
    pub fn max(&self) -> f64 {
        let Self { max, from, to, .. } = self.since(T::ZERO);
        if to > from { max } else { f64::NAN }
    }
}

/// Starts at level 0.
impl<T: SimTime> Default for TimeWeighted<T> {
    fn default() -> Self {
        Self::new(0.0)
    }
}

impl<T: SimTime> Collector<T> for TimeWeighted<T> {
    const __ONLY_LEVELS: bool = true;
    crate::__collector_methods!(T);

    fn __notify(&mut self, notice: &mut Notice<T>) {
        match notice.milestone {
            Milestone::Start { .. } | Milestone::Warm => {
                *self = Self::starting(notice.now, self.level);
            }
            Milestone::Closing { from } => *self = self.since(from),
            Milestone::End => {}
        }
        self.set(notice.now, self.level);
    }
}

impl<T: fmt::Debug> fmt::Debug for TimeWeighted<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { level, area, from, to, min, max, .. } = self;
        let mut record = f.debug_struct("TimeWeighted");
        record.field("level", level).field("area", area).field("from", from).field("to", to);
        record.field("min", min).field("max", max).finish()
    }
}

impl<T: SimTime> Fields for TimeWeighted<T> {
    fn for_each_field(&self, visit: &mut dyn FnMut(&str, Value<'_>)) {
        visit("level", figure(self.level));
        visit("mean", figure(self.mean()));
        visit("min", figure(self.min()));
        visit("max", figure(self.max()));
    }
}

impl<T: SimTime> ToValue for TimeWeighted<T> {
    fn to_value(&self) -> Value<'_> {
        Value::Record(self)
    }
}
