//! A value change dump, with GTKWave's extension for strings.
//!
//! Each model is a scope. An atomic one has a signal for its phase and for each variable, and for
//! each port an event, which marks every message, and the value of the last one.

use std::io;

use devs_core::Value;

use super::buffer::Buffer;
use super::event::{Direction, Encoder, Message, Place, State};
use super::pending::slot;
use crate::support::ModelEntry;

/// What the state of a model that has ended is set to. A number then shows as unknown.
const ENDED: Value<'static> = Value::Text("ended");

#[derive(Default)]
pub(super) struct Vcd {
    /// The signals of each traced atomic model, by slot.
    models: Vec<Signals>,
    /// How many signals have been declared.
    codes: usize,
    /// The path of the scope that is open.
    scopes: Vec<String>,
    /// The last time written, in nanoseconds.
    stamp: Option<u64>,
    scratch: Buffer,
}

/// Those of the state come first. Each port takes two.
#[derive(Default)]
struct Signals {
    list: Vec<Signal>,
    first_code: usize,
    /// Where those of the ports start.
    inputs: usize,
    outputs: usize,
}

struct Signal {
    kind: Kind,
    /// The present value, as [`Kind::encode`] gives it; empty if there is none.
    value: Buffer,
}

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Event,
    Bit,
    Integer,
    Real,
    Text,
    /// The value of a port that carries none.
    Unused,
}

impl Kind {
    fn of_type(type_name: &str) -> Self {
        match type_name {
            "" => Self::Unused,
            "bool" => Self::Bit,
            "i8" | "i16" | "i32" | "i64" | "isize" => Self::Integer,
            "u8" | "u16" | "u32" | "u64" | "usize" => Self::Integer,
            "f32" | "f64" | "Time" => Self::Real,
            _ => Self::Text,
        }
    }

    fn of_variable(value: Value<'_>) -> Self {
        match value {
            Value::Bool(_) => Self::Bit,
            Value::Int(_) => Self::Integer,
            Value::Float(_) | Value::Time(_) => Self::Real,
            _ => Self::Text,
        }
    }

    fn declaration(self) -> Option<&'static str> {
        match self {
            Self::Event => Some("event 1"),
            Self::Bit => Some("wire 1"),
            Self::Integer => Some("integer 64"),
            Self::Real => Some("real 64"),
            Self::Text => Some("string 1"),
            Self::Unused => None,
        }
    }

    /// A value with the letter of its kind, and without escapes.
    fn encode(self, out: &mut Buffer, value: Value<'_>) {
        match (self, value) {
            (Self::Unused, _) => {}
            (Self::Event, _) | (Self::Bit, Value::Bool(true)) => out.0.push(b'1'),
            (Self::Bit, Value::Bool(false)) => out.0.push(b'0'),
            (Self::Bit, _) => out.0.push(b'x'),
            (Self::Integer, Value::Int(number)) => {
                // Two's complement, for a negative number.
                let bits = number as u64;
                let places = (0..=(bits | 1).ilog2()).rev();
                out.push("b").0.extend(places.map(|place| b'0' + (bits >> place & 1) as u8));
            }
            (Self::Integer, _) => _ = out.push("bx"),
            (Self::Real, _) => out.push("r").float(value.as_f64().unwrap_or(f64::NAN)),
            (Self::Text, _) => {
                out.push("s").display(value);
                if out.len() == 1 {
                    out.push("\"\"");
                }
            }
        }
    }

    /// Writes the line that gives the signal at `position` an encoded value.
    fn push_change(self, out: &mut Buffer, value: &Buffer, position: usize) {
        if self == Self::Text {
            push_escaped(out, &value.0);
        } else {
            out.push(value);
        }
        if !matches!(self, Self::Event | Self::Bit) {
            out.push(" ");
        }
        push_code(out, position);
        out.push("\n");
    }
}

/// Each byte as it is written in a text, and the length of that.
const ESCAPES: [([u8; 4], u8); 256] = {
    let mut table = [([0; 4], 0); 256];
    let mut position = 0;
    while position < table.len() {
        let byte = position as u8;
        table[position] = if byte.is_ascii_graphic() && byte != b'\\' {
            ([byte; 4], 1)
        } else {
            ([b'\\', b'0' + byte / 64, b'0' + byte / 8 % 8, b'0' + byte % 8], 4)
        };
        position += 1;
    }
    table
};

/// Makes no choice for each byte, as spaces are too frequent for the processor to foresee.
fn push_escaped(out: &mut Buffer, text: &[u8]) {
    let mut room = [0; 260];
    // A piece fills at most 252 bytes, so an index that is a `u8` needs no check.
    for piece in text.chunks(63) {
        let mut end = 0_u8;
        for byte in piece {
            let (escape, length) = &ESCAPES[usize::from(*byte)];
            room[end.into()..][..4].copy_from_slice(escape);
            end += length;
        }
        out.push(&room[..end.into()]);
    }
}

/// The short name of the signal at a position.
fn push_code(out: &mut Buffer, position: usize) {
    out.push([b'A' + (position % 26) as u8]);
    if position >= 26 {
        push_code(out, position / 26);
    }
}

impl Vcd {
    /// Leaves and enters scopes, until that of `path` is open.
    fn open_scope(&mut self, out: &mut Buffer, path: &str) {
        let shared = self.scopes.iter().zip(path.split('.')).take_while(|(a, b)| a == b).count();
        for _ in self.scopes.drain(shared..) {
            out.push("$upscope $end\n");
        }
        for name in path.split_terminator('.').skip(shared) {
            out.push("$scope module ").push(name).push(" $end\n");
            self.scopes.push(name.to_owned());
        }
    }

    fn set(&mut self, out: &mut Buffer, model: &ModelEntry, position: usize, value: Value<'_>) {
        let Signals { list, first_code, .. } = &mut self.models[model.slot];
        let signal = &mut list[position];
        self.scratch.0.clear();
        signal.kind.encode(&mut self.scratch, value);
        if signal.value != self.scratch {
            signal.kind.push_change(out, &self.scratch, *first_code + position);
            if signal.kind != Kind::Event {
                std::mem::swap(&mut signal.value, &mut self.scratch);
            }
        }
    }

    fn set_state(&mut self, out: &mut Buffer, model: &ModelEntry, state: &State<'_>) {
        let mut positions = 0..self.models[model.slot].inputs;
        let mut set = |_: &str, value: Value<'_>| {
            if let Some(position) = positions.next() {
                self.set(out, model, position, if state.is_final { ENDED } else { value });
            }
        };
        if let Some(phase) = state.phase {
            set("phase", Value::Text(phase));
        }
        state.variables.for_each_field(&mut set);
    }
}

impl Encoder for Vcd {
    fn has_heading(&self) -> bool {
        true
    }

    fn declare(&mut self, out: &mut Buffer, at: Place<'_>, state: Option<&State<'_>>) {
        let model = at.model;
        if model.parent.is_none() {
            out.push("$timescale 1 ns $end\n");
        }
        self.open_scope(out, at.path);
        let Some(state) = state else { return };

        let mut named: Vec<(String, Kind)> = Vec::new();
        named.extend(state.phase.map(|_| ("phase".to_owned(), Kind::Text)));
        state.variables.for_each_field(&mut |name, value| {
            named.push((name.to_owned(), Kind::of_variable(value)));
        });
        let inputs = named.len();
        let outputs = inputs + 2 * model.info.inputs.len();
        let mut signals = Signals { list: Vec::new(), first_code: self.codes, inputs, outputs };
        for port in model.info.inputs.iter().chain(model.info.outputs) {
            named.push((port.name.to_owned(), Kind::Event));
            named.push((format!("{}_value", port.name), Kind::of_type(port.type_name)));
        }

        let mut taken = Vec::new();
        for (mut name, kind) in named {
            if let Some(declaration) = kind.declaration() {
                while taken.contains(&name) {
                    name.push('_');
                }
                out.push("$var ").push(declaration).push(" ");
                push_code(out, self.codes);
                out.push(" ").push(&name).push(" $end\n");
                taken.push(name);
            }
            signals.list.push(Signal { kind, value: Buffer::default() });
            self.codes += 1;
        }
        *slot(&mut self.models, at) = signals;
        self.catch_up(model, state);
    }

    fn begin(&mut self, out: &mut Buffer) {
        self.open_scope(out, "");
        out.push("$enddefinitions $end\n");
    }

    fn catch_up(&mut self, model: &ModelEntry, state: &State<'_>) {
        if self.stamp.is_none() {
            self.set_state(&mut Buffer::default(), model, state);
        }
    }

    fn advance(&mut self, out: &mut Buffer, time: Value<'_>) -> io::Result<()> {
        let stamp = nanoseconds(time).ok_or_else(|| {
            io::Error::other(format!("a VCD file holds times from 0 to 292 years, and not {time}"))
        })?;
        let last = self.stamp.replace(stamp);
        if last != Some(stamp) {
            out.push("#").whole(stamp).push("\n");
        }
        if last.is_none() {
            out.push("$dumpvars\n");
            for (position, signal) in
                self.models.iter().flat_map(|it| (it.first_code..).zip(&it.list))
            {
                if !signal.value.0.is_empty() {
                    signal.kind.push_change(out, &signal.value, position);
                }
            }
            out.push("$end\n");
        }
        Ok(())
    }

    fn message(&mut self, out: &mut Buffer, at: Place<'_>, message: &Message<'_>) {
        if at.model.info.coupled().is_some() || message.direction == Direction::Undelivered {
            return;
        }
        let layout = &self.models[at.model.slot];
        let ports =
            if message.direction == Direction::Sent { layout.outputs } else { layout.inputs };
        let event = ports + 2 * message.port;
        self.set(out, at.model, event, message.value);
        self.set(out, at.model, event + 1, message.value);
    }

    fn state(&mut self, out: &mut Buffer, at: Place<'_>, state: &State<'_>) {
        self.set_state(out, at.model, state);
    }
}

fn nanoseconds(time: Value<'_>) -> Option<u64> {
    match time {
        Value::Time(time) => time.as_nanos()?.try_into().ok(),
        other => {
            let nanos = (other.as_f64()? * 1e9).round();
            (0.0..i64::MAX as f64).contains(&nanos).then_some(nanos as u64)
        }
    }
}
