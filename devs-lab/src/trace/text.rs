//! A trace for people: `2s  buffer  out!(7)  Send -> Wait {busy: true}`.

use devs_core::{TransitionKind, Value};

use super::buffer::Buffer;
use super::changes::Shown;
use super::event::{Direction, Encoder, Message, Place, State};
use super::pending::{Pending, slot};

/// Paths are padded to the longest, unless that is longer than this.
const WIDEST_PATH: usize = 40;
const SPACES: [u8; WIDEST_PATH + 2] = [b' '; _];

#[derive(Default)]
pub(super) struct Text {
    received: Pending,
    /// The model whose outputs end the open line. Its transition joins them if it comes next.
    /// Otherwise they have the line to themselves, so that no message is received before it is sent.
    sender: Option<usize>,
    shown: Vec<Shown>,
    path_width: usize,
}

impl Text {
    fn close_line(&mut self, out: &mut Buffer) {
        if self.sender.take().is_some() {
            out.push("\n");
        }
    }

    fn open_line(&mut self, out: &mut Buffer, at: Place<'_>) {
        self.close_line(out);
        let padding = self.path_width.saturating_sub(at.path.chars().count());
        out.push(at.time).push(at.path).push(&SPACES[..padding + 2]);
    }

    /// Writes the line of a transition as far as its messages.
    fn open_transition(&mut self, out: &mut Buffer, at: Place<'_>, joins_outputs: bool) {
        // A sender has no mail waiting, as a step sends everything before it delivers anything.
        if self.sender.take_if(|id| joins_outputs && *id == at.model.slot).is_none() {
            self.open_line(out, at);
            if !self.received.take(out, at) {
                return;
            }
        }
        out.push("  ");
    }
}

fn push_message(out: &mut Buffer, message: &Message<'_>) {
    out.push(message.port_name).push(if message.is_outgoing() { "!" } else { "?" });
    if !matches!(message.value, Value::Signal) {
        let start = out.push("(").len();
        out.debug(message.value);
        escape_from(out, start);
        out.push(")");
    }
}

/// A value must not break the line, nor command the terminal.
fn escape_from(out: &mut Buffer, start: usize) {
    // The control characters beyond ASCII start with 0xc2.
    if out.holds(start, |byte| (byte < b' ') | (byte == 0x7f) | (byte == 0xc2)) {
        for piece in out.take(start).split_inclusive(char::is_control) {
            let plain = piece.trim_end_matches(char::is_control);
            write!(out, "{plain}{}", piece[plain.len()..].escape_debug());
        }
    }
}

impl Encoder for Text {
    fn declare(&mut self, _: &mut Buffer, at: Place<'_>, _: Option<&State<'_>>) {
        *slot(&mut self.shown, at) = Shown::default();
        self.path_width = self.path_width.max(at.path.chars().count().min(WIDEST_PATH));
    }

    fn time(&self, out: &mut Buffer, time: Value<'_>) {
        write!(out, "{:>12}  ", time.to_string());
    }

    fn message(&mut self, out: &mut Buffer, at: Place<'_>, message: &Message<'_>) {
        let id = at.model.slot;
        if let Some(kind) = message.lone_kind(at) {
            self.open_line(out, at);
            push_message(out, message);
            out.push("  ").push(kind).push("\n");
        } else if message.direction == Direction::Sent {
            if self.sender == Some(id) {
                out.push(", ");
            } else {
                self.open_line(out, at);
            }
            push_message(out, message);
            self.sender = Some(id);
        } else {
            self.close_line(out);
            push_message(self.received.next(at, ", "), message);
        }
    }

    fn state(&mut self, out: &mut Buffer, at: Place<'_>, state: &State<'_>) {
        self.open_transition(out, at, state.kind != Some(TransitionKind::External));
        if let Some((port_name, value)) = state.timer {
            push_message(
                out,
                &Message { direction: Direction::Received, port: 0, port_name, value },
            );
            out.push("  ");
        }
        match (state.kind, state.previous_phase, state.phase) {
            (Some(TransitionKind::Reply), ..) => out.push("reply"),
            (None, _, Some(phase)) if state.is_final => out.push("ends in ").push(phase),
            (None, _, None) if state.is_final => out.push("ends"),
            (None, _, Some(phase)) => out.push("starts in ").push(phase),
            (None, _, None) => out.push("starts"),
            (_, Some(from), Some(_)) if state.continues => out.push(from).push(" -> continue"),
            (_, Some(from), Some(to)) => out.push(from).push(" -> ").push(to),
            _ => out.push(state.kind_name()),
        };
        let start = out.push(" ").len();
        slot(&mut self.shown, at).update(out, state.variables);
        escape_from(out, start);
        if out.len() == start {
            out.0.pop();
        }
        out.push("\n");
    }

    fn cell(&mut self, out: &mut Buffer, at: Place<'_>, is_initial: bool, state: Value<'_>) {
        self.open_line(out, at);
        let start = out.push(if is_initial { "starts as " } else { "becomes " }).len();
        out.debug(state);
        escape_from(out, start);
        out.push("\n");
    }

    fn unfinished(&self) -> Vec<usize> {
        let receivers = (0..self.received.end()).filter(|id| self.received.has(*id));
        self.sender.into_iter().chain(receivers).collect()
    }

    fn abandon(&mut self, out: &mut Buffer, at: Place<'_>) {
        self.open_transition(out, at, true);
        out.push("unfinished\n");
    }
}
