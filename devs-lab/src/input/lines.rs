//! The lines of a text file, in whichever encoding and with whichever line ends it was saved.

use std::borrow::Cow;
use std::fmt::Display;
use std::fs::File;
use std::io::{self, BufRead, BufReader, Cursor, Read};
use std::path::{Path, PathBuf};

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use encoding_rs_io::DecodeReaderBytesBuilder;

use super::{InputError, Options};
use crate::support::excerpt;

/// The most bytes in a line, or in a row that spans several.
pub(super) const MAX_LINE: usize = 1 << 20;

pub(super) type Source = Box<dyn Read + Send>;

pub(super) fn open(path: &Path) -> Result<Source, InputError> {
    Ok(Box::new(File::open(path).map_err(|error| unreadable(path, &error))?))
}

pub(super) fn unreadable(path: &Path, error: &io::Error) -> InputError {
    InputError::new(path, None, format_args!("cannot be read: {error}"))
}

fn is_utf16(encoding: &Encoding) -> bool {
    encoding == UTF_16LE || encoding == UTF_16BE
}

pub(crate) struct Lines {
    file: PathBuf,
    source: BufReader<Source>,
    /// The encoding, if the file's first bytes tell it.
    marked: Option<&'static Encoding>,
    /// The one that the user gave for other files.
    given: Option<&'static Encoding>,
    /// The number of the last line read.
    number: u64,
    /// What ended it.
    ending: &'static str,
    bytes: Vec<u8>,
    /// The first line whose encoding was in doubt.
    doubted: Option<u64>,
    /// Whether any line has shown that the file is not UTF-8.
    is_legacy: bool,
    /// The most bytes in a line.
    pub max_line: usize,
    /// What the user should be told of the file.
    pub notes: Vec<String>,
}

impl Lines {
    pub(super) fn new(
        file: &Path,
        mut source: Source,
        options: &Options,
    ) -> Result<Self, InputError> {
        let mut head = Vec::new();
        source.by_ref().take(4).read_to_end(&mut head).map_err(|error| unreadable(file, &error))?;
        let refuse = |cause| Err(InputError::new(file, None, cause));
        let marked = match head[..] {
            [0xFF, 0xFE, 0, 0] | [0, 0, 0xFE, 0xFF] => {
                return refuse("this is UTF-32; save it as UTF-8");
            }
            [b'P', b'K', 3, 4] | [0xD0, 0xCF, 0x11, 0xE0] => {
                return refuse("this is a workbook or an archive, not text; save it as CSV");
            }
            [1..=255, 0, ..] => Some(UTF_16LE),
            [0, 1..=255, ..] => Some(UTF_16BE),
            _ => Encoding::for_bom(&head).map(|(encoding, _)| encoding),
        };
        let mut source: Source = Box::new(Cursor::new(head).chain(source));
        let given = options.encoding.filter(|_| marked.is_none());
        if let Some(wide) = marked.or(given).filter(|it| is_utf16(it)) {
            source = Box::new(DecodeReaderBytesBuilder::new().encoding(Some(wide)).build(source));
        }
        Ok(Self {
            file: file.to_owned(),
            source: BufReader::new(source),
            marked,
            given,
            number: 0,
            ending: "",
            bytes: Vec::new(),
            doubted: None,
            is_legacy: false,
            max_line: MAX_LINE,
            notes: Vec::new(),
        })
    }

    pub fn file(&self) -> &Path {
        &self.file
    }

    pub fn number(&self) -> u64 {
        self.number
    }

    pub fn ending(&self) -> &'static str {
        self.ending
    }

    /// Garbled text may be what is really wrong, so the error says if there was any.
    pub fn error(&self, line: impl Into<Option<u64>>, cause: impl Display) -> InputError {
        let line = line.into();
        let is_doubted = self.given.is_none() && self.doubted.is_some_and(|at| Some(at) <= line);
        let hint =
            if is_doubted { "; the file is not UTF-8, so it may need --encoding" } else { "" };
        InputError::new(&self.file, line, format_args!("{cause}{hint}"))
    }

    pub fn note(&mut self, line: impl Into<Option<u64>>, note: impl Display) {
        self.notes.push(InputError::new(&self.file, line, note).to_string());
    }

    /// The next line, without its end.
    pub fn next(&mut self) -> Result<Option<String>, InputError> {
        if !self.read_bytes().map_err(|error| unreadable(&self.file, &error))? {
            return Ok(None);
        }
        self.number += 1;
        let text =
            self.decode().map_err(|cause| InputError::new(&self.file, self.number, cause))?;
        // Joined files have a byte-order mark at each joint, and old DOS tools end with Ctrl-Z.
        Ok(Some(text.trim_start_matches('\u{FEFF}').trim_end_matches('\u{1A}').to_owned()))
    }

    fn decode(&mut self) -> Result<String, String> {
        if self.bytes.len() > self.max_line {
            return Err(format!("the line is over the limit of {} MiB", self.max_line >> 20));
        } else if self.bytes.contains(&0) {
            let cause =
                "this is not text: it holds a zero byte; UTF-16 may need --encoding utf-16le";
            return Err(cause.to_owned());
        }
        let utf8 = str::from_utf8(&self.bytes).ok();
        self.is_legacy |= utf8.is_none();
        let text = match (self.marked.or(self.given), utf8) {
            // Its decoder has run already, and marks damage with the replacement character.
            (Some(known), _) if is_utf16(known) => {
                utf8.filter(|text| !text.contains('\u{FFFD}')).map(Cow::from)
            }
            (Some(known), _) => {
                known.decode_without_bom_handling_and_without_replacement(&self.bytes)
            }
            (None, Some(text)) => Some(text.into()),
            (None, None) => Some(WINDOWS_1252.decode_without_bom_handling(&self.bytes).0),
        };
        let text = text.map(Cow::into_owned).ok_or_else(|| match (self.marked, self.given) {
            (Some(it), _) => format!("the file starts as {}, but this line is not", it.name()),
            (_, it) => {
                format!("this line is not {}, as --encoding says", it.unwrap_or(UTF_8).name())
            }
        })?;
        let doubt = match (self.marked, self.given, utf8) {
            _ if self.doubted.is_some() => None,
            (None, None, None) => Some(
                "this is not UTF-8, and is read as Windows-1252; if that is wrong, give \
                 --encoding, such as windows-1251 or shift_jis",
            ),
            (None, None, _) if text.contains("\u{1B}$") => {
                Some("this is read as UTF-8, but may need --encoding iso-2022-jp")
            }
            (None, Some(_), Some(utf8)) if !self.is_legacy && !utf8.is_ascii() && utf8 != text => {
                Some("this looks like UTF-8, but is read as --encoding says")
            }
            _ => None,
        };
        if let Some(doubt) = doubt {
            self.doubted = Some(self.number);
            self.note(self.number, format_args!("`{}`: {doubt}", excerpt(text.trim())));
        }
        Ok(text)
    }

    /// Reads to the end of the line or just past the limit. Returns whether there was a line.
    fn read_bytes(&mut self) -> io::Result<bool> {
        self.bytes.clear();
        self.ending = "";
        while self.bytes.len() <= self.max_line {
            let buffer = self.source.fill_buf()?;
            let end = buffer.iter().position(|byte| matches!(byte, b'\n' | b'\r'));
            let (length, last) = (end.unwrap_or(buffer.len()), end.map(|end| buffer[end]));
            self.bytes.extend_from_slice(&buffer[..length]);
            self.source.consume(length + usize::from(end.is_some()));
            self.ending = match last {
                None if length == 0 => return Ok(!self.bytes.is_empty()),
                None => continue,
                Some(b'\n') => "\n",
                Some(_) if self.source.fill_buf()?.starts_with(b"\n") => {
                    self.source.consume(1);
                    "\r\n"
                }
                Some(_) => "\r",
            };
            break;
        }
        Ok(true)
    }
}
