//! Draws the inside of a coupled model.

use devs_core::info::{ComponentInfo, CoupledInfo, EndInfo, FieldInfo, ModelInfo, Shape};

use super::canvas::{Anchor, Canvas, Flow, Font, label_size};
use super::wiring::{self, Cable};
use crate::diagram::catalog::{input_rows, is_group, row_at};
use crate::diagram::check::ends_at;
use crate::diagram::labels;
use crate::diagram::layout::{Layout, Node, Point, Rect, Side, greatest, point};

const PAD: f64 = 12.0;
const HEADER: f64 = 30.0;
const PORT_ROW: f64 = 20.0;
const PILL_HEIGHT: f64 = 24.0;
/// How far the boxes behind a group's show.
const STACK: f64 = 8.0;

pub(super) struct Network {
    info: &'static ModelInfo,
    coupled: &'static CoupledInfo,
    /// Its nodes are the components, then the model's own inputs, then its outputs.
    pub layout: Layout,
}

impl Network {
    pub(super) fn arrange(info: &'static ModelInfo, coupled: &'static CoupledInfo) -> Self {
        let components = coupled.components.iter().enumerate();
        let boxes = components.map(|(n, component)| Node::new(size(n, component), None));
        let pills = own_ports(info).map(|(port, side)| {
            let width = Font::CODE.width(&labels::field(port)) + 2.0 * PAD;
            Node::new(point(width, PILL_HEIGHT), Some(side))
        });
        let parts: Vec<Node> = boxes.chain(pills).collect();
        let end = |end: EndInfo| match end.component {
            Some(part) => {
                let name = row_at(coupled, end);
                let sides = rows(&coupled.components[part]);
                let row = sides.iter().find_map(|side| side.iter().position(|row| *row == name));
                (part, port_height(row.unwrap_or(0)))
            }
            None => {
                let port = own_ports(info).position(|(port, _)| port.name == end.port);
                (coupled.components.len() + port.unwrap_or(0), PILL_HEIGHT / 2.0)
            }
        };
        let cables = coupled.couplings.iter().map(|coupling| Cable {
            ends: [end(coupling.from), end(coupling.to)],
            label: label_size(&labels::coupling(coupling)),
        });
        let layout = wiring::arrange(&parts, &cables.collect::<Vec<_>>());
        Self { info, coupled, layout }
    }

    /// Centred in a card of that width, whose borders the model's own ports lie on.
    pub(super) fn draw(&self, width: f64) -> Canvas {
        let margin = ((width - self.layout.size.x) / 2.0).round();
        let mut canvas = Canvas::default();
        for (coupling, route) in self.coupled.couplings.iter().zip(&self.layout.routes) {
            canvas.open("class=\"coupling\"", coupling.text);
            canvas.wire(&route.points, Flow::Right);
            canvas.label(route.label, Anchor::Middle, &labels::coupling(coupling));
            canvas.close();
        }
        let (boxes, pills) = self.layout.nodes.split_at(self.coupled.components.len());
        boxes.iter().enumerate().for_each(|(n, rect)| self.component(&mut canvas, n, *rect));
        for ((port, side), rect) in own_ports(self.info).zip(pills) {
            let (border, near) = match side {
                Side::Start => (-margin, rect.at.x),
                Side::End => (width - margin, rect.right()),
            };
            let at = point(border, rect.centre().y);
            canvas.open("class=\"terminal\"", port.doc);
            canvas.level_line("wire", at, near - border);
            canvas.port(at, !ends_at(self.coupled, None, port.name).is_empty());
            canvas.rect("pill", *rect, PILL_HEIGHT / 2.0);
            canvas.text(Font::CODE, rect.centre(), Anchor::Middle, &labels::field(port));
            canvas.close();
        }
        let mut section =
            Canvas { size: point(width, self.layout.size.y + 2.0 * PAD), ..<_>::default() };
        section.place_drawing(&canvas, point(margin, PAD));
        section
    }

    fn component(&self, canvas: &mut Canvas, position: usize, mut rect: Rect) {
        let component = &self.coupled.components[position];
        let inner = (component.model)();
        let may_be_absent = matches!(component.shape, Shape::Optional | Shape::Pool);
        let optional = if may_be_absent { " optional" } else { "" };
        let attributes = format!("class=\"component{optional}\" data-component=\"{position}\"");
        let doc = if component.doc.is_empty() { inner.doc } else { component.doc };
        canvas.open(&attributes, doc);
        if is_group(component) {
            rect.size.y -= STACK;
            for depth in [STACK, STACK / 2.0] {
                let size = rect.size + point(-2.0 * depth, 0.0);
                canvas.rect("box", Rect { at: rect.at + point(depth, depth), size }, 7.0);
            }
        }
        canvas.rect("box", rect, 7.0);
        let title = rect.at + point(PAD, HEADER / 2.0 + 1.0);
        canvas.text(Font::DETAIL, title, Anchor::Start, &priority(position, component));
        let title = title + point(Font::DETAIL.width(&priority(position, component)), 0.0);
        canvas.text(Font::NAME, title, Anchor::Start, &labels::component(component));
        let [inputs, outputs] = rows(component);
        let inputs = (inputs, rect.at.x, PAD, Anchor::Start);
        for (ports, x, inset, anchor) in [inputs, (outputs, rect.right(), -PAD, Anchor::End)] {
            for (row, port) in ports.iter().enumerate() {
                let at = point(x, rect.at.y + port_height(row));
                canvas.port(at, !ends_at(self.coupled, Some(position), port).is_empty());
                canvas.text(Font::CODE, at + point(inset, 0.0), anchor, port);
            }
        }
        canvas.close();
    }
}

fn own_ports(info: &ModelInfo) -> impl Iterator<Item = (&FieldInfo, Side)> {
    let inputs = info.inputs.iter().map(|port| (port, Side::Start));
    inputs.chain(info.outputs.iter().map(|port| (port, Side::End)))
}

/// The names on the left of a box, and those on the right.
fn rows(component: &ComponentInfo) -> [Vec<String>; 2] {
    let outputs = (component.model)().outputs.iter().map(|port| port.name.to_owned());
    [input_rows(component), outputs.collect()]
}

fn priority(position: usize, component: &ComponentInfo) -> String {
    if component.shape == Shape::Links { String::new() } else { format!("{} ", position + 1) }
}

fn port_height(row: usize) -> f64 {
    HEADER + (row as f64 + 0.5) * PORT_ROW
}

fn size(position: usize, component: &ComponentInfo) -> Point {
    let [inputs, outputs] = &rows(component);
    let widest = |ports: &[String]| greatest(ports.iter().map(|name| Font::CODE.width(name)));
    let title = Font::DETAIL.width(&priority(position, component))
        + Font::NAME.width(&labels::component(component));
    let width = title.max(widest(inputs) + 2.0 * PAD + widest(outputs));
    let rows = inputs.len().max(outputs.len()) as f64;
    let stack = if is_group(component) { STACK } else { 0.0 };
    point(width + 2.0 * PAD, HEADER + rows * PORT_ROW + PAD / 2.0 + stack)
}
