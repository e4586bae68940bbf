//! Model time: the exact [`Time`], and the trait that lets a model use another type.

mod arithmetic;
mod exact;
#[cfg(any(feature = "serde", feature = "shapes"))]
mod stored;
mod text;

use core::fmt::{Debug, Display};

pub use exact::Time;
pub use text::ParseTimeError;

use crate::Value;

/// A type that counts model time: [`Time`], `f64`, or one of your own.
///
/// One type serves for both instants and durations.
pub trait SimTime: Copy + PartialOrd + Debug + Display + Send + Sync + 'static {
    /// No time at all, and the default start of a run.
    const ZERO: Self;
    /// Later than every event.
    const INFINITY: Self;

    /// Adds a finite `delay` to a finite instant, or gives `None` if the sum is not finite.
    fn checked_add(self, delay: Self) -> Option<Self>;

    /// The time from the finite instant `earlier` to `self`; infinite if `self` is.
    #[must_use]
    fn since(self, earlier: Self) -> Self;

    /// Converts a literal such as `1.5ms`.
    fn from_time(time: Time) -> Self;

    /// This time in seconds.
    fn as_secs_f64(self) -> f64;

    /// Reads a time that a user typed.
    ///
    /// # Errors
    /// If `text` is no time.
    fn parse(text: &str) -> Result<Self, ParseTimeError> {
        text.parse().map(Self::from_time)
    }

    /// This time as traces and reports show it.
    fn as_value(self) -> Value<'static> {
        Value::Float(self.as_secs_f64())
    }

    /// Whether this is the result of arithmetic that left the type's range.
    fn is_overflow(self) -> bool {
        false
    }

    /// The sum, if one cheap test shows that `delay` is not negative and that the sum is finite.
    #[doc(hidden)]
    #[inline(always)]
    fn __quick_add(self, delay: Self) -> Option<Self> {
        if Self::ZERO <= delay && delay < Self::INFINITY { self.checked_add(delay) } else { None }
    }

    /// Whether time stands still between this instant and the `next`, in a run from `start`.
    #[doc(hidden)]
    #[inline]
    #[allow(unused_variables)]
    fn __barely_before(self, next: Self, start: Self) -> bool {
        self == next
    }

    /// Whether something can happen at this time: it is valid and finite.
    #[doc(hidden)]
    #[inline]
    fn __is_instant(self) -> bool {
        self.is_valid() && self.as_secs_f64().is_finite()
    }

    /// Whether this is a number at all: neither NaN nor an overflow.
    fn is_valid(self) -> bool {
        self.partial_cmp(&self).is_some()
    }
}

impl SimTime for f64 {
    const ZERO: Self = 0.0;
    const INFINITY: Self = f64::INFINITY;

    #[inline]
    fn checked_add(self, delay: Self) -> Option<Self> {
        Some(self + delay).filter(|sum| *sum < f64::INFINITY)
    }

    #[inline]
    fn since(self, earlier: Self) -> Self {
        self - earlier
    }

    #[inline]
    fn from_time(time: Time) -> Self {
        time.as_secs_f64()
    }

    #[inline]
    fn as_secs_f64(self) -> f64 {
        self
    }

    /// Delays that shrink towards zero can end up as a few rounding errors each, for ever. This is up
    /// to a thousand of those.
    #[inline]
    fn __barely_before(self, next: Self, start: Self) -> bool {
        (0.0..=(self - start) * (512.0 * Self::EPSILON)).contains(&(next - self))
    }

    fn parse(text: &str) -> Result<Self, ParseTimeError> {
        let text = text.trim();
        match text.strip_suffix('s').unwrap_or(text).trim_end().parse::<f64>() {
            Ok(seconds) if seconds.is_finite() => Ok(seconds),
            _ => text.parse().map(Self::from_time),
        }
    }
}

/// The earlier of two valid times.
#[inline(always)]
pub(crate) fn earlier<T: SimTime>(a: T, b: T) -> T {
    if b < a { b } else { a }
}

/// The later of them.
#[inline]
pub(crate) fn later<T: SimTime>(a: T, b: T) -> T {
    if b > a { b } else { a }
}
