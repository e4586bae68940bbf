//! Writes what a run does to a file or the terminal, as it happens.
//!
//! ```
//! use devs_core::{Simulator, atomic, time};
//! use devs_lab::trace::{Filter, Format, Trace};
//!
//! #[atomic]
//! #[output(tick)]
//! #[phase(Run, after = 1.5s)]
//! #[edge(Run -> Run, tick!)]
//! struct Clock;
//!
//! let simulator = Simulator::<Clock>::new(Default::default())?;
//! let mut csv = Vec::new();
//! let trace = Trace::new(&mut csv, Format::Csv, &simulator, &Filter::new())?;
//! let mut simulator = simulator.with_observer(trace);
//! simulator.run_until(time!(2s))?;
//! simulator.into_observer().finish()?;
//!
//! assert!(String::from_utf8(csv)?.contains("1.5,0,clock,tick,"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod buffer;
#[cfg(feature = "cells")]
mod cells;
mod changes;
mod csv;
mod error;
mod event;
mod filter;
mod format;
mod jsonl;
mod pending;
mod text;
mod values;
mod vcd;
mod writer;

use std::fmt;
use std::io::Write;
use std::path::Path;

use devs_core::{
    MemberEvent, Message, Model, Observer, Output, PortEvent, SimTime, Simulator, Time, Transition,
    Undelivered,
};

use crate::support::{Inspect, ModelTable, Replacement};
pub use error::TraceError;
use event::Direction;
pub use filter::Filter;
pub use format::Format;
pub(crate) use writer::Sink;
use writer::Writer;

/// An [`Observer`] that writes a trace. Its memory does not grow with the length of the run.
///
/// It starts from the present state of the simulator that it is made for, and must watch only that
/// one. Call [`Self::finish`] at the end.
#[must_use = "a trace is complete only after `finish`"]
pub struct Trace<'w, T = Time> {
    writer: Writer<'w>,
    /// The start of the time window, until the run reaches it.
    from: Option<T>,
    until: T,
}

impl<'w, T: SimTime> Trace<'w, T> {
    /// Traces to a file, in the [`Format`] of its extension.
    ///
    /// A file that is already there stays as it is until [`Self::finish`] succeeds.
    ///
    /// # Errors
    /// If the extension is unknown, the file cannot be made, or the filter matches nothing.
    pub fn create<M: Model<Time = T>, O>(
        path: impl AsRef<Path>,
        simulator: &Simulator<M, O>,
        filter: &Filter<T>,
    ) -> Result<Self, TraceError> {
        Self::to_file(path.as_ref(), simulator.now(), &|visit| simulator.inspect(visit), filter)
    }

    pub(crate) fn to_file(
        path: &Path,
        now: T,
        inspect: Inspect<'_, T>,
        filter: &Filter<T>,
    ) -> Result<Self, TraceError> {
        let format = Format::of(path)?;
        let file = Replacement::create(path)
            .map_err(|error| TraceError::Write { path: Some(path.to_owned()), error })?;
        Self::start(Sink::File(file, path.to_owned()), format, now, inspect, filter)
    }

    /// Traces to any stream, through a buffer.
    ///
    /// # Errors
    /// If the filter matches nothing.
    pub fn new<M: Model<Time = T>, O>(
        stream: impl Write + Send + 'w,
        format: Format,
        simulator: &Simulator<M, O>,
        filter: &Filter<T>,
    ) -> Result<Self, TraceError> {
        let sink = Sink::stream_to(Box::new(stream));
        Self::start(sink, format, simulator.now(), &|visit| simulator.inspect(visit), filter)
    }

    pub(crate) fn start(
        sink: Sink<'w>,
        format: Format,
        now: T,
        inspect: Inspect<'_, T>,
        filter: &Filter<T>,
    ) -> Result<Self, TraceError> {
        let (from, until) = filter.window()?;
        let mut models = ModelTable::default();
        inspect(&mut |view| _ = models.push(view.id, view.path, view.info));
        let chosen = filter.choose(&models)?;
        let writer = Writer::new(sink, format, models, filter.paths.clone(), chosen);
        let mut trace = Self { writer, from: from.filter(|from| *from > now), until };
        inspect(&mut |view| trace.writer.declare(view.id, view.phase, view.variables));
        trace.advance(now);
        inspect(&mut |view| {
            trace.writer.state(view.id, None, None, None, view.phase, view.variables)
        });
        Ok(trace)
    }

    /// Notes that the run has got to `now`.
    pub(crate) fn advance(&mut self, now: T) {
        if let Some(from) = self.from.take_if(|from| *from <= now) {
            self.writer.advance(from.as_value(), true);
        }
        self.writer.advance(now.as_value(), self.from.is_none() && now < self.until);
    }

    /// Whether writing has failed, so that a long run can stop early. [`Self::finish`] says why.
    pub fn has_failed(&self) -> bool {
        self.writer.has_failed()
    }

    /// Passes on what is buffered, for someone who is watching the stream.
    pub fn flush(&mut self) {
        self.writer.flush();
    }

    /// Completes the trace.
    ///
    /// # Errors
    /// The first error of any write.
    pub fn finish(self) -> Result<(), TraceError> {
        self.writer.finish()
    }
}

impl<M: Model> Observer<M> for Trace<'_, M::Time> {
    fn step(&mut self, time: M::Time) {
        self.advance(time);
    }

    fn input(&mut self, _: M::Time, input: &M::Input) {
        self.writer.boundary(Direction::Received, input.port(), input.value());
    }

    fn output(&mut self, _: M::Time, output: Output<'_, M>) {
        self.writer.boundary(Direction::Sent, output.port(), output.value());
    }

    fn sent(&mut self, event: &PortEvent<'_, M::Time>) {
        self.writer.message(event.model, Direction::Sent, event.port, event.value);
    }

    fn received(&mut self, event: &PortEvent<'_, M::Time>) {
        self.writer.message(event.model, Direction::Received, event.port, event.value);
    }

    fn ignored(&mut self, event: &PortEvent<'_, M::Time>) {
        self.writer.message(event.model, Direction::Ignored, event.port, event.value);
    }

    fn transition(&mut self, transition: &Transition<'_, M::Time>) {
        let Transition { model, kind, edge, item, phase, variables, .. } = *transition;
        self.writer.state(model, Some(kind), edge, item, phase, variables);
    }

    fn member_started(&mut self, event: &MemberEvent<'_, M::Time>) {
        self.writer.enter(event.parent, event.path);
        event.inspect(|it| self.writer.admit((it.id, it.path, it.info), it.phase, it.variables));
    }

    fn member_ended(&mut self, event: &MemberEvent<'_, M::Time>) {
        event.inspect(|it| self.writer.dismiss(it.id, it.phase, it.variables));
    }

    fn undelivered(&mut self, event: &Undelivered<M::Time>) {
        self.writer.undelivered(event.sender, &event.to_string());
    }
}

impl<T: SimTime> fmt::Debug for Trace<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Trace").field("failed", &self.has_failed()).finish_non_exhaustive()
    }
}
