//! Warnings of what a table leaves out or falls short of, and of a results file that is out of order.

use crate::experiment::questions::ENDED_AT;
use crate::experiment::{Point, Results};
use crate::support::whole_of;

const LISTED: usize = 10;

impl Results {
    pub(crate) fn warnings(&self) -> Vec<String> {
        let mut warnings = self.caveats();
        warnings.extend(self.file_warning.clone());
        warnings
    }

    /// The warnings that concern the figures.
    pub(super) fn caveats(&self) -> Vec<String> {
        if self.points().all(|point| point.succeeded() == 0) {
            return Vec::new();
        }
        [self.unanswered(), self.gaps(), self.left_out()].concat()
    }

    fn unanswered(&self) -> Vec<String> {
        let questions = &self.plan.questions;
        let imprecise = questions.precisions.iter().filter_map(|precision| {
            let (name, runs) = (&precision.statistic, self.plan.grid.replications);
            let estimates = match self.estimates(name) {
                Ok(estimates) => estimates,
                Err(error) => return Some(format!("no precision was reached: {error}")),
            };
            let met = estimates.iter().filter(|it| precision.excess(it) <= 1.0).count();
            let place = match estimates.len() {
                all if all == met => return None,
                1 => String::new(),
                all => format!(" at {} of {all} points", all - met),
            };
            Some(format!(
                "after {runs} replications `{name}` is not within ± {}{place}; allow more of them, \
                 or make the runs longer",
                precision.text
            ))
        });
        let unknown = questions.compared.iter().filter_map(|name| self.estimates(name).err());
        imprecise.chain(unknown.map(|error| format!("nothing was compared: {error}"))).collect()
    }

    /// Names the statistics that have no row.
    fn left_out(&self) -> Vec<String> {
        let columns = &self.table.columns;
        let has_column =
            |name: &&String| columns.iter().any(|it| it == *name || whole_of(it) == *name);
        let empty = self.plan.statistics.iter().filter(|name| !has_column(name)).collect();
        let text = self.textual.iter().map(|column| &columns[*column]).collect();
        let sentence = |(names, why): (Vec<&String>, &str)| {
            let listed: Vec<_> =
                names.iter().take(LISTED).map(|name| format!("`{name}`")).collect();
            let more = if names.len() > LISTED { " and more" } else { "" };
            (!names.is_empty()).then(|| format!("left out {why}: {}{more}", listed.join(", ")))
        };
        let as_text =
            "as text, which only a results file holds (a type of your own needs `Serialize`)";
        [(text, as_text), (empty, "as empty in every run")]
            .into_iter()
            .filter_map(sentence)
            .collect()
    }

    /// A sentence for each statistic that some finished runs gave no value for. Such runs are
    /// seldom typical, so the mean of the others may mislead.
    fn gaps(&self) -> Vec<String> {
        let finished: Vec<u64> = self.points().map(Point::succeeded).collect();
        let total: u64 = finished.iter().sum();
        let gaps = self.summary().filter_map(|(name, estimates)| {
            let counts = estimates.iter().map(|estimate| estimate.count).zip(&finished);
            // That a list is shorter at one point than at another is no surprise.
            let counts = counts.filter(|(count, _)| *count > 0 || !name.contains('['));
            let missing: u64 = counts.map(|(count, finished)| finished - count).sum();
            let harm = ", so its mean leaves them out and may mislead";
            let harm = if self.has_intervals() { harm } else { "" };
            (missing > 0).then(|| {
                let cause = likely_cause(name);
                format!("`{name}` has no value in {missing} of {total} runs{harm}; {cause}")
            })
        });
        let mut gaps: Vec<String> = gaps.collect();
        if let more @ 1.. = gaps.len().saturating_sub(LISTED) {
            gaps.truncate(LISTED);
            gaps.push(format!("{more} more statistics have no value in some runs"));
        }
        gaps
    }
}

fn likely_cause(name: &str) -> &'static str {
    let part = name.rsplit_once('.').map_or("", |(_, part)| part);
    if name == ENDED_AT {
        "those runs ended before the condition held"
    } else if super::is_quantile(part) {
        "that quantile probably lay outside its histogram, so widen the range"
    } else if name.contains('[') {
        "that item was absent, NaN or `None` in those runs"
    } else {
        "it was NaN or `None`, probably because those runs recorded too little"
    }
}
