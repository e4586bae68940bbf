//! The command line of a program, with help text from its models' annotations.

use std::fmt::Write;

use clap::Command;
use clap::builder::{StyledStr, Styles};
use devs_core::info::FieldInfo;

use super::entry::Entry;
use super::{defaults, flags};
use crate::support::first_paragraph;

/// The defaults of the parameters are looked up only `for_help`.
pub(super) fn command(entries: &[Entry<'_>], for_help: bool) -> Command {
    let for_model = |command, entry| for_model(command, entry, for_help);
    let program = Command::new("model");
    match entries {
        [only] if only.name.is_empty() => for_model(program, only),
        _ => program
            .about("Simulates a model. For its parameters and flags, name it and add --help.")
            .subcommand_required(true)
            .arg_required_else_help(true)
            .subcommand_value_name("MODEL")
            .subcommand_help_heading("Models")
            .disable_help_subcommand(true)
            .subcommands(entries.iter().map(|entry| for_model(Command::new(entry.name), entry))),
    }
}

fn for_model(command: Command, entry: &Entry<'_>, for_help: bool) -> Command {
    let info = entry.facts.info;
    let mut model = StyledStr::new();
    let defaults = if for_help { defaults::notes(&entry.facts) } else { Vec::new() };
    list(&mut model, "Parameters (--set NAME=VALUE)", info.params, &defaults);
    for (title, fields) in
        [("Input ports", info.inputs), ("Output ports", info.outputs), ("Statistics", info.stats)]
    {
        list(&mut model, title, fields, &[]);
    }
    let sections = flags::sections(entry.facts.until.unwrap_or("inf")).into_iter();
    sections
        .fold(command, |command, (heading, flags)| command.next_help_heading(heading).args(flags))
        .about(first_paragraph(info.doc))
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
        let about = format!("{} {}", words(field.doc), notes.get(position).map_or("", |note| note));
        let line =
            format!("  {literal}{name}{literal:#}{}{padding}  {}", typed(field), about.trim());
        let _infallible = writeln!(out, "{}", line.trim_end());
    }
    out.push_str("\n");
}

fn words(doc: &str) -> String {
    doc.split_whitespace().collect::<Vec<_>>().join(" ")
}
