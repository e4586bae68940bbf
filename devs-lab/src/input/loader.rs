//! Values that are loaded from files: `--set rates=@rates.csv`.

use std::path::{Path, PathBuf};

use devs_core::__private::read::{Kind, Part};

use super::document::{Document, has_extension};
use super::{InputError, Options, list, toml};
use crate::settings::{Param, Setting};

/// Makes settings of what users write, and remembers the files that this took.
pub(crate) struct Loader<'a> {
    pub(super) options: &'a Options,
    pub files: Vec<PathBuf>,
    /// What the user should be told of how they were read.
    pub notes: Vec<String>,
}

impl<'a> Loader<'a> {
    pub fn new(options: &'a Options) -> Self {
        Self { options, files: Vec::new(), notes: Vec::new() }
    }

    /// The setting for a `text` that names a file, relative to `folder`. `None` for any other, and
    /// if the parameter's `FromStr` takes it as it is.
    pub fn load(
        &mut self,
        param: &Param,
        text: &str,
        folder: &Path,
    ) -> Result<Option<Setting>, InputError> {
        #[cfg(feature = "cells")]
        if let Some(setting) = self.load_scenario(param, text, folder)? {
            return Ok(Some(setting));
        }
        let Some(name) = text.strip_prefix('@').filter(|name| !name.is_empty()) else {
            return Ok(None);
        };
        if param.shape().is_none() && param.setting(text).is_ok() {
            return Ok(None);
        }
        let path = folder.join(name);
        let mut document = Document::read(&path, self.options)?;
        if has_extension(&path, "json") {
            document.check_json()?;
        } else if has_extension(&path, "toml") {
            toml::translate(&mut document)?;
        } else {
            list::translate(&mut document, param)?;
        }
        let whole = document.whole()?;
        let value = only_member(whole, param).unwrap_or(whole);
        let setting = document.setting(param, value)?;
        self.files.push(path);
        self.notes.append(&mut document.lines.notes);
        Ok(Some(Setting { file: Some(text.to_owned()), ..setting }))
    }

    /// A scenario of cells is set by its file's name, with or without an `@`.
    #[cfg(feature = "cells")]
    fn load_scenario(
        &mut self,
        param: &Param,
        text: &str,
        folder: &Path,
    ) -> Result<Option<Setting>, InputError> {
        // A user's `FromStr` may panic at a text that no user would give it.
        let names_file = param.info.type_name.contains("Scenario")
            && text != "None"
            && !text.trim_start().starts_with('{');
        let offer = |question: &str| drop(param.read(question, &mut |_| {}));
        let Some(load) = names_file.then(|| super::own_file::ask(&offer)).flatten() else {
            return Ok(None);
        };
        let mut loaded = load(&folder.join(text.strip_prefix('@').unwrap_or(text)), self.options)?;
        self.files.append(&mut loaded.files);
        self.notes.append(&mut loaded.notes);
        Ok(Some(Setting {
            name: param.to_string(),
            text: loaded.text.into(),
            file: Some(text.to_owned()),
        }))
    }
}

/// A TOML file is always a table, so a list stands under a name: `[[stations]]`.
fn only_member<'t>(whole: Part<'t>, param: &Param) -> Option<Part<'t>> {
    let is_list = matches!(param.shape()?.kind, Kind::List | Kind::Tuple(_));
    let mut members = whole.brackets().filter(|it| is_list && it.open == b'{')?.inside.items();
    let (_, value) = members.next()?.entry().ok()?;
    (members.next().is_none() && value.text.starts_with('[')).then_some(value)
}

impl Document {
    /// The setting of `param` to a part of this. A string is read as `--set` reads its contents.
    pub(super) fn setting(&self, param: &Param, value: Part<'_>) -> Result<Setting, InputError> {
        let refuse = |cause: &str| Err(self.error(value.offset, format_args!("`{param}` {cause}")));
        let text = match param.shape() {
            None if value.text == "null" => {
                return refuse("is null; leave it out to use its default");
            }
            // Its contents might be `None`, or start with a quote.
            Some(wanted) if wanted.kind == Kind::Text => value.text.into(),
            _ => value.unquoted().map_err(|fault| self.refusal(fault))?,
        };
        if value.text.starts_with('{') && param.info.type_name == "String" {
            return refuse("takes a text, and is given a table");
        }
        param.setting(&text).map_err(|bad| {
            let inside = if value.is_quoted() { 0 } else { bad.offset };
            self.error(value.offset + inside, bad.message)
        })
    }
}
