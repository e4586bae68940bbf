//! From the command line to an exit code.

use std::marker::PhantomData;
use std::process::ExitCode;
use std::thread;

use clap::error::{ContextKind, ErrorKind};
use devs_core::Model;
use devs_core::info::ModelInfo;

use super::args::Args;
use super::command::command;
use super::error::{Ending, RunError, print, survive_panic, tell};
use super::pace::INTERRUPTED;
use super::plan::Plan;
use super::snapshots::Codec;
use super::{conflicts, defaults, experiment, single};
use crate::experiment::cli::launched_as;
use crate::support::unknown_name;

/// Arrays of components live on the stack, and nesting recurses. Only what is used is backed.
const STACK_BYTES: usize = 256 << 20;

/// One model of a program. Only `run!` makes these.
pub struct Entry {
    /// Empty for a program that has no subcommands.
    pub(super) name: &'static str,
    pub(super) info: &'static ModelInfo,
    pub(super) until: Option<&'static str>,
    pub(super) defaults: fn() -> Vec<String>,
    run: Run,
}

impl Entry {
    pub(super) fn new<M: Model>(name: &'static str, run: Run) -> Self {
        Self { name, info: M::INFO, until: None, defaults: defaults::notes::<M>, run }
    }

    /// Sets the default of `--until`.
    #[must_use]
    pub fn until(self, until: &'static str) -> Self {
        Self { until: Some(until), ..self }
    }
}

type Run = fn(&Entry, &Args) -> Result<Ending, RunError>;

/// Finds out whether `M` can be saved: on `&&Probe`, method lookup tries `CanSave` first.
pub struct Probe<M>(pub PhantomData<M>);

/// The choice that suits every model.
pub trait CannotSave {
    /// The entry for the model.
    fn entry(&self, name: &'static str) -> Entry;
}

impl<M: Model> CannotSave for Probe<M> {
    fn entry(&self, name: &'static str) -> Entry {
        Entry::new::<M>(name, |entry, args| run::<M>(entry, args, None))
    }
}

pub(super) fn run<M: Model>(
    entry: &Entry,
    args: &Args,
    codec: Option<Codec<M>>,
) -> Result<Ending, RunError> {
    let plan = Plan::new(entry, args)?;
    let is_all = args.needs_no_run();
    match args.pictures.describe::<M>(args.json && is_all).map_err(RunError::failed)? {
        Some(findings) if args.json && !is_all => tell("check", &findings.trim_end()),
        Some(findings) => print(&findings)?,
        None => {}
    }
    if is_all {
        Ok(Ending::Complete)
    } else if args.experiment.is_experiment() {
        experiment::run::<M>(&plan)
    } else {
        single::run(&plan, codec)
    }
}

/// Runs the entry that the command line names.
pub fn main(entries: &[Entry]) -> ExitCode {
    thread::scope(|scope| {
        let builder = thread::Builder::new().name("simulation".to_owned()).stack_size(STACK_BYTES);
        match builder.spawn_scoped(scope, || exit_code(entries)) {
            Ok(thread) => thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
            Err(_) => exit_code(entries),
        }
    })
}

fn exit_code(entries: &[Entry]) -> ExitCode {
    let (entry, args) = match parse(entries) {
        Ok(parsed) => parsed,
        Err(help_or_error) => {
            let _ = help_or_error.print();
            return ExitCode::from(if help_or_error.use_stderr() { 2 } else { 0 });
        }
    };
    if let Some((rank, size)) = launched_as().filter(|_| !args.experiment.is_experiment()) {
        if rank > 0 {
            return ExitCode::SUCCESS;
        }
        let note = format!("only an experiment is shared, so the first of {size} ranks runs alone");
        tell("note", &note);
    }
    // A default, a `FromStr` or a `Debug` of the model's can panic too.
    let run = || survive_panic("the program", || (entry.run)(entry, &args));
    match conflicts::check(&args).and_then(|()| run()) {
        Ok(Ending::Complete) | Err(RunError::ClosedPipe) => ExitCode::SUCCESS,
        Ok(Ending::Interrupted) | Err(RunError::HungUp) => ExitCode::from(INTERRUPTED),
        Err(RunError::Told) => ExitCode::FAILURE,
        Err(error) => {
            tell("error", &error);
            ExitCode::from(if matches!(error, RunError::Usage(_)) { 2 } else { 1 })
        }
    }
}

fn parse(entries: &[Entry]) -> Result<(&Entry, Args), clap::Error> {
    let for_help = std::env::args_os().any(|arg| arg == "--help" || arg == "-h");
    let mut program = command(entries, for_help);
    let matches = program.try_get_matches_from_mut(std::env::args_os());
    let matches = matches.map_err(|error| match error.get(ContextKind::InvalidSubcommand) {
        Some(name) if error.kind() == ErrorKind::InvalidSubcommand => {
            let names = entries.iter().map(|entry| entry.name);
            program.error(error.kind(), unknown_name("model", &name.to_string(), names))
        }
        _ => error,
    })?;
    let (name, matches) = matches.subcommand().unwrap_or(("", &matches));
    let entry = entries.iter().find(|entry| entry.name == name).unwrap_or(&entries[0]);
    Ok((entry, Args::new(program.find_subcommand(name).unwrap_or(&program), matches)?))
}
