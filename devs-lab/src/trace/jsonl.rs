//! A trace for programs: one JSON object a line, all with the same keys.

use devs_core::{TransitionKind, Value};

use super::buffer::Buffer;
use super::event::{Encoder, Message, Place, State};
use super::pending::Pending;

const OUTPUTS: &str = r#"],"outputs":["#;
const NO_STATE: &str = "],\"state\":null}\n";

#[derive(Default)]
pub(super) struct JsonLines {
    received: Pending,
    sent: Pending,
}

/// Writes a line up to its list of inputs. Paths, phases and ports are identifiers, and need no escapes.
fn open_line(out: &mut Buffer, at: Place<'_>, kind: &str, state: Option<&State<'_>>) {
    let edge = state.and_then(|state| state.edge).map_or(Value::Missing, Value::Text);
    out.push(r#"{"time":"#).push(at.time).push(r#","model":""#).push(at.path);
    out.push(r#"","model_id":"#).whole(at.model.id.index() as u64).push(r#","kind":""#).push(kind);
    out.push(r#"","edge":"#).json(edge);
    match state.and_then(|state| state.phase) {
        Some(phase) => out.push(r#","phase":""#).push(phase).push("\""),
        None => out.push(r#","phase":null"#),
    };
    out.push(r#","inputs":["#);
}

fn push_message(out: &mut Buffer, message: &Message<'_>) {
    out.push(r#"{"port":""#).push(message.port_name).push(r#"","value":"#).json(message.value);
    out.push("}");
}

impl Encoder for JsonLines {
    fn time(&self, out: &mut Buffer, time: Value<'_>) {
        out.json(time);
    }

    fn message(&mut self, out: &mut Buffer, at: Place<'_>, message: &Message<'_>) {
        let is_sent = message.is_outgoing();
        let Some(kind) = message.lone_kind(at) else {
            let pending = if is_sent { &mut self.sent } else { &mut self.received };
            return push_message(pending.next(at, ","), message);
        };
        open_line(out, at, kind, None);
        out.push(if is_sent { OUTPUTS } else { "" });
        push_message(out, message);
        out.push(if is_sent { "" } else { OUTPUTS }).push(NO_STATE);
    }

    fn state(&mut self, out: &mut Buffer, at: Place<'_>, state: &State<'_>) {
        open_line(out, at, state.kind_name(), Some(state));
        self.received.take(out, at);
        if let Some((name, item)) = state.timer {
            out.push(r#"{"timer":""#).push(name).push(r#"","value":"#).json(item);
            out.push("}");
        }
        out.push(OUTPUTS);
        // A model that takes its mail first has already sent the outputs of its internal edge.
        if state.kind != Some(TransitionKind::External) {
            self.sent.take(out, at);
        }
        out.push(r#"],"state":"#).json(Value::Record(state.variables));
        out.push("}\n");
    }

    fn cell(&mut self, out: &mut Buffer, at: Place<'_>, is_initial: bool, state: Value<'_>) {
        open_line(out, at, if is_initial { "initial" } else { "cell" }, None);
        out.push(OUTPUTS).push(r#"],"state":"#).json(state);
        out.push("}\n");
    }

    fn unfinished(&self) -> Vec<usize> {
        let Self { received, sent, .. } = self;
        (0..received.end().max(sent.end()))
            .filter(|id| received.has(*id) || sent.has(*id))
            .collect()
    }

    fn abandon(&mut self, out: &mut Buffer, at: Place<'_>) {
        open_line(out, at, "unfinished", None);
        self.received.take(out, at);
        out.push(OUTPUTS);
        self.sent.take(out, at);
        out.push(NO_STATE);
    }
}
