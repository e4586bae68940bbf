//! From the text of one row to its time and its messages.

use super::cells::{Cell, Separator, split};
use super::duration::is_unit;
use super::layout::Layout;
use super::message::{Schema, is_no_value, without_comment};
use super::numbers::Notation;
use super::timeline::When;
use super::{calendar, times};
use crate::support::{excerpt, from_cell};

pub(super) struct Row {
    pub cells: Vec<Cell>,
    pub when: When,
    /// Each a port, and a text that its type reads.
    pub messages: Vec<(usize, String)>,
}

/// How the rows of one file are read.
pub(super) struct RowFormat {
    pub schema: Schema,
    /// The port that the whole file is for.
    pub port: Option<usize>,
    pub layout: Layout,
    pub notation: Notation,
}

impl RowFormat {
    /// Settles what the header leaves open, from the first row.
    pub fn fit(&mut self, text: &str) {
        let layout = &mut self.layout;
        let Ok(cells) = split(text, layout.separator, usize::MAX) else { return };
        let is_row_name = |cell: &Cell| cell.is_quoted && cell.text.parse::<u64>().is_ok();
        let has_more = cells.len() == layout.columns + 1 && !cells[layout.columns].text.is_empty();
        let is_from_r = has_more && is_row_name(&cells[0]);
        if is_from_r && layout.has_quoted_header {
            layout.add_first_column(&self.schema, self.port);
        }
        let cell = |at: usize| cells.get(at).map_or("", |cell| without_comment(&cell.text));
        // Seconds beside a date count from the start of the run, and a `day` may be `Mon` or `3`.
        layout.date = layout.date.filter(|at| {
            let is_date = layout.names[*at].eq_ignore_ascii_case("date");
            times::time_of_day(cell(layout.time)).is_some()
                && layout.unit != "mm:ss"
                && (is_date || calendar::stamp(cell(*at)).is_some())
        });
    }

    pub fn read(&mut self, text: &str) -> Result<Row, String> {
        if self.layout.separator != Separator::Blanks || self.layout.time != 0 {
            return self.read_cells(text);
        } else if let Some(quoted) = times::with_time_quoted(text, &self.schema) {
            return self.read_cells(&quoted);
        }
        let row = self.read_cells(text);
        let Some(joined) = with_unit_joined(text) else { return row };
        match (row, self.read_cells(&joined)) {
            (Ok(_), Ok(_)) => Err(format!(
                "the second word of `{}` could be a unit of time; join it to the number if it is, \
                 and put the value in quotes if not",
                excerpt(text.trim())
            )),
            (Ok(row), Err(_)) => Ok(row),
            (Err(_), other) => other,
        }
    }

    fn read_cells(&mut self, text: &str) -> Result<Row, String> {
        let Layout { separator, columns, time, date, .. } = self.layout;
        let cells = split(text, separator, columns).map_err(|error| error.to_string())?;
        if let Some(extra) = cells.iter().skip(columns).find(|cell| !cell.text.is_empty()) {
            let header = if self.layout.names.is_empty() { ", or add a header" } else { "" };
            return Err(format!(
                "`{}` stands beyond the {columns} columns; \
                 put quotes around a value that holds the separator{header}",
                excerpt(&extra.text)
            ));
        }
        let time = word(&cells, time);
        let when = match date {
            Some(date) => times::read_with_date(word(&cells, date), time)?,
            None => times::read(time, &self.layout.unit, &self.schema, &mut self.notation)?,
        };
        let is_named = self.layout.forms.is_empty() || self.layout.port.or(self.port).is_some();
        let messages = if is_named && self.layout.port_columns.is_empty() {
            vec![self.named_message(&cells)?]
        } else {
            self.message_per_column(&cells)?
        };
        Ok(Row { cells, when, messages })
    }

    fn named_message(&mut self, cells: &[Cell]) -> Result<(usize, String), String> {
        let Self { schema, layout, .. } = self;
        let port = match (layout.port, self.port) {
            (None, Some(port)) => port,
            (column, _) => schema.port(column.map_or("", |at| word(cells, at)))?,
        };
        if let Some(named) = self.port.filter(|named| *named != port) {
            let (own, named) = (schema.ports[port].name, schema.ports[named].name);
            return Err(format!("this row is for port `{own}`, but the file is for `{named}`"));
        }
        if let Some(message) = self.message_in_fields(port, cells)? {
            return Ok(message);
        }
        let Self { schema, layout, .. } = self;
        // Where all text is quoted, as R does it, a bare `NA` is no text.
        let quotes_text = layout.port.and_then(|at| cells.get(at)).is_some_and(|it| it.is_quoted);
        let cell = layout.value.and_then(|at| cells.get(at));
        match cell.filter(|cell| !quotes_text || cell.is_quoted || cell.text != "NA") {
            Some(cell) => Ok((port, self.value(port, cell)?)),
            None if schema.is_signal(port) => Ok((port, String::new())),
            None => Err(schema.missing_value(port)),
        }
    }

    fn message_per_column(&mut self, cells: &[Cell]) -> Result<Vec<(usize, String)>, String> {
        let Layout { separator, columns, .. } = self.layout;
        if separator == Separator::Blanks && columns > 2 && cells.len() < columns {
            return Err("between blanks an empty cell cannot be seen; write NA in it".to_owned());
        }
        let mut messages = Vec::new();
        for index in 0..self.layout.port_columns.len() {
            let (at, port) = self.layout.port_columns[index];
            if let Some(cell) = cells.get(at).filter(|cell| !self.is_gap(port, cell)) {
                messages.push((port, self.value(port, cell)?));
            }
        }
        for index in 0..self.layout.forms.len() {
            messages.extend(self.message_in_fields(self.layout.forms[index].0, cells)?);
        }
        Ok(messages)
    }

    /// The message for `port` in the columns of its fields, unless those are all empty.
    fn message_in_fields(
        &mut self,
        port: usize,
        cells: &[Cell],
    ) -> Result<Option<(usize, String)>, String> {
        let Self { schema, layout, notation, .. } = self;
        let form = layout.forms.iter_mut().find(|(of, form)| *of == port && !form.is_blank(cells));
        let Some((_, form)) = form else { return Ok(None) };
        let is_whole = |at: &usize| !is_no_value(word(cells, *at)) && !form.columns().contains(at);
        if layout.value.as_ref().is_some_and(is_whole) {
            let name = schema.ports[port].name;
            return Err(format!(
                "port `{name}` has both a value and fields; leave one of them empty"
            ));
        }
        let text = form.text(&|text| schema.wants(port, text), cells, notation)?;
        Ok(Some((port, schema.checked(port, text.unwrap_or_default())?)))
    }

    /// Whether a cell in a port's own column stands for no message.
    fn is_gap(&self, port: usize, cell: &Cell) -> bool {
        let text = without_comment(&cell.text);
        if self.schema.is_signal(port) {
            let is_off = matches!(&*text.to_lowercase().replace(',', "."), "0" | "0.0" | "false");
            is_off || is_no_value(text)
        } else if is_no_value(text) && self.schema.takes_as_word(port, text) {
            text.is_empty() || !cell.is_quoted && matches!(text, "NA" | "NaN" | "nan" | "<NA>")
        } else {
            is_no_value(text)
        }
    }

    fn value(&mut self, port: usize, cell: &Cell) -> Result<String, String> {
        // With no header, `10,5 250` may as well be a decimal comma and a blank between cells.
        let blanks_may_separate = match self.layout.separator {
            Separator::Char(',') => self.layout.names.is_empty() && self.port.is_some(),
            separator => separator == Separator::Blanks,
        };
        if blanks_may_separate && !cell.is_quoted {
            self.schema.check_single(port, &cell.text)?;
        }
        self.schema.value(port, from_cell(&cell.text), &mut self.notation)
    }
}

/// A cell that is no value, and so can have a comment after it.
pub(super) fn word(cells: &[Cell], column: usize) -> &str {
    cells.get(column).map_or("", |cell| without_comment(from_cell(&cell.text)))
}

/// `1.5min 7` for `1.5 min 7`.
fn with_unit_joined(text: &str) -> Option<String> {
    let (number, rest) = text.trim_start().split_once(char::is_whitespace)?;
    let is_timed =
        number.ends_with(|c: char| c.is_ascii_digit()) && is_unit(rest.split_whitespace().next()?);
    is_timed.then(|| format!("{number}{}", rest.trim_start()))
}
