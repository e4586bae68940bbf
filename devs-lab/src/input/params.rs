//! Parameter files, in TOML or JSON.

use std::io::{self, Cursor, Read, Write};
use std::path::{Path, PathBuf};

use devs_core::Model;
use devs_core::info::ModelInfo;
use toml::de::{DeTable, DeValue};

use super::json::{self, Entry, Fault, nested};
use super::lines::{Lines, open, unreadable};
use super::{InputError, Options};
use crate::support::{
    ParamError, check_param_name, excerpt, params_from, plain_number, sorted_positions,
};

/// The most bytes in a parameter file.
const MAX_FILE: usize = 1 << 20;

/// Reads the parameters of `M` from a file with one TOML table or one JSON object.
///
/// A parameter that the file leaves out takes its default. Each value is read as the command line's
/// `--set` reads it, so a time is `"1.5 min"` or a number of seconds.
///
/// A file that is not UTF-8 and has no byte-order mark is read as Windows-1252, with a warning on
/// standard error. [`read_params_with`] takes its encoding.
///
/// # Errors
/// If the file is malformed or over 1 MiB, a name or a value is wrong, or a parameter without a
/// default is missing.
pub fn read_params<M: Model>(path: impl AsRef<Path>) -> Result<M::Params, InputError> {
    read_params_with::<M>(path, &Options::default())
}

/// [`read_params`], for a file whose encoding must be given.
///
/// # Errors
/// As [`read_params`].
pub fn read_params_with<M: Model>(
    path: impl AsRef<Path>,
    options: &Options,
) -> Result<M::Params, InputError> {
    let settings = Settings::read(path.as_ref(), M::INFO, options)?;
    settings.warn();
    params_from::<M>(&settings.texts).map_err(|error| settings.locate(&error))
}

/// The names and texts in a parameter file.
pub(crate) struct Settings {
    pub texts: Vec<(String, String)>,
    /// What the user should be told of how the file was read.
    pub notes: Vec<String>,
    file: PathBuf,
    lines: Vec<u64>,
}

impl Settings {
    pub(crate) fn read(
        path: &Path,
        model: &ModelInfo,
        options: &Options,
    ) -> Result<Self, InputError> {
        let (text, lines) = read_text(path, options)?;
        let line = |offset| 1 + text.bytes().take(offset).filter(|b| *b == b'\n').count() as u64;
        let refuse = |(offset, cause): Fault| lines.error(line(offset), cause);
        let is_named_json = path.extension().is_some_and(|it| it.eq_ignore_ascii_case("json"));
        let is_json = is_named_json || json::skip_filler(&text).starts_with('{');
        let entries = if is_json { json::entries(&text) } else { toml_entries(&text) };

        let mut settings = Self {
            texts: Vec::new(),
            notes: lines.notes.clone(),
            file: path.to_owned(),
            lines: Vec::new(),
        };
        for (name, offset, value) in entries.map_err(refuse)? {
            check_param_name(model, &name).map_err(|cause| refuse((offset, cause)))?;
            if let Some(first) = settings.texts.iter().position(|(known, _)| *known == name) {
                let cause = format!("`{name}` is already set on line {}", settings.lines[first]);
                return Err(refuse((offset, cause)));
            }
            settings.texts.push((name, value));
            settings.lines.push(line(offset));
        }
        Ok(settings)
    }

    /// Parameters alone have no room for a note, and garbled text must not pass without a word.
    fn warn(&self) {
        for note in &self.notes {
            let _nowhere_to_tell = writeln!(io::stderr(), "warning: {note}");
        }
    }

    /// Adds the file and the line to an error about these settings.
    pub(crate) fn locate(&self, error: &ParamError) -> InputError {
        let line = error.setting.and_then(|setting| self.lines.get(setting).copied());
        InputError::new(&self.file, line, error)
    }
}

fn read_text(path: &Path, options: &Options) -> Result<(String, Lines), InputError> {
    let mut bytes = Vec::new();
    let mut source = open(path)?.take(MAX_FILE as u64 + 1);
    source.read_to_end(&mut bytes).map_err(|error| unreadable(path, &error))?;
    if bytes.len() > MAX_FILE {
        let cause = format!("the file is over the limit of {} MiB for parameters", MAX_FILE >> 20);
        return Err(InputError::new(path, None, cause));
    }
    let mut lines = Lines::new(path, Box::new(Cursor::new(bytes)), options)?;
    let mut text = String::new();
    while let Some(line) = lines.next()? {
        text.extend([&line, "\n"]);
    }
    Ok((text, lines))
}

fn toml_entries(text: &str) -> Result<Vec<Entry>, Fault> {
    let table = DeTable::parse(text).map_err(|error| {
        let offset = error.span().map_or(0, |span| span.start);
        (offset, explain_toml(text, offset, error.message()))
    })?;
    let (mut entries, members) = (Vec::new(), Vec::from_iter(table.get_ref()));
    let start = |member: usize| members[member].0.span().start;
    for member in sorted_positions(members.len(), &|a, b| start(a).cmp(&start(b))) {
        let (name, value) = members[member];
        let (offset, name) = (name.span().start, name.get_ref().to_string());
        let value = match value.get_ref() {
            DeValue::String(text) => text.to_string(),
            DeValue::Float(number) => number.as_str().to_owned(),
            DeValue::Integer(_) => plain_number(&text[value.span()]).unwrap_or_default(),
            DeValue::Table(_) => return Err((offset, nested(&name))),
            _ => text[value.span()].to_owned(),
        };
        entries.push((name, offset, value));
    }
    Ok(entries)
}

/// The usual slip is a time or a word without quotes.
fn explain_toml(text: &str, offset: usize, message: &str) -> String {
    let (before, after) = text.split_at_checked(offset).unwrap_or((text, ""));
    let start = before.rfind('\n').map_or(0, |end| end + 1);
    let line = &text[start..before.len() + after.find('\n').unwrap_or(after.len())];
    let setting = line.split('#').next().and_then(|line| line.split_once('='));
    match setting.map(|(name, value)| (name.len(), name.trim(), value.trim())) {
        Some((equals, name, value))
            if offset > start + equals && value.starts_with(char::is_alphanumeric) =>
        {
            let (name, value) = (excerpt(name), excerpt(value));
            format!(
                "`{value}` is no TOML value; write times and words in quotes: {name} = \"{value}\""
            )
        }
        _ if line.contains('\u{A0}') => {
            format!("`{}` has a no-break space; type an ordinary one", excerpt(line))
        }
        _ => format!("`{}` is not valid TOML: {}", excerpt(line.trim()), message.trim()),
    }
}
