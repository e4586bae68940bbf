//! Parameter files, in TOML or JSON.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use devs_core::__private::read::{Part, Reader, reader};
use devs_core::Model;

use super::document::{Document, has_extension};
use super::{InputError, Loader, Options, json, toml};
use crate::settings::{Named, Param, ParamError, Setting, params_from};
use crate::support::excerpt;

/// Reads the parameters of `M` from a file with one TOML table or one JSON object.
///
/// A parameter that the file leaves out takes its default. Each value is read as the command line's
/// `--set` reads it, so a time is `"1.5 min"` or a number of seconds.
///
/// A file that is not UTF-8 and has no byte-order mark is read as Windows-1252, with a warning on
/// standard error. [`read_params_with`] takes its encoding.
///
/// # Errors
/// If the file is malformed or over 256 MiB, a name or a value is wrong, or a parameter without a
/// default is missing. A parameter of a component is refused, since the result has no room for it.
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
    let mut loader = Loader::new(options);
    let file = ParamFile::read(path.as_ref(), reader::<M>(), &mut loader, &|_| false)?;
    // Parameters alone have no room for a note, and garbled text must not pass without a word.
    for note in &loader.notes {
        let _nowhere_to_tell = writeln!(io::stderr(), "warning: {note}");
    }
    file.refuse_inner()?;
    params_from::<M>(&file.settings).map_err(|error| file.locate(&error))
}

/// The settings in a parameter file.
pub(crate) struct ParamFile {
    pub settings: Vec<Setting>,
    /// Whether it has none, not even any that are overridden.
    pub is_empty: bool,
    path: PathBuf,
    lines: Vec<u64>,
}

impl ParamFile {
    /// The value for a path that `is_overridden` is not read.
    pub fn read(
        path: &Path,
        top: Reader,
        loader: &mut Loader<'_>,
        is_overridden: &dyn Fn(&str) -> bool,
    ) -> Result<Self, InputError> {
        let mut document = Document::read(path, loader.options)?;
        let (tidy, mut arrays) = (json::tidied(&document.text), Vec::new());
        if has_extension(path, "json") || tidy.trim_start().starts_with('{') {
            document.text = tidy;
            json::check(&document.text, &document.lines)?;
        } else {
            arrays = toml::translate(&mut document)?;
        }
        loader.notes.append(&mut document.lines.notes);
        let mut entries = Entries { document: &document, top, found: Vec::new() };
        entries.gather("", document.whole()?, false)?;

        let (folder, is_empty) = (path.parent().unwrap_or(path), entries.found.is_empty());
        let mut file =
            Self { settings: Vec::new(), is_empty, path: path.to_owned(), lines: Vec::new() };
        for Entry { param, value, line, .. } in
            entries.found.iter().filter(|it| !is_overridden(&it.name))
        {
            let text = value.unquoted().map_err(|fault| document.refusal(fault))?;
            let array =
                arrays.iter().find(|(at, _)| *at == value.offset && param.shape().is_none());
            let as_written = array.and_then(|(_, source)| param.setting(source).ok());
            file.settings.push(match as_written.or(loader.load(param, &text, folder)?) {
                Some(setting) => setting,
                None => document.setting(param, *value)?,
            });
            file.lines.push(*line);
        }
        Ok(file)
    }

    fn refuse_inner(&self) -> Result<(), InputError> {
        let Some(at) = self.settings.iter().position(Setting::is_inner) else { return Ok(()) };
        let name = &self.settings[at].name;
        let message = format!("`{name}` belongs to a component; give it to `settings::build`");
        Err(self.locate(&ParamError { setting: Some(at), message }))
    }

    /// Adds the file and the line to an error about these settings.
    pub fn locate(&self, error: &ParamError) -> InputError {
        let line = error.setting.and_then(|setting| self.lines.get(setting).copied());
        InputError::new(&self.path, line, error)
    }
}

struct Entry<'d> {
    name: String,
    param: Param,
    value: Part<'d>,
    line: u64,
}

/// Follows the tables of components down to their parameters.
struct Entries<'d> {
    document: &'d Document,
    top: Reader,
    found: Vec<Entry<'d>>,
}

impl<'d> Entries<'d> {
    /// The members of a group stand in a list, or under their indices.
    fn gather(&mut self, path: &str, table: Part<'d>, is_group: bool) -> Result<(), InputError> {
        let document = self.document;
        let Some(brackets) = table.brackets().filter(|it| it.open == b'{' || is_group) else {
            let cause = match path {
                "" => r#"expected a JSON object such as {"name": "value"}"#.to_owned(),
                _ => {
                    format!("`{}` is a component, so it takes a table of parameters", excerpt(path))
                }
            };
            return Err(document.error(table.offset, cause));
        };
        for (index, item) in brackets.inside.items().enumerate() {
            let (key, value) = match brackets.open {
                b'{' => item.entry().and_then(|(key, value)| Ok((key.unquoted()?, value))),
                _ => Ok((index.to_string().into(), item)),
            }
            .map_err(|fault| document.refusal(fault))?;
            let path = match path {
                "" => key.into_owned(),
                _ if is_group && key.parse::<usize>().is_ok() => format!("{path}[{key}]"),
                _ => format!("{path}.{key}"),
            };
            match Named::find(self.top, &path)
                .map_err(|cause| document.error(item.offset, cause))?
            {
                Named::Param(param) => self.add(param, value, document.line(item.offset))?,
                named => self.gather(&path, value, matches!(named, Named::Group))?,
            }
        }
        Ok(())
    }

    fn add(&mut self, param: Param, value: Part<'d>, line: u64) -> Result<(), InputError> {
        let name = param.to_string();
        if let Some(first) = self.found.iter().find(|entry| entry.name == name) {
            let cause = format!("`{name}` is already set on line {}", first.line);
            return Err(self.document.lines.error(line, cause));
        }
        self.found.push(Entry { name, param, value, line });
        Ok(())
    }
}
