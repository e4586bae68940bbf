//! Results as a table, as JSON and as a page.

mod gaps;
mod json;
#[cfg(feature = "report")]
mod page;
#[cfg(feature = "report")]
mod plot;
mod text;

use super::{Estimate, Results};

/// How many decimals a number is worth.
#[derive(Clone, Copy)]
pub(super) struct Rounding {
    /// The power of ten of the last digit shown.
    place: i32,
    /// Whether zeros at the end say nothing.
    exact: bool,
}

impl Rounding {
    /// To two digits of the interval's half-width or, with no spread, to seven of the mean.
    pub(super) fn of(estimate: &Estimate) -> Self {
        let finest = magnitude(estimate.mean) - 6;
        if estimate.half_width.is_normal() {
            Self { place: (magnitude(estimate.half_width) - 1).max(finest - 6), exact: false }
        } else {
            Self { place: finest, exact: true }
        }
    }

    pub(super) fn show(self, number: f64) -> String {
        if number.is_nan() {
            return "-".to_owned();
        } else if number == 0.0 && self.exact {
            return "0".to_owned();
        } else if number.is_normal() && !(-6..15).contains(&magnitude(number)) {
            let digits = (magnitude(number) - self.place).clamp(0, 16) as usize;
            return format!("{number:.digits$e}");
        }
        let decimals = (-self.place).clamp(0, 20) as usize;
        let text = format!("{number:.decimals$}");
        if self.exact && decimals > 0 {
            text.trim_end_matches('0').trim_end_matches('.').to_owned()
        } else {
            text
        }
    }
}

/// The power of ten of the first digit; far below any that matters if there is none.
fn magnitude(number: f64) -> i32 {
    if number.is_normal() { number.abs().log10().floor() as i32 } else { -300 }
}

const FIGURES: [&str; 5] = ["mean", "±", "95% low", "95% high", "runs"];

/// The cells under [`FIGURES`].
fn figures(estimate: &Estimate) -> [String; 5] {
    let rounding = Rounding::of(estimate);
    let [mean, half_width, low, high] =
        [estimate.mean, estimate.half_width, estimate.low(), estimate.high()]
            .map(|number| rounding.show(number));
    [mean, half_width, low, high, estimate.count.to_string()]
}

impl Results {
    /// What was run, in a line.
    fn caption(&self) -> String {
        let (grid, seed) = (&self.plan.grid, self.plan.seed);
        let plural = if grid.replications == 1 { "" } else { "s" };
        let points = match grid.points() {
            1 => String::new(),
            points => format!(" at each of {points} points"),
        };
        let warm_up = self.plan.warm_up.iter().map(|at| format!(", warm-up until {at}"));
        let warm_up: String = warm_up.collect();
        format!("{} replication{plural}{points}, seed {seed}{warm_up}", grid.replications)
    }

    /// One replication gives a value, and no interval.
    fn has_intervals(&self) -> bool {
        self.plan.grid.replications > 1
    }

    /// The heading of each swept parameter and each figure.
    fn headings(&self) -> impl Iterator<Item = &str> {
        let figures: &[&str] = if self.has_intervals() { &FIGURES } else { &["value"] };
        self.plan.grid.axes.iter().map(|axis| axis.name.as_str()).chain(figures.iter().copied())
    }

    /// The cells under [`Self::headings`] for one statistic, a row for each point.
    fn rows(&self, estimates: &[Estimate]) -> impl Iterator<Item = Vec<String>> {
        self.points().zip(estimates).map(|(point, estimate)| {
            let cells = point.values().map(|(_, value)| value.to_owned()).chain(figures(estimate));
            cells.take(self.headings().count()).collect()
        })
    }
}
