//! Holds messages until the transition that they belong to, for formats with a line for each.

use super::buffer::Buffer;
use super::event::Place;

/// For each model, the text of its messages. An emptied text keeps its memory for the next.
#[derive(Default)]
pub(super) struct Pending(Vec<Buffer>);

impl Pending {
    /// The text to append the model's next message to.
    pub fn next(&mut self, at: Place<'_>, separator: &str) -> &mut Buffer {
        let list = slot(&mut self.0, at);
        if !list.0.is_empty() {
            list.push(separator);
        }
        list
    }

    /// Moves the model's messages to `out`, and says whether it had any.
    pub fn take(&mut self, out: &mut Buffer, at: Place<'_>) -> bool {
        let list = self.0.get_mut(at.model.slot).filter(|list| !list.0.is_empty());
        let Some(list) = list else { return false };
        out.push(&list);
        list.0.clear();
        true
    }

    /// One more than the highest slot that can have messages.
    pub fn end(&self) -> usize {
        self.0.len()
    }

    pub fn has(&self, id: usize) -> bool {
        self.0.get(id).is_some_and(|list| !list.0.is_empty())
    }
}

/// The model's item in a list by slot, which grows as needed.
pub(super) fn slot<'a, T: Default>(list: &'a mut Vec<T>, at: Place<'_>) -> &'a mut T {
    let id = at.model.slot;
    if list.len() <= id {
        list.resize_with(id + 1, T::default);
    }
    &mut list[id]
}
