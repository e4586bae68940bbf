//! The lines of a text file, in whichever encoding and with whichever line ends it was saved.

use std::fmt::Display;
use std::fs::File;
use std::io::{self, BufRead, BufReader, Cursor, Read};
use std::path::{Path, PathBuf};

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use encoding_rs_io::DecodeReaderBytesBuilder;

use super::{InputError, Options};

/// The most bytes in a line, or in a row that spans several.
pub(super) const MAX_LINE: usize = 1 << 20;

pub(super) type Source = Box<dyn Read + Send>;

pub(super) fn open(path: &Path) -> Result<Source, InputError> {
    Ok(Box::new(File::open(path).map_err(|error| unreadable(path, &error))?))
}

pub(super) fn unreadable(path: &Path, error: &io::Error) -> InputError {
    InputError::new(path, None, format_args!("cannot be read: {error}"))
}

pub(super) struct Lines {
    file: PathBuf,
    source: BufReader<Source>,
    /// The encoding, if the file's first bytes tell it.
    encoding: Option<&'static Encoding>,
    /// The number of the last line read.
    number: u64,
    /// What ended it.
    ending: &'static str,
    bytes: Vec<u8>,
    /// The first line that was taken for Windows-1252.
    guessed: Option<u64>,
}

impl Lines {
    pub fn new(file: &Path, mut source: Source, options: &Options) -> Result<Self, InputError> {
        let mut head = Vec::new();
        source.by_ref().take(4).read_to_end(&mut head).map_err(|error| unreadable(file, &error))?;
        let refuse = |cause| Err(InputError::new(file, None, cause));
        let encoding = match head[..] {
            [0xFF, 0xFE, 0, 0] | [0, 0, 0xFE, 0xFF] => {
                return refuse("this is UTF-32; save it as UTF-8");
            }
            [b'P', b'K', 3, 4] | [0xD0, 0xCF, 0x11, 0xE0] => {
                return refuse("this is a workbook or an archive, not text; save it as CSV");
            }
            [1..=255, 0, ..] => Some(UTF_16LE),
            [0, 1..=255, ..] => Some(UTF_16BE),
            _ => Encoding::for_bom(&head).map(|(encoding, _)| encoding).or(options.encoding),
        };
        let mut source: Source = Box::new(Cursor::new(head).chain(source));
        if encoding.is_some_and(|encoding| encoding != UTF_8) {
            source = Box::new(DecodeReaderBytesBuilder::new().encoding(encoding).build(source));
        }
        let (file, source) = (file.to_owned(), BufReader::new(source));
        Ok(Self { file, source, encoding, number: 0, ending: "", bytes: Vec::new(), guessed: None })
    }

    pub fn number(&self) -> u64 {
        self.number
    }

    pub fn ending(&self) -> &'static str {
        self.ending
    }

    pub fn error(&self, line: impl Into<Option<u64>>, cause: impl Display) -> InputError {
        InputError::new(&self.file, line, cause)
    }

    pub fn note(&self) -> Option<String> {
        let note = "this is not UTF-8, and is read as Windows-1252; name any other with --encoding";
        Some(self.error(self.guessed?, note).to_string())
    }

    /// The next line, without its end.
    pub fn next(&mut self) -> Result<Option<String>, InputError> {
        if !self.read_bytes().map_err(|error| unreadable(&self.file, &error))? {
            return Ok(None);
        }
        self.number += 1;
        let refuse = |cause: &dyn Display| Err(InputError::new(&self.file, self.number, cause));
        if self.bytes.len() > MAX_LINE {
            return refuse(&format_args!("the line is over the limit of {} MiB", MAX_LINE >> 20));
        } else if self.bytes.contains(&0) {
            return refuse(&"this is not text: it holds a zero byte");
        }
        let text = match (str::from_utf8(&self.bytes), self.encoding) {
            (Err(_), None) => {
                self.guessed.get_or_insert(self.number);
                WINDOWS_1252.decode_without_bom_handling(&self.bytes).0
            }
            (Ok(text), None) => text.into(),
            // The decoder of UTF-16 marks damage with the replacement character.
            (Ok(text), Some(known)) if known == UTF_8 || !text.contains('\u{FFFD}') => text.into(),
            (_, Some(known)) => {
                let name = known.name();
                return refuse(&format_args!("the file starts as {name}, but this line is not"));
            }
        };
        // Joined files have a byte-order mark at each joint, and old DOS tools end with Ctrl-Z.
        Ok(Some(text.trim_start_matches('\u{FEFF}').trim_end_matches('\u{1A}').to_owned()))
    }

    /// Reads to the end of the line or just past the limit. Returns whether there was a line.
    fn read_bytes(&mut self) -> io::Result<bool> {
        self.bytes.clear();
        self.ending = "";
        while self.bytes.len() <= MAX_LINE {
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
