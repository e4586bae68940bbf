//! Reads the rows of an input file one at a time.

use std::path::Path;

use devs_core::Time;

use super::cells::{QuoteError, Separator, says_nothing, split};
use super::header::{self, Layout, Start};
use super::lines::{Lines, MAX_LINE, Source};
use super::message::{Schema, without_comment};
use super::numbers::Notation;
use super::{InputError, Options};
use crate::support::{excerpt, from_cell};

/// One input, in texts that the model is known to read.
#[derive(PartialEq)]
pub(super) struct Row {
    pub time: String,
    pub port: usize,
    pub value: String,
}

pub(super) struct Table {
    pub lines: Lines,
    schema: Schema,
    /// The port that the whole file is for.
    port: Option<usize>,
    layout: Layout,
    notation: Notation,
    first_row: Option<(u64, String)>,
}

impl Table {
    pub fn new(
        file: &Path,
        source: Source,
        schema: Schema,
        port: Option<&str>,
        options: &Options,
    ) -> Result<Self, InputError> {
        let port = port.map(|name| schema.port(name)).transpose();
        let port = port.map_err(|cause| InputError::new(file, None, cause))?;
        let mut lines = Lines::new(file, source, options)?;
        let Start { layout, first_row } = header::find(&mut lines, &schema, port)?;
        let notation = Notation::new(layout.separator);
        Ok(Self { lines, schema, port, layout, notation, first_row })
    }

    /// The next row, and the line on which it starts.
    pub fn next(&mut self) -> Result<Option<(u64, Row)>, InputError> {
        loop {
            let (number, mut text) = match self.first_row.take() {
                Some(row) => row,
                None => match self.lines.next()? {
                    Some(line) => (self.lines.number(), line),
                    None => return Ok(None),
                },
            };
            if says_nothing(&text) {
                if self.layout.time != 0 && self.read(&text).is_ok() {
                    let cause = "this could be a comment or a row; put the time column first";
                    return Err(self.lines.error(number, cause));
                }
                continue;
            }
            if self.split(&text) == Err(QuoteError::Unclosed) {
                self.read_to_closing_quote(number, &mut text)?;
            }
            match self.read(&text) {
                Ok(row) => return Ok(Some((number, row))),
                Err(_) if self.repeats_header(&text) => {}
                Err(cause) => return Err(self.lines.error(number, cause)),
            }
        }
    }

    fn split(&self, text: &str) -> Result<Vec<String>, QuoteError> {
        split(text, self.layout.separator, self.layout.columns)
    }

    /// As it does where two files have been joined.
    fn repeats_header(&self, text: &str) -> bool {
        let header = header::header(text, self.layout.separator, self.port);
        header.is_some_and(|layout| layout.as_ref() == Ok(&self.layout))
    }

    fn read_to_closing_quote(&mut self, start: u64, text: &mut String) -> Result<(), InputError> {
        let mut is_open = true;
        while is_open {
            text.push_str(self.lines.ending());
            let Some(line) = self.lines.next()? else { break };
            text.push_str(&line);
            is_open ^= line.matches('"').count() % 2 == 1;
            if text.len() > MAX_LINE {
                let limit = MAX_LINE >> 20;
                let cause = format!("a quote is not closed within the limit of {limit} MiB a row");
                return Err(self.lines.error(start, cause));
            }
        }
        Ok(())
    }

    fn read(&mut self, text: &str) -> Result<Row, String> {
        let row = self.read_cells(text);
        let Some(joined) = self.with_unit_joined(text) else { return row };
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

    /// `1.5min 7` for `1.5 min 7`, where blanks also separate the cells.
    fn with_unit_joined(&self, text: &str) -> Option<String> {
        if self.layout.separator != Separator::Blanks || self.layout.time != 0 {
            return None;
        }
        let (number, rest) = text.trim_start().split_once(char::is_whitespace)?;
        let unit = rest.split_whitespace().next()?;
        let is_unit = unit.chars().all(char::is_alphabetic)
            && number.ends_with(|c: char| c.is_ascii_digit())
            && format!("1{unit}").parse::<Time>().is_ok();
        is_unit.then(|| format!("{number}{}", rest.trim_start()))
    }

    fn read_cells(&mut self, text: &str) -> Result<Row, String> {
        let cells = self.split(text).map_err(|error| error.to_string())?;
        let Self { schema, layout, notation, .. } = self;
        if let Some(extra) = cells.iter().skip(layout.columns).find(|cell| !cell.is_empty()) {
            let (extra, columns) = (excerpt(extra), layout.columns);
            return Err(format!(
                "`{extra}` stands beyond the {columns} columns; \
                 put quotes around a value that holds the separator"
            ));
        }
        let cell = |column: usize| cells.get(column).map(|cell| from_cell(cell));
        let time = without_comment(cell(layout.time).unwrap_or_default());
        let time = schema.time(time, &layout.unit, notation)?;
        let port = match (layout.port, self.port) {
            (None, Some(port)) => port,
            (column, _) => {
                schema.port(without_comment(column.and_then(cell).unwrap_or_default()))?
            }
        };
        if let Some(named) = self.port.filter(|named| *named != port) {
            let (own, named) = (schema.ports[port].name, schema.ports[named].name);
            return Err(format!("this row is for port `{own}`, but the file is for `{named}`"));
        }
        let value = match layout.value.and_then(cell) {
            None if !schema.is_signal(port) => return Err(schema.missing_value(port)),
            value => schema.value(port, value.unwrap_or_default(), notation)?,
        };
        Ok(Row { time, port, value })
    }
}
