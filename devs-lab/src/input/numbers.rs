//! Numbers with a decimal comma, or with their digits in groups.

use std::borrow::Cow;

use super::cells::Separator;

/// What is known of the way one file writes its numbers.
#[derive(Clone, Copy)]
pub(super) struct Notation {
    /// The decimal mark that goes with the file's separator.
    usual: char,
    /// Whether the file has shown a number with a decimal point; with a decimal comma.
    seen: [bool; 2],
}

impl Notation {
    pub fn new(separator: Separator) -> Self {
        Self { usual: if separator == Separator::Char(';') { ',' } else { '.' }, seen: [false; 2] }
    }

    /// Rewrites the number that `text` starts with, such as `1.234,5 ms`, the way Rust reads it.
    /// Anything else is left as it is, for the parser of its type to judge.
    pub fn plain<'a>(&mut self, text: &'a str) -> Result<Cow<'a, str>, String> {
        let unsigned = text.strip_prefix(['-', '+', '\u{2212}']).unwrap_or(text);
        let sign = if text.starts_with(['-', '\u{2212}']) { "-" } else { "" };
        let is_part = |c: char| c.is_ascii_digit() || is_grouping(c) || c == ':';
        let end = unsigned.find(|c| !is_part(c)).unwrap_or(unsigned.len());
        let (number, unit) = unsigned.split_at(unsigned[..end].trim_end().len());

        let (mut whole, mut fraction) = (number, None);
        if let Some(at) = number.rfind(['.', ',']) {
            let (before, mark, after) = (&number[..at], &number[at..=at], &number[at + 1..]);
            let could_group = unit.strip_prefix(['e', 'E']).is_none() && is_grouped(number);
            if !before.contains(mark) {
                self.note_decimal_mark(mark == ",", could_group).ok_or_else(|| {
                    format!(
                        "`{number}` could be {before}{after} or {before}.{after}0; write one of those"
                    )
                })?;
                (whole, fraction) = (before, Some(after));
            }
        }
        if whole.contains(is_grouping) && !is_grouped(whole) {
            return Ok(text.into());
        }
        let whole = whole.replace(is_grouping, "");
        Ok(match fraction {
            Some(fraction) => format!("{sign}{whole}.{fraction}{unit}").into(),
            None if whole.is_empty() => text.into(),
            None => format!("{sign}{whole}{unit}").into(),
        })
    }

    /// Gives `None` if the mark may as well set off thousands.
    fn note_decimal_mark(&mut self, is_comma: bool, could_group: bool) -> Option<()> {
        let (this, other) = (usize::from(is_comma), usize::from(!is_comma));
        self.seen[this] |= !could_group;
        let is_usual = is_comma == (self.usual == ',');
        (self.seen[this] && (!could_group || !self.seen[other] || is_usual)
            || is_usual && !self.seen[other])
            .then_some(())
    }
}

fn is_grouping(character: char) -> bool {
    matches!(character, '.' | ',' | '\'' | '’' | ' ' | '\u{A0}' | '\u{202F}')
}

/// Whether this is a whole number with one kind of mark between groups of three digits.
fn is_grouped(number: &str) -> bool {
    let Some(mark) = number.chars().find(|c| is_grouping(*c)) else { return false };
    let is_digits = |group: &str| group.bytes().all(|byte| byte.is_ascii_digit());
    let mut groups = number.split(mark);
    groups.next().is_some_and(|first| (1..=3).contains(&first.len()) && is_digits(first))
        && !number.starts_with('0')
        && groups.all(|group| group.len() == 3 && is_digits(group))
}
