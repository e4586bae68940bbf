//! Warnings of means that leave runs out, and of a results file that is out of order.

use crate::experiment::{Point, Results};

const LISTED: usize = 10;

impl Results {
    pub(crate) fn warnings(&self) -> Vec<String> {
        let mut warnings = self.gaps();
        warnings.extend(self.file_warning.clone());
        warnings
    }

    /// A sentence for each statistic that some finished runs gave no value for. Such runs are
    /// seldom typical, so the mean of the others may mislead.
    pub(super) fn gaps(&self) -> Vec<String> {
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
    if part.strip_prefix('p').is_some_and(|percent| percent.parse::<u8>().is_ok()) {
        "that quantile probably lay outside its histogram, so widen the range"
    } else {
        "it was NaN or `None`, probably because those runs recorded too little"
    }
}
