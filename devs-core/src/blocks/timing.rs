//! Fixed and random lengths of time.

use core::fmt;
use core::str::FromStr;

use rand::RngExt;
use rand_distr::{Exp1, Gamma, LogNormal, StandardNormal, Triangular};

use super::call;
use crate::random::dictated;
use crate::{ParseTimeError, Stream, Time};

/// How long something takes: a fixed time, or a distribution to draw from.
///
/// As text it is `2s`, `exponential(2s)`, `rate(0.5)`, `uniform(1s, 3s)`,
/// `triangular(1s, 2s, 5s)`, `normal(2s, 500ms)`, `log_normal(2s, 500ms)`, `gamma(2s, 500ms)`,
/// `weibull(2s, 1.5)` or `empirical(1s, 1s, 4s)`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Timing(Shape);
super::spelt::serde_spelt!(Timing(Shape) as "Timing", Some(|times| {
    Some(Timing::from_data(times)).filter(Timing::is_valid).ok_or("data for a timing need at least one time, and none that is negative or infinite")
}));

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
    Normal(Time, Time),
    Gamma(Time, Time),
    /// The scale, and the bits of the shape.
    Weibull(Time, u64),
    Empirical(Data),
}

#[derive(Clone, Copy, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
struct Data(&'static [Time]);

#[cfg(feature = "serde")]
impl<'de> serde::Deserialize<'de> for Data {
    #[cfg(feature = "alloc")]
    fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        #[derive(serde::Deserialize)]
        struct Data(crate::room::List<Time, 0>);
        Data::deserialize(deserializer).map(|times| Self(super::data::keep(times.0.to_vec())))
    }

    #[cfg(not(feature = "alloc"))]
    fn deserialize<D: serde::Deserializer<'de>>(_: D) -> Result<Self, D::Error> {
        Err(serde::de::Error::custom("a timing that is drawn from data needs the feature `alloc`"))
    }
}

/// How far rounding to nanoseconds may shift a mean, as a share of it.
const TOLERANCE: f64 = 1e-4;

/// Below this mean, rounding each draw to the nearest nanosecond would shift it by more.
const SHORT: Time = Time::from_nanos(21);

impl Timing {
    /// Forever. As text it is `inf`.
    pub const NEVER: Self = Self::fixed(Time::INFINITY);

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

    /// Normal, but drawn again while it is below zero.
    #[must_use]
    pub const fn normal(mean: Time, std_dev: Time) -> Self {
        Self(Shape::Normal(mean, std_dev))
    }

    /// Gamma. An Erlang time of k stages has the deviation `mean` / √k.
    #[must_use]
    pub const fn gamma(mean: Time, std_dev: Time) -> Self {
        Self(Shape::Gamma(mean, std_dev))
    }

    /// Weibull. A `shape` of 1 is exponential; above that, an end gets likelier with age.
    #[must_use]
    pub const fn weibull(scale: Time, shape: f64) -> Self {
        Self(Shape::Weibull(scale, shape.to_bits()))
    }

    /// One of `times`, with equal chances.
    #[must_use]
    pub const fn empirical(times: &'static [Time]) -> Self {
        Self(Shape::Empirical(Data(times)))
    }

    /// [`Self::empirical`], for times that are not known when compiling. Each different list is kept
    /// until the program ends.
    #[cfg(feature = "alloc")]
    #[must_use]
    pub fn from_data(times: impl IntoIterator<Item = Time>) -> Self {
        Self::empirical(super::data::keep(times.into_iter().collect()))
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
            Shape::Normal(mean, std_dev) => [mean, std_dev].iter().all(is_length),
            Shape::Weibull(scale, bits) => {
                is_length(&scale) && f64::from_bits(bits) > 0.0 && f64::from_bits(bits).is_finite()
            }
            Shape::Empirical(Data(times)) => !times.is_empty() && times.iter().all(is_length),
            Shape::LogNormal(mean, std_dev) | Shape::Gamma(mean, std_dev) => {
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
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn draw(&self, random: &mut Stream) -> Time {
        match self.0 {
            Shape::Fixed(time) => time,
            Shape::Exponential(mean) if mean >= SHORT => scaled(mean, random.sample(Exp1)),
            _ => self.draw_any(random),
        }
    }

    #[inline(never)]
    fn draw_any(&self, random: &mut Stream) -> Time {
        match self.0 {
            Shape::Fixed(time) => time,
            Shape::Exponential(mean) => short_exponential(mean, random),
            Shape::Uniform(min, max) => min + scaled(max - min, random.random()),
            Shape::Triangular(min, mode, max) => triangular(min, mode, max, random),
            Shape::LogNormal(mean, std_dev) => log_normal(mean, std_dev, random),
            Shape::Rate(bits) => at_rate(f64::from_bits(bits), random),
            Shape::Normal(mean, std_dev) => normal(mean, std_dev, random),
            Shape::Gamma(mean, std_dev) => gamma(mean, std_dev, random),
            Shape::Weibull(scale, bits) => weibull(scale, f64::from_bits(bits), random),
            Shape::Empirical(Data(times)) => empirical(times, random),
        }
    }
}

fn is_length(time: &Time) -> bool {
    (Time::ZERO..=Time::MAX).contains(time)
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

fn at_rate(per_second: f64, random: &mut Stream) -> Time {
    unbiased(random.sample::<f64, _>(Exp1) * 1e9 / per_second, random)
}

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

fn log_normal(mean: Time, std_dev: Time, random: &mut Stream) -> Time {
    let unit = LogNormal::from_mean_cv(1.0, std_dev / mean);
    let factor = unit.map_or(f64::NAN, |unit| random.sample(unit));
    if std_dev > Time::ZERO { times(mean, factor, random) } else { mean * factor }
}

/// `time * factor`, rounded so that a short time keeps its mean.
fn times(time: Time, factor: f64, random: &mut Stream) -> Time {
    if time < SHORT { unbiased(time.0 as f64 * factor, random) } else { time * factor }
}

fn normal(mean: Time, std_dev: Time, random: &mut Stream) -> Time {
    loop {
        let time = mean + std_dev * random.sample::<f64, _>(StandardNormal);
        // A timing that is not valid must not draw for ever.
        if time >= Time::ZERO || !is_length(&mean) || !is_length(&std_dev) {
            return time;
        }
    }
}

fn gamma(mean: Time, std_dev: Time, random: &mut Stream) -> Time {
    if std_dev == Time::ZERO {
        return mean;
    }
    let variance = (std_dev / mean) * (std_dev / mean);
    let factor = Gamma::new(1.0 / variance, variance).map_or(f64::NAN, |unit| random.sample(unit));
    times(mean, factor, random)
}

fn weibull(scale: Time, shape: f64, random: &mut Stream) -> Time {
    times(scale, libm::pow(random.sample(Exp1), 1.0 / shape), random)
}

fn empirical(times: &[Time], random: &mut Stream) -> Time {
    // Drawn in 64 bits, so that every target draws the same.
    let count = times.len().max(1) as u64;
    let position = dictated(count).unwrap_or_else(|| random.random_range(0..count));
    times.get(position as usize).copied().unwrap_or(Time::INFINITY)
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
         `uniform(MIN, MAX)`, `triangular(MIN, MODE, MAX)`, `normal(MEAN, STD_DEV)`, \
         `log_normal(MEAN, STD_DEV)`, `gamma(MEAN, STD_DEV)`, `weibull(SCALE, SHAPE)` or \
         `empirical(TIME, TIME, ..)`"
    )]
    Malformed,
    /// One of its times cannot be read.
    #[error(transparent)]
    Time(#[from] ParseTimeError),
    /// It fails [`Timing::is_valid`].
    #[error(
        "no time can be negative, bounds must be finite and in order, and a log-normal or gamma mean and a Weibull shape above zero"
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
            Some(("weibull", arguments)) => {
                let (scale, shape) =
                    arguments.split_once(',').ok_or(ParseTimingError::Malformed)?;
                let shape = shape.trim().parse().map_err(|_| ParseTimingError::Malformed)?;
                Self::weibull(scale.trim().parse()?, shape)
            }
            #[cfg(feature = "alloc")]
            Some(("empirical", times)) => {
                let times = times.split(',').map(|time| time.trim().parse());
                Self::from_data(times.collect::<Result<alloc::vec::Vec<_>, _>>()?)
            }
            Some((name, times)) => match (name, call::arguments::<Time, 3>(times)?.as_deref()) {
                ("fixed", Some(&[time])) => Self::fixed(time),
                ("exponential", Some(&[mean])) => Self::exponential(mean),
                ("uniform", Some(&[min, max])) => Self::uniform(min, max),
                ("triangular", Some(&[min, mode, max])) => Self::triangular(min, mode, max),
                ("log_normal", Some(&[mean, std_dev])) => Self::log_normal(mean, std_dev),
                ("normal", Some(&[mean, std_dev])) => Self::normal(mean, std_dev),
                ("gamma", Some(&[mean, std_dev])) => Self::gamma(mean, std_dev),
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
            Shape::Normal(mean, std_dev) => call::write(f, "normal", &[mean, std_dev]),
            Shape::Gamma(mean, std_dev) => call::write(f, "gamma", &[mean, std_dev]),
            Shape::Weibull(scale, bits) => write!(f, "weibull({scale}, {})", f64::from_bits(bits)),
            Shape::Empirical(Data(times)) => call::write(f, "empirical", times),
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
