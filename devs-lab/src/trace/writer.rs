//! Passes the events that the filter lets through to a format, and keeps the first error.

use std::io::{self, BufWriter, Write};
use std::path::PathBuf;

use devs_core::info::ModelInfo;
use devs_core::{Fields, ModelId, Path, TransitionKind, Value};

use super::buffer::Buffer;
use super::event::{Direction, Encoder, Message, Place, State};
use super::{csv::Csv, error::TraceError, format::Format, jsonl::JsonLines, text::Text, vcd::Vcd};
use crate::support::{ModelTable, Replacement, Spool, covers, has_pools};

/// How many bytes are gathered for one write to a file.
const BATCH: usize = 1 << 17;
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
    /// Takes the events, while members that are yet to start may still add to a format's heading.
    spool: Option<Spool>,
    encoder: Box<dyn Encoder>,
    /// What the encoder has written, and the sink has not been given.
    out: Buffer,
    error: Option<io::Error>,
    models: ModelTable,
    /// The paths of the filter.
    only: Vec<String>,
    /// For each model, whether the filter lets it through.
    chosen: Vec<bool>,
    /// For each model at the start, whether it or one inside it is chosen.
    holds_chosen: Vec<bool>,
    phases: Vec<Option<&'static str>>,
    time: Value<'static>,
    /// Empty until a line needs it.
    time_text: Buffer,
    has_begun: bool,
    is_in_window: bool,
    /// Recent models and their paths, each at the remainder of its slot.
    paths: Vec<(Option<usize>, String)>,
}

impl<'w> Writer<'w> {
    pub fn new(
        sink: Sink<'w>,
        format: Format,
        models: ModelTable,
        only: Vec<String>,
        chosen: Vec<bool>,
    ) -> Self {
        let mut holds_chosen = chosen.clone();
        for model in models.iter().rev() {
            if let Some(parent) = model.parent {
                holds_chosen[parent] |= holds_chosen[model.slot];
            }
        }
        holds_chosen[0] = true;
        let encoder: Box<dyn Encoder> = match format {
            Format::Text => Box::<Text>::default(),
            Format::Csv => Box::new(Csv),
            Format::JsonLines => Box::<JsonLines>::default(),
            Format::Vcd => Box::<Vcd>::default(),
        };
        let file = if let Sink::File(_, path) = &sink { Some(path.as_path()) } else { None };
        let spool =
            (encoder.has_heading() && has_pools(models[0].info)).then(|| Spool::create(file));
        let (spool, error) =
            spool.transpose().map_or_else(|error| (None, Some(error)), |it| (it, None));
        Self {
            sink,
            has_begun: spool.is_some(),
            spool,
            encoder,
            only,
            out: Buffer::default(),
            error,
            phases: vec![None; models.len()],
            models,
            chosen,
            holds_chosen,
            time: Value::Missing,
            time_text: Buffer::default(),
            is_in_window: false,
            paths: vec![(None, String::new()); KEPT_PATHS],
        }
    }

    /// Gives the sink the lines that are complete.
    fn pass_on(&mut self) {
        let text = &mut self.out.0;
        let end = text.iter().rposition(|byte| *byte == b'\n').map_or(0, |last| last + 1);
        if self.error.is_none() {
            let stream = self.spool.as_mut().map_or(self.sink.stream(), |spool| &mut spool.file);
            self.error = stream.write_all(&text[..end]).err();
        }
        text.drain(..end);
    }

    /// A stream gets each line at once, so that it has them all even if the trace is dropped.
    fn pass_on_if_due(&mut self) {
        if self.out.len() >= BATCH || matches!(self.sink, Sink::Stream(_)) {
            self.pass_on();
        }
    }

    pub(super) fn write_about(
        &mut self,
        slot: usize,
        write: impl FnOnce(&mut dyn Encoder, &mut Buffer, Place<'_>),
    ) {
        if self.error.is_some() {
            return;
        }
        let model = &self.models[slot];
        let (owner, path) = &mut self.paths[slot % KEPT_PATHS];
        if owner.replace(slot) != Some(slot) {
            path.clear();
            self.models.write_path(slot, path);
        }
        if self.time_text.0.is_empty() {
            self.encoder.time(&mut self.time_text, self.time);
        }
        let at = Place { time: &self.time_text, model, path };
        write(&mut *self.encoder, &mut self.out, at);
        self.pass_on_if_due();
    }

    /// The slot and the type of a model, if it is chosen.
    #[inline]
    fn chosen_model(&self, id: ModelId) -> Option<(usize, &'static ModelInfo)> {
        self.models
            .slot(id)
            .filter(|slot| self.chosen[*slot])
            .map(|slot| (slot, self.models[slot].info))
    }

    /// Writes to the heading, past any events that wait in the spool.
    fn write_heading(&mut self, write: impl FnOnce(&mut Self)) {
        if self.spool.is_none() {
            return write(self);
        }
        self.pass_on();
        let spool = self.spool.take();
        write(self);
        self.pass_on();
        self.spool = spool;
    }

    pub fn declare(&mut self, id: ModelId, phase: Option<usize>, variables: &dyn Fields) {
        let Some(slot) = self.models.slot(id).filter(|slot| self.holds_chosen[*slot]) else {
            return;
        };
        let model = self.models[slot].info;
        let state = State::steady(phase_name(model, phase), variables, false);
        let state = model.coupled().is_none().then_some(&state);
        self.write_heading(|this| {
            this.write_about(slot, |encoder, out, at| encoder.declare(out, at, state))
        });
    }

    /// A member of a pool starts. Its models follow, each by [`Self::admit`].
    pub fn enter(&mut self, parent: ModelId, path: &Path<'_>) {
        self.models.enter(parent, path);
    }

    pub fn admit(
        &mut self,
        (id, path, info): (ModelId, &Path<'_>, &'static ModelInfo),
        phase: Option<usize>,
        variables: &dyn Fields,
    ) {
        let slot = self.models.push(id, path, info);
        let is_chosen = self.only.is_empty() || self.only.iter().any(|only| covers(only, path));
        self.phases.resize(self.models.len(), None);
        for flags in [&mut self.chosen, &mut self.holds_chosen] {
            flags.resize(self.models.len(), false);
        }
        (self.chosen[slot], self.holds_chosen[slot]) =
            (is_chosen, is_chosen && info.coupled().is_none());
        self.paths[slot % KEPT_PATHS].0 = None;
        self.declare(id, phase, variables);
        self.state(id, None, None, None, phase, variables);
    }

    /// A model ends, with a member of a pool.
    pub fn dismiss(&mut self, id: ModelId, phase: Option<usize>, variables: &dyn Fields) {
        if let Some((slot, model)) = self.chosen_model(id).filter(|it| it.1.coupled().is_none()) {
            self.write_state(slot, &State::steady(phase_name(model, phase), variables, true));
        }
        self.models.slot(id).into_iter().for_each(|slot| self.models.remove(slot));
    }

    pub fn undelivered(&mut self, sender: ModelId, address: &str) {
        if let Some((slot, _)) = self.chosen_model(sender).filter(|_| self.is_in_window) {
            let (direction, value) = (Direction::Undelivered, Value::Signal);
            let message = Message { direction, port: 0, port_name: address, value };
            self.write_about(slot, |encoder, out, at| encoder.message(out, at, &message));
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
        let Some((slot, model)) = self.chosen_model(id).filter(|_| self.is_in_window) else {
            return;
        };
        let is_sent = direction == Direction::Sent;
        let ports = if is_sent { model.outputs } else { model.inputs };
        if let Some(info) = ports.get(port) {
            let message = Message { direction, port, port_name: info.name, value };
            self.write_about(slot, |encoder, out, at| encoder.message(out, at, &message));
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
        let Some((slot, model)) = self.chosen_model(id).filter(|it| it.1.coupled().is_none())
        else {
            return;
        };
        let phase = phase_name(model, phase);
        let edge = edge.and_then(|edge| model.diagram()?.edges.get(edge));
        let continues = edge.is_some_and(|edge| edge.target.is_none());
        let timer = edge.and_then(|edge| model.diagram()?.timers.get(edge.timer?));
        let timer = timer.map(|timer| (timer.name, item.unwrap_or(Value::Signal)));
        let edge = edge.map(|edge| edge.text);
        let previous_phase = std::mem::replace(&mut self.phases[slot], phase);
        let state = State {
            kind,
            is_final: false,
            edge,
            timer,
            continues,
            previous_phase,
            phase,
            variables,
        };
        self.write_state(slot, &state);
    }

    fn write_state(&mut self, slot: usize, state: &State<'_>) {
        if self.is_in_window {
            self.write_about(slot, |encoder, out, at| encoder.state(out, at, state));
            #[cfg(feature = "cells")]
            if crate::support::is_space(self.models[slot].info) && !state.is_final {
                self.cells(slot, state.kind.is_none(), state.variables);
            }
        } else {
            self.encoder.catch_up(&self.models[slot], state);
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
        for slot in self.encoder.unfinished() {
            self.write_about(slot, |encoder, out, at| encoder.abandon(out, at));
        }
        if self.spool.is_some() {
            self.write_heading(|this| this.encoder.begin(&mut this.out));
        }
        if let Some(spool) = self.spool.take().filter(|_| self.error.is_none()) {
            self.error = spool.pour_into(self.sink.stream()).err();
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
