//! TOML, written again in the notation of values.

use toml::Spanned;
use toml::de::{DeTable, DeValue};

use super::InputError;
use super::document::Document;
use crate::support::{JsonText, excerpt, plain_number, sorted_positions};

/// Rewrites the document. Gives each array at the top as it was written, with its new offset: a
/// type's own `FromStr` is given that.
pub(super) fn translate(document: &mut Document) -> Result<Vec<(usize, String)>, InputError> {
    let table = DeTable::parse(&document.text).map_err(|error| {
        let offset = error.span().map_or(0, |span| span.start);
        document.error(offset, explain(&document.text, offset, error.message()))
    })?;
    let mut writer =
        Writer { source: document, text: String::new(), places: Vec::new(), arrays: Vec::new() };
    writer.table(table.get_ref(), true);
    let Writer { text, places, arrays, .. } = writer;
    drop(table);
    (document.text, document.places) = (text, places);
    Ok(arrays)
}

/// It recurses, but the parser has refused deep nesting.
struct Writer<'a> {
    source: &'a Document,
    text: String,
    places: Vec<(usize, u64)>,
    arrays: Vec<(usize, String)>,
}

impl Writer<'_> {
    fn table(&mut self, table: &DeTable<'_>, is_top: bool) {
        let members = Vec::from_iter(table);
        let start = |member: usize| members[member].0.span().start;
        let order = sorted_positions(members.len(), &|a, b| start(a).cmp(&start(b)));
        self.text.push('{');
        for (position, member) in order.into_iter().enumerate() {
            let (name, value) = members[member];
            self.start_item(position, name.span().start);
            self.text += &format!("{}: ", JsonText(name.get_ref()));
            if is_top && value.get_ref().is_array() {
                self.arrays.push((self.text.len(), self.source.text[value.span()].to_owned()));
            }
            self.value(value);
        }
        self.text.push('}');
    }

    fn value(&mut self, value: &Spanned<DeValue<'_>>) {
        let source = &self.source.text[value.span()];
        match value.get_ref() {
            DeValue::Table(table) => self.table(table, false),
            DeValue::Array(items) => {
                self.text.push('[');
                for (position, item) in items.iter().enumerate() {
                    self.start_item(position, item.span().start);
                    self.value(item);
                }
                self.text.push(']');
            }
            DeValue::String(text) => self.text += &JsonText(text).to_string(),
            DeValue::Datetime(_) => self.text += &JsonText(source).to_string(),
            DeValue::Float(number) => self.text += number.as_str(),
            DeValue::Integer(_) => self.text += &plain_number(source).unwrap_or_default(),
            DeValue::Boolean(_) => self.text += source,
        }
    }

    fn start_item(&mut self, position: usize, offset: usize) {
        self.text += if position > 0 { ", " } else { "" };
        self.places.push((self.text.len(), self.source.line(offset)));
    }
}

/// The usual slip is a time or a word without quotes.
fn explain(text: &str, offset: usize, message: &str) -> String {
    let (before, after) = text.split_at_checked(offset).unwrap_or((text, ""));
    let start = before.rfind('\n').map_or(0, |end| end + 1);
    let line = &text[start..before.len() + after.find('\n').unwrap_or(after.len())];
    let setting = line.split('#').next().and_then(|line| line.split_once('='));
    match setting.map(|(name, value)| (name.len(), name.trim(), value.trim())) {
        Some((equals, name, value))
            if offset > start + equals && value.starts_with(char::is_alphanumeric) =>
        {
            let (name, value) = (excerpt(name), excerpt(value));
            format!(
                "`{value}` is no TOML value; write times and words in quotes: {name} = \"{value}\""
            )
        }
        _ if line.contains('\u{A0}') => {
            format!("`{}` has a no-break space; type an ordinary one", excerpt(line))
        }
        _ => format!("`{}` is not valid TOML: {}", excerpt(line.trim()), message.trim()),
    }
}
