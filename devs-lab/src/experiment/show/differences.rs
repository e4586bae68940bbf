//! The points of a sweep, pair by pair.

use crate::experiment::{Estimate, Point, Results};

/// With more points, each is compared only with the next.
const MOST_FOR_ALL_PAIRS: usize = 12;

pub(super) struct Difference<'a> {
    pub from: Point<'a>,
    pub to: Point<'a>,
    pub estimate: Estimate,
}

impl Results {
    /// Each statistic that is compared and that the runs gave, with its differences.
    pub(super) fn differences(&self) -> impl Iterator<Item = (&str, Vec<Difference<'_>>)> {
        let points: Vec<_> = self.points().collect();
        let reach = if points.len() <= MOST_FOR_ALL_PAIRS { points.len() } else { 1 };
        self.plan.questions.compared.iter().filter_map(move |name| {
            let mut differences = Vec::new();
            for (position, &from) in points.iter().enumerate() {
                for &to in points[position + 1..].iter().take(reach) {
                    let estimate = to.difference(&from, name).ok()?;
                    differences.push(Difference { from, to, estimate });
                }
            }
            Some((name.as_str(), differences))
        })
    }

    /// The headings, and then a row for each difference.
    pub(super) fn difference_table(&self, differences: &[Difference<'_>]) -> Vec<Vec<String>> {
        let mut table = vec![self.with_figures(vec!["from".to_owned(), "to".to_owned()])];
        table[0].push("verdict".to_owned());
        for Difference { from, to, estimate } in differences {
            let mut row = self.with_estimate(vec![from.to_string(), to.to_string()], estimate);
            let verdict = match (estimate.low() > 0.0, estimate.high() < 0.0) {
                (true, _) => "rises",
                (_, true) => "falls",
                _ if estimate.mean == 0.0 && estimate.half_width == 0.0 => "same",
                _ => "unclear",
            };
            row.push(verdict.to_owned());
            table.push(row);
        }
        table
    }
}
