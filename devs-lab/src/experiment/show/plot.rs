//! Means with error bars, curves and box plots, as SVG.

use std::fmt::{self, Write};

use devs_core::Time;

use super::levels::{BOTTOM, HEIGHT, Levels, extremes};
use crate::experiment::Estimate;
use crate::support::{as_attribute, as_html, sorted_positions};

const WIDTH: f64 = 460.0;
/// The edges of the plot within the picture.
const LEFT: f64 = 66.0;
const RIGHT: f64 = WIDTH - 6.0;
/// Keeps the outermost marks and their labels inside.
const INSET: f64 = 26.0;
const CHARACTER_WIDTH: f64 = 7.0;
const LONGEST_LABEL: usize = 18;
/// More marks are drawn as a curve in a band, since their bars would run together.
const DENSE: usize = 60;

/// Where each value of the horizontal axis stands.
pub(super) struct Scale<'a> {
    labels: &'a [String],
    /// The position of each label, and its x, from left to right.
    places: Vec<(usize, f64)>,
    logarithmic: bool,
    /// Only every so many labels are written.
    stride: usize,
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
        let power = 10_usize.pow((labels.len() / 10).max(1).ilog10());
        let stride = [1, 2, 5].map(|n| n * power).into_iter().find(|n| 8 * n >= labels.len());
        Self::at(labels, (0..labels.len()).map(|position| position as f64).collect())
            .labelling_every(stride.unwrap_or(10 * power))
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
        Self { labels, places, logarithmic: false, stride: 1 }
    }

    pub(super) fn labelling_every(self, stride: usize) -> Self {
        Self { stride, ..self }
    }
}

/// One line: an estimate for each label of the scale.
pub(super) struct Series {
    pub label: String,
    pub marks: Vec<Estimate>,
    /// In place of marks: the least, the quartiles and the greatest.
    pub boxes: Vec<[f64; 5]>,
}

pub(super) struct Chart<'a> {
    pub name: &'a str,
    pub unit: &'a str,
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
        self.series.iter().for_each(|series| numbers.extend(series.boxes.as_flattened()));
        numbers.retain(|number| is_drawn(*number));
        let Some(linear) = Levels::linear(&numbers, self.unit) else {
            return "<p>No run gave a finite value.</p>\n".to_owned();
        };
        let mut html = String::from("<div class=\"chart\">\n");
        let _ = self.write(&mut html, &linear);
        let means = self.series.iter().flat_map(|it| &it.marks).map(|mark| mark.mean);
        let ends = self.series.iter().flat_map(|it| it.boxes.as_flattened()).copied();
        let shown: Vec<f64> = means.chain(ends).filter(|number| is_drawn(*number)).collect();
        if let Some(logarithmic) = Levels::logarithmic(&shown, self.unit) {
            let _ = self.write(&mut html, &logarithmic);
            html += "<label><input type=\"checkbox\"> log scale</label>\n";
        }
        let _ = self.write_legend(&mut html);
        html + "</div>\n"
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
            if series.boxes.is_empty() {
                self.write_series(html, series, levels)?;
            } else {
                self.write_boxes(html, colour, levels)?;
            }
            writeln!(html, "</g>")?;
        }
        writeln!(html, "</svg>")
    }

    fn write_legend(&self, html: &mut String) -> fmt::Result {
        writeln!(html, "<p class=\"legend\">")?;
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
        writeln!(html, r#"<text class="unit" x="{LEFT}" y="12">{}</text>"#, as_html(&levels.unit))?;
        let mut taken = f64::NEG_INFINITY;
        for &(position, x) in self.scale.places.iter().step_by(self.scale.stride) {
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
        let is_dense = series.marks.len() > DENSE;
        let (radius, is_curve) =
            (if is_dense { 1.5 } else { 3.0 }, is_dense && self.overall.is_none());
        let (mut upper, mut lower) = (Vec::new(), Vec::new());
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
                upper.push(format!("{x:.1} {high:.1}"));
                lower.push(format!("{x:.1} {low:.1}"));
                let left = x - cap / 2.0;
                write!(
                    bars,
                    "M{x:.1} {low:.1}V{high:.1}M{left:.1} {low:.1}h{cap}M{left:.1} {high:.1}h{cap}"
                )?;
            }
            // A point that stands alone would not show as part of a line.
            if is_curve && position > 0 && is_drawn(series.marks[position - 1].mean) {
                continue;
            }
            let tip = format!("{}={value} {}\n{mark}", self.axis, series.label);
            let tip = as_html(&tip);
            writeln!(
                html,
                r#"<circle cx="{x:.1}" cy="{y:.1}" r="{radius}"><title>{tip}</title></circle>"#
            )?;
        }
        if is_curve {
            upper.extend(lower.into_iter().rev());
            let band =
                if upper.is_empty() { String::new() } else { format!("M{}z", upper.join("L")) };
            writeln!(html, r#"<path class="band" d="{band}"/><path d="{line}"/>"#)?;
        } else if self.overall.is_none() {
            writeln!(html, r#"<path d="{line}"/><path class="intervals" d="{bars}"/>"#)?;
        }
        Ok(())
    }

    /// The boxes of the several lines stand side by side.
    fn write_boxes(&self, html: &mut String, line: usize, levels: &Levels) -> fmt::Result {
        let (places, lines) = (&self.scale.places, self.series.len() as f64);
        let room = places.windows(2).map(|pair| pair[1].1 - pair[0].1).fold(2.0 * INSET, f64::min);
        let step = (0.8 * room / lines).min(28.0);
        for &(position, middle) in places {
            let figures = self.series[line].boxes[position];
            if figures.iter().all(|figure| is_drawn(*figure)) {
                let [least, low, median, high, most] = figures.map(|figure| levels.y(figure));
                let (x, width) = (middle + step * (line as f64 + 0.5 - lines / 2.0), 0.8 * step);
                let left = x - width / 2.0;
                writeln!(
                    html,
                    r#"<path class="box" d="M{left:.1} {low:.1}V{high:.1}h{width:.1}V{low:.1}zM{left:.1} {median:.1}h{width:.1}M{x:.1} {least:.1}V{low:.1}M{x:.1} {high:.1}V{most:.1}"/>"#
                )?;
            }
        }
        Ok(())
    }
}

/// Leaves out NaN, the infinities, and numbers so large that their differences overflow.
fn is_drawn(number: f64) -> bool {
    number.abs() < 1e300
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
