//! Places the dates and clock times of one file on the model's time axis.

use std::fmt;

use chrono::{NaiveDateTime, NaiveTime, TimeDelta};
use devs_core::Time;

use super::calendar::{DateOrder, Stamp, Zone};

const DAY: i64 = 86_400_000_000_000;

/// The time of a row.
pub(super) enum When {
    /// A text that the model's time type reads.
    Plain(String),
    Dated(Stamp),
}

/// The moment that is time 0.
#[derive(Clone, Debug)]
pub(super) struct Origin {
    pub at: NaiveDateTime,
    pub zone: Zone,
}

impl Origin {
    fn until(&self, at: NaiveDateTime, zone: &Zone) -> TimeDelta {
        let ahead = match (&self.zone, zone) {
            (Zone::Offset(own), Zone::Offset(other)) => {
                other.local_minus_utc() - own.local_minus_utc()
            }
            _ => 0,
        };
        at - self.at - TimeDelta::seconds(ahead.into())
    }

    /// Why times that count from here cannot be merged with those that count from `other`.
    pub fn conflict(&self, other: &Self) -> Option<String> {
        if are_comparable(&self.zone, &other.zone) && self.until(other.at, &other.zone).is_zero() {
            return None;
        }
        let date = self.at.min(other.at).date();
        Some(if self.zone == other.zone {
            format!("give all files one start, as with --start-date {date}")
        } else {
            format!(
                "give all files one start with its UTC offset, as with --start-date \
                 {date}T00:00+00:00; times that have no offset then take that one"
            )
        })
    }
}

impl fmt::Display for Origin {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.zone {
            Zone::Local(name) if name.is_empty() => write!(f, "{}", self.at),
            Zone::Local(name) => write!(f, "{} {name}", self.at),
            Zone::Offset(offset) => write!(f, "{} {offset}", self.at),
        }
    }
}

fn are_comparable(one: &Zone, other: &Zone) -> bool {
    one == other || matches!((one, other), (Zone::Offset(_), Zone::Offset(_)))
}

pub(super) struct Timeline {
    start: Option<Origin>,
    order: Option<DateOrder>,
    /// Known from the first row on, if that has a date. The zone is that row's own.
    dated: Option<(Origin, Zone)>,
    has_plain_rows: bool,
    /// The last row's nanoseconds since midnight, if it was a time of day.
    last_clock: Option<i64>,
    midnights: i64,
    /// What the user should be told of the last row.
    pub note: Option<String>,
}

impl Timeline {
    pub fn new(start: Option<Origin>, order: Option<DateOrder>) -> Self {
        Self {
            start,
            order,
            dated: None,
            has_plain_rows: false,
            last_clock: None,
            midnights: 0,
            note: None,
        }
    }

    pub fn origin(&self) -> Option<&Origin> {
        self.dated.as_ref().map(|(origin, _)| origin)
    }

    /// Takes the order of day and month from `when`, if it is the first to show one.
    pub fn learn_order(&mut self, when: &When) {
        if let When::Dated(stamp) = when {
            self.order = self.order.or(stamp.date.order());
        }
    }

    /// Whether `when` could be either of two dates, for all that is known so far.
    pub fn is_unclear(&self, when: &When) -> bool {
        self.order.is_none() && matches!(when, When::Dated(it) if it.date.resolve(None).is_none())
    }

    /// What to add when a row is earlier than the one above.
    pub fn order_advice(&self) -> &'static str {
        match (&self.dated, self.last_clock) {
            (Some((_, Zone::Local(_))), _) => {
                "; if the clocks went back, give each row its UTC offset"
            }
            (_, Some(_)) => "; if this is another day, add a column `date`",
            _ => "",
        }
    }

    /// The time of the next row, as a text for the model's time type.
    pub fn place(&mut self, when: When) -> Result<String, &'static str> {
        match when {
            When::Plain(_) if self.dated.is_some() => Err("it has no date, unlike the rows above"),
            When::Dated(_) if self.has_plain_rows => Err("it has a date, unlike the rows above"),
            When::Plain(text) => Ok(self.place_plain(text)),
            When::Dated(stamp) => self.place_dated(stamp),
        }
    }

    fn place_plain(&mut self, text: String) -> String {
        if !std::mem::replace(&mut self.has_plain_rows, true) && self.start.is_some() {
            self.note = Some("the times have no dates, so --start-date does not move them".into());
        }
        let clock = text.contains(':').then(|| text.parse::<Time>().ok()).flatten();
        let clock = clock.and_then(Time::as_nanos).filter(|nanos| (0..DAY).contains(nanos));
        let last = std::mem::replace(&mut self.last_clock, clock);
        let Some(clock) = clock else { return text };
        // A shorter step back is more likely a row out of order.
        if last.is_some_and(|last| last - clock > DAY / 2) {
            self.midnights += 1;
            if self.midnights == 1 {
                self.note = Some("the clock passes midnight, so this is the next day".to_owned());
            }
        }
        match self.midnights {
            0 => text,
            days => format!("{}ns", i128::from(days) * i128::from(DAY) + i128::from(clock)),
        }
    }

    fn place_dated(&mut self, Stamp { date, clock, zone }: Stamp) -> Result<String, &'static str> {
        let date = date.resolve(self.order).ok_or(match self.order {
            None => "the day or the month could come first; give --date-order dmy or mdy",
            Some(DateOrder::DayFirst) => "it is no date with the day first; see --date-order",
            Some(DateOrder::MonthFirst) => "it is no date with the month first; see --date-order",
        })?;
        let (origin, first_zone) = self.dated.get_or_insert_with(|| {
            let origin = match &self.start {
                Some(start @ Origin { zone: Zone::Offset(_), .. }) => start.clone(),
                Some(start) => Origin { at: start.at, zone: zone.clone() },
                None => Origin { at: date.and_time(NaiveTime::MIN), zone: zone.clone() },
            };
            let why = match self.start {
                Some(_) => "as --start-date says",
                None => "the midnight before the first row; --start-date sets another",
            };
            self.note = Some(format!("time 0 is {origin}, {why}"));
            (origin, zone.clone())
        });
        if !are_comparable(first_zone, &zone) {
            return Err("its time zone is not that of the first row; give every row a UTC offset");
        }
        let nanos = origin.until(date.and_time(clock), &zone).num_nanoseconds();
        let time = nanos.map(Time::from_nanos).filter(|time| time.is_finite());
        Ok(time.ok_or("it is more than 292 years from time 0")?.to_string())
    }
}
