//! The default time type.

use core::time::Duration;

use super::SimTime;
use crate::Value;

pub(super) const NANOS_PER_SECOND: i64 = 1_000_000_000;

/// An exact count of nanoseconds, up to 292 years either side of zero, or [`Time::INFINITY`].
///
/// Inside the macros, write it as a literal: `60s`, `1.5ms`, `2h`. Elsewhere use
/// [`time!`](crate::time!) or a constructor.
///
/// Arithmetic never wraps or panics. A result out of range, or one with no meaning such as
/// `INFINITY - INFINITY`, is *invalid*. It stays so through further arithmetic, sorts before every
/// valid time, and stops the run with an error if it becomes a time advance.
///
/// ```
/// use devs_core::{SimTime, Time, time};
///
/// assert_eq!(time!(0.1s) * 3, time!(300ms));
/// assert_eq!("00:01:30".parse(), Ok(Time::from_secs(90)));
/// assert!(!(time!(1h) * i64::MAX).is_valid());
/// ```
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Time(pub(crate) i64);

impl Time {
    /// No time at all.
    pub const ZERO: Self = Self(0);
    /// Later than every event. As a time advance, it means "wait forever".
    pub const INFINITY: Self = Self(i64::MAX);
    /// The latest finite time.
    pub const MAX: Self = Self(i64::MAX - 1);
    pub(super) const OVERFLOW: Self = Self(i64::MIN);
    pub(super) const NAN: Self = Self(i64::MIN + 1);

    /// So many nanoseconds.
    #[must_use]
    #[inline]
    pub const fn from_nanos(nanos: i64) -> Self {
        if Self(nanos).is_finite() { Self(nanos) } else { Self::OVERFLOW }
    }

    /// So many microseconds.
    #[must_use]
    #[inline]
    pub const fn from_micros(micros: i64) -> Self {
        Self::from_nanos(micros.saturating_mul(1_000))
    }

    /// So many milliseconds.
    #[must_use]
    #[inline]
    pub const fn from_millis(millis: i64) -> Self {
        Self::from_nanos(millis.saturating_mul(1_000_000))
    }

    /// So many seconds.
    #[must_use]
    #[inline]
    pub const fn from_secs(seconds: i64) -> Self {
        Self::from_nanos(seconds.saturating_mul(NANOS_PER_SECOND))
    }

    /// So many seconds, to the nearest nanosecond.
    #[must_use]
    #[inline]
    pub fn from_secs_f64(seconds: f64) -> Self {
        if seconds == f64::INFINITY {
            Self::INFINITY
        } else {
            Self::rounded(seconds * NANOS_PER_SECOND as f64)
        }
    }

    #[inline]
    pub(super) fn rounded(nanos: f64) -> Self {
        if nanos.is_nan() {
            return Self::NAN;
        }
        // The cast saturates, and both ends of the range count as an overflow.
        let whole = nanos as i64;
        let rest = nanos - whole as f64;
        Self::from_nanos(whole.saturating_add(i64::from(rest >= 0.5) - i64::from(rest <= -0.5)))
    }

    /// The count of nanoseconds, or `None` for an infinite or invalid time.
    #[must_use]
    #[inline]
    pub const fn as_nanos(self) -> Option<i64> {
        if self.is_finite() { Some(self.0) } else { None }
    }

    /// This time in seconds. An invalid time gives NaN.
    #[must_use]
    #[inline]
    pub fn as_secs_f64(self) -> f64 {
        self.as_nanos_f64() / NANOS_PER_SECOND as f64
    }

    #[inline]
    pub(super) fn as_nanos_f64(self) -> f64 {
        match self.as_nanos() {
            Some(nanos) => nanos as f64,
            None if self == Self::INFINITY => f64::INFINITY,
            None => f64::NAN,
        }
    }

    /// Whether this is neither infinite nor invalid.
    #[must_use]
    #[inline]
    pub const fn is_finite(self) -> bool {
        Self::NAN.0 < self.0 && self.0 < Self::INFINITY.0
    }

    /// Whether both are between zero and half the range, so that their sum and difference are finite.
    #[inline(always)]
    pub(super) fn both_ordinary(self, other: Self) -> bool {
        (self.0 | other.0) >> 62 == 0
    }

    /// The result of an operation on a time that is not finite. `stays_infinite` says whether the
    /// operation keeps infinity as it is.
    #[inline]
    pub(super) fn beyond(self, stays_infinite: bool) -> Self {
        if self == Self::INFINITY && !stays_infinite { Self::NAN } else { self }
    }
}

impl SimTime for Time {
    const ZERO: Self = Self::ZERO;
    const INFINITY: Self = Self::INFINITY;

    #[inline(always)]
    fn checked_add(self, delay: Self) -> Option<Self> {
        match self.0.checked_add(delay.0) {
            Some(sum) if sum != i64::MAX => Some(Self(sum)),
            _ => None,
        }
    }

    #[inline(always)]
    fn __quick_add(self, delay: Self) -> Option<Self> {
        // One more than the sum is negative if that overflows or is infinity.
        let sum = self.0.wrapping_add(delay.0);
        if delay.0 | sum.wrapping_add(1) >= 0 { Some(Self(sum)) } else { None }
    }

    #[inline(always)]
    fn since(self, earlier: Self) -> Self {
        // No call here, so that an `elapsed` which a model does not use compiles to nothing.
        if self.is_finite() { Self::from_nanos(self.0.saturating_sub(earlier.0)) } else { self }
    }

    #[inline(always)]
    fn from_time(time: Time) -> Self {
        time
    }

    #[inline]
    fn as_secs_f64(self) -> f64 {
        self.as_secs_f64()
    }

    fn as_value(self) -> Value<'static> {
        Value::Time(self)
    }

    #[inline]
    fn __is_instant(self) -> bool {
        self.is_finite()
    }

    fn is_overflow(self) -> bool {
        self == Self::OVERFLOW
    }

    #[inline]
    fn is_valid(self) -> bool {
        self > Self::NAN
    }
}

/// A duration beyond [`Time::MAX`] gives an invalid time.
impl From<Duration> for Time {
    fn from(duration: Duration) -> Self {
        i64::try_from(duration.as_nanos()).map_or(Self::OVERFLOW, Self::from_nanos)
    }
}
