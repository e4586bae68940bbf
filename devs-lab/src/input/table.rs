//! Reads the inputs of one file, one at a time.

use std::collections::VecDeque;
use std::fmt::Display;
use std::path::Path;

use super::calendar::stamp;
use super::cells::{Cell, QuoteError, says_nothing, split};
use super::header::{self, Start};
use super::layout::{Layout, names};
use super::lines::{Lines, MAX_LINE, Source};
use super::message::Schema;
use super::numbers::Notation;
use super::row::{Row, RowFormat, word};
use super::timeline::{Timeline, When};
use super::times::{SAVE_AS_DATES, is_day_count};
use super::{InputError, Options};
use crate::support::{excerpt, near_name};

/// How many bytes of rows are searched for a date that shows the order of day and month.
const MAX_LOOK_AHEAD: usize = 16 << 20;

/// One input, in texts that the model is known to read.
pub(super) struct Input {
    /// The line on which its row starts.
    pub line: u64,
    pub time: String,
    pub port: usize,
    pub value: String,
}

pub(super) struct Table {
    pub lines: Lines,
    format: RowFormat,
    timeline: Timeline,
    /// The first line of a table with no header, which has been read already.
    first_row: Option<(u64, String)>,
    /// Rows that were read while looking ahead.
    held: VecDeque<(u64, String)>,
    /// The rest of the last row's inputs.
    inputs: VecDeque<Input>,
    /// The columns that are not read and not in a note yet; `None` before the first row.
    unread: Option<Vec<usize>>,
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
        Ok(Self {
            lines,
            format: RowFormat { schema, port, notation: Notation::new(layout.separator), layout },
            timeline: Timeline::new(options.start.clone(), options.order),
            first_row,
            held: VecDeque::new(),
            inputs: VecDeque::new(),
            unread: None,
        })
    }

    pub fn next(&mut self) -> Result<Option<Input>, InputError> {
        while self.inputs.is_empty() {
            let next = match self.held.pop_front() {
                None => self.next_text()?,
                held => held,
            };
            let Some((line, text)) = next else { break };
            let is_first = self.unread.is_none();
            if is_first {
                self.format.fit(&text);
                self.unread = Some(self.format.layout.unread());
            }
            match self.format.read(&text) {
                Ok(row) => self.take(line, row, is_first)?,
                Err(_) if self.repeats_header(&text) => {}
                Err(cause) => return Err(self.lines.error(line, cause)),
            }
        }
        Ok(self.inputs.pop_front())
    }

    /// Refuses a file whose dates count from another moment than those of `other`.
    pub fn check_origin(&self, other: &Self) -> Result<(), InputError> {
        let origins = self.timeline.origin().zip(other.timeline.origin());
        let Some((own, others)) = origins else { return Ok(()) };
        let Some(advice) = own.conflict(others) else { return Ok(()) };
        let file = other.lines.file().display();
        let cause = format!("its dates count from {own}, but those of {file} from {others}");
        Err(self.lines.error(None, format_args!("{cause}; {advice}")))
    }

    pub fn out_of_order(
        &self,
        line: u64,
        time: &dyn Display,
        above: (u64, &dyn Display),
    ) -> InputError {
        let (above, later) = above;
        let cause =
            format!("rows must be in time order, but {time} follows {later} on line {above}");
        self.lines.error(line, format_args!("{cause}{}", self.timeline.order_advice()))
    }

    fn take(
        &mut self,
        line: u64,
        Row { cells, when, messages }: Row,
        is_first: bool,
    ) -> Result<(), InputError> {
        self.note_unread(&cells, matches!(when, When::Plain(_)));
        let first_time = word(&cells, self.format.layout.time);
        if is_first && self.format.layout.unit.is_empty() && is_day_count(first_time) {
            let note = format_args!("`{first_time}` is read as seconds; {SAVE_AS_DATES}");
            self.lines.note(line, note);
        }
        self.settle_date_order(&when)?;
        let time = self.timeline.place(when).map_err(|cause| {
            let Layout { date, time, .. } = self.format.layout;
            let cell = excerpt(word(&cells, date.unwrap_or(time)));
            self.lines.error(line, format_args!("cannot place `{cell}`: {cause}"))
        })?;
        if let Some(note) = self.timeline.note.take() {
            self.lines.note(line, note);
        }
        let input = |(port, value)| Input { line, time: time.clone(), port, value };
        self.inputs.extend(messages.into_iter().map(input));
        Ok(())
    }

    /// A column with no name is only worth a note once it holds something.
    fn note_unread(&mut self, cells: &[Cell], lacks_dates: bool) {
        let RowFormat { layout, schema, port, .. } = &self.format;
        let could_be_port = port.is_none() && !layout.port_columns.is_empty();
        let mut named = Vec::new();
        let Some(unread) = &mut self.unread else { return };
        unread.retain(|&at| {
            let name = &layout.names[at];
            let ports = schema.ports.iter().map(|port| port.name).filter(|_| could_be_port);
            named.push(match near_name(name, ports) {
                _ if name.is_empty() && word(cells, at).is_empty() => return true,
                _ if name.is_empty() => format!("{} (with no name)", at + 1),
                _ if lacks_dates && stamp(word(cells, at)).is_some() => format!(
                    "`{}` (dates count only in a column `date` beside a time of day)",
                    excerpt(name)
                ),
                Some(near) => format!("`{}` (did you mean `{near}`?)", excerpt(name)),
                None => format!("`{}`", excerpt(name)),
            });
            false
        });
        match &named[..] {
            [] => {}
            [one] => self.lines.note(None, format_args!("column {one} is not read")),
            all => self.lines.note(None, format_args!("columns {} are not read", all.join(", "))),
        }
    }

    /// Looks ahead for a date such as `13/03/2026`, if `when` needs one.
    fn settle_date_order(&mut self, when: &When) -> Result<(), InputError> {
        self.timeline.learn_order(when);
        let (notation, mut bytes) = (self.format.notation, 0);
        while self.timeline.is_unclear(when) && bytes < MAX_LOOK_AHEAD {
            let Some((line, text)) = self.next_text()? else { break };
            if let Ok(row) = self.format.read(&text) {
                self.timeline.learn_order(&row.when);
            }
            bytes += text.len();
            self.held.push_back((line, text));
        }
        self.format.notation = notation;
        Ok(())
    }

    /// The next row that is no comment, and the line on which it starts.
    fn next_text(&mut self) -> Result<Option<(u64, String)>, InputError> {
        loop {
            let (line, mut text) = match self.first_row.take() {
                Some(row) => row,
                None => match self.lines.next()? {
                    Some(text) => (self.lines.number(), text),
                    None => return Ok(None),
                },
            };
            let Layout { separator, columns, time, .. } = self.format.layout;
            if !says_nothing(&text) {
                if matches!(split(&text, separator, columns), Err(QuoteError::Unclosed)) {
                    self.read_to_closing_quote(line, &mut text)?;
                }
                return Ok(Some((line, text)));
            } else if time != 0 && self.format.read(&text).is_ok() {
                let cause = "this could be a comment or a row; put the time column first";
                return Err(self.lines.error(line, cause));
            }
        }
    }

    /// As it does where two files have been joined.
    fn repeats_header(&self, text: &str) -> bool {
        let Layout { separator, names: own, .. } = &self.format.layout;
        let fold = |names: &[String]| names.join("\n").trim().to_lowercase();
        let own = match &own[..] {
            [] if self.format.port.is_some() => "time\nvalue".to_owned(),
            [] => "time\nport\nvalue".to_owned(),
            own => fold(own),
        };
        names(text, *separator).is_some_and(|names| fold(&names) == own)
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
}
