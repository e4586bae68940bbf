//! Results as a table, as JSON and as a page.

mod differences;
mod gaps;
mod json;
#[cfg(feature = "report")]
mod levels;
mod lists;
#[cfg(feature = "report")]
mod page;
#[cfg(feature = "report")]
mod plot;
mod text;
#[cfg(feature = "report")]
mod units;

use super::rounding::Rounding;
use super::{Estimate, Results};

const FIGURES: [&str; 5] = ["mean", "±", "95% low", "95% high", "runs"];

/// Whether a part of a collector is one such as `p95`.
fn is_quantile(part: &str) -> bool {
    part.strip_prefix('p').is_some_and(|percent| percent.parse::<u8>().is_ok())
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
        let warm_up = self.plan.warm_up.as_ref().map(|at| format!(", warm-up until {at}"));
        let warm_up = warm_up.unwrap_or_default();
        let precisions = self.plan.questions.precisions.iter();
        let aims: String =
            precisions.map(|it| format!(", for {} ± {}", it.statistic, it.text)).collect();
        format!("{} replication{plural}{points}{aims}, seed {seed}{warm_up}", grid.replications)
    }

    /// One replication gives a value, and no interval.
    fn has_intervals(&self) -> bool {
        self.plan.grid.replications > 1
    }

    /// The heading of each swept parameter and each figure.
    fn headings(&self) -> Vec<String> {
        self.with_figures(self.plan.grid.axes.iter().map(|it| it.name.clone()).collect())
    }

    fn with_figures(&self, mut headings: Vec<String>) -> Vec<String> {
        let figures: &[&str] = if self.has_intervals() { &FIGURES } else { &["value"] };
        figures.iter().for_each(|figure| headings.push((*figure).to_owned()));
        headings
    }

    /// The cells under [`Self::headings`] for one statistic at one point.
    fn row(&self, point: usize, estimate: &Estimate) -> Vec<String> {
        let swept = self.plan.grid.values(point);
        self.with_estimate(swept.iter().map(|(_, value)| (*value).to_owned()).collect(), estimate)
    }

    fn with_estimate(&self, mut cells: Vec<String>, estimate: &Estimate) -> Vec<String> {
        let rounding = Rounding::of(estimate.mean, estimate.half_width);
        cells.push(rounding.show(estimate.mean));
        if self.has_intervals() {
            for number in [estimate.half_width, estimate.low(), estimate.high()] {
                cells.push(rounding.show(number));
            }
            cells.push(estimate.count.to_string());
        }
        cells
    }
}
