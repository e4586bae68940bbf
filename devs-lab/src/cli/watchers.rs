//! The one observer, beside `()`, that the runner compiles each model for.

use std::sync::atomic::{AtomicBool, Ordering};

use devs_core::{
    MemberEvent, Model, Observer, Output, PortEvent, SimTime, Transition, Undelivered,
};

use super::args::is_standard_stream;
use super::error::RunError;
use super::live::Live;
use super::plan::Plan;
use super::spaces::Frames;
use crate::report::Recorder;
use crate::support::Inspect;
use crate::trace::{Format, Sink, Trace};

pub(super) struct Watchers<'a, T> {
    traces: Vec<Trace<'static, T>>,
    /// The position of a trace that someone reads as a live run goes.
    watched: Option<usize>,
    pub recorder: Option<Recorder<T>>,
    pub frames: Option<Frames>,
    pub live: Option<&'a Live<'a>>,
    /// A trace that fails sets this, to end the run.
    stop: &'a AtomicBool,
    /// Whether it did so before any signal came.
    has_cut_run: bool,
}

impl<'a, T: SimTime> Watchers<'a, T> {
    pub fn new(
        recorder: Option<Recorder<T>>,
        live: Option<&'a Live<'a>>,
        stop: &'a AtomicBool,
    ) -> Self {
        Self {
            traces: Vec::new(),
            watched: None,
            recorder,
            frames: None,
            live,
            stop,
            has_cut_run: false,
        }
    }

    /// Starts each `--trace`, for a run that stands at `start`.
    pub fn open_traces(
        &mut self,
        plan: &Plan<T>,
        start: T,
        inspect: Inspect<'_, T>,
    ) -> Result<(), RunError> {
        let filter = plan.trace_filter();
        for path in plan.args.files("trace") {
            let trace = if is_standard_stream(path) {
                self.watched = self.live.map(|_| self.traces.len());
                let sink = Sink::stream_to(Box::new(std::io::stdout()));
                Trace::start(sink, Format::Text, start, inspect, &filter)
            } else {
                Trace::to_file(path, start, inspect, &filter)
            };
            self.traces.push(trace?);
            self.look_after_traces();
        }
        Ok(())
    }

    pub fn is_empty(&self) -> bool {
        self.traces.is_empty()
            && self.recorder.is_none()
            && self.frames.is_none()
            && self.live.is_none()
    }

    fn look_after_traces(&mut self) {
        if let Some(watched) = self.watched {
            self.traces[watched].flush();
        }
        if self.traces.iter().any(Trace::has_failed) {
            self.has_cut_run |= !self.stop.swap(true, Ordering::Relaxed);
        }
    }

    /// The error of a trace that has cut the run short. What interrupts a run often takes the
    /// reader of `--trace -` with it, and that is no failure.
    pub fn failure(&mut self) -> Option<RunError> {
        let failed = self.traces.iter().position(Trace::has_failed)?;
        match self.traces.remove(failed).finish().err()?.into() {
            RunError::ClosedPipe if self.has_cut_run => Some(RunError::ClosedPipe),
            error => Some(error).filter(|error| !error.is_unread()),
        }
    }

    /// Completes the traces of a run that has got to `now`.
    pub fn finish_traces(&mut self, now: T) -> impl Iterator<Item = RunError> {
        self.traces.drain(..).filter_map(move |mut trace| {
            trace.advance(now);
            trace.finish().err().map(RunError::from)
        })
    }
}

/// None is inlined, since the engine calls them from many places in each model.
macro_rules! tell_all {
    ($($method:ident($($name:ident: $ty:ty),*))*) => {$(
        #[inline(never)]
        fn $method(&mut self, $($name: $ty),*) {
            for trace in &mut self.traces {
                Observer::<M>::$method(trace, $($name),*);
            }
            Observer::<M>::$method(&mut self.recorder, $($name),*);
            Observer::<M>::$method(&mut self.frames, $($name),*);
            Observer::<M>::$method(&mut self.live, $($name),*);
            self.look_after_traces();
        }
    )*};
}

impl<M: Model> Observer<M> for Watchers<'_, M::Time> {
    tell_all! {
        step(time: M::Time)
        input(time: M::Time, input: &M::Input)
        output(time: M::Time, output: Output<'_, M>)
        sent(event: &PortEvent<'_, M::Time>)
        received(event: &PortEvent<'_, M::Time>)
        ignored(event: &PortEvent<'_, M::Time>)
        transition(transition: &Transition<'_, M::Time>)
        member_started(event: &MemberEvent<'_, M::Time>)
        member_ended(event: &MemberEvent<'_, M::Time>)
        undelivered(event: &Undelivered<M::Time>)
    }
}
