//! From the cell that holds a row's time to what it says.

use chrono::NaiveTime;
use devs_core::ParseTimeError;

use super::calendar::{self, Stamp, Zone};
use super::duration;
use super::message::{Schema, is_no_value};
use super::numbers::Notation;
use super::timeline::When;
use crate::support::excerpt;

/// The most words in a date and time: `Monday, 2 March 2026 8:00:00 AM UTC`.
const MAX_WORDS: usize = 7;

pub(super) const SAVE_AS_DATES: &str =
    "if this is a spreadsheet's count of days, format the column as dates and save it again";

/// Stands for the unit of a column whose name promises dates.
pub(super) const DATES: &str = "date";

/// `unit` is the header's: that of a bare number, a pattern such as `hh:mm`, or [`DATES`].
pub(super) fn read(
    cell: &str,
    unit: &str,
    schema: &Schema,
    notation: &mut Notation,
) -> Result<When, String> {
    if is_no_value(cell) {
        return Err("the time is missing".to_owned());
    }
    let cell_text = without_cadmium_millis(cell);
    if unit == DATES {
        return read_date(cell).map(When::Dated);
    } else if let Some(stamp) = stamp(&cell_text) {
        return Ok(When::Dated(stamp));
    }
    let mut text = notation.plain(&cell_text)?.into_owned();
    match (unit, text.matches(':').count()) {
        ("hh:mm", 1) if !text.ends_with(char::is_alphabetic) => text.push_str(":00"),
        ("mm:ss", 1) => text.insert_str(0, "0:"),
        _ if text.parse::<f64>().is_ok() => text.push_str(unit),
        _ => {}
    }
    let mut verdict = schema.check_time(&text);
    if let Some(other) = verdict.is_err().then(|| respelt(&text)).flatten() {
        (verdict, text) = (schema.check_time(&other), other);
    }
    let advice = match verdict {
        Ok(true) => return Ok(When::Plain(text)),
        Ok(false) => return Err(format!("an input cannot come at `{}`", excerpt(cell))),
        Err(reason @ ParseTimeError::Ambiguous) if !cell.contains([' ', 'T']) => {
            format!("{reason}, or head the column `time (hh:mm)` or `time (mm:ss)`")
        }
        Err(reason @ ParseTimeError::UnknownUnit) if !cell.contains(['-', '/']) => {
            reason.to_string()
        }
        Err(reason @ (ParseTimeError::OutOfRange | ParseTimeError::TooFine)) => reason.to_string(),
        Err(_) => format!(
            "{}, or a date of the calendar such as `2026-03-02 08:00`",
            ParseTimeError::Malformed
        ),
    };
    Err(format!("bad time `{}`: {advice}", excerpt(cell)))
}

/// The time of a row that has its date in a column of its own.
pub(super) fn read_with_date(date: &str, time: &str) -> Result<When, String> {
    let Stamp { date, .. } = read_date(date)?;
    let (clock, zone) = time_of_day(time).ok_or_else(|| {
        format!("bad time `{}`: expected a time of day, such as `08:00:00`", excerpt(time))
    })?;
    Ok(When::Dated(Stamp { date, clock, zone }))
}

fn read_date(cell: &str) -> Result<Stamp, String> {
    calendar::stamp(cell).ok_or_else(|| match excerpt(cell) {
        _ if is_no_value(cell) => "the date is missing".to_owned(),
        cell if is_day_count(&cell) => format!("bad date `{cell}`: {SAVE_AS_DATES}"),
        cell => format!("bad date `{cell}`: expected one of the calendar, such as `2026-03-02`"),
    })
}

/// Whether this could be a recent date as a spreadsheet holds it, in days since 1900.
pub(super) fn is_day_count(cell: &str) -> bool {
    cell.replace(',', ".").parse().is_ok_and(|days: f64| (40_000.0..50_000.0).contains(&days))
}

/// Having no type for a time of day, pandas, R and spreadsheets put a dummy day before it.
pub(super) fn time_of_day(cell: &str) -> Option<(NaiveTime, Zone)> {
    let dummies = ["0 days", "1899-12-30", "1899-12-31", "1900-01-01", "1970-01-01"];
    let clock = dummies.into_iter().find_map(|day| cell.strip_prefix(day)).unwrap_or(cell);
    calendar::clock(&without_cadmium_millis(clock.trim_start_matches([' ', 'T'])))
}

/// Whether a text is meant as a time, although it may yet be refused as one.
pub(super) fn looks_like_time(text: &str, schema: &Schema) -> bool {
    let plain = without_cadmium_millis(text.trim()).replace(',', ".");
    let verdict = schema.check_time(&plain);
    !matches!(verdict, Ok(false) | Err(ParseTimeError::Malformed | ParseTimeError::UnknownUnit))
        || respelt(text).is_some()
        || stamp(text).is_some()
}

/// Puts quotes around a time of several words at the start of a line whose cells blanks separate.
pub(super) fn with_time_quoted(line: &str, schema: &Schema) -> Option<String> {
    let line = line.trim();
    let mut words = line.split_whitespace();
    let (first, second) = (words.next()?, words.next()?);
    // `10 May 2026` is a time and a value, and `dec` or `pm` may be a port.
    let is_number = first.parse::<f64>().is_ok();
    if schema.ports_called(second) > 0 {
        return None;
    }
    let ends = line.match_indices(char::is_whitespace).map(|(end, _)| end).chain([line.len()]);
    let ends = ends.filter(|end| !line[..*end].ends_with(char::is_whitespace));
    let splits = ends.take(MAX_WORDS).skip(1).map(|end| line.split_at(end));
    let longest = splits
        .filter(|(time, rest)| (!is_number || time.contains(':')) && is_one_time(time, rest))
        .last();
    longest.map(|(time, rest)| format!("\"{time}\"{rest}"))
}

fn is_one_time(words: &str, rest: &str) -> bool {
    let last = words.rsplit(char::is_whitespace).next().unwrap_or(words);
    // `-10` and `OFF` are more likely values than time zones, but `-0500` before a value is not.
    let is_number = last.starts_with(['-', '+']) && !last.contains(':');
    if is_number && (last.len() != 5 || rest.is_empty()) {
        return false;
    }
    match stamp(words) {
        Some(stamp) => !matches!(stamp.zone, Zone::Local(name) if !name.is_empty()),
        None if last.contains(':') => words.contains(" day") && duration::read(words).is_some(),
        None => words.contains(':') && twelve_hour(words).is_some(),
    }
}

/// A number is never a date here, not even `20260302`.
fn stamp(text: &str) -> Option<Stamp> {
    text.parse::<f64>().is_err().then(|| calendar::stamp(text)).flatten()
}

/// Another program's spelling of a time, as ours.
fn respelt(text: &str) -> Option<String> {
    twelve_hour(text).or_else(|| duration::read(text).map(|time| time.to_string()))
}

fn twelve_hour(text: &str) -> Option<String> {
    let is_marked = text.trim_end_matches('.').ends_with(['m', 'M']);
    let (clock, zone) = is_marked.then(|| calendar::clock(text)).flatten()?;
    (zone == Zone::Local(String::new())).then(|| clock.to_string())
}

/// Cadmium 1 writes `00:01:30:500` for 90.5 s.
fn without_cadmium_millis(text: &str) -> String {
    match text.rsplit_once(':') {
        Some((clock, millis)) if clock.matches(':').count() == 2 && millis.len() == 3 => {
            format!("{clock}.{millis}")
        }
        _ => text.to_owned(),
    }
}

/// For a name of a time column, in lower case: its rank among several, and the unit in it, as in
/// `time (ms)`, `time_ms` or R's `time..ms.`.
pub(super) fn time_name(name: &str) -> Option<(usize, &str)> {
    const STEMS: [&str; 8] = [
        "time",
        "timestamp",
        "time stamp",
        "datetime",
        "date time",
        "date_time",
        "date/time",
        "date",
    ];
    STEMS.into_iter().enumerate().find_map(|(place, stem)| {
        let rest = name.strip_prefix(stem)?;
        let unit = rest.trim_matches([' ', '(', ')', '[', ']', '_', '/', '.']);
        let (rank, unit) = match unit.strip_prefix("in ").unwrap_or(unit) {
            _ if rest.is_empty() => (0, if stem.starts_with("date") { DATES } else { "" }),
            unit if unit.len() == rest.len() => return None,
            "utc" => (2, ""),
            pattern @ ("hh:mm" | "mm:ss" | "hh:mm:ss") => (2, pattern),
            unit => (1, Some(unit).filter(|unit| duration::is_unit(unit))?),
        };
        Some((3 * place + rank, unit))
    })
}
