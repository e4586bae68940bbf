//! The one observer, beside `()`, that the runner compiles each model for.

use std::io;
use std::sync::atomic::Ordering;

use devs_core::{Model, Observer, Output, PortEvent, Simulator, Transition};

use super::args::is_standard_stream;
use super::error::RunError;
use super::pace::STOP;
use super::plan::Plan;
use crate::realtime::cli::Echo;
use crate::report::Recorder;
use crate::trace::{Format, Trace};

pub(super) struct Watchers<M: Model> {
    traces: Vec<Trace<'static, M::Time>>,
    /// The position of a trace that someone reads as a live run goes.
    watched: Option<usize>,
    pub recorder: Option<Recorder<M::Time>>,
    echo: Option<Echo>,
    /// Whether a trace failed while the run was not yet asked to stop.
    pub has_cut_run: bool,
}

impl<M: Model> Watchers<M> {
    pub fn new(
        plan: &Plan<M::Time>,
        simulator: &Simulator<M>,
        recorder: Option<Recorder<M::Time>>,
        echo: Option<Echo>,
    ) -> Result<Self, RunError> {
        let (filter, paths) = (plan.trace_filter(), &plan.args.trace);
        let mut traces = Vec::new();
        for path in paths {
            traces.push(if is_standard_stream(path) {
                Trace::new(io::stdout(), Format::Text, simulator, &filter)?
            } else {
                Trace::create(path, simulator, &filter)?
            });
        }
        let watched = paths.iter().position(|path| echo.is_some() && is_standard_stream(path));
        let mut watchers = Self { traces, watched, recorder, echo, has_cut_run: false };
        watchers.look_after_traces();
        Ok(watchers)
    }

    pub fn is_empty(&self) -> bool {
        self.traces.is_empty() && self.recorder.is_none() && self.echo.is_none()
    }

    fn look_after_traces(&mut self) {
        if let Some(watched) = self.watched {
            self.traces[watched].flush();
        }
        if self.traces.iter().any(Trace::has_failed) {
            self.has_cut_run |= !STOP.swap(true, Ordering::Relaxed);
        }
    }

    /// The error of a trace that has failed, and so has cut the run short.
    pub fn failure(&mut self) -> Option<RunError> {
        let failed = self.traces.iter().position(Trace::has_failed)?;
        self.traces.remove(failed).finish().err().map(RunError::from)
    }

    /// Completes the traces of a run that has got to `now`.
    pub fn finish_traces(&mut self, now: M::Time) -> impl Iterator<Item = RunError> {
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
            Observer::<M>::$method(&mut self.echo, $($name),*);
            self.look_after_traces();
        }
    )*};
}

impl<M: Model> Observer<M> for Watchers<M> {
    tell_all! {
        step(time: M::Time)
        input(time: M::Time, input: &M::Input)
        output(time: M::Time, output: Output<'_, M>)
        sent(event: &PortEvent<'_, M::Time>)
        received(event: &PortEvent<'_, M::Time>)
        ignored(event: &PortEvent<'_, M::Time>)
        transition(transition: &Transition<'_, M::Time>)
    }
}
