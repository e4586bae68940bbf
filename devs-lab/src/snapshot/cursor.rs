//! A place in a stored run, and the test that the present types read all that is there.
//!
//! serde passes over a field that it does not know, so a renamed `Option` would come back as `None`.

use ciborium_ll::{Decoder, Header};
use serde::de::Error as _;
use serde::de::value::Error;

use super::Reason;
use crate::support::excerpt;

/// How deep lists and records may nest. A level of coupled models takes two or three.
pub(super) const MAX_NESTING: usize = 16_000;

pub(super) type Name = &'static str;
/// Whether a model still declares a field, which it may then skip on purpose.
type Declares<'a> = &'a dyn Fn(&str, &str) -> bool;

pub(super) struct Cursor<'a> {
    bytes: &'a [u8],
    /// The lists and maps that are open, outermost first.
    levels: Vec<Level<'a>>,
    declares: Declares<'a>,
    found_change: bool,
}

struct Level<'a> {
    header: Header,
    /// The items to come, unless a break ends them.
    left: Option<usize>,
    /// The name of the present type, and its fields if it is a struct.
    name: Name,
    fields: Option<&'static [Name]>,
    /// The last key, if it is a text.
    key: &'a str,
}

impl<'a> Cursor<'a> {
    pub fn new(bytes: &'a [u8], declares: Declares<'a>) -> Self {
        Self { bytes, levels: Vec::new(), declares, found_change: false }
    }

    pub fn explain(&self, error: &Error) -> Reason {
        match (self.found_change, self.place(0)) {
            (true, _) => Reason::Changed { difference: error.to_string() },
            (_, "") => Reason::Invalid { detail: error.to_string() },
            (_, place) => Reason::Invalid { detail: format!("in `{place}`, {error}") },
        }
    }

    /// The stored field that is being read, or the nearest one around it.
    fn place(&self, skipped_levels: usize) -> &'a str {
        let mut around = self.levels.iter().rev().skip(skipped_levels);
        around.find(|it| it.fields.is_some() && !it.key.is_empty()).map_or("", |it| it.key)
    }

    fn changed(&mut self, change: String) -> Result<(), Error> {
        self.found_change = true;
        Err(Error::custom(change))
    }

    /// The next header, and the contents of a string. Gives the bytes after these too.
    fn peek(&self) -> Option<(Header, &'a [u8], &'a [u8])> {
        let mut rest = self.bytes;
        if let Some(Level { header: Header::Bytes(_), .. }) = self.levels.last() {
            return Some((Header::Positive((*rest.split_off_first()?).into()), &[], rest));
        }
        let header = Decoder::from(&mut rest).pull().ok()?;
        let contents = match header {
            Header::Bytes(length) | Header::Text(length) => rest.split_off(..length?)?,
            _ => &[],
        };
        Some((header, contents, rest))
    }

    pub fn next_header(&self) -> Option<Header> {
        self.peek().map(|(header, ..)| header)
    }

    fn next_text(&self) -> Option<&'a str> {
        let (Header::Text(_), contents, _) = self.peek()? else { return None };
        str::from_utf8(contents).ok()
    }

    pub fn pull(&mut self) -> Result<(Header, &'a [u8]), Error> {
        let (header, contents, rest) = self.peek().ok_or_else(|| stored_is_not("CBOR"))?;
        self.bytes = rest;
        Ok((header, contents))
    }

    pub fn text(&mut self) -> Result<&'a str, Error> {
        let text = self.next_text().ok_or_else(|| stored_is_not("a text"))?;
        self.pull().map(|_| text)
    }

    /// A number that may take more than 64 bits.
    pub fn big<T: serde::de::DeserializeOwned>(&mut self) -> Result<T, Error> {
        ciborium::from_reader(&mut self.bytes).map_err(|_| stored_is_not("a number in range"))
    }

    fn open(&mut self, header: Header, left: Option<usize>, name: Name) -> Result<(), Error> {
        // A bare variant counts as a level here, and not for the writer.
        if self.levels.len() > MAX_NESTING {
            return Err(Error::custom("they nest too deeply"));
        }
        self.levels.push(Level { header, left, name, fields: None, key: "" });
        Ok(())
    }

    pub fn open_list(&mut self) -> Result<(), Error> {
        let before = self.bytes;
        match self.pull()? {
            (header @ Header::Array(length), _) => self.open(header, length, ""),
            // A list of bytes may have been written as one string.
            (header @ Header::Bytes(length), contents) => {
                self.bytes = &before[before.len() - self.bytes.len() - contents.len()..];
                self.open(header, length, "")
            }
            _ => Err(stored_is_not("a list")),
        }
    }

    pub fn open_map(&mut self, name: Name, fields: Option<&'static [Name]>) -> Result<(), Error> {
        let (header @ Header::Map(length), _) = self.pull()? else {
            return Err(stored_is_not("a struct or a map"));
        };
        self.open(header, length, name).map(|()| self.level().fields = fields)
    }

    /// A variant is its name, or a map from its name to its contents.
    pub fn open_variant(&mut self, name: Name) -> Result<(), Error> {
        match self.next_header() {
            Some(Header::Map(_)) => self.open_map(name, None)?,
            _ => self.open(Header::Text(None), Some(1), name)?,
        }
        self.advance();
        Ok(())
    }

    /// Checks that the open variant has contents if its type has, and gives that type's name.
    pub fn expect_contents(&mut self, expected: bool) -> Result<Name, Error> {
        let Level { header, name, key, .. } = *self.level();
        if matches!(header, Header::Map(_)) != expected {
            let verb = if expected { "now has" } else { "no longer has" };
            let (variant, place) = (excerpt(key), self.place(0));
            self.changed(format!("`{name}::{variant}` in `{place}` {verb} fields"))?;
        }
        Ok(name)
    }

    fn level(&mut self) -> &mut Level<'a> {
        self.levels.last_mut().expect("a list or a map is open")
    }

    /// Steps to the next item of the open list or map, if there is one.
    pub fn advance(&mut self) -> bool {
        let left = self.level().left;
        let goes_on = left.map_or_else(|| self.next_header() != Some(Header::Break), |it| it > 0);
        if goes_on {
            let key = self.next_text().unwrap_or_default();
            let level = self.level();
            (level.left, level.key) = (left.map(|left| left - 1), key);
        }
        goes_on
    }

    pub fn close(&mut self) -> Result<(), Error> {
        if self.advance() {
            self.changed(format!("`{}` holds more items than its type has now", self.place(1)))?;
        }
        if self.levels.pop().is_some_and(|level| level.left.is_none()) {
            self.pull()?;
        }
        Ok(())
    }

    /// Called when the present type has no use for the next value.
    pub fn check_unread(&mut self) -> Result<(), Error> {
        let Some(&Level { name, fields: Some(fields), key, .. }) = self.levels.last() else {
            return Ok(());
        };
        let is_declared = |field: &&str| (self.declares)(name, field);
        // `#[serde(tag = "..")]` on a struct stores its name, and never reads it.
        let is_tag = self.next_text() == Some(name);
        if is_tag || fields.contains(&key) || is_declared(&key) && fields.iter().all(is_declared) {
            return Ok(());
        }
        let (place, key) = (self.place(1), excerpt(key));
        self.changed(format!("`{name}` in `{place}` no longer has the field `{key}`"))
    }
}

pub(super) fn stored_is_not(expected: &str) -> Error {
    Error::custom(format!("what is stored is not {expected}"))
}
