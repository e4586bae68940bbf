//! The page that plots each statistic against the swept parameter.

use std::fmt::Write;

use super::plot::{Chart, Scale, Series};
use crate::experiment::results::assignments;
use crate::experiment::table::statistic_of;
use crate::experiment::{Estimate, Results};
use crate::report::shell;
use crate::support::as_html;

/// These keep the page quick to open. It says what it leaves out.
const MAX_STATISTICS: usize = 60;
const MAX_CHARTS: usize = 6;
const MAX_MARKS: usize = 1_000;
const MAX_ROWS: usize = 200;
/// The colours in the common style sheet.
const SERIES_PER_CHART: usize = 8;

const INTERVALS: &str = " Each mean is shown with its 95% confidence interval.";

impl Results {
    /// A page that works offline, and plots each statistic with its interval.
    ///
    /// The first sweep is the horizontal axis, and each combination of the others is a line. With
    /// no sweep, the plots show the replications. Needs the feature `report`.
    #[must_use]
    pub fn to_html(&self) -> String {
        let name = self.plan.info.name;
        let settings = self.plan.readable_settings();
        let mut body = format!(
            "<h1>{}</h1>\n<p>{}.{}</p>\n\
             <p class=\"muted\">{}</p>\n",
            as_html(name),
            as_html(&self.caption()),
            if self.has_intervals() { INTERVALS } else { "" },
            as_html(&settings.collect::<Vec<_>>().join(" · ")),
        );
        if self.unfinished() > 0 || self.failures().next().is_some() {
            body += &notice(&self.shortfall());
        }
        body.extend(self.gaps().iter().map(|gap| notice(gap)));
        body += "<div class=\"columns\">\n";
        for (name, estimates) in self.summary().take(MAX_STATISTICS) {
            body += &self.card(name, &estimates);
        }
        body += "</div>\n";
        body += &left_out(self.statistics().count(), MAX_STATISTICS, "statistics");
        shell::page(&format!("{name}: experiment"), include_str!("page.css"), &body)
    }

    fn card(&self, name: &str, estimates: &[Estimate]) -> String {
        let info = self.plan.info.stats.iter().find(|stat| stat.name == statistic_of(name));
        let mut card = format!(
            "<section class=\"card\">\n<h3>{}</h3>\n<p class=\"muted\">{}</p>\n",
            as_html(name),
            as_html(info.map_or("", |info| info.doc)),
        );
        card += &match estimates {
            [only] if self.plan.grid.axes.is_empty() => self.replications_chart(name, only),
            _ => self.sweep_charts(name, estimates),
        };
        let mut rows = (0..estimates.len().min(MAX_ROWS)).map(|at| self.row(at, &estimates[at]));
        let _ = write!(
            card,
            "<details{}><summary>Figures</summary>\n{}{}</details>\n</section>\n",
            if estimates.len() <= 6 { " open" } else { "" },
            shell::table(&self.headings(), &mut rows),
            left_out(estimates.len(), MAX_ROWS, "points"),
        );
        card
    }

    fn replications_chart(&self, name: &str, estimate: &Estimate) -> String {
        let samples = self.points().next().and_then(|only| only.samples(name).ok());
        let samples = samples.unwrap_or_default().into_iter().take(MAX_MARKS);
        let marks: Vec<Estimate> = samples.map(|one| Estimate::of(vec![one])).collect();
        let labels: Vec<String> =
            (0..marks.len()).map(|run| self.plan.replication_of(run).to_string()).collect();
        let (scale, series) = (&Scale::even(&labels), &[Series { label: String::new(), marks }]);
        Chart { name, axis: "replication", scale, series, overall: Some(estimate) }.draw()
            + &left_out(self.plan.grid.replications, MAX_MARKS, "replications")
    }

    fn sweep_charts(&self, name: &str, estimates: &[Estimate]) -> String {
        let Some(axis) = self.plan.grid.axes.first() else { return String::new() };
        // The first sweep changes slowest, so the points of one line are this far apart.
        let lines = estimates.len() / axis.values.len();
        let scale = &Scale::fitting(&axis.values[..axis.values.len().min(MAX_MARKS)]);
        let series: Vec<Series> = (0..lines.min(MAX_CHARTS * SERIES_PER_CHART))
            .map(|line| Series {
                label: assignments(&self.plan.grid.values(line)[1..]),
                marks: estimates[line..].iter().step_by(lines).take(MAX_MARKS).copied().collect(),
            })
            .collect();
        let charts = series.chunks(SERIES_PER_CHART);
        let charts =
            charts.map(|series| Chart { name, axis: &axis.name, scale, series, overall: None });
        charts.map(|chart| chart.draw()).collect::<String>()
            + &left_out(lines, series.len(), "lines")
            + &left_out(axis.values.len(), MAX_MARKS, "values")
    }
}

fn notice(text: &str) -> String {
    format!("<p class=\"notice\">{}</p>\n", as_html(text))
}

fn left_out(total: usize, shown: usize, what: &str) -> String {
    if total <= shown {
        return String::new();
    }
    notice(&format!(
        "Only the first {shown} of {total} {what} are shown. A results file has them all."
    ))
}
