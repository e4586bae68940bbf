//! Dates and times of day, as spreadsheets, pandas and R write them.

use chrono::format::{Parsed, StrftimeItems, parse_and_remainder};
use chrono::{Datelike, FixedOffset, NaiveDate, NaiveTime};

/// The spellings that leave no doubt about day and month. `%B` takes a short name too.
const CLEAR_DATES: [&str; 14] = [
    "%Y-%m-%d",
    "%Y/%m/%d",
    "%Y.%m.%d",
    "%Y年%m月%d日",
    "%Y-%B-%d",
    "%d %B %Y",
    "%d %B %y",
    "%d %B, %Y",
    "%d. %B %Y",
    "%d-%B-%Y",
    "%d-%B-%y",
    "%d/%B/%Y",
    "%B %d, %Y",
    "%B %d %Y",
];
/// The others, with the day first and with the month first.
const UNCLEAR_DATES: [[&str; 2]; 5] = [
    [DOTTED, "%m.%d.%Y"],
    ["%d/%m/%Y", "%m/%d/%Y"],
    ["%d-%m-%Y", "%m-%d-%Y"],
    ["%d/%m/%y", "%m/%d/%y"],
    ["%d.%m.%y", "%m.%d.%y"],
];
/// Those who write dots put the day first.
const DOTTED: &str = "%d.%m.%Y";
const CLOCKS: [&str; 5] = ["%I:%M:%S%.f %p", "%I:%M %p", "%I %p", "%H:%M:%S%.f", "%H:%M"];

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum DateOrder {
    DayFirst,
    MonthFirst,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Zone {
    /// A clock at no known distance from UTC. It may have a name, such as `CET`.
    Local(String),
    Offset(FixedOffset),
}

/// A date, in which day and month may not be told apart yet.
#[derive(Clone, Copy)]
pub(super) struct Date {
    day_first: Option<NaiveDate>,
    month_first: Option<NaiveDate>,
    is_dotted: bool,
}

impl Date {
    /// The order that this date shows its file to have.
    pub fn order(self) -> Option<DateOrder> {
        match (self.day_first, self.month_first) {
            (None, _) => Some(DateOrder::MonthFirst),
            (_, None) => Some(DateOrder::DayFirst),
            _ => self.is_dotted.then_some(DateOrder::DayFirst),
        }
    }

    /// `None` if there is no such date in that order, or if it takes an order to tell.
    pub fn resolve(self, order: Option<DateOrder>) -> Option<NaiveDate> {
        match order {
            Some(DateOrder::DayFirst) => self.day_first,
            Some(DateOrder::MonthFirst) => self.month_first,
            None => self.day_first.filter(|_| self.day_first == self.month_first),
        }
    }
}

/// A date and a time of day.
pub(super) struct Stamp {
    pub date: Date,
    pub clock: NaiveTime,
    pub zone: Zone,
}

/// A date alone stands for its midnight.
pub(super) fn stamp(text: &str) -> Option<Stamp> {
    let (date, rest) = leading_date(text.trim())?;
    let rest = rest.trim_start_matches(|c: char| c == ',' || c.is_whitespace());
    let (clock, zone) = match rest.strip_prefix(['T', 't']) {
        Some(rest) => clock(rest).or_else(|| clock_as(rest, "%H%M%S%.f"))?,
        None => clock(rest).or_else(|| Some((NaiveTime::MIN, zone(rest)?)))?,
    };
    Some(Stamp { date, clock, zone })
}

/// A time of day.
pub(super) fn clock(text: &str) -> Option<(NaiveTime, Zone)> {
    let text = text.to_uppercase().replace(".M.", "M").replace(',', ".");
    CLOCKS.into_iter().find_map(|format| clock_as(&text, format))
}

fn clock_as(text: &str, format: &str) -> Option<(NaiveTime, Zone)> {
    let (mut parsed, rest) = leading(text, format)?;
    if parsed.minute().is_none() {
        parsed.set_minute(0).ok()?;
    }
    Some((parsed.to_naive_time().ok()?, zone(rest)?))
}

fn zone(text: &str) -> Option<Zone> {
    let text = text.trim();
    let offset = match text.strip_prefix("UTC").or(text.strip_prefix("GMT")) {
        Some("") => "Z",
        offset => offset.unwrap_or(text),
    };
    if let Some((parsed, "")) = leading(offset, "%#z") {
        return parsed.to_fixed_offset().ok().map(Zone::Offset);
    }
    let is_name = matches!(text.len(), 0 | 3..=5) && text.bytes().all(|c| c.is_ascii_uppercase());
    is_name.then(|| Zone::Local(text.to_owned()))
}

fn leading_date(text: &str) -> Option<(Date, &str)> {
    // Long files of clock times need not try every spelling on each row.
    if text.trim_start_matches(|c: char| c.is_ascii_digit()).starts_with(':') {
        return None;
    }
    let text = leading(text, "%A").map_or(text, |(_, rest)| rest.trim_start_matches([',', ' ']));
    let read = |format| {
        let (date, rest) = NaiveDate::parse_and_remainder(text, format).ok()?;
        // `%Y` would take the `26` of `2/3/26`, and `%y` half of `2026`.
        let is_whole = !rest.starts_with(|c: char| c.is_ascii_digit());
        (is_whole && (1000..=9999).contains(&date.year())).then_some((date, rest))
    };
    let compact = (text.bytes().take_while(u8::is_ascii_digit).count() == 8).then_some("%Y%m%d");
    let clear = CLEAR_DATES.into_iter().chain(compact).find_map(read).map(|(date, rest)| {
        (Date { day_first: Some(date), month_first: Some(date), is_dotted: false }, rest)
    });
    clear.or_else(|| {
        UNCLEAR_DATES.into_iter().find_map(|formats| {
            let readings = formats.map(read);
            let (_, rest) = readings[0].or(readings[1])?;
            let [day_first, month_first] = readings.map(|reading| reading.map(|(date, _)| date));
            Some((Date { day_first, month_first, is_dotted: formats[0] == DOTTED }, rest))
        })
    })
}

/// What `text` starts with, and the rest.
fn leading<'a>(text: &'a str, format: &str) -> Option<(Parsed, &'a str)> {
    let mut parsed = Parsed::new();
    let rest = parse_and_remainder(&mut parsed, text, StrftimeItems::new(format)).ok()?;
    Some((parsed, rest))
}
