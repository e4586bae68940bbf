//! The members of one JSON object, each with its place in the file.
//!
//! `serde_json` reads each name and value. A map of its own would hide a name that is given twice,
//! round a long number and forget the lines.

use serde_json::Deserializer;
use serde_json::value::RawValue;

use crate::support::excerpt;

/// A name, the place in the file where it stands, and its value.
pub(super) type Entry = (String, usize, String);

/// The place in the file of a fault, and its cause.
pub(super) type Fault = (usize, String);

pub(super) fn nested(name: &str) -> String {
    format!("`{}` holds a table, but parameters are set at the top level", excerpt(name))
}

/// Skips blanks, and the comments that people add although JSON has none.
pub(super) fn skip_filler(mut rest: &str) -> &str {
    loop {
        rest = rest.trim_start();
        let end = match rest.as_bytes() {
            [b'/', b'/', ..] | [b'#', ..] => "\n",
            [b'/', b'*', ..] => "*/",
            _ => return rest,
        };
        match rest.split_once(end) {
            Some((_, after)) => rest = after,
            None => return rest,
        }
    }
}

struct Scanner<'a> {
    text: &'a str,
    rest: &'a str,
}

impl<'a> Scanner<'a> {
    fn offset(&mut self) -> usize {
        self.rest = skip_filler(self.rest);
        (self.text.len() - self.rest.len()).min(self.text.trim_end().len())
    }

    fn eat(&mut self, mark: char) -> bool {
        skip_filler(self.rest).strip_prefix(mark).map(|rest| self.rest = rest).is_some()
    }

    fn expected(&mut self, what: &str) -> Fault {
        let offset = self.offset();
        match self.rest.lines().next() {
            Some(found) => (offset, format!("expected {what}, and found `{}`", excerpt(found))),
            None => (offset, format!("expected {what}, but the file ends")),
        }
    }

    fn require(&mut self, mark: char, what: &str) -> Result<(), Fault> {
        if self.eat(mark) { Ok(()) } else { Err(self.expected(what)) }
    }

    /// The source text of the next value, if it is one and `accept` makes something of it.
    fn value<T>(&mut self, what: &str, accept: impl Fn(&'a str) -> Option<T>) -> Result<T, Fault> {
        let rest = skip_filler(self.rest);
        let mut values = Deserializer::from_str(rest).into_iter::<&RawValue>();
        let value = values.next().and_then(Result::ok).and_then(|raw| accept(raw.get()));
        let value = value.ok_or_else(|| self.expected(what))?;
        self.rest = &rest[values.byte_offset()..];
        Ok(value)
    }
}

pub(super) fn entries(text: &str) -> Result<Vec<Entry>, Fault> {
    let unquote = |source: &str| serde_json::from_str::<String>(source).ok();
    let mut scanner = Scanner { text, rest: text };
    let mut entries = Vec::new();
    scanner.require('{', r#"a JSON object such as {"name": "value"}"#)?;
    while !scanner.eat('}') {
        let offset = scanner.offset();
        let name = scanner.value("a name in double quotes", unquote)?;
        scanner.require(':', "`:`")?;
        let source = scanner.value("a number, or a time or word in double quotes", Some)?;
        if source.starts_with('{') {
            return Err((offset, nested(&name)));
        } else if source == "null" {
            let name = excerpt(&name);
            return Err((offset, format!("`{name}` is null; leave it out to use its default")));
        }
        entries.push((name, offset, unquote(source).unwrap_or_else(|| source.to_owned())));
        if !scanner.eat(',') {
            scanner.require('}', "`,` or `}`")?;
            break;
        }
    }
    if skip_filler(scanner.rest).is_empty() {
        Ok(entries)
    } else {
        Err(scanner.expected("nothing after the object"))
    }
}
