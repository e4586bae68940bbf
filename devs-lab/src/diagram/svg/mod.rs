//! Diagrams as finished pictures.
//!
//! Phases, edges and components carry their positions as `data-` attributes, by which a report
//! lights them up. Nothing has an `id`, so one page can hold many copies.

mod canvas;
mod card;
mod network;
mod phases;
mod regions;
mod wiring;

use canvas::Canvas;
use devs_core::info::ModelInfo;

use super::Pictured;
use super::layout::{Point, greatest, point};
use crate::support::as_attribute;

/// Each card has a background of its own, so it can be read on any page.
pub(crate) const STYLE: &str = include_str!("diagram.css");
/// Room for the ports that stand out of a card.
const MARGIN: f64 = 10.0;
/// Cards stand side by side up to this width.
const SHEET_WIDTH: f64 = 1250.0;

/// A file with a card for each model; the first has a row to itself.
pub(super) fn write(models: &[Pictured]) -> String {
    let cards: Vec<Canvas> = models.iter().map(card::draw).collect();
    let width = greatest(cards.iter().map(|card| card.size.x)).max(SHEET_WIDTH);
    let (mut sheet, mut at) = (Canvas::default(), Point::default());
    for (position, card) in cards.iter().enumerate() {
        if position == 1 || at.x + card.size.x > width {
            at = point(0.0, sheet.size.y + 2.0 * MARGIN);
        }
        sheet.place(card, at);
        let corner = at + card.size;
        sheet.size = point(sheet.size.x.max(corner.x), sheet.size.y.max(corner.y));
        at.x = corner.x + 3.0 * MARGIN;
    }
    document(models[0].info, &sheet, &format!("<style>\n{STYLE}</style>\n"))
}

/// The card of one model, for a page that has [`STYLE`].
#[cfg(feature = "report")]
pub(crate) fn inline(info: &'static ModelInfo) -> String {
    document(info, &card::draw(&info.into()), "")
}

fn document(info: &ModelInfo, canvas: &Canvas, style: &str) -> String {
    let [width, height] = [canvas.size.x, canvas.size.y].map(|side| (side + 2.0 * MARGIN).ceil());
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" class=\"devs\" width=\"{width}\" \
         height=\"{height}\" viewBox=\"-{MARGIN} -{MARGIN} {width} {height}\" role=\"img\" \
         aria-label=\"Diagram of {}\">\n{style}{}</svg>\n",
        as_attribute(info.name),
        canvas.svg
    )
}
