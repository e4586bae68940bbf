//! Reading a results file back. Only rows that are exactly as they were written are trusted.

use std::collections::HashMap;
use std::io;

use csv::{ByteRecord, StringRecord};

use super::layout::{RUN, TRAILER, VERSION_PREFIX, checksum, statistic};
use crate::experiment::FileProblem;
use crate::experiment::plan::{Axis, Meaning, Plan};
use crate::experiment::settings::{Digest, differ_only_in_spelling, difference};
use crate::experiment::table::{Outcome, Table};
use crate::support::from_cell;

/// Adds the runs in a file's `bytes` to `table`.
pub(super) fn read(
    bytes: &[u8],
    plan: &Plan,
    meaning: &Meaning<'_>,
    table: &mut Table,
) -> Result<(), FileProblem> {
    if bytes.is_empty() {
        return Ok(());
    }
    let reader = csv::ReaderBuilder::new().has_headers(false).flexible(true).from_reader(bytes);
    let mut records = reader.into_byte_records().filter(|record| {
        !record.as_ref().is_ok_and(|cells| cells.as_slice().trim_ascii().is_empty())
    });
    let header = records.next().transpose().map_err(io::Error::from)?.unwrap_or_default();
    let headings = headings(&header, bytes)?;
    let mut axes: Vec<_> =
        plan.grid.axes.iter().map(|axis| Positions::new(axis, meaning)).collect();

    for record in records {
        let record = record.map_err(io::Error::from)?;
        let start = record.position().map_or(0, |position| position.byte() as usize);
        let rest = bytes.get(start..).unwrap_or_default().trim_ascii_start();
        if is_cut_short(&record, headings.len(), rest) {
            break;
        }
        let changed =
            || FileProblem::Changed { line: line_number(&bytes[..bytes.len() - rest.len()]) };
        let cells = intact(record, &headings).ok_or_else(changed)?;
        let settings = from_cell(&cells[cells.len() - 2]);
        let refusal = || {
            if settings == plan.settings {
                return changed();
            }
            let (stored, wanted) = difference(settings, &plan.settings);
            FileProblem::OtherSettings { stored, wanted }
        };
        if settings != plan.settings && !differ_only_in_spelling(settings, &plan.settings) {
            return Err(refusal());
        }
        let (run, outcome) = interpret(&cells, &headings, &mut axes, plan).ok_or_else(refusal)?;
        // A failed run is made again, so it can have a second row.
        if !table.succeeded(run) {
            table.insert(run, outcome);
        }
    }
    Ok(())
}

fn headings(header: &ByteRecord, bytes: &[u8]) -> Result<Vec<String>, FileProblem> {
    let headings: Vec<String> =
        header.iter().map(|heading| String::from_utf8_lossy(heading).into_owned()).collect();
    let last = headings.last().map_or("", String::as_str);
    if headings.last_chunk::<3>().is_some_and(|trailer| *trailer == TRAILER) {
        return Ok(headings);
    } else if let Some(Ok(version @ 2..)) = last.strip_prefix(VERSION_PREFIX).map(str::parse) {
        return Err(FileProblem::Newer { version });
    }
    let reason = if bytes.starts_with(&[0xff, 0xfe]) || bytes.starts_with(&[0xfe, 0xff]) {
        "it is in UTF-16, not UTF-8"
    } else if headings.len() == 1 && last.contains(VERSION_PREFIX) {
        "its columns are not separated by commas"
    } else {
        "its first line does not end in `error,settings,checksum_v1`"
    };
    Err(FileProblem::Foreign { reason })
}

/// Whether this is the last row, and its writer was killed part-way through. `rest` is the file
/// from the row on.
fn is_cut_short(record: &ByteRecord, columns: usize, rest: &[u8]) -> bool {
    // After a power cut, the end of a file can read as zeros.
    let written = |sum: &[u8]| sum.iter().take_while(|byte| **byte != 0).count();
    !rest.iter().any(|byte| matches!(byte, b'\n' | b'\r'))
        && record.get(columns - 1).is_none_or(|sum| written(sum) < Digest::EMPTY.text().len())
}

fn line_number(before: &[u8]) -> u64 {
    let count = |end| before.iter().filter(|byte| **byte == end).count() as u64;
    1 + count(b'\n').max(count(b'\r'))
}

fn intact(record: ByteRecord, headings: &[String]) -> Option<StringRecord> {
    let cells = StringRecord::from_byte_record(record).ok()?;
    let sum = checksum(headings, &cells);
    (cells.len() == headings.len() && cells[cells.len() - 1] == sum).then_some(cells)
}

/// Finds a swept value on its axis, however it is spelt.
struct Positions<'a> {
    axis: &'a Axis,
    meaning: &'a Meaning<'a>,
    by_text: HashMap<&'a str, usize>,
    /// Filled when it is first needed.
    by_value: Option<HashMap<String, usize>>,
}

impl<'a> Positions<'a> {
    fn new(axis: &'a Axis, meaning: &'a Meaning<'a>) -> Self {
        let by_text = axis.values.iter().map(String::as_str).zip(0..).collect();
        Self { axis, meaning, by_text, by_value: None }
    }

    fn of(&mut self, text: &str) -> Option<usize> {
        let value_of = |text: &str| (self.meaning)(&self.axis.name, text);
        self.by_text.get(text).copied().or_else(|| {
            let values = self.by_text.iter().filter_map(|(text, at)| Some((value_of(text)?, *at)));
            self.by_value.get_or_insert_with(|| values.collect()).get(&value_of(text)?).copied()
        })
    }
}

/// Which run a row is, and what that gave.
fn interpret(
    cells: &StringRecord,
    headings: &[String],
    axes: &mut [Positions<'_>],
    plan: &Plan,
) -> Option<(usize, Outcome)> {
    let cell = |column| cells.get(column).map(from_cell);
    let mut point = 0;
    for (column, positions) in axes.iter_mut().enumerate() {
        point = point * positions.axis.values.len() + positions.of(cell(column)?)?;
    }
    let run = plan.run_of(point, cell(axes.len())?.parse().ok()?)?;
    let error_column = cells.len() - TRAILER.len();
    let figures = (axes.len() + RUN.len()..error_column).map(|column| {
        (statistic(&headings[column]).to_owned(), from_cell(&cells[column]).to_owned())
    });
    Some(match cell(error_column)? {
        "" => (run, Ok(figures.collect())),
        error => (run, Err(error.to_owned())),
    })
}
