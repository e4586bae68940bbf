//! The flags, as `--help` lists them.

use std::num::ParseIntError;
use std::path::PathBuf;

use clap::{Arg, ArgAction, value_parser};

use crate::realtime::Speed;
use crate::report::MAX_EVENTS;
use crate::support::plain_number;

/// The column at which the text beside the longest flag starts.
const HELP_COLUMN: usize = 31;

/// Each heading, and its flags. `default_end` is the model's default of `--until`.
#[rustfmt::skip]
pub(super) fn sections(default_end: &str) -> [(&'static str, Vec<Arg>); 7] {
    [
        ("Run", vec![
            text("set", "NAME=VALUE", "Set a parameter; may be repeated")
                .value_parser(setting).action(ArgAction::Append),
            time("until", &format!("End the run at this time, such as 90, 1.5min or 2h; `inf` runs \
                until nothing is due [default: {default_end}]")),
            time("start", "Start the run at this time [default: 0]"),
            time("warm-up", "Discard the statistics gathered before this time"),
            count("seed", "The seed of all random streams [default: 0]"),
            switch("classic", "Use Classic DEVS, in which one model acts at a time, instead of \
                Parallel DEVS"),
            switch("strict", "Test invariants and overlapping guards while running, as a debug \
                build always does"),
            count("cascade-limit", "The most timeouts at one instant before the run is stopped as \
                an endless loop"),
            switch("json", "Print the statistics as one JSON object, with times in seconds"),
            switch("help", "Print help").short('h').action(ArgAction::HelpShort),
        ]),
        ("Input files", vec![
            file("params", "Read parameters from a TOML or JSON file; --set overrides it"),
            file("input", "Feed the input ports from a table of `time, port, value`, or one PORT \
                from lines of `time value`; `-` is standard input; may be repeated")
                .value_name("[PORT=]FILE").action(ArgAction::Append),
            text("encoding", "NAME", "The encoding of these files, such as windows-1251 or \
                shift_jis"),
            text("start-date", "DATE", "The date whose midnight is time 0 for the dates in input \
                files, such as 2026-03-02").requires("input"),
            text("date-order", "dmy|mdy", "Whether the day or the month comes first in a date such \
                as 02/03/2026").requires("input"),
        ]),
        ("Traces", vec![
            file("trace", "Write every event to a .csv, .jsonl, .vcd or .txt file, or with `-` to \
                the terminal; may be repeated").action(ArgAction::Append),
            text("trace-only", "PATH", "Trace only this model and those inside it, such as \
                `servers` or `servers[3]`; may be repeated")
                .requires("trace").action(ArgAction::Append),
            time("trace-from", "Trace only from this time on").requires("trace"),
            time("trace-until", "Trace only before this time").requires("trace"),
        ]),
        ("Diagrams and reports", vec![
            file("diagram", "Draw the model and those inside it, as .svg, .dot or .mmd (may be \
                repeated)").action(ArgAction::Append),
            text("diagram-only", "TYPE", "Draw only the model type with this name")
                .requires("diagram"),
            switch("check", "List the ports that no coupling uses"),
            file("report", "Write a page about the run, with a timeline, plots and a stepper")
                .value_name("FILE.html"),
            count("report-events", &format!("The most events on the report's timeline \
                [default: {MAX_EVENTS}]")).requires("report"),
            time("report-from", "Start the report's timeline at this time").requires("report"),
            text("report-only", "PATH", "Keep the report's timeline to this model and those inside \
                it (may be repeated)").requires("report").action(ArgAction::Append),
        ]),
        ("Experiments", vec![
            count("replications", "Makes N independent runs, and gives each statistic's mean with \
                its 95% interval"),
            text("sweep", "NAME=VALUES", "Tries each value of a parameter: servers=1,2,4 or \
                servers=1..=8 or rate=0.1..=0.9:0.2. Several sweeps make a grid, of at most \
                1000000 runs in all").action(ArgAction::Append),
            file("results", "Writes one CSV row for each run. After an interruption, the same \
                command resumes from it"),
            count("threads", "How many runs are made at once; the results do not depend on it \
                [default: one for each core]"),
            count("first-replication", "The number of the first replication. Alone, it repeats \
                that run of an experiment [default: 0]"),
        ]),
        ("Real time", vec![
            text("realtime", "SPEED", "Run against the clock, SPEED times as fast: read `port \
                value` lines, and print outputs as they happen")
                .value_parser(value_parser!(Speed))
                .num_args(0..=1).default_missing_value("1").allow_negative_numbers(true),
            file("record", "Write the inputs of a real-time run to a table that `--input` replays")
                .requires("realtime"),
        ]),
        ("Snapshots", vec![
            file("save", "Save the state in which the run ends, also after Ctrl-C")
                .hide(!cfg!(feature = "serde")),
            file("restore", "Go on from a saved state, with its parameters and settings")
                .hide(!cfg!(feature = "serde")),
        ]),
    ]
}

fn switch(name: &'static str, help: &str) -> Arg {
    Arg::new(name).long(name).help(wrapped(help, HELP_COLUMN).join("\n")).action(ArgAction::SetTrue)
}

fn text(name: &'static str, value: &'static str, help: &str) -> Arg {
    switch(name, help).value_name(value).action(ArgAction::Set)
}

/// A time stays text here, because each model reads it with its own time type.
fn time(name: &'static str, help: &str) -> Arg {
    text(name, "TIME", help).allow_hyphen_values(true)
}

fn file(name: &'static str, help: &str) -> Arg {
    text(name, "FILE", help).value_parser(value_parser!(PathBuf))
}

fn count(name: &'static str, help: &str) -> Arg {
    text(name, "N", help).value_parser(|text: &str| -> Result<u64, ParseIntError> {
        plain_number(text).as_deref().unwrap_or(text).parse()
    })
}

fn setting(text: &str) -> Result<(String, String), &'static str> {
    let (name, value) = text.split_once('=').ok_or("write NAME=VALUE, with no blank between")?;
    Ok((name.trim().to_owned(), value.to_owned()))
}

/// The lines of a text that starts at `column` of a terminal 80 wide. clap's own wrapping asks the
/// terminal for its width, through crates that are slow to build.
pub(super) fn wrapped(help: &str, column: usize) -> Vec<String> {
    let width = 80 - column.min(40);
    let (words, default) = help.split_at(help.find("[default").unwrap_or(help.len()));
    let mut lines: Vec<String> = Vec::new();
    for word in words.split_whitespace().chain([default]).filter(|word| !word.is_empty()) {
        match lines.last_mut().filter(|line| line.len() + word.len() < width) {
            Some(line) => line.extend([" ", word]),
            None => lines.push(word.to_owned()),
        }
    }
    lines
}
