//! The page that plots each statistic against the swept parameter.

use std::fmt::Write;

use super::levels::fitting_unit;
use super::lists::Family;
use super::plot::{Chart, Scale, Series};
use super::units::{SECONDS, unit_of};
use crate::experiment::questions::ENDED_AT;
use crate::experiment::results::assignments;
use crate::experiment::rounding::Rounding;
use crate::experiment::{Estimate, INSTANTS, Point, Results, followed_column};
use crate::report::shell;
use crate::support::{as_html, whole_of};

/// These keep the page quick to open. It says what it leaves out.
const MAX_STATISTICS: usize = 60;
const MAX_CHARTS: usize = 6;
const MAX_MARKS: usize = 1_000;
const MAX_ROWS: usize = 200;
const MAX_BOXES: usize = 100;
/// The items of a longer list make one curve.
const SHORT_LIST: usize = 4;
/// How many readings on each side go into the moving average of a followed variable.
const WINDOW: usize = 2;
/// The colours in the common style sheet.
const SERIES_PER_CHART: usize = 8;

const DISTRIBUTION: &str = "Distribution of the runs: least, quartiles, greatest";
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
        if let caveats @ [_, ..] = &self.caveats()[..] {
            body += &notice(&caveats.join("\n"));
        }
        body += "<div class=\"columns\">\n";
        body.extend(self.plan.questions.followed.iter().map(|path| self.followed_card(path)));
        let families = self.families(SHORT_LIST);
        for family in families.iter().take(MAX_STATISTICS) {
            body += &if family.members.len() > 1 {
                self.list_card(family)
            } else {
                self.card(&family.name)
            };
        }
        body += "</div>\n";
        body += &left_out(families.len(), MAX_STATISTICS, "statistics");
        for (name, differences) in self.differences() {
            let mut table = self.difference_table(&differences).into_iter();
            let table = shell::table(&table.next().unwrap_or_default(), &mut table.take(MAX_ROWS));
            let title = format!("The change in {name}, pair by pair");
            let table = table + &left_out(differences.len(), MAX_ROWS, "pairs");
            body += &card(&title, "Each interval holds for its pair alone.", &table);
        }
        shell::page(&format!("{name}: experiment"), include_str!("page.css"), &body)
    }

    /// The doc comment and the unit of a figure.
    fn describe(&self, name: &str) -> (&'static str, String) {
        match self.plan.info.stats.iter().find(|stat| stat.name == whole_of(name)) {
            Some(info) => (info.doc, unit_of(info, name)),
            None if name == ENDED_AT => ("When the condition came to hold.", SECONDS.to_owned()),
            None => ("", String::new()),
        }
    }

    fn card(&self, name: &str) -> String {
        let ((doc, unit), estimates) =
            (self.describe(name), self.estimates(name).unwrap_or_default());
        let mut contents = match &estimates[..] {
            [only] if self.plan.grid.axes.is_empty() => self.replications_chart(name, &unit, only),
            _ => self.sweep_charts(name, &unit, &estimates),
        };
        let mut rows = (0..estimates.len().min(MAX_ROWS)).map(|at| self.row(at, &estimates[at]));
        let _ = writeln!(
            contents,
            "<details{}><summary>Figures{}{}</summary>\n{}{}</details>",
            if estimates.len() <= 6 { " open" } else { "" },
            if unit.is_empty() { "" } else { ", in " },
            as_html(&unit),
            shell::table(&self.headings(), &mut rows),
            left_out(estimates.len(), MAX_ROWS, "points"),
        );
        card(name, doc, &contents)
    }

    fn replications_chart(&self, name: &str, unit: &str, estimate: &Estimate) -> String {
        let samples = self.points().next().and_then(|only| only.samples(name).ok());
        let samples = samples.unwrap_or_default().into_iter().take(MAX_MARKS);
        let marks: Vec<Estimate> = samples.map(|one| Estimate::of(vec![one])).collect();
        let labels: Vec<String> =
            (0..marks.len()).map(|run| self.plan.replication_of(run).to_string()).collect();
        let series = &[Series { label: String::new(), marks, boxes: Vec::new() }];
        let scale = &Scale::even(&labels);
        Chart { name, unit, axis: "replication", scale, series, overall: Some(estimate) }.draw()
            + &left_out(self.plan.grid.replications, MAX_MARKS, "replications")
    }

    fn sweep_charts(&self, name: &str, unit: &str, estimates: &[Estimate]) -> String {
        let Some(axis) = self.plan.grid.axes.first() else { return String::new() };
        // The first sweep changes slowest, so the points of one line are this far apart.
        let lines = estimates.len() / axis.values.len();
        let scale = &Scale::fitting(&axis.values[..axis.values.len().min(MAX_MARKS)]);
        let label = |line| assignments(&self.plan.grid.values(line)[1..]);
        let blank = Chart { name, unit, axis: &axis.name, scale, series: &[], overall: None };
        let mut html = charts(&blank, lines, &|line| Series {
            label: label(line),
            marks: estimates[line..].iter().step_by(lines).take(MAX_MARKS).copied().collect(),
            boxes: Vec::new(),
        }) + &left_out(axis.values.len(), MAX_MARKS, "values");
        if self.has_intervals() && estimates.len() <= MAX_BOXES {
            let spread = |point: Point<'_>| quartiles(point.samples(name).unwrap_or_default());
            let boxes = charts(&blank, lines, &|line| Series {
                label: label(line),
                marks: Vec::new(),
                boxes: self.points().skip(line).step_by(lines).map(spread).collect(),
            });
            let _ = writeln!(html, "<details><summary>{DISTRIBUTION}</summary>\n{boxes}</details>");
        }
        html
    }

    fn list_card(&self, Family { name, members }: &Family<'_>) -> String {
        let ((doc, unit), shown) = (self.describe(name), &members[..members.len().min(MAX_MARKS)]);
        let labels: Vec<String> = shown.iter().map(|(index, _)| (*index).to_owned()).collect();
        let curves = self.curves(name, &unit, ("item", &Scale::even(&labels)), &|point| {
            shown.iter().filter_map(|(_, item)| point.estimate(item).ok()).collect()
        });
        card(name, doc, &(curves + &left_out(members.len(), MAX_MARKS, "items")))
    }

    /// Welch's method: the mean across the replications, of a moving average.
    fn followed_card(&self, path: &str) -> String {
        let [start, end] = self.plan.questions.span;
        let (unit, size) = fitting_unit(SECONDS, end.abs());
        let time = |instant| (start + (end - start) * instant as f64 / INSTANTS as f64) / size;
        let rounding = Rounding::of((end - start) / size / 1000.0, 0.0);
        let rounding = Rounding { place: rounding.place + 6, ..rounding };
        let labels: Vec<String> =
            (0..INSTANTS).map(|instant| rounding.show(time(instant))).collect();
        let axis = (&*format!("time, in {unit}"), &Scale::even(&labels).labelling_every(25));
        let curves = self.curves(path, "", axis, &|point| {
            let read = |instant| point.samples(&followed_column(path, instant)).unwrap_or_default();
            let readings: Vec<Vec<f64>> = (0..INSTANTS).map(read).collect();
            let smoothed = |instant: usize| {
                let reach = WINDOW.min(instant).min(INSTANTS - 1 - instant);
                let near = &readings[instant - reach..=instant + reach];
                let sum =
                    |run| near.iter().map(|all| all.get(run).unwrap_or(&f64::NAN)).sum::<f64>();
                Estimate::of(
                    (0..self.plan.grid.replications).map(|run| sum(run) / near.len() as f64),
                )
            };
            (0..INSTANTS).map(smoothed).collect()
        });
        let doc =
            "The mean across the replications, smoothed. Let the warm-up last until it is level.";
        card(&format!("{path} over time"), doc, &curves)
    }

    /// A line for each point.
    fn curves(
        &self,
        name: &str,
        unit: &str,
        (axis, scale): (&str, &Scale<'_>),
        marks: &dyn Fn(Point<'_>) -> Vec<Estimate>,
    ) -> String {
        let points: Vec<_> = self.points().collect();
        charts(
            &Chart { name, unit, axis, scale, series: &[], overall: None },
            points.len(),
            &|at| Series {
                label: points[at].to_string(),
                marks: marks(points[at]),
                boxes: Vec::new(),
            },
        )
    }
}

/// As many copies of `blank` as the lines need.
fn charts(blank: &Chart<'_>, lines: usize, line: &dyn Fn(usize) -> Series) -> String {
    let series: Vec<Series> = (0..lines.min(MAX_CHARTS * SERIES_PER_CHART)).map(line).collect();
    let charts = series.chunks(SERIES_PER_CHART).map(|series| Chart { series, ..*blank }.draw());
    charts.collect::<String>() + &left_out(lines, series.len(), "lines")
}

/// The least, the three quartiles and the greatest, each between its two nearest samples.
fn quartiles(mut samples: Vec<f64>) -> [f64; 5] {
    samples.retain(|sample| !sample.is_nan());
    samples.sort_unstable_by(f64::total_cmp);
    [0.0, 0.25, 0.5, 0.75, 1.0].map(|share: f64| {
        let place = share * (samples.len() as f64 - 1.0);
        let [below, above] = [place.floor(), place.ceil()]
            .map(|at| samples.get(at as usize).copied().unwrap_or(f64::NAN));
        below + (above - below) * place.fract()
    })
}

fn card(title: &str, doc: &str, contents: &str) -> String {
    let (title, doc) = (as_html(title), as_html(doc));
    format!(
        "<section class=\"card\">\n<h3>{title}</h3>\n<p class=\"muted\">{doc}</p>\n{contents}</section>\n"
    )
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn quartiles_lie_between_their_nearest_samples() {
        assert_eq!(quartiles(vec![4.0, f64::NAN, 1.0, 2.0, 3.0]), [1.0, 1.75, 2.5, 3.25, 4.0]);
        assert!(quartiles(Vec::new()).iter().all(|figure| figure.is_nan()));
    }
}
