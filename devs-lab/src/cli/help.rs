//! The help of a program, from its models' annotations and the flags.

use devs_core::info::{FieldInfo, ModelInfo};

use super::defaults;
use super::entry::{Entry, HOW_TO_VERIFY};
use super::facts::Facts;
use super::flags::SECTIONS;
use crate::report::MAX_EVENTS;
use crate::settings::param_paths;
use crate::support::first_paragraph;

const WIDTH: usize = 80;

pub(super) fn for_program(program: &str, entries: &[Entry<'_>]) -> String {
    let row = |entry: &Entry<'_>| [entry.name.to_owned(), first_paragraph(entry.facts.info.doc)];
    format!(
        "Simulates a model. For its parameters and flags, name it and add --help.\n\n\
         Usage: {program} <MODEL>\n{}\nOptions:\n  -h, --help  Print help\n",
        section("Models", &entries.iter().map(row).collect::<Vec<_>>())
    )
}

pub(super) fn for_model(command: &str, facts: &Facts) -> String {
    let info = facts.info;
    let about = wrapped(&first_paragraph(info.doc), 0);
    let mut help = format!("{about}\n\nUsage: {command} [OPTIONS]\n").trim_start().to_owned();
    help += &fields("Parameters (--set NAME=VALUE)", info.params, &defaults::notes(facts));
    help += &inner_params(info);
    help += &fields("Input ports", info.inputs, &[]);
    help += &fields("Output ports", info.outputs, &[]);
    help += &fields("Statistics", info.stats, &[]);
    for (title, flags) in SECTIONS {
        let rows = flags.iter().map(|flag| {
            let short = if flag.name == "help" { "-h," } else { "   " };
            let about = match flag.name {
                "until" => format!("{} [default: {}]", flag.help, facts.until.unwrap_or("inf")),
                "report-events" => format!("{} [default: {MAX_EVENTS}]", flag.help),
                _ => flag.help.to_owned(),
            };
            [format!("{short} {}", flag.usage()), about]
        });
        if title == "Checking every run" && !facts.can_verify {
            help +=
                &section(title, &[["    --verify".to_owned(), format!("First {HOW_TO_VERIFY}")]]);
        } else if title != "Snapshots" || cfg!(feature = "serde") {
            help += &section(title, &rows.collect::<Vec<_>>());
        }
    }
    help
}

/// They have no default to show, since the model around them may give each member its own value.
fn inner_params(info: &'static ModelInfo) -> String {
    let paths = param_paths(info).into_iter().skip(info.params.len());
    let rows = paths.map(|(path, param)| match param {
        Some(param) => [format!("{path}: {}", param.type_name), first_paragraph(param.doc)],
        None => [path, "Likewise, at any depth.".to_owned()],
    });
    let title = "Parameters of components (--set PATH=VALUE; `group[3].name` for one member)";
    section(title, &rows.collect::<Vec<_>>())
}

fn fields(title: &str, fields: &[FieldInfo], notes: &[String]) -> String {
    let rows = fields.iter().enumerate().map(|(position, field)| {
        let colon = if field.type_name.is_empty() { "" } else { ": " };
        let note = notes.get(position).map_or("", String::as_str);
        [format!("{}{colon}{}", field.name, field.type_name), format!("{} {note}", field.doc)]
    });
    section(title, &rows.collect::<Vec<_>>())
}

/// Names, each with a text beside it. Nothing if there are none.
fn section(title: &str, rows: &[[String; 2]]) -> String {
    let widest = rows.iter().map(|[name, _]| name.chars().count()).max();
    let Some(widest) = widest else { return String::new() };
    let mut text = format!("\n{title}:\n");
    for [name, about] in rows {
        text += format!("  {name:widest$}  {}", wrapped(about, widest + 4)).trim_end();
        text += "\n";
    }
    text
}

/// Breaks a text that starts at `column` into lines. A default stays in one piece.
fn wrapped(help: &str, column: usize) -> String {
    let (words, default) = help.split_at(help.find("[default").unwrap_or(help.len()));
    let mut lines: Vec<String> = Vec::new();
    for word in words.split_whitespace().chain([default]).filter(|word| !word.is_empty()) {
        match lines.last_mut().filter(|line| column.min(40) + line.len() + word.len() < WIDTH) {
            Some(line) => line.extend([" ", word]),
            None => lines.push(word.to_owned()),
        }
    }
    lines.join(&format!("\n{:column$}", ""))
}
