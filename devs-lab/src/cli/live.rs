//! `--realtime` and `--record`: a run that is typed at, and answers as it goes.

use std::cell::{Cell, RefCell};
use std::fmt::Display;
use std::io::{self, IsTerminal, Write};
use std::marker::PhantomData;
use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use devs_core::info::ModelInfo;
use devs_core::realtime::{Clock, Lateness, Wake};
use devs_core::{Message, Model, Observer, Output, SimTime};

use super::args::Args;
use super::background::Arrivals;
use super::error::RunError;
use super::keyboard;
use crate::input::parse_message;
use crate::realtime::{Recorder, Speed, text_of};
use crate::support::{Replacement, one_line};

/// From this real lateness on, the user is told that the run cannot keep up.
const BEHIND: Duration = Duration::from_secs(1);

/// One live run. Its clock, a [`Typist`], and its observer both refer to this.
pub(super) struct Live<'a> {
    speed: Speed,
    stop: &'a AtomicBool,
    /// Sends the lines about inputs and outputs to standard error.
    stdout_is_taken: bool,
    is_typed_at: bool,
    lines: RefCell<Arrivals>,
    /// How many of them have been taken.
    taken: Cell<u64>,
    record: RefCell<Option<(&'a Path, Recorder<Replacement>)>>,
    /// The value of the last line, which replays even if its type has no `Display`.
    typed: RefCell<String>,
    print_error: RefCell<Option<io::Error>>,
    refused: Cell<u64>,
    /// The time of the last step, in seconds.
    last_step: Cell<Option<f64>>,
    pub lateness: Cell<Lateness>,
}

impl<'a> Live<'a> {
    /// Starts to listen to standard input. Gives `None` without `--realtime`.
    pub fn open(
        args: &'a Args,
        info: &ModelInfo,
        stop: &'a AtomicBool,
    ) -> Result<Option<Self>, RunError> {
        let Some(Ok(speed)) = args.text("realtime").map(str::parse) else { return Ok(None) };
        let record = args.file("record").map(|path| match Replacement::create(path) {
            Ok(file) => Ok((path, Recorder::new(file))),
            Err(error) => Err(unrecorded(path, &error)),
        });
        let record = record.transpose()?.into();
        let lines = Arrivals::start(speed, Box::new(keyboard::read_line))
            .map_err(|error| RunError::Failed(format!("cannot read standard input: {error}")))?;
        let is_typed_at = io::stdin().is_terminal();
        if is_typed_at {
            remark(&greeting(info));
        }
        Ok(Some(Self {
            speed,
            stop,
            stdout_is_taken: args.has("json") || args.traces_to_terminal(),
            lines: lines.into(),
            taken: Cell::default(),
            is_typed_at,
            record,
            typed: RefCell::default(),
            print_error: RefCell::default(),
            refused: Cell::default(),
            last_step: Cell::default(),
            lateness: Cell::default(),
        }))
    }

    /// Completes the record, and says how late the run was. Call it also if the model has failed.
    pub fn close(&self, end: impl SimTime) -> Result<(), RunError> {
        let lateness = self.lateness.get();
        if lateness.instants() > 0 {
            let [mean, worst] =
                [lateness.mean(), lateness.worst()].map(|by| self.speed.to_real(by));
            remark(&format_args!("lateness: {mean:.1?} on average, {worst:.1?} at most"));
        }
        if let Some((path, recorder)) = self.record.take() {
            // `--until` takes no step at its own time, and a run that failed took one there.
            let end = match self.last_step.get() {
                Some(step) if step == end.as_secs_f64() => (step.floor() + 1.0).to_string(),
                _ => end.to_string(),
            };
            let written = recorder.finish().and_then(|file| Ok(file.commit()?));
            written.map_err(|error| unrecorded(path, &error))?;
            remark(&format_args!("replay: --input {} --until {end}", path.display()));
        }
        match (self.print_error.take().map(RunError::printing), self.refused.get()) {
            (Some(RunError::ClosedPipe) | None, 0) => Ok(()),
            (Some(error @ (RunError::Failed(_) | RunError::HungUp)), _) => Err(error),
            // Someone who types has seen each complaint, but a script has only the exit code.
            _ if self.is_typed_at => Ok(()),
            (_, refused) => Err(RunError::Failed(format!(
                "the run went on without {refused} of the lines on standard input"
            ))),
        }
    }

    /// [`Clock::wait`], where `accept` makes an input of a port and a value.
    fn wait(&self, deadline: Option<Duration>, accept: Accept<'_>) -> Wake<()> {
        if self.stop.load(Ordering::Relaxed) {
            if io::stderr().is_terminal() {
                // Leaves the line on which the terminal has shown `^C`.
                remark(&"");
            }
            return Wake::Stop;
        } else if self.print_error.borrow().is_some() {
            return Wake::Stop;
        }
        let (line, arrived) = match self.lines.borrow_mut().wait(deadline) {
            Wake::Input { input, arrived } => (input, arrived),
            Wake::Stop => return Wake::Stop,
            _ => return Wake::Deadline,
        };
        self.taken.update(|count| count + 1);
        let wake = line.map_err(|error| error.to_string()).and_then(|line| {
            let line = String::from_utf8(line).map_err(|_| "the line is not UTF-8")?;
            let Some((port, value)) = keyboard::split(&line) else { return Ok(Wake::Deadline) };
            value.clone_into(&mut self.typed.borrow_mut());
            accept(port, value).map(|()| Wake::Input { input: (), arrived })
        });
        wake.unwrap_or_else(|reason| {
            self.refused.update(|count| count + 1);
            remark(&format_args!("line {} refused: {reason}", self.taken.get()));
            Wake::Deadline
        })
    }

    fn print(&self, time: &dyn Display, port: &str, mark: char, message: &dyn Message) {
        let line =
            format!("{:>15}  {port}{mark} {}", time.to_string(), one_line(&text_of(message)));
        let sink: &mut dyn Write =
            if self.stdout_is_taken { &mut io::stderr() } else { &mut io::stdout() };
        if let Err(error) = writeln!(sink, "{}", line.trim_end()).and_then(|()| sink.flush()) {
            self.print_error.replace(Some(error));
        }
    }
}

type Accept<'a> = &'a mut dyn FnMut(&str, &str) -> Result<(), String>;

fn unrecorded(path: &Path, reason: &dyn Display) -> RunError {
    RunError::Failed(format!("cannot record in `{}`: {reason}", path.display()))
}

fn greeting(info: &ModelInfo) -> String {
    let forms = info.inputs.iter().map(|port| match port.type_name {
        "" => format!("`{}`", port.name),
        type_name => format!("`{} <{type_name}>`", port.name),
    });
    match forms.collect::<Vec<_>>().join(" or ") {
        forms if forms.is_empty() => "Running. Ctrl-C ends the run.".to_owned(),
        forms => format!("Running. Type {forms} and press Enter. Ctrl-C ends the run."),
    }
}

fn remark(note: &dyn Display) {
    let _nowhere_to_complain = writeln!(io::stderr(), "{note}");
}

/// The wall clock, with the lines of standard input as inputs for `M`.
pub(super) struct Typist<'a, M> {
    pub live: &'a Live<'a>,
    has_warned: bool,
    model: PhantomData<M>,
}

impl<'a, M> Typist<'a, M> {
    pub fn new(live: &'a Live<'a>) -> Self {
        Self { live, has_warned: false, model: PhantomData }
    }
}

impl<M: Model> Clock<M::Input> for Typist<'_, M> {
    fn now(&mut self) -> Duration {
        self.live.lines.borrow_mut().clock.now()
    }

    fn wait(&mut self, deadline: Option<Duration>) -> Wake<M::Input> {
        let mut input = None;
        let wake = self.live.wait(deadline, &mut |port, value| {
            parse_message::<M>(port, value).map(|message| input = Some(message))
        });
        match (wake, input) {
            (Wake::Input { arrived, .. }, Some(input)) => Wake::Input { input, arrived },
            (Wake::Stop, _) => Wake::Stop,
            _ => Wake::Deadline,
        }
    }

    fn late(&mut self, by: Duration) {
        if !self.has_warned && self.live.speed.to_real(by) > BEHIND {
            self.has_warned = true;
            remark(&"warning: the run is more than a second behind the clock");
        }
    }
}

/// Prints the inputs and outputs of the top model, and records the inputs.
impl<M: Model> Observer<M> for &Live<'_> {
    fn step(&mut self, time: M::Time) {
        self.last_step.set(Some(time.as_secs_f64()));
    }

    fn input(&mut self, time: M::Time, input: &M::Input) {
        self.print(&time, M::INFO.inputs[input.port()].name, '?', input);
        if let Some((_, recorder)) = &mut *self.record.borrow_mut() {
            recorder.record::<M>(time, input, Some(&self.typed.borrow()));
        }
    }

    fn output(&mut self, time: M::Time, output: Output<'_, M>) {
        self.print(&time, M::INFO.outputs[output.port()].name, '!', &output);
    }
}
