//! A JSON, TOML or CSV file as one text in the notation of values.

use std::fmt::Display;
use std::fs;
use std::path::Path;

use devs_core::__private::read::{Fault, Part};

use super::lines::{Lines, open};
use super::{InputError, Options, json};

/// The most bytes in a file of parameters, or of one.
const MAX_FILE: usize = 256 << 20;

pub(crate) struct Document {
    pub text: String,
    /// Offsets in the text, in order, each with the line that it comes from.
    pub places: Vec<(usize, u64)>,
    pub lines: Lines,
}

impl Document {
    /// The file as it is, decoded.
    pub fn read(path: &Path, options: &Options) -> Result<Self, InputError> {
        if fs::metadata(path).is_ok_and(|file| file.len() > MAX_FILE as u64) {
            return Err(too_large(path));
        }
        Self::of_lines(Lines::new(path, open(path)?, options)?)
    }

    /// A text that errors call `name`.
    pub fn of_text(name: &str, text: &str) -> Result<Self, InputError> {
        let source = Box::new(std::io::Cursor::new(text.to_owned()));
        Self::of_lines(Lines::new(name.as_ref(), source, &Options::default())?)
    }

    fn of_lines(mut lines: Lines) -> Result<Self, InputError> {
        // JSON is often written on one line.
        lines.max_line = MAX_FILE;
        let (mut text, mut places) = (String::new(), Vec::new());
        while let Some(line) = lines.next()? {
            if text.len() + line.len() > MAX_FILE {
                return Err(too_large(lines.file()));
            }
            places.push((text.len(), lines.number()));
            text.extend([&line, "\n"]);
        }
        Ok(Self { text, places, lines })
    }

    /// Refuses it unless it is JSON, after blanking out any comments.
    pub fn check_json(&mut self) -> Result<(), InputError> {
        self.text = json::tidied(&self.text);
        json::check(&self.text, &self.lines)
    }

    pub fn line(&self, offset: usize) -> u64 {
        let after = self.places.partition_point(|(start, _)| *start <= offset);
        self.places[..after].last().map_or(1, |(_, line)| *line)
    }

    pub fn error(&self, offset: usize, cause: impl Display) -> InputError {
        self.lines.error(self.line(offset), cause)
    }

    pub fn refusal(&self, fault: Fault) -> InputError {
        self.error(fault.0.span.as_ref().map_or(0, |span| span.start), fault)
    }

    pub fn whole(&self) -> Result<Part<'_>, InputError> {
        Part::whole(&self.text).map_err(|fault| self.refusal(fault))
    }
}

fn too_large(path: &Path) -> InputError {
    InputError::new(
        path,
        None,
        format_args!("the file is over the limit of {} MiB", MAX_FILE >> 20),
    )
}

pub(crate) fn has_extension(path: &Path, extension: &str) -> bool {
    path.extension().is_some_and(|own| own.eq_ignore_ascii_case(extension))
}
