//! Holds messages until the transition that they belong to, for formats with a line for each.

use std::collections::BTreeMap;

use super::buffer::Buffer;
use super::event::Place;

/// For each model, the text of its messages. An emptied text keeps its memory for the next.
#[derive(Default)]
pub(super) struct Pending(BTreeMap<usize, Buffer>);

impl Pending {
    /// The text to append the model's next message to.
    pub fn next(&mut self, at: Place<'_>, separator: &str) -> &mut Buffer {
        let list = self.0.entry(at.model.id.index()).or_default();
        if !list.0.is_empty() {
            list.push(separator);
        }
        list
    }

    /// Moves the model's messages to `out`, and says whether it had any.
    pub fn take(&mut self, out: &mut Buffer, at: Place<'_>) -> bool {
        let list = self.0.get_mut(&at.model.id.index()).filter(|list| !list.0.is_empty());
        let Some(list) = list else { return false };
        out.push(&list);
        list.0.clear();
        true
    }

    pub fn models(&self) -> impl Iterator<Item = usize> {
        self.0.iter().filter(|(_, list)| !list.0.is_empty()).map(|(id, _)| *id)
    }
}
