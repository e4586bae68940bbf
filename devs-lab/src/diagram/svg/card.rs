//! The box of one model: its name, its ports, what is inside it, and its fields.

use devs_core::info::{FieldInfo, ModelInfo, ModelKind};

use super::canvas::{Anchor, Canvas, Flow, Font, LINE};
use super::network::Network;
use super::phases;
use crate::diagram::chart::{Chart, Pictured};
use crate::diagram::labels;
use crate::diagram::layout::{Point, Rect, greatest, point};

const PAD: f64 = 16.0;
/// The room above and below the contents of a section.
const BREATH: f64 = 10.0;
const PORT_ROW: f64 = 20.0;
const HEADING_WIDTH: f64 = 84.0;
const LEAST_WIDTH: f64 = 340.0;

pub(super) fn draw(model: &Pictured) -> Canvas {
    let info = model.info;
    let kind = match info.kind {
        ModelKind::Coupled(_) => "coupled",
        ModelKind::HandWritten => "atomic, hand-written",
        _ => "atomic",
    };
    let network = info.coupled().map(|coupled| Network::arrange(info, coupled));
    let phases = Chart::of(model).map(|chart| phases::draw(&chart));
    let fields = fields(info);
    let widest = |ports: &[FieldInfo]| {
        greatest(ports.iter().map(|port| Font::CODE.width(&labels::field(port))))
    };
    let contents = greatest([
        Font::TITLE.width(info.name) + PAD + Font::PROSE.width(kind),
        widest(info.inputs) + PAD + widest(info.outputs),
        network.as_ref().map_or(0.0, |network| network.layout.size.x + PAD),
        phases.as_ref().map_or(0.0, |phases| phases.size.x),
        fields.size.x - PAD,
    ]);
    let width = (contents + 2.0 * PAD).max(LEAST_WIDTH).ceil();
    let (upper, lower) = match network {
        Some(network) => (network.draw(width), Canvas::default()),
        None => (ports(info, width), phases.map_or_else(<_>::default, |p| with_key(&p, width))),
    };
    let sections = [header(info, kind, width), upper, lower, fields];
    let mut inside = Canvas::default();
    let mut top = 0.0;
    for section in sections.iter().filter(|section| section.size.y > 0.0) {
        if top > 0.0 {
            inside.level_line("rule", point(0.5, top), width - 1.0);
        }
        inside.place(section, point(0.0, top + BREATH));
        top += section.size.y.ceil() + 2.0 * BREATH;
    }
    let mut card = Canvas { size: point(width, top), ..Canvas::default() };
    card.rect("frame", Rect { at: Point::default(), size: card.size }, 10.0);
    card.svg += &inside.svg;
    card
}

fn header(info: &ModelInfo, kind: &str, width: f64) -> Canvas {
    let columns = (width - 2.0 * PAD) / Font::PROSE.width("0123456789") * 11.5;
    let doc = labels::wrap(&labels::summary(info.doc), columns as usize);
    let mut canvas = Canvas::default();
    canvas.text(Font::TITLE, point(PAD, 12.0), Anchor::Start, info.name);
    canvas.text(Font::PROSE, point(width - PAD, 12.0), Anchor::End, kind);
    canvas.lines(Font::PROSE, point(PAD, 25.0), Anchor::Start, &doc);
    canvas.size = point(width, 24.0 + doc.len() as f64 * LINE);
    canvas
}

fn ports(info: &ModelInfo, width: f64) -> Canvas {
    let mut canvas = Canvas::default();
    let sides = [(info.inputs, 0.0, PAD, Anchor::Start), (info.outputs, width, -PAD, Anchor::End)];
    for (ports, border, inset, anchor) in sides {
        for (row, port) in ports.iter().enumerate() {
            let at = point(border, (row as f64 + 0.5) * PORT_ROW);
            canvas.open("class=\"terminal\"", port.doc);
            canvas.port(at, true);
            canvas.text(Font::CODE, at + point(inset, 0.0), anchor, &labels::field(port));
            canvas.close();
        }
    }
    canvas.size = point(width, info.inputs.len().max(info.outputs.len()) as f64 * PORT_ROW);
    canvas
}

/// The phases, centred, above a key to the two kinds of edge.
fn with_key(phases: &Canvas, width: f64) -> Canvas {
    let mut canvas = Canvas::default();
    canvas.place_drawing(phases, point(((width - phases.size.x) / 2.0).round(), BREATH));
    let y = phases.size.y + 3.6 * BREATH;
    let kinds = [("key", "on a message", PAD), ("key internal", "on timeout", PAD + 140.0)];
    for (class, meaning, x) in kinds {
        canvas.open(&format!("class=\"{class}\""), "");
        canvas.arrow(&[point(x, y), point(x + 31.0, y)], Flow::Right);
        canvas.text(Font::PROSE, point(x + 37.0, y), Anchor::Start, meaning);
        canvas.close();
    }
    canvas.size = point(width, y + LINE / 2.0);
    canvas
}

fn fields(info: &ModelInfo) -> Canvas {
    let mut canvas = Canvas::default();
    for (heading, lines) in labels::fields(info) {
        let top = point(PAD, if canvas.size.y > 0.0 { canvas.size.y + 4.0 } else { 0.0 });
        canvas.text(Font::PROSE, top + point(0.0, LINE / 2.0), Anchor::Start, heading);
        let top = top + point(HEADING_WIDTH, 0.0);
        canvas.lines(Font::CODE, top, Anchor::Start, &lines);
        let corner = top + Font::CODE.measure(&lines);
        canvas.size = point(canvas.size.x.max(corner.x), corner.y);
    }
    canvas
}
