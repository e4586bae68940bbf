//! Means with error bars, as SVG.

use std::fmt::{self, Write};

use devs_core::Time;

use crate::experiment::Estimate;
use crate::experiment::rounding::{Rounding, magnitude};
use crate::support::{as_attribute, as_html, sorted_positions};

const WIDTH: f64 = 460.0;
const HEIGHT: f64 = 260.0;
/// The edges of the plot within the picture.
const LEFT: f64 = 66.0;
const RIGHT: f64 = WIDTH - 6.0;
const TOP: f64 = 10.0;
const BOTTOM: f64 = HEIGHT - 42.0;
/// Keeps the outermost marks and their labels inside.
const INSET: f64 = 26.0;
const CHARACTER_WIDTH: f64 = 7.0;
const LONGEST_LABEL: usize = 18;

/// Where each value of the horizontal axis stands.
pub(super) struct Scale<'a> {
    labels: &'a [String],
    /// The position of each label, and its x, from left to right.
    places: Vec<(usize, f64)>,
    logarithmic: bool,
}

impl<'a> Scale<'a> {
    /// Spaces numbers and times by their size, and anything else evenly.
    pub(super) fn fitting(labels: &'a [String]) -> Self {
        let number = |label: &String| {
            let seconds = || label.parse().ok().map(Time::as_secs_f64);
            label.parse::<f64>().ok().or_else(seconds).filter(|number| number.abs() < 1e300)
        };
        let Some(numbers) = labels.iter().map(number).collect::<Option<Vec<f64>>>() else {
            return Self::even(labels);
        };
        let (least, most) = extremes(&numbers);
        let crowded = numbers.iter().filter(|number| **number <= most / 8.0).count();
        let logarithmic =
            least > 0.0 && most >= 50.0 * least && 2 * crowded >= numbers.len().max(3);
        let numbers = numbers.iter().map(|number| if logarithmic { number.ln() } else { *number });
        Self { logarithmic, ..Self::at(labels, numbers.collect()) }
    }

    pub(super) fn even(labels: &'a [String]) -> Self {
        Self::at(labels, (0..labels.len()).map(|position| position as f64).collect())
    }

    fn at(labels: &'a [String], numbers: Vec<f64>) -> Self {
        let (least, most) = extremes(&numbers);
        let inset = (half_width(&shortened(labels.last().map_or("", String::as_str)))).max(INSET);
        let x = |number: f64| {
            let share = if least < most { (number - least) / (most - least) } else { 0.5 };
            LEFT + inset + share * (RIGHT - LEFT - 2.0 * inset)
        };
        let order = sorted_positions(numbers.len(), &|a, b| numbers[a].total_cmp(&numbers[b]));
        let places = order.iter().map(|&position| (position, x(numbers[position]))).collect();
        Self { labels, places, logarithmic: false }
    }
}

/// One line: an estimate for each label of the scale.
pub(super) struct Series {
    pub label: String,
    pub marks: Vec<Estimate>,
}

pub(super) struct Chart<'a> {
    pub name: &'a str,
    pub axis: &'a str,
    pub scale: &'a Scale<'a>,
    pub series: &'a [Series],
    /// Drawn as a band behind the marks, which are then not joined.
    pub overall: Option<&'a Estimate>,
}

impl Chart<'_> {
    pub(super) fn draw(&self) -> String {
        let mut numbers = Vec::new();
        let mut add = |mark: &Estimate| numbers.extend([mark.low(), mark.mean, mark.high()]);
        self.series.iter().for_each(|series| series.marks.iter().for_each(&mut add));
        self.overall.into_iter().for_each(add);
        numbers.retain(|number| is_drawn(*number));
        let mut html = String::new();
        match Levels::spanning(&numbers) {
            Some(levels) => self.write(&mut html, &levels).map_or(String::new(), |()| html),
            None => "<p>No run gave a finite value.</p>\n".to_owned(),
        }
    }

    fn write(&self, html: &mut String, levels: &Levels) -> fmt::Result {
        let title = format!("{} against {}", self.name, self.axis);
        let title = as_attribute(&title);
        writeln!(html, r#"<svg viewBox="0 0 {WIDTH} {HEIGHT}" role="img" aria-label="{title}">"#)?;
        self.write_axes(html, levels)?;
        if let Some(overall) =
            self.overall.filter(|overall| is_drawn(overall.low() + overall.high()))
        {
            let [high, mean, low] =
                [overall.high(), overall.mean, overall.low()].map(|n| levels.y(n));
            writeln!(
                html,
                r#"<path class="overall" d="M{LEFT} {high:.1}H{RIGHT}V{low:.1}H{LEFT}z"/>
<path class="overall-mean" d="M{LEFT} {mean:.1}H{RIGHT}"/>"#
            )?;
        }
        for (colour, series) in self.series.iter().enumerate() {
            writeln!(html, r#"<g class="series" style="color: var(--series-{colour})">"#)?;
            self.write_series(html, series, levels)?;
            writeln!(html, "</g>")?;
        }
        writeln!(html, "</svg>\n<p class=\"legend\">")?;
        for (colour, series) in self.series.iter().enumerate().filter(|(_, s)| !s.label.is_empty())
        {
            let label = as_html(&series.label);
            writeln!(
                html,
                r#"<span><b style="color: var(--series-{colour})">●</b> {label}</span>"#
            )?;
        }
        writeln!(html, "</p>")
    }

    fn write_axes(&self, html: &mut String, levels: &Levels) -> fmt::Result {
        for (y, label) in levels.ticks() {
            writeln!(
                html,
                r#"<path class="grid" d="M{LEFT} {y:.1}H{RIGHT}"/><text class="level" x="{}" y="{:.1}">{label}</text>"#,
                LEFT - 6.0,
                y + 4.0
            )?;
        }
        let mut taken = f64::NEG_INFINITY;
        for &(position, x) in &self.scale.places {
            let label = shortened(&self.scale.labels[position]);
            if x - half_width(&label) >= taken {
                taken = x + half_width(&label) + 2.0 * CHARACTER_WIDTH;
                writeln!(
                    html,
                    r#"<path class="grid" d="M{x:.1} {BOTTOM}v5"/><text x="{x:.1}" y="{}">{}</text>"#,
                    BOTTOM + 18.0,
                    as_html(&label)
                )?;
            }
        }
        let (x, y, axis) = (LEFT.midpoint(RIGHT), HEIGHT - 5.0, as_html(self.axis));
        let remark = if self.scale.logarithmic { " (log scale)" } else { "" };
        writeln!(html, r#"<text x="{x}" y="{y}">{axis}{remark}</text>"#)
    }

    fn write_series(&self, html: &mut String, series: &Series, levels: &Levels) -> fmt::Result {
        let radius = if series.marks.len() > 60 { 1.5 } else { 3.0 };
        let (mut line, mut bars, mut pen) = (String::new(), String::new(), 'M');
        for &(position, x) in &self.scale.places {
            let mark = &series.marks[position];
            if !is_drawn(mark.mean) {
                pen = 'M';
                continue;
            }
            let (y, value) = (levels.y(mark.mean), &self.scale.labels[position]);
            write!(line, "{}{x:.1} {y:.1}", std::mem::replace(&mut pen, 'L'))?;
            if is_drawn(mark.half_width) {
                let (low, high, cap) = (levels.y(mark.low()), levels.y(mark.high()), 3.0 * radius);
                let left = x - cap / 2.0;
                write!(
                    bars,
                    "M{x:.1} {low:.1}V{high:.1}M{left:.1} {low:.1}h{cap}M{left:.1} {high:.1}h{cap}"
                )?;
            }
            let tip = format!("{}={value} {}\n{mark}", self.axis, series.label);
            let tip = as_html(&tip);
            writeln!(
                html,
                r#"<circle cx="{x:.1}" cy="{y:.1}" r="{radius}"><title>{tip}</title></circle>"#
            )?;
        }
        if self.overall.is_none() {
            writeln!(html, r#"<path d="{line}"/><path class="intervals" d="{bars}"/>"#)?;
        }
        Ok(())
    }
}

/// The vertical axis, from one round number to another.
struct Levels {
    /// The lowest and highest tick, in steps.
    lowest: f64,
    highest: f64,
    step: f64,
}

impl Levels {
    fn spanning(numbers: &[f64]) -> Option<Self> {
        let (mut least, mut most) = extremes(numbers);
        let size = least.abs().max(most.abs());
        if least > most {
            return None;
        } else if most - least <= size * 1e-6 || size < 1e-290 {
            let margin = if size < 1e-290 { 1.0 } else { size / 10.0 };
            (least, most) = (least - margin, most + margin);
        }
        let rough = (most - least) / 5.0;
        let unit = 10_f64.powi(magnitude(rough));
        let step = unit * [1.0, 2.0, 5.0, 10.0].iter().find(|n| *n * unit >= rough)?;
        // A bar that barely passes a tick is not worth another whole step.
        let (lowest, highest) = ((least / step + 0.05).floor(), (most / step - 0.05).ceil());
        Some(Self { lowest, highest, step })
    }

    fn y(&self, number: f64) -> f64 {
        BOTTOM - (BOTTOM - TOP) * (number / self.step - self.lowest) / (self.highest - self.lowest)
    }

    fn ticks(&self) -> impl Iterator<Item = (f64, String)> {
        let rounding = Rounding { place: magnitude(self.step * 1.01), exact: true };
        (self.lowest as i64..=self.highest as i64).map(move |tick| {
            let number = tick as f64 * self.step;
            let digits = (magnitude(number * 1.000_000_1) - rounding.place).max(0) as usize;
            let label = Some(rounding.show(number)).filter(|label| label.len() <= 8);
            (self.y(number), label.unwrap_or_else(|| format!("{number:.digits$e}")))
        })
    }
}

/// Leaves out NaN, the infinities, and numbers so large that their differences overflow.
fn is_drawn(number: f64) -> bool {
    number.abs() < 1e300
}

fn extremes(numbers: &[f64]) -> (f64, f64) {
    numbers.iter().fold((f64::INFINITY, f64::NEG_INFINITY), |(least, most), &number| {
        (least.min(number), most.max(number))
    })
}

fn shortened(label: &str) -> String {
    match label.char_indices().nth(LONGEST_LABEL) {
        Some((end, _)) => format!("{}…", &label[..end]),
        None => label.to_owned(),
    }
}

fn half_width(label: &str) -> f64 {
    label.chars().count() as f64 * CHARACTER_WIDTH / 2.0
}
