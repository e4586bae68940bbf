//! A trace with the columns of Cadmium 2's logger.

use devs_core::Value;

use super::buffer::Buffer;
use super::event::{Direction, Encoder, Message, Place, State};
use crate::support::{Plain, to_cell};

pub(super) struct Csv;

/// Writes a row up to its data, with a quote since most data needs one, and says where that starts.
/// The other cells are numbers and identifiers.
fn open_row(out: &mut Buffer, at: Place<'_>, port: &str) -> usize {
    out.push(at.time).push(",").whole(at.model.id.index() as u64).push(",").push(at.path);
    out.push(",").push(port).push(",\"").len()
}

fn close_row(out: &mut Buffer, start: usize) {
    // Such text is no formula, and has no blanks around it.
    let is_tame =
        matches!(out.0[start..], [] | [b'0'..=b'9'] | [b'0'..=b'9' | b'A'..=b'{', .., b'!'..=b'~']);
    let mut is_padded = false;
    if !is_tame || out.holds(start, |byte| byte == b'"') {
        let text = out.take(start);
        let cell = to_cell(&text);
        is_padded = cell.trim() != cell;
        out.push(cell.replace('"', "\"\""));
    }
    // Semicolons and tabs too, as a spreadsheet may split there and find a formula behind.
    let is_special = |byte| b",\"\n\r;\t".iter().fold(false, |any, mark| any | (*mark == byte));
    if is_padded || out.holds(start, is_special) {
        out.push("\"\n");
    } else {
        out.push("\n").0.remove(start - 1);
    }
}

impl Encoder for Csv {
    fn begin(&mut self, out: &mut Buffer) {
        out.push("time,model_id,model_name,port_name,data\n");
    }

    fn time(&self, out: &mut Buffer, time: Value<'_>) {
        write!(out, "{}", Plain(time));
    }

    fn message(&mut self, out: &mut Buffer, at: Place<'_>, message: &Message<'_>) {
        if message.direction == Direction::Sent && at.model.info.coupled().is_none() {
            let start = open_row(out, at, message.port_name);
            match message.value {
                Value::Time(_) => self.time(out, message.value),
                value => out.display(value),
            }
            close_row(out, start);
        }
    }

    fn cell(&mut self, out: &mut Buffer, at: Place<'_>, _: bool, state: Value<'_>) {
        let start = open_row(out, at, "");
        out.debug(state);
        close_row(out, start);
    }

    /// The phase and the variables: `Send {busy: true}`.
    fn state(&mut self, out: &mut Buffer, at: Place<'_>, state: &State<'_>) {
        let start = open_row(out, at, "");
        if state.is_final {
            out.push("ends: ");
        }
        if let Some(phase) = state.phase {
            out.push(phase).push(" ");
        }
        let variables = out.len();
        out.debug(Value::Record(state.variables));
        if state.phase.is_some() && out.0[variables..] == *b"{}" {
            out.0.truncate(variables - 1);
        }
        close_row(out, start);
    }
}
