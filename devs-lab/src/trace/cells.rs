//! The cells of a space, each on lines of its own: `sir.land[3][4]`.

use std::fmt::Write;

use devs_core::Fields;

use super::event::Place;
use super::writer::Writer;
use crate::cells::with_space;

impl Writer<'_> {
    /// Writes the cells that have changed, or else `all`, if the model in `slot` is a space.
    pub(super) fn cells(&mut self, slot: usize, all: bool, variables: &dyn Fields) {
        with_space(variables, &mut |space| {
            let (layout, mut path) = (space.layout(), String::new());
            space.for_each_cell(all, &mut |cell| {
                self.write_about(slot, |encoder, out, at| {
                    at.path.clone_into(&mut path);
                    let _infallible = match layout.names.get(cell) {
                        Some(name) => write!(path, "[{}]", tame(name)),
                        None => layout.coordinates(cell).try_for_each(|at| write!(path, "[{at}]")),
                    };
                    encoder.cell(out, Place { path: &path, ..at }, all, space.state(cell));
                });
            });
        });
    }
}

/// A name that needs no escapes in any format: other characters are written as in a URL.
fn tame(name: &str) -> String {
    let mut text = String::new();
    for letter in name.chars() {
        if letter.is_alphanumeric() || "_-".contains(letter) {
            text.push(letter);
        } else {
            letter
                .encode_utf8(&mut [0; 4])
                .bytes()
                .for_each(|byte| _ = write!(text, "%{byte:02X}"));
        }
    }
    text
}
