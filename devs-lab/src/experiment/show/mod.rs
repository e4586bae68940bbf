//! Results as a table, as JSON and as a page.

mod gaps;
mod json;
#[cfg(feature = "report")]
mod page;
#[cfg(feature = "report")]
mod plot;
mod text;

use super::rounding::Rounding;
use super::{Estimate, Results};

const FIGURES: [&str; 5] = ["mean", "±", "95% low", "95% high", "runs"];

/// The cells under [`FIGURES`].
fn figures(estimate: &Estimate) -> [String; 5] {
    let rounding = Rounding::of(estimate.mean, estimate.half_width);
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
