//! Fixed and random lengths of time.

use core::fmt;
use core::str::FromStr;

use rand::RngExt;
use rand_distr::{Exp1, LogNormal, Triangular};

use super::call;
use crate::{ParseTimeError, Stream, Time};

/// How long something takes: a fixed time, or a distribution to draw from.
///
/// As text it is `2s`, `exponential(2s)`, `rate(0.5)`, `uniform(1s, 3s)`,
/// `triangular(1s, 2s, 5s)` or `log_normal(2s, 500ms)`.
#[derive(Clone, Copy, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
pub struct Timing(Shape);
crate::macro_support::read::deserialize_spelt!(Timing(Shape) as "Timing");

#[derive(Clone, Copy, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
enum Shape {
    Fixed(Time),
    Exponential(Time),
    Uniform(Time, Time),
    Triangular(Time, Time, Time),
    LogNormal(Time, Time),
    /// The bits of a rate per second, whose mean is too far from a whole nanosecond.
    Rate(u64),
}

/// How far rounding to nanoseconds may shift a mean, as a share of it.
const TOLERANCE: f64 = 1e-4;

/// Below this mean, rounding each draw to the nearest nanosecond would shift it by more.
const SHORT: Time = Time::from_nanos(21);

impl Timing {
    /// Always `time`.
    #[must_use]
    pub const fn fixed(time: Time) -> Self {
        Self(Shape::Fixed(time))
    }

    /// Exponential, with this mean.
    #[must_use]
    pub const fn exponential(mean: Time) -> Self {
        Self(Shape::Exponential(mean))
    }

    /// Exponential, with this many events a second on average. A rate of zero means never, and
    /// one above a billion is not valid, since time counts in nanoseconds.
    #[must_use]
    pub fn rate(per_second: f64) -> Self {
        let mean = Time::from_secs_f64(1.0 / per_second);
        let error = libm::fabs(mean.as_secs_f64() * per_second - 1.0);
        let is_off = error.is_finite() && error > TOLERANCE;
        if is_off { Self(Shape::Rate(per_second.to_bits())) } else { Self::exponential(mean) }
    }

    /// Equally likely anywhere from `min` to `max`.
    #[must_use]
    pub const fn uniform(min: Time, max: Time) -> Self {
        Self(Shape::Uniform(min, max))
    }

    /// From `min` to `max`, and most likely near `mode`.
    #[must_use]
    pub const fn triangular(min: Time, mode: Time, max: Time) -> Self {
        Self(Shape::Triangular(min, mode, max))
    }

    /// Log-normal. `mean` and `std_dev` are those of the times, not of their logarithms.
    #[must_use]
    pub const fn log_normal(mean: Time, std_dev: Time) -> Self {
        Self(Shape::LogNormal(mean, std_dev))
    }

    /// Whether its times are in order and none is negative. Use it in a parameter's `check`.
    #[must_use]
    pub fn is_valid(&self) -> bool {
        match self.0 {
            Shape::Fixed(mean) | Shape::Exponential(mean) => mean >= Time::ZERO,
            Shape::Uniform(min, max) => [Time::ZERO, min, max, Time::MAX].is_sorted(),
            Shape::Triangular(min, mode, max) => {
                [Time::ZERO, min, mode, max, Time::MAX].is_sorted()
            }
            Shape::LogNormal(mean, std_dev) => {
                (Time::from_nanos(1)..=Time::MAX).contains(&mean)
                    && (Time::ZERO..=Time::MAX).contains(&std_dev)
            }
            Shape::Rate(bits) => f64::from_bits(bits) > 0.0 && !self.is_too_fine(),
        }
    }

    fn is_too_fine(&self) -> bool {
        matches!(self.0, Shape::Rate(bits) if f64::from_bits(bits) > 1e9)
    }

    /// Draws one time, to the nearest nanosecond. Where that would shift the mean, as for times of a
    /// few nanoseconds, it rounds up or down at random.
    #[inline]
    pub fn draw(&self, random: &mut Stream) -> Time {
        match self.0 {
            Shape::Fixed(time) => time,
            Shape::Exponential(mean) if mean < SHORT => short_exponential(mean, random),
            Shape::Exponential(mean) => scaled(mean, random.sample(Exp1)),
            Shape::Uniform(min, max) => min + scaled(max - min, random.random()),
            Shape::Triangular(min, mode, max) => triangular(min, mode, max, random),
            Shape::LogNormal(mean, std_dev) => log_normal(mean, std_dev, random),
            Shape::Rate(bits) => at_rate(f64::from_bits(bits), random),
        }
    }
}

/// `time * factor`, by a shorter way for the results of up to 52 days.
#[inline]
fn scaled(time: Time, factor: f64) -> Time {
    // Floats from here to twice this are one apart, so adding it rounds to a whole number.
    const WHOLE: f64 = (1_u64 << 52) as f64;
    let nanos = ((time.0 as f64 * factor + WHOLE).to_bits()).wrapping_sub(WHOLE.to_bits());
    if (nanos | time.0.cast_unsigned()) < 1 << 52 {
        Time(nanos.cast_signed())
    } else {
        time * factor
    }
}

/// A whole number of nanoseconds that is `nanos` on average.
fn unbiased(nanos: f64, random: &mut Stream) -> Time {
    Time::from_nanos(1) * libm::floor(nanos + random.random::<f64>())
}

#[cold]
fn short_exponential(mean: Time, random: &mut Stream) -> Time {
    let factor = random.sample::<f64, _>(Exp1);
    if mean > Time::ZERO { unbiased(mean.0 as f64 * factor, random) } else { mean * factor }
}

#[inline(never)]
fn at_rate(per_second: f64, random: &mut Stream) -> Time {
    unbiased(random.sample::<f64, _>(Exp1) * 1e9 / per_second, random)
}

#[inline(never)]
fn triangular(min: Time, mode: Time, max: Time, random: &mut Stream) -> Time {
    let peak = if min == max { 0.0 } else { (mode - min) / (max - min) };
    let share = Triangular::new(0.0, 1.0, peak).map_or(f64::NAN, |unit| random.sample(unit));
    // Rounding favours a mode at either end, by a twelfth of a nanosecond over the width.
    let (width, mean) = ((max - min).0 as f64, (min.0 as f64 + mode.0 as f64 + max.0 as f64) / 3.0);
    if (mode == min) != (mode == max) && 12.0 * width * mean * TOLERANCE < 1.0 {
        return min + unbiased(width * share, random);
    }
    min + (max - min) * share
}

#[inline(never)]
fn log_normal(mean: Time, std_dev: Time, random: &mut Stream) -> Time {
    let unit = LogNormal::from_mean_cv(1.0, std_dev / mean);
    let factor = unit.map_or(f64::NAN, |unit| random.sample(unit));
    if mean < SHORT && std_dev > Time::ZERO {
        return unbiased(mean.0 as f64 * factor, random);
    }
    mean * factor
}

impl From<Time> for Timing {
    fn from(time: Time) -> Self {
        Self::fixed(time)
    }
}

const TOO_FINE: &str = "time counts in nanoseconds, too coarse for a rate above a billion";

/// Why a text is no [`Timing`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ParseTimingError {
    /// It names no distribution, or has the wrong number of arguments.
    #[error(
        "expected a time such as `2s`, or `exponential(MEAN)`, `rate(PER_SECOND)`, \
         `uniform(MIN, MAX)`, `triangular(MIN, MODE, MAX)` or `log_normal(MEAN, STD_DEV)`"
    )]
    Malformed,
    /// One of its times cannot be read.
    #[error(transparent)]
    Time(#[from] ParseTimeError),
    /// It fails [`Timing::is_valid`].
    #[error(
        "no time can be negative, bounds must be finite and in order, and a log-normal mean above zero"
    )]
    Invalid,
    /// Its events are less than a nanosecond apart.
    #[error("{TOO_FINE}")]
    TooFine,
}

impl FromStr for Timing {
    type Err = ParseTimingError;

    fn from_str(text: &str) -> Result<Self, ParseTimingError> {
        let timing = match call::split(text) {
            Some(("rate", rate)) => {
                Self::rate(rate.trim().parse().map_err(|_| ParseTimingError::Malformed)?)
            }
            Some((name, times)) => match (name, call::arguments::<Time, 3>(times)?.as_deref()) {
                ("fixed", Some(&[time])) => Self::fixed(time),
                ("exponential", Some(&[mean])) => Self::exponential(mean),
                ("uniform", Some(&[min, max])) => Self::uniform(min, max),
                ("triangular", Some(&[min, mode, max])) => Self::triangular(min, mode, max),
                ("log_normal", Some(&[mean, std_dev])) => Self::log_normal(mean, std_dev),
                _ => return Err(ParseTimingError::Malformed),
            },
            None => Self::fixed(text.parse().map_err(|error| match error {
                ParseTimeError::Malformed => ParseTimingError::Malformed,
                other => other.into(),
            })?),
        };
        if timing.is_too_fine() {
            return Err(ParseTimingError::TooFine);
        }
        if timing.is_valid() { Ok(timing) } else { Err(ParseTimingError::Invalid) }
    }
}

impl fmt::Display for Timing {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            Shape::Fixed(time) => time.fmt(f),
            Shape::Exponential(mean) => call::write(f, "exponential", &[mean]),
            Shape::Uniform(min, max) => call::write(f, "uniform", &[min, max]),
            Shape::Triangular(min, mode, max) => call::write(f, "triangular", &[min, mode, max]),
            Shape::LogNormal(mean, std_dev) => call::write(f, "log_normal", &[mean, std_dev]),
            Shape::Rate(bits) => call::write(f, "rate", &[f64::from_bits(bits)]),
        }
    }
}

impl fmt::Debug for Timing {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // This is what the error of a failed `check` shows.
        if self.is_too_fine() {
            write!(f, "{self} ({TOO_FINE})")
        } else {
            fmt::Display::fmt(self, f)
        }
    }
}
