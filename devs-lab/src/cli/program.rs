//! From the command line to an exit code.

use std::process::ExitCode;
use std::thread;

use clap::error::{ContextKind, ErrorKind};

use super::args::Args;
use super::conflicts;
use super::entry::Entry;
use super::error::{RunError, tell};
use super::help::command;
use super::signals::INTERRUPTED;
use crate::experiment::launched_as;
use crate::simulate::{Ending, STACK_BYTES, catch_panic};
use crate::support::unknown_name;

/// Runs the entry that the command line names.
pub fn main(entries: &[Entry<'_>]) -> ExitCode {
    thread::scope(|scope| {
        let builder = thread::Builder::new().name("simulation".to_owned()).stack_size(STACK_BYTES);
        match builder.spawn_scoped(scope, || exit_code(entries)) {
            Ok(thread) => thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
            Err(_) => exit_code(entries),
        }
    })
}

fn exit_code(entries: &[Entry<'_>]) -> ExitCode {
    let (entry, args) = match parse(entries) {
        Ok(parsed) => parsed,
        Err(help_or_error) => {
            let _ = help_or_error.print();
            return ExitCode::from(if help_or_error.use_stderr() { 2 } else { 0 });
        }
    };
    if let Some((rank, size)) = launched_as().filter(|_| !args.is_experiment()) {
        if rank > 0 {
            return ExitCode::SUCCESS;
        }
        let note = format!("only an experiment is shared, so the first of {size} ranks runs alone");
        tell("note", &note);
    }
    // A default, a `FromStr` or a `Debug` of the model's can panic too.
    let run = || catch_panic(|| (entry.run)(&entry.facts, &args));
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

fn parse<'a, 'm>(entries: &'a [Entry<'m>]) -> Result<(&'a Entry<'m>, Args), clap::Error> {
    let mut program = command(entries);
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
    Ok((entry, Args(matches.clone())))
}
