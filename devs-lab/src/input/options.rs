//! What a file cannot say about itself.

use chrono::NaiveDate;
use encoding_rs::{Encoding, REPLACEMENT};

use super::InputError;
use crate::support::excerpt;

/// Settles what a file leaves open: its encoding, the order of day and month, and the date of
/// time 0.
#[derive(Clone, Debug, Default)]
pub struct Options {
    pub(super) encoding: Option<&'static Encoding>,
    pub(super) start: Option<NaiveDate>,
    pub(super) day_first: Option<bool>,
}

impl Options {
    /// The encoding of a file without a byte-order mark, such as `windows-1251` or `shift_jis`.
    ///
    /// # Errors
    /// If no encoding has that name.
    pub fn encoding(self, name: &str) -> Result<Self, InputError> {
        match Encoding::for_label(name.as_bytes()).filter(|known| *known != REPLACEMENT) {
            None => Err(InputError::in_option(format_args!(
                "unknown encoding `{}`; some known ones are utf-8, windows-1251 and shift_jis",
                excerpt(name)
            ))),
            encoding => Ok(Self { encoding, ..self }),
        }
    }

    /// The date whose midnight is time 0, such as `2026-03-02`.
    ///
    /// # Errors
    /// If that is no date.
    pub fn start_date(self, date: &str) -> Result<Self, InputError> {
        let start = date.parse().map_err(|_| {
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
            order @ ("dmy" | "mdy") => Ok(Self { day_first: Some(order == "dmy"), ..self }),
            _ => Err(InputError::in_option(format_args!(
                "unknown date order `{}`; write dmy or mdy",
                excerpt(order)
            ))),
        }
    }
}
