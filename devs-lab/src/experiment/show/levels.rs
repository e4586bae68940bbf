//! The vertical axis of a chart.

use super::units::SECONDS;
use crate::experiment::rounding::{Rounding, magnitude};

pub(super) const HEIGHT: f64 = 274.0;
/// The edges of the plot within the picture.
const TOP: f64 = 24.0;
pub(super) const BOTTOM: f64 = HEIGHT - 42.0;

/// From one round number to another.
pub(super) struct Levels {
    /// The lowest and highest tick, in steps.
    lowest: f64,
    highest: f64,
    /// On a logarithmic axis, in powers of ten.
    step: f64,
    is_logarithmic: bool,
    pub unit: String,
    /// How many of the numbers' own unit go into `unit`.
    size: f64,
}

impl Levels {
    pub(super) fn linear(numbers: &[f64], unit: &str) -> Option<Self> {
        let (least, most) = extremes(numbers);
        let (unit, size) = fitting_unit(unit, least.abs().max(most.abs()));
        let (mut least, mut most) = (least / size, most / size);
        let largest = least.abs().max(most.abs());
        if least > most {
            return None;
        } else if most - least <= largest * 1e-6 || largest < 1e-290 {
            let margin = if largest < 1e-290 { 1.0 } else { largest / 10.0 };
            (least, most) = (least - margin, most + margin);
        }
        let rough = (most - least) / 5.0;
        let power = 10_f64.powi(magnitude(rough));
        let step = power * [1.0, 2.0, 5.0, 10.0].iter().find(|n| *n * power >= rough)?;
        // A bar that barely passes a tick is not worth another whole step.
        let (lowest, highest) = ((least / step + 0.05).floor(), (most / step - 0.05).ceil());
        Some(Self { lowest, highest, step, is_logarithmic: false, unit: unit.to_owned(), size })
    }

    /// `None` unless the numbers above zero span a factor of ten, and none is below zero.
    pub(super) fn logarithmic(numbers: &[f64], unit: &str) -> Option<Self> {
        let positive: Vec<f64> = numbers.iter().copied().filter(|it| *it > 1e-290).collect();
        let (least, most) = extremes(&positive);
        if most < 10.0 * least || numbers.iter().any(|number| *number < 0.0) {
            return None;
        }
        let step = ((most.log10() - least.log10()) / 6.0).ceil();
        let (lowest, highest) = ((least.log10() / step).floor(), (most.log10() / step).ceil());
        Some(Self { lowest, highest, step, is_logarithmic: true, unit: unit.to_owned(), size: 1.0 })
    }

    /// What a logarithmic axis has no place for lies on its edge.
    pub(super) fn y(&self, number: f64) -> f64 {
        self.y_of(if self.is_logarithmic {
            (number.max(0.0).log10() / self.step).clamp(self.lowest, self.highest)
        } else {
            number / self.size / self.step
        })
    }

    fn y_of(&self, steps: f64) -> f64 {
        BOTTOM - (BOTTOM - TOP) * (steps - self.lowest) / (self.highest - self.lowest)
    }

    pub(super) fn ticks(&self) -> impl Iterator<Item = (f64, String)> {
        (self.lowest as i64..=self.highest as i64).map(move |tick| {
            let (mut number, mut finest) = (tick as f64 * self.step, self.step);
            if self.is_logarithmic {
                number = 10_f64.powf(number);
                finest = number;
            }
            let rounding = Rounding { place: magnitude(finest * 1.01), exact: true };
            let digits = (magnitude(number * 1.000_000_1) - rounding.place).max(0) as usize;
            let label = Some(rounding.show(number)).filter(|label| label.len() <= 8);
            (self.y_of(tick as f64), label.unwrap_or_else(|| format!("{number:.digits$e}")))
        })
    }
}

/// Many seconds read better as minutes, hours or days.
pub(super) fn fitting_unit(unit: &str, largest: f64) -> (&str, f64) {
    let longer = [("days", 86_400.0), ("hours", 3600.0), ("minutes", 60.0)];
    let fits = |(_, size): &(&str, f64)| unit == SECONDS && largest >= 4.0 * size;
    longer.into_iter().find(fits).unwrap_or((unit, 1.0))
}

pub(super) fn extremes(numbers: &[f64]) -> (f64, f64) {
    numbers.iter().fold((f64::INFINITY, f64::NEG_INFINITY), |(least, most), &number| {
        (least.min(number), most.max(number))
    })
}
