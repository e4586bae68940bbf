//! Splits a row into its cells.
//!
//! The `csv` crate does not serve here: it reads a quote that is never closed as a cell that holds
//! the rest of the file, and a quote after a blank as ordinary text.

/// What stands between cells.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Separator {
    Char(char),
    /// Any run of blanks. The last column takes the rest of the line.
    Blanks,
}

impl Separator {
    /// In the order in which they are tried: a comma may also be part of a number.
    pub const ALL: [Self; 5] =
        [Self::Char(';'), Self::Char('\t'), Self::Char('|'), Self::Char(','), Self::Blanks];

    fn is(self, character: char) -> bool {
        match self {
            Self::Char(separator) => character == separator,
            Self::Blanks => character.is_whitespace(),
        }
    }
}

pub(super) struct Cell {
    pub text: String,
    pub is_quoted: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub(super) enum QuoteError {
    #[error("a quote is opened and never closed")]
    Unclosed,
    #[error("text follows a closing quote; inside quotes, write a quote twice")]
    TextAfter,
}

/// Blanks around a cell are dropped, and those inside its quotes kept.
pub(super) fn split(
    mut rest: &str,
    separator: Separator,
    columns: usize,
) -> Result<Vec<Cell>, QuoteError> {
    let by_blanks = separator == Separator::Blanks;
    let is_padding = |c: char| c.is_whitespace() && (by_blanks || !separator.is(c));
    let mut cells = Vec::new();
    loop {
        rest = rest.trim_start_matches(is_padding);
        if by_blanks && rest.is_empty() {
            return Ok(cells);
        }
        let is_last = by_blanks && cells.len() + 1 == columns;
        let cell_end =
            |text: &str| text.find(|c| !is_last && separator.is(c)).unwrap_or(text.len());
        let (quoted, tail) = match rest.strip_prefix('"') {
            Some(inside) => unquote(inside).map(|(text, tail)| (Some(text), tail))?,
            None => (None, rest),
        };
        let (bare, tail) = tail.split_at(cell_end(tail));
        cells.push(match quoted {
            Some(_) if !bare.trim().is_empty() => return Err(QuoteError::TextAfter),
            Some(text) => Cell { text, is_quoted: true },
            None => Cell { text: bare.trim().to_owned(), is_quoted: false },
        });
        let mut tail = tail.chars();
        if tail.next().is_none() {
            return Ok(cells);
        }
        rest = tail.as_str();
    }
}

/// The text up to the closing quote, and what follows that.
fn unquote(mut rest: &str) -> Result<(String, &str), QuoteError> {
    let mut text = String::new();
    loop {
        let (piece, tail) = rest.split_once('"').ok_or(QuoteError::Unclosed)?;
        text.push_str(piece);
        let Some(tail) = tail.strip_prefix('"') else { return Ok((text, tail)) };
        text.push('"');
        rest = tail;
    }
}

/// Whether a line is empty, a row of empty cells or a comment.
pub(super) fn says_nothing(line: &str) -> bool {
    let is_filler = |c: char| c.is_whitespace() || matches!(c, ',' | ';' | '|');
    let text = line.trim_start().trim_start_matches('"');
    line.split(is_filler).all(|cell| matches!(cell, "" | "\"\""))
        || text.starts_with("//")
        || (text.starts_with('#') && !starts_with_spreadsheet_error(text))
}

/// A formula that failed leaves such a word where the time should be.
pub(super) fn starts_with_spreadsheet_error(text: &str) -> bool {
    let (first, rest) = text.split_once([',', ';', '\t', '|']).unwrap_or((text, ""));
    let first = first.trim_end_matches('"');
    let is_shouted = first.len() > 3 && !first.contains(|c: char| c.is_lowercase() || c == ' ');
    let is_error = first.ends_with(['!', '?']) || first.ends_with("###") || first == "#N/A";
    is_shouted && is_error && rest.contains(char::is_alphanumeric)
}
