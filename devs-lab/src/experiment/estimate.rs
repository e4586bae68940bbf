//! A mean, and how sure it is.

use std::fmt;

use devs_core::stats::Tally;
use statrs::distribution::{ContinuousCDF, StudentsT};

use super::rounding::Rounding;

/// The mean of independent samples, with its 95% Student-t confidence interval.
///
/// With no samples every figure is NaN, and with one, all but the mean.
///
/// ```
/// use devs_lab::experiment::Estimate;
///
/// let estimate = Estimate::of([9.0, 10.0, 11.0]);
/// assert_eq!(estimate.to_string(), "10.0 ± 2.5");
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Estimate {
    /// How many samples it rests on.
    pub count: u64,
    /// Their mean.
    pub mean: f64,
    /// Their standard deviation.
    pub std_dev: f64,
    /// The distance from the mean to either end of the interval.
    pub half_width: f64,
}

impl Estimate {
    /// Sums up `samples`, leaving out those that are NaN.
    pub fn of(samples: impl IntoIterator<Item = f64>) -> Self {
        let (mut tally, mut infinities) = (Tally::new(), 0.0);
        for sample in samples.into_iter().filter(|sample| !sample.is_nan()) {
            tally.record(sample);
            if sample.is_infinite() {
                infinities += sample;
            }
        }
        let (count, std_dev) = (tally.count(), tally.std_dev());
        let mean = if infinities == 0.0 { tally.mean() } else { infinities };
        Self {
            count,
            mean,
            std_dev,
            half_width: t_quantile(count) * std_dev / (count as f64).sqrt(),
        }
    }

    /// The lower end of the interval.
    #[must_use]
    pub fn low(&self) -> f64 {
        self.mean - self.half_width
    }

    /// The upper end of the interval.
    #[must_use]
    pub fn high(&self) -> f64 {
        self.mean + self.half_width
    }

    /// Whether `value` lies in the interval.
    #[must_use]
    pub fn contains(&self, value: f64) -> bool {
        (self.low()..=self.high()).contains(&value)
    }
}

fn t_quantile(samples: u64) -> f64 {
    let freedom = samples as f64 - 1.0;
    if freedom < 1000.0 {
        return StudentsT::new(0.0, 1.0, freedom).map_or(f64::NAN, |t| t.inverse_cdf(0.975));
    }
    // Up here statrs loses digits, while the expansion about the normal quantile has eight.
    let z: f64 = 1.959_963_984_540_054;
    let square = z * z;
    let second = ((5.0 * square + 16.0) * square + 3.0) / (96.0 * freedom);
    z * (1.0 + ((square + 1.0) / 4.0 + second) / freedom)
}

/// Shows as many digits as the interval warrants.
impl fmt::Display for Estimate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let rounding = Rounding::of(self.mean, self.half_width);
        f.write_str(&rounding.show(self.mean))?;
        if self.half_width.is_nan() {
            return Ok(());
        }
        write!(f, " ± {}", rounding.show(self.half_width))
    }
}
