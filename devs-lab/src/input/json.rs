//! JSON, which is in the notation of values as it stands.

use serde_json::value::RawValue;

use super::InputError;
use super::lines::Lines;
use crate::support::excerpt;

/// Blanks out what people add although JSON has none: comments, and a comma after the last item.
pub(super) fn tidied(text: &str) -> String {
    let (mut tidy, mut rest, mut comma) = (String::with_capacity(text.len()), text, None);
    while let Some(first) = rest.chars().next() {
        let comment = comment_length(rest);
        let length = match first {
            '"' => string_length(rest),
            _ => comment.unwrap_or(first.len_utf8()),
        };
        let piece;
        (piece, rest) = rest.split_at(length);
        if comment.is_some() || first.is_whitespace() {
            tidy.extend(piece.bytes().map(|byte| if byte == b'\n' { '\n' } else { ' ' }));
            continue;
        }
        if let Some(at) = comma.filter(|_| matches!(first, ']' | '}')) {
            tidy.replace_range(at..=at, " ");
        }
        comma = (first == ',').then_some(tidy.len());
        tidy.push_str(piece);
    }
    tidy
}

fn comment_length(text: &str) -> Option<usize> {
    match text.as_bytes() {
        [b'/', b'/', ..] | [b'#', ..] => Some(text.find('\n').unwrap_or(text.len())),
        [b'/', b'*', ..] => Some(text[2..].find("*/").map_or(text.len(), |end| end + 4)),
        _ => None,
    }
}

fn string_length(text: &str) -> usize {
    let mut is_escaped = true;
    let end = text.bytes().position(|byte| {
        let is_end = !is_escaped && byte == b'"';
        is_escaped = !is_escaped && byte == b'\\';
        is_end
    });
    end.map_or(text.len(), |end| end + 1)
}

/// Refuses a [`tidied`] text that is no JSON. The notation alone would take `[1 2]` for a text.
pub(super) fn check(text: &str, lines: &Lines) -> Result<(), InputError> {
    let text = text.trim_end();
    let Err(error) = serde_json::from_str::<&RawValue>(text) else { return Ok(()) };
    let line = text.lines().nth(error.line().saturating_sub(1)).unwrap_or_default();
    let near = excerpt(line[line.floor_char_boundary(error.column().saturating_sub(30))..].trim());
    let reason = error.to_string();
    let cause = match reason.split(" at line ").next().unwrap_or_default() {
        _ if error.is_eof() => "expected more JSON, but the file ends".to_owned(),
        "trailing characters" => format!("`{near}`: expected nothing after the JSON value"),
        reason => {
            format!(
                "`{near}` is not valid JSON: {reason}; names, times and words go in double quotes"
            )
        }
    };
    Err(lines.error(error.line().max(1) as u64, cause))
}
