//! Refuses flags that contradict each other, before any file is touched.

use std::io;
use std::path::{Path, PathBuf};

use super::args::{Args, EXPERIMENT, is_standard_stream};
use super::error::RunError;
use crate::support::{FileId, replaceable_target};

/// The flags that an experiment has no use for.
const ONE_RUN: [&str; 10] = [
    "frames",
    "trace",
    "realtime",
    "save",
    "restore",
    "diagram",
    "check",
    "report-events",
    "report-from",
    "report-only",
];
/// The flags that only a search has a use for, and those that it has none for.
const OF_SEARCH: [&str; 9] = [
    "offer",
    "reach",
    "respond",
    "forbid-ignored",
    "allow-deadlock",
    "leave-out",
    "max-states",
    "max-memory",
    "max-time",
];
const NOT_OF_SEARCH: [&str; 11] = [
    "seed",
    "warm-up",
    "stop-when",
    "input",
    "frames",
    "threads",
    "first-replication",
    "realtime",
    "save",
    "restore",
    "check",
];
const WRITE_FILES: [&str; 7] =
    ["trace", "diagram", "frames", "report", "results", "record", "save"];

pub(super) fn check(args: &Args) -> Result<(), RunError> {
    let checked = check_purpose(args).and_then(|()| check_streams(args));
    checked.and_then(|()| check_files(args, &[])).map_err(RunError::Usage)
}

fn check_purpose(args: &Args) -> Result<(), String> {
    let first_of = |flags: &[&'static str]| flags.iter().copied().find(|flag| args.has(flag));
    match (first_of(&["verify", "replay"]), first_of(&EXPERIMENT).or(first_of(&NOT_OF_SEARCH))) {
        (Some(search), Some(other)) => {
            return Err(format!("--{other} does not go with --{search}"));
        }
        (None, _) if let Some(flag) = first_of(&OF_SEARCH) => {
            return Err(format!("--{flag} needs --verify"));
        }
        _ => {}
    }
    Err(match (first_of(&EXPERIMENT), first_of(&ONE_RUN)) {
        _ if args.has("verify") && args.has("replay") => {
            "--replay follows one run, so it does not go with --verify".to_owned()
        }
        _ if args.has("replay")
            && let Some(flag) = first_of(&["until", "reach", "diagram"]) =>
        {
            format!("--{flag} does not go with --replay, which follows one saved run")
        }
        _ if args.has("record") && !args.has("realtime") && !args.has("verify") => {
            "'--record <FILE>' needs '--realtime [<SPEED>]' or '--verify'".to_owned()
        }
        (Some(many), Some(one)) => {
            format!("--{one} does not go with --{many}, which asks for an experiment of many runs")
        }
        _ if args.has("stop-when") && args.has("realtime") => {
            "--stop-when does not go with --realtime; end a live run with --until".to_owned()
        }
        _ if args.has("restore") && args.has("first-replication") => {
            "a restored run keeps its random streams, so it takes no --first-replication".to_owned()
        }
        _ if args.has("json") && args.needs_no_run() && !args.has("check") => {
            "--diagram alone makes no run, so --json has nothing to print; add --until".to_owned()
        }
        _ if args.has("encoding") && !reads_files(args) => {
            "--encoding is that of the files of --input and --params, and needs one".to_owned()
        }
        _ => return Ok(()),
    })
}

fn reads_files(args: &Args) -> bool {
    let mut values = args.texts("set").into_iter().chain(args.texts("sweep"));
    args.has("input") || args.has("params") || values.any(|text| text.contains('@'))
}

fn check_streams(args: &Args) -> Result<(), String> {
    let piped = args.input_files().into_iter().filter(|(_, path)| is_standard_stream(path)).count();
    let dashed =
        |flag| args.files(flag).into_iter().filter(|path| is_standard_stream(path)).count();
    let mut files_only = WRITE_FILES[1..].iter().chain(&["params", "restore", "replay"]);
    Err(if args.has("json") && args.traces_to_terminal() {
        "--json and `--trace -` both need standard output; trace to a file".to_owned()
    } else if dashed("trace") > 1 {
        "`--trace -` is given twice".to_owned()
    } else if piped + usize::from(args.has("realtime")) > 1 {
        "standard input can serve only one --input, or else --realtime".to_owned()
    } else if let Some(flag) = files_only.find(|flag| dashed(flag) > 0) {
        format!("--{flag} needs a file, and not `-`")
    } else {
        return Ok(());
    })
}

/// The files that the command writes, each with its flag.
pub(super) fn outputs(args: &Args) -> Vec<(&'static str, &Path)> {
    let mut files = flagged(args, &WRITE_FILES);
    files.retain(|(_, path)| !is_standard_stream(path));
    files
}

fn flagged<'a>(args: &'a Args, flags: &[&'static str]) -> Vec<(&'static str, &'a Path)> {
    let mut files = Vec::new();
    for &flag in flags {
        args.files(flag).into_iter().for_each(|path| files.push((flag, path)));
    }
    files
}

/// `loaded` are the files of parameters, which are known only once the settings have been read.
pub(super) fn check_files(args: &Args, loaded: &[PathBuf]) -> Result<(), String> {
    let mut inputs: Vec<_> = args.input_files().iter().map(|(_, path)| ("input", *path)).collect();
    inputs.append(&mut flagged(args, &["params", "restore", "replay"]));
    inputs.extend(loaded.iter().map(|path| ("set, --sweep or --params", path.as_path())));
    let file_of = |path| match is_standard_stream(path) {
        true => FileId::of_stream(&io::stdin()),
        false => FileId::of_path(path),
    };
    let mut earlier: Vec<_> = inputs.iter().map(|(flag, path)| (*flag, file_of(path))).collect();
    let streams = [
        ("standard input", FileId::of_stream(&io::stdin())),
        ("standard output", FileId::of_stream(&io::stdout())),
        ("standard error", FileId::of_stream(&io::stderr())),
    ];
    for (stream, file) in streams[1..].iter().filter(|(_, file)| file.is_some()) {
        if let Some((flag, _)) = earlier.iter().find(|(_, input)| input == file) {
            return Err(format!("{stream} is redirected to the file that --{flag} reads"));
        }
    }
    for (flag, path) in outputs(args) {
        let file @ Some(_) = FileId::of_path(path) else { continue };
        // `/dev/stdout` is a way to write to that stream, and replaces nothing.
        let streams = if replaceable_target(path).is_some() { &streams } else { &streams[..1] };
        // To go on from a snapshot and bring it up to date is the one good reason.
        let mut others = earlier.iter().filter(|(other, _)| (*other, flag) != ("restore", "save"));
        let path = path.display();
        if let Some((other, _)) = others.find(|(_, other)| *other == file) {
            return Err(format!("--{flag} would overwrite `{path}`, also given to --{other}"));
        } else if let Some((stream, _)) = streams.iter().find(|(_, stream)| *stream == file) {
            return Err(format!("--{flag} would overwrite `{path}`, which is also {stream}"));
        }
        earlier.push((flag, file));
    }
    Ok(())
}
