//! The lines of standard input.

use std::io::{self, BufRead, Read};

use super::background::Piece;

/// The longest line, in bytes.
const MAX_LINE: u64 = 1 << 20;

pub(super) fn read_line() -> Piece {
    let mut bytes = Vec::new();
    let length = io::stdin().lock().take(MAX_LINE + 1).read_until(b'\n', &mut bytes)?;
    if length as u64 > MAX_LINE && !bytes.ends_with(b"\n") {
        let cause = format!("the line is longer than {MAX_LINE} bytes; nothing more is read");
        return Err(io::Error::other(cause));
    }
    Ok(bytes)
}

/// The port and value of a line, or `None` for a blank one or a comment.
pub(super) fn split(line: &str) -> Option<(&str, &str)> {
    let line = line.trim_start_matches('\u{feff}').trim();
    let (port, value) = line.split_once(char::is_whitespace).unwrap_or((line, ""));
    (!line.is_empty() && !line.starts_with('#')).then_some((port, value.trim_start()))
}
