//! Passes the events that the filter lets through to a format, and keeps the first error.

use std::io::{self, BufWriter, Write};
use std::path::PathBuf;

use devs_core::info::ModelInfo;
use devs_core::{Fields, ModelId, TransitionKind, Value};

use super::buffer::Buffer;
use super::event::{Direction, Encoder, Message, Place, State};
use super::{csv::Csv, error::TraceError, format::Format, jsonl::JsonLines, text::Text, vcd::Vcd};
use crate::support::{ModelTable, Replacement};

/// How many bytes are gathered for one write to a file.
const BATCH: usize = 8192;
const KEPT_PATHS: usize = 256;

pub(crate) enum Sink<'w> {
    File(Replacement, PathBuf),
    Stream(BufWriter<Box<dyn Write + Send + 'w>>),
}

impl<'w> Sink<'w> {
    pub fn stream_to(stream: Box<dyn Write + Send + 'w>) -> Self {
        Self::Stream(BufWriter::new(stream))
    }

    fn stream(&mut self) -> &mut dyn Write {
        match self {
            Self::File(file, _) => file,
            Self::Stream(stream) => stream,
        }
    }
}

pub(super) struct Writer<'w> {
    sink: Sink<'w>,
    encoder: Box<dyn Encoder>,
    /// What the encoder has written, and the sink has not been given.
    out: Buffer,
    error: Option<io::Error>,
    models: ModelTable,
    /// For each model, whether the filter lets it through.
    chosen: Vec<bool>,
    /// For each model, whether it or one inside it is chosen.
    holds_chosen: Vec<bool>,
    phases: Vec<Option<&'static str>>,
    time: Value<'static>,
    /// Empty until a line needs it.
    time_text: Buffer,
    has_begun: bool,
    is_in_window: bool,
    /// Recent models and their paths, each at the remainder of its id.
    paths: Vec<(Option<usize>, String)>,
}

impl<'w> Writer<'w> {
    pub fn new(sink: Sink<'w>, format: Format, models: ModelTable, chosen: Vec<bool>) -> Self {
        let mut holds_chosen = chosen.clone();
        for model in models.iter().rev() {
            if let Some(parent) = model.parent {
                holds_chosen[parent.index()] |= holds_chosen[model.id.index()];
            }
        }
        Self {
            sink,
            encoder: match format {
                Format::Text => Box::<Text>::default(),
                Format::Csv => Box::new(Csv),
                Format::JsonLines => Box::<JsonLines>::default(),
                Format::Vcd => Box::<Vcd>::default(),
            },
            out: Buffer::default(),
            error: None,
            phases: vec![None; models.len()],
            models,
            chosen,
            holds_chosen,
            time: Value::Missing,
            time_text: Buffer::default(),
            has_begun: false,
            is_in_window: false,
            paths: vec![(None, String::new()); KEPT_PATHS],
        }
    }

    /// Gives the sink the lines that are complete.
    fn pass_on(&mut self) {
        let text = &mut self.out.0;
        let end = text.iter().rposition(|byte| *byte == b'\n').map_or(0, |last| last + 1);
        if self.error.is_none() {
            self.error = self.sink.stream().write_all(&text[..end]).err();
        }
        text.drain(..end);
    }

    /// A stream gets each line at once, so that it has them all even if the trace is dropped.
    fn pass_on_if_due(&mut self) {
        if self.out.len() >= BATCH || matches!(self.sink, Sink::Stream(_)) {
            self.pass_on();
        }
    }

    fn write_about(
        &mut self,
        id: usize,
        write: impl FnOnce(&mut dyn Encoder, &mut Buffer, Place<'_>),
    ) {
        if self.error.is_some() {
            return;
        }
        let model = &self.models[id];
        let (owner, path) = &mut self.paths[id % KEPT_PATHS];
        if owner.replace(id) != Some(id) {
            path.clear();
            self.models.write_path(model.id, path);
        }
        if self.time_text.0.is_empty() {
            self.encoder.time(&mut self.time_text, self.time);
        }
        let at = Place { time: &self.time_text, model, path };
        write(&mut *self.encoder, &mut self.out, at);
        self.pass_on_if_due();
    }

    fn chosen_model(&self, id: usize) -> Option<&'static ModelInfo> {
        self.models.get(id).filter(|_| self.chosen[id]).map(|model| model.info)
    }

    pub fn declare(&mut self, id: ModelId, phase: Option<usize>, variables: &dyn Fields) {
        if self.holds_chosen[id.index()] {
            let model = self.models[id.index()];
            let phase = phase_name(model.info, phase);
            let state = State {
                kind: None,
                edge: None,
                timer: None,
                continues: false,
                previous_phase: None,
                phase,
                variables,
            };
            let state = model.info.coupled().is_none().then_some(&state);
            self.write_about(id.index(), |encoder, out, at| encoder.declare(out, at, state));
        }
    }

    pub fn advance(&mut self, time: Value<'static>, is_in_window: bool) {
        if !std::mem::replace(&mut self.has_begun, true) {
            self.encoder.begin(&mut self.out);
        }
        if !matches!((self.time, time), (Value::Time(old), Value::Time(new)) if old == new) {
            self.time_text.0.clear();
        }
        (self.time, self.is_in_window) = (time, is_in_window);
        if is_in_window && self.error.is_none() {
            self.error = self.encoder.advance(&mut self.out, time).err();
        }
        self.pass_on_if_due();
    }

    /// A message at a port of the top model. An atomic one reports its own.
    pub fn boundary(&mut self, direction: Direction, port: usize, value: Value<'_>) {
        let top = self.models[0];
        if top.info.coupled().is_some() {
            self.message(top.id, direction, port, value);
        }
    }

    pub fn message(&mut self, id: ModelId, direction: Direction, port: usize, value: Value<'_>) {
        let Some(model) = self.chosen_model(id.index()).filter(|_| self.is_in_window) else {
            return;
        };
        let is_sent = direction == Direction::Sent;
        let ports = if is_sent { model.outputs } else { model.inputs };
        if let Some(info) = ports.get(port) {
            let message = Message { direction, port, port_name: info.name, value };
            self.write_about(id.index(), |encoder, out, at| encoder.message(out, at, &message));
        }
    }

    pub fn state(
        &mut self,
        id: ModelId,
        kind: Option<TransitionKind>,
        edge: Option<usize>,
        item: Option<Value<'_>>,
        phase: Option<usize>,
        variables: &dyn Fields,
    ) {
        let id = id.index();
        let Some(model) = self.chosen_model(id).filter(|model| model.coupled().is_none()) else {
            return;
        };
        let phase = phase_name(model, phase);
        let edge = edge.and_then(|edge| model.diagram()?.edges.get(edge));
        let continues = edge.is_some_and(|edge| edge.target.is_none());
        let timer = edge.and_then(|edge| model.diagram()?.timers.get(edge.timer?));
        let timer = timer.map(|timer| (timer.name, item.unwrap_or(Value::Signal)));
        let edge = edge.map(|edge| edge.text);
        let previous_phase = std::mem::replace(&mut self.phases[id], phase);
        let state = State { kind, edge, timer, continues, previous_phase, phase, variables };
        if self.is_in_window {
            self.write_about(id, |encoder, out, at| encoder.state(out, at, &state));
        } else {
            self.encoder.catch_up(&self.models[id], &state);
        }
    }

    pub fn has_failed(&self) -> bool {
        self.error.is_some()
    }

    pub fn flush(&mut self) {
        self.pass_on();
        if self.error.is_none() {
            self.error = self.sink.stream().flush().err();
        }
    }

    pub fn finish(mut self) -> Result<(), TraceError> {
        for id in self.encoder.unfinished() {
            self.write_about(id, |encoder, out, at| encoder.abandon(out, at));
        }
        self.flush();
        let written = self.error.map_or(Ok(()), Err);
        let (outcome, path) = match self.sink {
            Sink::File(file, path) => (written.and_then(|()| file.commit()), Some(path)),
            Sink::Stream(_) => (written, None),
        };
        outcome.map_err(|error| TraceError::Write { path, error })
    }
}

fn phase_name(model: &ModelInfo, phase: Option<usize>) -> Option<&'static str> {
    Some(model.diagram()?.phases.get(phase?)?.name)
}
