//! Values as text of a bounded length.

use std::fmt::{self, Write};

use devs_core::{Fields, Value};

use crate::support::{JsonText, Rounded, for_each_part};

/// The most bytes of a message or variable.
pub(super) const LONGEST_VALUE: usize = 200;
/// The most bytes of a parameter or statistic.
const LONGEST_RESULT: usize = 2000;
/// A value with more parts is shown as text, since each part is a row or a plot.
const MOST_PARTS: usize = 512;
/// The greatest integer that JavaScript holds exactly.
const EXACT: u128 = (1 << 53) - 1;

/// A name and a value.
pub(super) type Row = [String; 2];

/// Refuses text once it is full, which stops a huge value from being formatted to its end.
struct Clipped {
    text: String,
    room: usize,
}

impl Write for Clipped {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        let fitting = &text[..text.floor_char_boundary(self.room)];
        self.text += fitting;
        if fitting.len() < text.len() {
            self.room = 0;
            return Err(fmt::Error);
        }
        self.room -= text.len();
        Ok(())
    }
}

/// The value's text, which ends in `…` if it was cut at `room` bytes.
pub(super) fn clipped(value: impl fmt::Display, room: usize) -> String {
    let mut clipped = Clipped { text: String::new(), room };
    if write!(clipped, "{value}").is_err() {
        clipped.text.push('…');
    }
    clipped.text
}

/// A variable for the page's script: a number, a text, or a text with the number to plot.
pub(super) fn encoded(value: Value<'_>) -> String {
    if let Value::Int(number) = value
        && number.unsigned_abs() <= EXACT
    {
        return number.to_string();
    }
    let text = || clipped(Rounded(value), LONGEST_VALUE);
    match value.as_f64().filter(|number| number.is_finite()) {
        // The script rounds this, as a plot needs every digit.
        Some(number) if matches!(value, Value::Float(_)) => format!("{number:?}"),
        Some(number) => format!("[{},{number:?}]", JsonText(&text())),
        None => JsonText(&text()).to_string(),
    }
}

/// Visits each field; the parts of a record come one by one, as `wait.mean`.
pub(super) fn flatten(fields: &dyn Fields, visit: &mut dyn FnMut(&str, Value<'_>)) {
    fields.for_each_field(&mut |name, value| for_each_part(name, value, MOST_PARTS, visit));
}

/// Each field with every digit, so that the run can be repeated.
pub(super) fn exact_rows(fields: &dyn Fields) -> Vec<Row> {
    rows(fields, |value| clipped(value, LONGEST_RESULT))
}

pub(super) fn rounded_rows(fields: &dyn Fields) -> Vec<Row> {
    rows(fields, |value| clipped(Rounded(value), LONGEST_RESULT))
}

fn rows(fields: &dyn Fields, shown: fn(Value<'_>) -> String) -> Vec<Row> {
    let mut rows = Vec::new();
    flatten(fields, &mut |name, value| rows.push([name.to_owned(), shown(value)]));
    rows
}

/// A count with its thousands set apart, and its noun: `1,200 events`.
pub(super) fn counted(count: u64, noun: &str) -> String {
    format!("{} {noun}{}", grouped(count), if count == 1 { "" } else { "s" })
}

pub(super) fn grouped(count: u64) -> String {
    match count {
        0..1000 => count.to_string(),
        _ => format!("{},{:03}", grouped(count / 1000), count % 1000),
    }
}
