//! The command line of a program, with help text from its models' annotations.

use std::fmt::Write;

use clap::Command;
use clap::builder::{StyledStr, Styles};
use devs_core::info::FieldInfo;

use super::entry::Entry;
use super::{defaults, flags};
use crate::support::first_paragraph;

pub(super) fn command(entries: &[Entry<'_>]) -> Command {
    let column = 4 + entries.iter().map(|entry| entry.name.len()).max().unwrap_or(0);
    let program = Command::new("model");
    match entries {
        [only] if only.name.is_empty() => for_model(program, only, 0),
        _ => program
            .about("Simulates a model. For its parameters and flags, name it and add --help.")
            .subcommand_required(true)
            .arg_required_else_help(true)
            .subcommand_value_name("MODEL")
            .subcommand_help_heading("Models")
            .disable_help_subcommand(true)
            .subcommands(
                entries.iter().map(|entry| for_model(Command::new(entry.name), entry, column)),
            ),
    }
}

/// `column` is where the list of models shows its summary.
fn for_model(command: Command, entry: &Entry<'_>, column: usize) -> Command {
    let info = entry.facts.info;
    let mut model = StyledStr::new();
    let has = |word: &str| std::env::args_os().any(|arg| arg == word);
    let wants_help = (has("--help") || has("-h")) && (entry.name.is_empty() || has(entry.name));
    let defaults = if wants_help { defaults::notes(&entry.facts) } else { Vec::new() };
    list(&mut model, "Parameters (--set NAME=VALUE)", info.params, &defaults);
    for (title, fields) in
        [("Input ports", info.inputs), ("Output ports", info.outputs), ("Statistics", info.stats)]
    {
        list(&mut model, title, fields, &[]);
    }
    let sections = flags::sections(entry.facts.until.unwrap_or("inf")).into_iter();
    sections
        .fold(command, |command, (heading, flags)| command.next_help_heading(heading).args(flags))
        .about(flags::wrapped(&first_paragraph(info.doc), column).join("\n"))
        .before_help(model.ansi().to_string().trim_end().to_owned())
        .help_template("{about-with-newline}\n{usage-heading} {usage}\n\n{before-help}{all-args}")
        .disable_help_flag(true)
}

fn list(out: &mut StyledStr, title: &str, fields: &[FieldInfo], notes: &[String]) {
    let styles = Styles::default();
    let (heading, literal) = (styles.get_header(), styles.get_literal());
    let typed = |field: &FieldInfo| match field.type_name {
        "" => String::new(),
        type_name => format!(": {type_name}"),
    };
    let width = |field: &FieldInfo| field.name.chars().count() + typed(field).chars().count();
    let Some(widest) = fields.iter().map(width).max() else { return };
    let _infallible = writeln!(out, "{heading}{title}:{heading:#}");
    for (position, field) in fields.iter().enumerate() {
        let (name, padding) = (field.name, " ".repeat(widest - width(field)));
        let about = format!("{} {}", field.doc, notes.get(position).map_or("", |note| note));
        let about = flags::wrapped(&about, widest + 4).join(&format!("\n{:1$}", "", widest + 4));
        let line = format!("  {literal}{name}{literal:#}{}{padding}  {about}", typed(field));
        let _infallible = writeln!(out, "{}", line.trim_end());
    }
    out.push_str("\n");
}
