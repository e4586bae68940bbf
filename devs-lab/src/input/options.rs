//! What a file cannot say about itself.

use encoding_rs::{Encoding, REPLACEMENT};

use super::InputError;
use super::calendar::{self, DateOrder};
use super::timeline::Origin;
use crate::support::excerpt;

/// Settles what a file leaves open: its encoding, the order of day and month, and the date of
/// time 0.
#[derive(Clone, Debug, Default)]
pub struct Options {
    pub(super) encoding: Option<&'static Encoding>,
    pub(super) start: Option<Origin>,
    pub(super) order: Option<DateOrder>,
}

impl Options {
    /// The encoding of a file without a byte-order mark, such as `windows-1251` or `shift_jis`.
    ///
    /// # Errors
    /// If no encoding has that name.
    pub fn encoding(self, name: &str) -> Result<Self, InputError> {
        // Python's names for encodings that the web calls otherwise.
        let label = name.to_lowercase().replace("latin-", "latin").replace("cp932", "ms932");
        let labels = [label.replace('_', "-"), label];
        match labels
            .iter()
            .find_map(|label| Encoding::for_label(label.as_bytes()))
            .filter(|known| *known != REPLACEMENT)
        {
            None => Err(InputError::in_option(format_args!(
                "unknown encoding `{}`; some known ones are utf-8, windows-1251 and shift_jis",
                excerpt(name)
            ))),
            encoding => Ok(Self { encoding, ..self }),
        }
    }

    /// The date whose midnight is time 0, such as `2026-03-02`. It may have a time of day and a
    /// UTC offset, as in `2026-03-02T08:00+01:00`.
    ///
    /// # Errors
    /// If that is no date, or leaves the order of day and month open.
    pub fn start_date(self, date: &str) -> Result<Self, InputError> {
        let start = calendar::stamp(date).and_then(|stamp| {
            let day = stamp.date.resolve(self.order.or(stamp.date.order()))?;
            Some(Origin { at: day.and_time(stamp.clock), zone: stamp.zone })
        });
        let start = start.ok_or_else(|| {
            InputError::in_option(format_args!("bad date `{}`; write 2026-03-02", excerpt(date)))
        })?;
        Ok(Self { start: Some(start), ..self })
    }

    /// Whether `02/03/2026` is in March, `dmy`, or in February, `mdy`.
    ///
    /// # Errors
    /// If the order is neither of these.
    pub fn date_order(self, order: &str) -> Result<Self, InputError> {
        match order.to_lowercase().as_str() {
            "dmy" => Ok(Self { order: Some(DateOrder::DayFirst), ..self }),
            "mdy" => Ok(Self { order: Some(DateOrder::MonthFirst), ..self }),
            _ => Err(InputError::in_option(format_args!(
                "unknown date order `{}`; write dmy or mdy",
                excerpt(order)
            ))),
        }
    }
}
