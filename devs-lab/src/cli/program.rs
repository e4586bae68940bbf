//! From the command line to an exit code.

use std::path::Path;
use std::process::ExitCode;
use std::thread;

use lexopt::{Arg, Parser};

use super::args::Args;
use super::entry::{Entry, HOW_TO_VERIFY};
use super::error::{RunError, print, tell};
use super::{conflicts, help};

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
    // A default, a `FromStr` or a `Debug` of the model's can panic too.
    match catch_panic(|| obey(entries)) {
        Ok(Ending::Complete | Ending::Met) | Err(RunError::ClosedPipe) => ExitCode::SUCCESS,
        Ok(Ending::Interrupted) | Err(RunError::HungUp) => ExitCode::from(INTERRUPTED),
        Err(RunError::Told) => ExitCode::FAILURE,
        #[cfg(feature = "verify")]
        Err(RunError::Undecided) => ExitCode::from(3),
        Err(error) => {
            tell("error", &error);
            ExitCode::from(if matches!(error, RunError::Usage(_)) { 2 } else { 1 })
        }
    }
}

fn obey(entries: &[Entry<'_>]) -> Result<Ending, RunError> {
    let mut parser = Parser::from_env();
    let program = parser.bin_name().and_then(|path| Path::new(path).file_name()?.to_str());
    let program = program.unwrap_or("model").to_owned();
    let usage = |cause| RunError::Usage(format!("{cause}\n\nFor more information, try '--help'."));
    let entry = match entries {
        [only] if only.name.is_empty() => only,
        _ => match parser.next() {
            Ok(Some(Arg::Value(name))) => {
                let (name, names) = (name.to_string_lossy(), entries.iter().map(|it| it.name));
                let entry = entries.iter().find(|entry| entry.name == name);
                entry.ok_or_else(|| usage(unknown_name("model", &name, names)))?
            }
            Ok(Some(Arg::Short('h') | Arg::Long("help"))) => {
                return print(&help::for_program(&program, entries)).map(|()| Ending::Complete);
            }
            _ => {
                let help = help::for_program(&program, entries);
                return Err(RunError::Usage(format!("name a model first\n\n{}", help.trim_end())));
            }
        },
    };
    let Some(args) = Args::read(&mut parser).map_err(usage)? else {
        let command = format!("{program} {}", entry.name);
        return print(&help::for_model(command.trim_end(), &entry.facts))
            .map(|()| Ending::Complete);
    };
    if let Some((rank, size)) = launched_as().filter(|_| !args.is_experiment()) {
        if rank > 0 {
            return Ok(Ending::Complete);
        }
        let note = format!("only an experiment is shared, so the first of {size} ranks runs alone");
        tell("note", &note);
    }
    conflicts::check(&args)?;
    match (args.is_search(), entry.search) {
        (false, _) => (entry.run)(&entry.facts, &args),
        (true, Some(search)) => search(&entry.facts, &args),
        (true, None) => {
            Err(RunError::Usage(format!("to search `{}`, {HOW_TO_VERIFY}", entry.facts.info.name)))
        }
    }
}
