//! Reads an SVG file back as shapes, and finds those that collide.

use roxmltree::{Document, Node};

type Point = (f64, f64);

#[derive(Clone, Copy, Debug)]
struct Area {
    min: Point,
    max: Point,
}

impl Area {
    /// With a margin, so that even that of a straight line can overlap something.
    fn around(points: &[Point]) -> Self {
        let nothing = Self { min: (f64::MAX, f64::MAX), max: (f64::MIN, f64::MIN) };
        points.iter().fold(nothing, |Self { min, max }, (x, y)| Self {
            min: (min.0.min(x - 1.0), min.1.min(y - 1.0)),
            max: (max.0.max(x + 1.0), max.1.max(y + 1.0)),
        })
    }

    fn overlaps(self, other: Self) -> bool {
        let share = |a: Point, b: Point| a.1.min(b.1) - a.0.max(b.0) > 0.5;
        share((self.min.0, self.max.0), (other.min.0, other.max.0))
            && share((self.min.1, self.max.1), (other.min.1, other.max.1))
    }

    /// Whether `at` is more than `depth` inside.
    fn holds(self, at: Point, depth: f64) -> bool {
        (self.min.0 + depth..self.max.0 - depth).contains(&at.0)
            && (self.min.1 + depth..self.max.1 - depth).contains(&at.1)
    }

    fn encloses(self, other: Self) -> bool {
        self.holds(other.min, -0.5) && self.holds(other.max, -0.5)
    }

    fn has_on_border(self, at: Point) -> bool {
        self.holds(at, -1.0) && !self.holds(at, 1.0)
    }
}

pub fn has_class(node: Node, class: &str) -> bool {
    node.attribute("class").is_some_and(|classes| classes.split(' ').any(|own| own == class))
}

pub fn with_class<'a>(within: Node<'a, 'a>, class: &str) -> Vec<Node<'a, 'a>> {
    within.descendants().filter(|node| has_class(*node, class)).collect()
}

/// The visible texts in an element, with a space between each two.
pub fn words(node: Node) -> String {
    let texts = node.descendants().filter(|node| node.has_tag_name("text"));
    texts.filter_map(|text| text.text()).collect::<Vec<_>>().join(" ")
}

fn numbers(text: &str) -> Vec<f64> {
    let parts = text.split(|c: char| !c.is_ascii_digit() && c != '.' && c != '-');
    parts.filter(|part| !part.is_empty()).map(|part| part.parse().unwrap()).collect()
}

fn on_the_page(node: Node, at: Point) -> Point {
    let shifts = node.ancestors().filter_map(|node| node.attribute("transform")).map(numbers);
    shifts.fold(at, |at, shift| (at.0 + shift[0], at.1 + shift[1]))
}

/// Of a rectangle or a text. A monospaced glyph is 0.6 em wide, and a Chinese one a whole em.
fn area(node: Node) -> Area {
    let number = |name: &str| node.attribute(name).unwrap().parse::<f64>().unwrap();
    let (x, y) = on_the_page(node, (number("x"), number("y")));
    if node.has_tag_name("rect") {
        return Area { min: (x, y), max: (x + number("width"), y + number("height")) };
    }
    let narrow = if has_class(node, "prose") { 0.52 } else { 0.6 };
    let ems = node.text().unwrap().chars().map(|c| if c >= '\u{3000}' { 1.0 } else { narrow });
    let (size, ems) = (number("font-size"), ems.sum::<f64>());
    let left = match node.attribute("text-anchor") {
        Some("middle") => x - ems * size / 2.0,
        Some("end") => x - ems * size,
        _ => x,
    };
    Area { min: (left, y - 0.8 * size), max: (left + ems * size, y + 0.2 * size) }
}

/// Points along a path, close together.
fn trace(path: Node) -> Vec<Point> {
    let steps = path.attribute("d").unwrap();
    let mut points: Vec<Point> = Vec::new();
    for (start, command) in steps.match_indices(char::is_alphabetic) {
        let values = numbers(steps[start + 1..].split(char::is_alphabetic).next().unwrap());
        let mut controls: Vec<Point> = points.last().copied().into_iter().collect();
        match command {
            "h" => controls.push((controls[0].0 + values[0], controls[0].1)),
            _ => controls.extend(values.chunks(2).map(|pair| (pair[0], pair[1]))),
        }
        let (first, last) = (controls[0], controls[controls.len() - 1]);
        let samples = ((last.0 - first.0).hypot(last.1 - first.1) / 6.0) as u32 + 1;
        points.extend((1..=samples).map(|n| bezier(&controls, f64::from(n) / f64::from(samples))));
    }
    let origin = on_the_page(path, (0.0, 0.0));
    points.into_iter().map(|at| (origin.0 + at.0, origin.1 + at.1)).collect()
}

fn bezier(controls: &[Point], t: f64) -> Point {
    if let [only] = controls {
        return *only;
    }
    let (a, b) = (bezier(&controls[..controls.len() - 1], t), bezier(&controls[1..], t));
    (a.0 + (b.0 - a.0) * t, a.1 + (b.1 - a.1) * t)
}

/// Every way in which the picture is hard to read.
pub fn faults(svg: &str) -> Vec<String> {
    let document = Document::parse(svg).unwrap();
    let root = document.root_element();
    let view = numbers(root.attribute("viewBox").unwrap());
    let page = Area { min: (view[0], view[1]), max: (view[0] + view[2], view[1] + view[3]) };
    let mut faults = Vec::new();
    let frames = with_class(root, "frame");
    for (position, frame) in frames.iter().enumerate() {
        let collides = frames[..position].iter().any(|other| area(*other).overlaps(area(*frame)));
        if collides || !page.encloses(area(*frame)) {
            faults.push(format!("card {position} is on another, or off the page"));
        }
        card_faults(frame.parent().unwrap(), area(*frame), &mut faults);
    }
    faults
}

fn card_faults(card: Node, frame: Area, faults: &mut Vec<String>) {
    let things = card.descendants().filter(|n| n.has_tag_name("text") || n.has_tag_name("rect"));
    let things: Vec<_> = things.skip(1).map(|node| (node, area(node))).collect();
    let name =
        |node: Node| node.text().map_or_else(|| words(node.parent().unwrap()), str::to_owned);
    for (position, &(node, own)) in things.iter().enumerate() {
        if !frame.encloses(own) {
            faults.push(format!("`{}` leaves its card", name(node)));
        }
        for &(under, below) in things[..position].iter().filter(|thing| thing.1.overlaps(own)) {
            let is_ground = has_class(under, "region")
                || (under.has_tag_name("rect") && under.parent() == node.parent());
            let is_stack = has_class(under, "box") && has_class(node, "box");
            if !(is_ground && (is_stack || below.encloses(own))) {
                faults.push(format!("`{}` overlaps `{}`", name(node), name(under)));
            }
        }
    }
    for wire in with_class(card, "wire") {
        let (points, owner) = (trace(wire), wire.parent().unwrap());
        let is_own = |node: Node| node.parent() == Some(owner) && owner.has_attribute("class");
        let reach = Area::around(&points);
        let near = things.iter().filter(|(_, area)| area.overlaps(reach));
        let obstacles = near.filter(|(node, _)| !is_own(*node) && !has_class(*node, "region"));
        for (node, _) in obstacles.filter(|thing| points.iter().any(|at| thing.1.holds(*at, 0.6))) {
            faults.push(format!("the line of `{}` runs through `{}`", words(owner), name(*node)));
        }
        if !points.iter().all(|at| frame.holds(*at, -0.6)) {
            faults.push(format!("the line of `{}` leaves its card", words(owner)));
        }
    }
}

/// The names of the shapes on whose borders an edge starts and ends.
pub fn edge_ends(edge: Node) -> [String; 2] {
    let tip = numbers(with_class(edge, "head")[0].attribute("d").unwrap());
    let ends = [trace(with_class(edge, "wire")[0])[0], on_the_page(edge, (tip[0], tip[1]))];
    ends.map(|at| shape_at(edge, at).map_or(String::new(), |shape| first_name(shape)))
}

fn first_name(shape: Node) -> String {
    shape.children().find(|node| node.has_tag_name("text")).unwrap().text().unwrap().to_owned()
}

fn shape_at<'a>(beside: Node<'a, 'a>, at: Point) -> Option<Node<'a, 'a>> {
    let rects = beside.parent().unwrap().descendants().filter(|node| node.has_tag_name("rect"));
    let mut rects = rects.filter(|rect| !has_class(*rect, "plate"));
    rects.find(|rect| area(*rect).has_on_border(at))?.parent()
}

/// The ports at which a coupling starts and ends, as `component.port` or `self.port`.
pub fn coupling_ends(coupling: Node) -> [String; 2] {
    let points = trace(with_class(coupling, "wire")[0]);
    [points[0], points[points.len() - 1]].map(|at| {
        let Some(shape) = shape_at(coupling, at) else { return String::new() };
        let name = |text: Node| text.text().unwrap().split(':').next().unwrap().to_owned();
        let owner = with_class(shape, "name").first().map_or("self".to_owned(), |text| name(*text));
        let port = with_class(shape, "code").into_iter().find(|text| {
            area(*text).holds(at, -14.0) && {
                let Area { min, max } = area(*text);
                (min.1..max.1).contains(&at.1)
            }
        });
        format!("{owner}.{}", port.map_or(String::new(), name))
    })
}

/// How often two lines cross in the first card.
pub fn crossings(svg: &str) -> usize {
    let document = Document::parse(svg).unwrap();
    let wires = with_class(with_class(document.root(), "drawing")[0], "wire");
    // Between the samples, as two curves often meet at the very middle of both.
    let between = |points: Vec<Point>| points.windows(2).map(|pair| bezier(pair, 0.3)).collect();
    let wires: Vec<Vec<Point>> = wires.into_iter().map(trace).map(between).collect();
    let parts = |line: &[Point], piece: &[Point]| {
        let (a, b) = (line[0], line[1]);
        let side = |at: Point| (b.0 - a.0) * (at.1 - a.1) - (b.1 - a.1) * (at.0 - a.0);
        side(piece[0]) * side(piece[1]) < -1e-6
    };
    let mut count = 0;
    for (position, wire) in wires.iter().enumerate() {
        for other in wires[..position].iter().flat_map(|other| other.windows(2)) {
            count += wire.windows(2).filter(|own| parts(own, other) && parts(other, own)).count();
        }
    }
    count
}
