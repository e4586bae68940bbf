//! The notation of values, which takes in JSON and what `Debug` writes.
//!
//! No tree is made. A [`Part`] is a stretch of the text, which is split as its type asks.

use alloc::borrow::Cow;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt::Display;
use core::iter::from_fn;

use super::Fault;

/// The most brackets around any part of a value.
pub const MAX_NESTING: usize = 64;

/// The text of one value, or of what stands between two brackets.
#[derive(Clone, Copy)]
pub struct Part<'t> {
    /// It has no blanks at its ends.
    pub text: &'t str,
    /// Where it starts in the whole text.
    pub offset: usize,
    /// Whether it is the whole text, which may leave out its outer brackets.
    pub(super) is_whole: bool,
    /// How many types are being read around it.
    pub(super) depth: usize,
}

/// Brackets, with the name before them if any: `Job {id: 1}`.
pub struct Brackets<'t> {
    /// What stands before them.
    pub name: Part<'t>,
    /// The opening one.
    pub open: u8,
    /// What stands between them.
    pub inside: Part<'t>,
}

impl<'t> Part<'t> {
    /// Checks that the brackets and quotes are closed, which all else here relies on.
    pub fn whole(text: &'t str) -> Result<Self, Fault> {
        let whole = Self { text, offset: 0, is_whole: true, depth: 0 };
        let refuse = |at, why: &dyn Display| Err(whole.slice(at, text.len()).fault(why));
        let mut open = Vec::new();
        for (at, mark) in marks(text) {
            match (open.last().map(|(_, opener)| *opener), mark) {
                (_, b'"' | b'\'') => return refuse(at, &"a quote is never closed"),
                (_, b'[' | b'(' | b'{') if open.len() == MAX_NESTING => {
                    return refuse(at, &format_args!("it is nested more than {MAX_NESTING} deep"));
                }
                (_, b'[' | b'(' | b'{') => open.push((at, mark)),
                (Some(b'['), b']') | (Some(b'('), b')') | (Some(b'{'), b'}') => drop(open.pop()),
                (_, b']' | b')' | b'}') => {
                    return refuse(at, &format_args!("`{}` was not opened", mark as char));
                }
                _ => {}
            }
        }
        match open.pop() {
            Some((at, mark)) => refuse(at, &format_args!("`{}` is never closed", mark as char)),
            None => Ok(Self { is_whole: true, ..whole.slice(0, text.len()) }),
        }
    }

    fn slice(self, start: usize, end: usize) -> Self {
        let text = self.text[start..end].trim_start();
        let offset = self.offset + end - text.len();
        Self { text: text.trim_end(), offset, is_whole: false, depth: self.depth }
    }

    /// What follows `start`, with which it begins.
    pub(super) fn after(self, start: Self) -> Self {
        self.slice(start.text.len(), self.text.len())
    }

    /// What stands before and after the first of `separators` that is outside all brackets.
    fn split(self, separators: &[u8]) -> Option<(Self, Self)> {
        let (at, _) = outer_marks(self.text).find(|(_, mark)| separators.contains(mark))?;
        Some((self.slice(0, at), self.slice(at + 1, self.text.len())))
    }

    /// The parts between commas. A comma may follow the last.
    pub fn items(self) -> Items<'t> {
        Items(self.slice(0, self.text.len()))
    }

    /// The two sides of `name: value` or `name = value`.
    pub fn entry(self) -> Result<(Self, Self), Fault> {
        self.split(b":=").ok_or_else(|| self.fault(&"expected `name: value`"))
    }

    /// Its brackets, if it is one pair with no more than a name before them.
    pub fn brackets(self) -> Option<Brackets<'t>> {
        let mut marks = outer_marks(self.text);
        let (start, open) = marks.next().filter(|(_, mark)| b"[({".contains(mark))?;
        let (end, _) = marks.next().filter(|(end, _)| end + 1 == self.text.len())?;
        Some(Brackets { name: self.slice(0, start), open, inside: self.slice(start + 1, end) })
    }

    /// What stands between the brackets of `name(..)`.
    pub(super) fn argument_of(self, name: &str) -> Option<Self> {
        let brackets = self.text.starts_with(name).then(|| self.brackets())??;
        (brackets.name.text == name && brackets.open == b'(').then_some(brackets.inside)
    }

    /// Whether it stands for no value.
    pub fn is_none(self) -> bool {
        matches!(self.text, "" | "None" | "none" | "null")
    }

    /// Whether it starts with a quote.
    pub fn is_quoted(self) -> bool {
        self.text.starts_with(['"', '\''])
    }

    /// Its text, without any quotes and escapes.
    pub fn unquoted(self) -> Result<Cow<'t, str>, Fault> {
        if !self.is_quoted() {
            return Ok(self.text.into());
        } else if quoted_length(self.text.as_bytes()) != Some(self.text.len()) {
            return Err(self.fault(&"text follows the closing quote; is a comma missing?"));
        }
        let inside = &self.text[1..self.text.len() - 1];
        if !inside.contains('\\') {
            return Ok(inside.into());
        }
        let refusal = || self.fault(&r"it has an unknown escape; write a backslash as `\\`");
        unescape(inside).map(Cow::Owned).ok_or_else(refusal)
    }

    pub(crate) fn fault(self, reason: &dyn Display) -> Fault {
        Fault::new(reason).at(self)
    }
}

/// See [`Part::items`]. It holds the rest of the text.
pub struct Items<'t>(Part<'t>);

impl<'t> Iterator for Items<'t> {
    type Item = Part<'t>;

    fn next(&mut self) -> Option<Part<'t>> {
        let rest = Some(self.0).filter(|rest| !rest.text.is_empty())?;
        let item;
        (item, self.0) = rest.split(b",").unwrap_or((rest, rest.slice(0, 0)));
        Some(item)
    }
}

/// The brackets and separators outside quotes, and any quote that is not closed. A quote counts
/// only at the start of a value, so that `it's` needs none.
fn marks(text: &str) -> impl Iterator<Item = (usize, u8)> {
    let (bytes, mut next, mut starts_value) = (text.as_bytes(), 0, true);
    from_fn(move || {
        loop {
            let (at, byte) = (next, *bytes.get(next)?);
            next += 1;
            match byte {
                b'"' | b'\'' if starts_value => match quoted_length(&bytes[at..]) {
                    Some(length) => (next, starts_value) = (at + length, false),
                    None => return Some((at, byte)),
                },
                b'[' | b'(' | b'{' | b',' | b':' | b'=' | b']' | b')' | b'}' => {
                    starts_value = !matches!(byte, b']' | b')' | b'}');
                    return Some((at, byte));
                }
                // A blank can have several bytes.
                _ if starts_value => starts_value = text.get(at..).is_none_or(starts_with_blank),
                _ => {}
            }
        }
    })
}

fn starts_with_blank(text: &str) -> bool {
    text.starts_with(char::is_whitespace)
}

/// The marks that are inside no brackets.
fn outer_marks(text: &str) -> impl Iterator<Item = (usize, u8)> {
    let mut depth = 0_isize;
    marks(text).filter(move |(_, mark)| {
        depth -= isize::from(matches!(mark, b']' | b')' | b'}'));
        let is_outer = depth == 0;
        depth += isize::from(matches!(mark, b'[' | b'(' | b'{'));
        is_outer
    })
}

/// The length of the quoted text that `bytes` start with, its quotes included.
fn quoted_length(bytes: &[u8]) -> Option<usize> {
    let mut at = 1;
    while *bytes.get(at)? != bytes[0] {
        at += if bytes[at] == b'\\' { 2 } else { 1 };
    }
    Some(at + 1)
}

/// Reads the escapes of JSON and of Rust.
fn unescape(mut rest: &str) -> Option<String> {
    let mut text = String::new();
    while let Some((plain, escape)) = rest.split_once('\\') {
        let (letter, tail) = escape.split_at_checked(1)?;
        let character;
        (character, rest) = match letter {
            "u" => code_point(tail)?,
            _ => ("\n\r\t\0\x08\x0C\\/\"'".chars().nth(r#"nrt0bf\/"'"#.find(letter)?)?, tail),
        };
        text.push_str(plain);
        text.push(character);
    }
    Some(text + rest)
}

/// The character after a `\u`, and what follows it. JSON writes some as two UTF-16 units.
fn code_point(text: &str) -> Option<(char, &str)> {
    if let Some(braced) = text.strip_prefix('{') {
        let (digits, rest) = braced.split_once('}')?;
        return Some((char::from_u32(u32::from_str_radix(digits, 16).ok()?)?, rest));
    }
    let unit = |text: &str| u16::from_str_radix(text.get(..4)?, 16).ok();
    let (first, rest) = (unit(text)?, text.get(4..)?);
    let second = rest.strip_prefix("\\u").and_then(unit);
    let character = char::decode_utf16([first].into_iter().chain(second)).next()?.ok()?;
    Some((character, &rest[6 * (character.len_utf16() - 1)..]))
}
