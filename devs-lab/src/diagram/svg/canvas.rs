//! SVG elements, and the size of text.

use unicode_width::UnicodeWidthStr;

use crate::diagram::labels::printable;
use crate::diagram::layout::{Point, Rect, greatest, point};
use crate::support::as_html;

/// The distance from one line of text to the next.
pub(super) const LINE: f64 = 16.0;
/// The width of a character in the usual monospaced fonts, for each pixel of font size.
const ADVANCE: f64 = 0.605;
const HEAD: f64 = 8.0;
const CORNER: f64 = 8.0;

/// Code is monospaced, so it can be measured without its font. Prose is narrower than it measures.
#[derive(Clone, Copy)]
pub(super) struct Font {
    class: &'static str,
    size: f64,
}

impl Font {
    pub(super) const TITLE: Self = Self { class: "name", size: 16.0 };
    pub(super) const NAME: Self = Self { class: "name", size: 13.0 };
    pub(super) const CODE: Self = Self { class: "code", size: 12.0 };
    pub(super) const DETAIL: Self = Self { class: "detail", size: 12.0 };
    pub(super) const PROSE: Self = Self { class: "prose", size: 12.0 };

    pub(super) fn width(self, text: &str) -> f64 {
        (text.width() as f64 * self.size * ADVANCE / 2.0).ceil() * 2.0
    }

    pub(super) fn measure(self, lines: &[String]) -> Point {
        point(greatest(lines.iter().map(|line| self.width(line))), lines.len() as f64 * LINE)
    }
}

/// Which part of a text lies at its position.
#[derive(Clone, Copy)]
pub(super) enum Anchor {
    Start,
    Middle,
    End,
}

/// The direction in which a drawing flows.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Flow {
    Right,
    Down,
}

impl Flow {
    /// Converts between the picture and its layout, which always flows right.
    pub(super) fn turn(self, at: Point) -> Point {
        if self == Self::Down { at.transposed() } else { at }
    }

    pub(super) fn turn_rect(self, rect: Rect) -> Rect {
        if self == Self::Down { rect.transposed() } else { rect }
    }
}

/// The room that the label of an arrow needs.
pub(super) fn label_size(lines: &[String]) -> Point {
    if lines.is_empty() { Point::default() } else { Font::CODE.measure(lines) + point(8.0, 2.0) }
}

/// Elements, and the room that they take from the origin.
#[derive(Default)]
pub(super) struct Canvas {
    pub size: Point,
    pub svg: String,
}

impl Canvas {
    /// Groups what is added until [`Self::close`]. `attributes` is markup; `tooltip` is text.
    pub(super) fn open(&mut self, attributes: &str, tooltip: &str) {
        self.svg += &format!("<g {attributes}>");
        if !tooltip.is_empty() {
            self.svg += &format!("<title>{}</title>", as_html(&printable(tooltip)));
        }
    }

    pub(super) fn close(&mut self) {
        self.svg += "</g>\n";
    }

    pub(super) fn place(&mut self, other: &Self, at: Point) {
        self.svg += &format!("<g transform=\"translate({})\">{}</g>\n", pair(at), other.svg);
    }

    /// Places the phases or the network, which a report also shows without the rest of the card.
    pub(super) fn place_drawing(&mut self, drawing: &Self, at: Point) {
        let svg = format!("<g class=\"drawing\">{}</g>\n", drawing.svg);
        self.place(&Self { svg, ..*drawing }, at);
    }

    pub(super) fn rect(&mut self, class: &str, Rect { at, size }: Rect, radius: f64) {
        let [x, y, width, height] = [at.x, at.y, size.x, size.y].map(short);
        self.svg += &format!(
            "<rect class=\"{class}\" x=\"{x}\" y=\"{y}\" width=\"{width}\" height=\"{height}\" \
             rx=\"{radius}\"/>"
        );
    }

    pub(super) fn path(&mut self, class: &str, steps: &str) {
        self.svg += &format!("<path class=\"{class}\" d=\"{steps}\"/>");
    }

    pub(super) fn level_line(&mut self, class: &str, from: Point, length: f64) {
        self.path(class, &format!("M{}h{}", pair(from), short(length)));
    }

    /// One line of text, with its middle at the height of `at`.
    pub(super) fn text(
        &mut self,
        Font { class, size }: Font,
        at: Point,
        anchor: Anchor,
        text: &str,
    ) {
        let anchor = match anchor {
            Anchor::Start => "",
            Anchor::Middle => " text-anchor=\"middle\"",
            Anchor::End => " text-anchor=\"end\"",
        };
        let (x, y, text) = (short(at.x), (at.y + size * 0.35).round(), printable(text));
        self.svg += &format!(
            "<text class=\"{class}\" x=\"{x}\" y=\"{y}\" font-size=\"{size}\"{anchor}>{}</text>",
            as_html(&text)
        );
    }

    /// Lines of text from `top` downwards.
    pub(super) fn lines(&mut self, font: Font, top: Point, anchor: Anchor, lines: &[String]) {
        for (row, line) in lines.iter().enumerate() {
            self.text(font, top + point(0.0, (row as f64 + 0.5) * LINE), anchor, line);
        }
    }

    /// The label of an arrow, on a plate that hides the arrow behind it.
    pub(super) fn label(&mut self, rect: Rect, anchor: Anchor, lines: &[String]) {
        if !lines.is_empty() {
            self.rect("plate", rect, 4.0);
            let x = if matches!(anchor, Anchor::Start) { 4.0 } else { rect.size.x / 2.0 };
            self.lines(Font::CODE, rect.at + point(x, 1.0), anchor, lines);
        }
    }

    /// A triangle that points to the right.
    pub(super) fn port(&mut self, at: Point, is_connected: bool) {
        let class = if is_connected { "port" } else { "loose" };
        self.path(class, &format!("M{}l9 5l-9 5z", pair(at + point(-4.0, -5.0))));
    }

    /// A line through points of a layout, with a head at the last.
    pub(super) fn arrow(&mut self, points: &[Point], flow: Flow) {
        let mut points = corners(points);
        let [.., before, tip] = &mut points[..] else { return };
        let (end, base) = (flow.turn(*tip), tip.towards(*before, HEAD));
        *tip = base;
        self.wire(&points, flow);
        let base = flow.turn(base);
        let wing = |side: f64| base + point((end.y - base.y) * side, (base.x - end.x) * side);
        self.path("head", &format!("M{}L{}L{}z", pair(end), pair(wing(0.5)), pair(wing(-0.5))));
    }

    /// A line through points of a layout, with S-curves and rounded corners.
    pub(super) fn wire(&mut self, points: &[Point], flow: Flow) {
        let points = corners(points);
        let Some(first) = points.first() else { return };
        let at = |at: Point| pair(flow.turn(at));
        let is_straight = |a: Point, b: Point| a.x == b.x || a.y == b.y;
        let mut steps = format!("M{}", at(*first));
        for (position, stretch) in points.windows(2).enumerate() {
            let (from, to) = (stretch[0], stretch[1]);
            let next = points.get(position + 2).filter(|next| is_straight(to, **next));
            steps += &if !is_straight(from, to) {
                let x = from.x.midpoint(to.x);
                format!("C{} {} {}", at(point(x, from.y)), at(point(x, to.y)), at(to))
            } else if let Some(&next) = next {
                let radius = CORNER.min(to.distance(from).min(to.distance(next)) / 2.0);
                let (entry, exit) = (to.towards(from, radius), to.towards(next, radius));
                format!("L{}Q{} {}", at(entry), at(to), at(exit))
            } else {
                format!("L{}", at(to))
            };
        }
        self.path("wire", &steps);
    }
}

/// Without the points in the middle of a level stretch.
fn corners(points: &[Point]) -> Vec<Point> {
    let mut corners: Vec<Point> = Vec::new();
    for at in points.iter().map(|at| point(short(at.x), short(at.y))) {
        if matches!(corners[..], [.., a, b] if a.y == at.y && b.y == at.y) {
            corners.pop();
        }
        if corners.last() != Some(&at) {
            corners.push(at);
        }
    }
    corners
}

fn short(length: f64) -> f64 {
    (length * 10.0).round() / 10.0 + 0.0
}

fn pair(at: Point) -> String {
    format!("{} {}", short(at.x), short(at.y))
}
