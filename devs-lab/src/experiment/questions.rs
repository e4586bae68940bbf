//! What an experiment is asked besides its means: when runs end, how precise the means are to be,
//! which are compared, and which variables are followed.

use devs_core::Value;

use super::Estimate;
use crate::simulate::Ending;
use crate::support::{Plain, one_line};

/// The most replications for a precision, unless another number is given.
pub(crate) const DEFAULT_CAP: u64 = 1000;
/// With fewer, a narrow interval is too often luck.
pub(super) const FIRST_ROUND: usize = 10;
/// How often a followed variable is read.
pub(crate) const INSTANTS: usize = 200;
pub(super) const ENDED_AT: &str = "ended_at";
/// No statistic can have this name.
pub(super) const FOLLOWED: &str = "over time";

#[derive(Clone, Debug, Default)]
pub(crate) struct Questions {
    pub(super) precisions: Vec<Precision>,
    pub(super) compared: Vec<String>,
    pub(super) followed: Vec<String>,
    /// The seconds at which the followed runs start and end.
    pub(super) span: [f64; 2],
}

#[derive(Clone, Debug)]
pub(super) struct Precision {
    pub statistic: String,
    /// As it was given.
    pub text: String,
    pub half_width: f64,
    pub is_share: bool,
}

impl Precision {
    /// How many times too wide the interval is. NaN if there is none.
    pub(super) fn excess(&self, estimate: &Estimate) -> f64 {
        let allowed = self.half_width * if self.is_share { estimate.mean.abs() } else { 1.0 };
        if estimate.half_width == 0.0 { 0.0 } else { estimate.half_width / allowed }
    }
}

/// The cell of a run with a condition. It is empty if the condition never held.
pub(crate) fn ended_at(ending: Ending, now: Value<'_>) -> (String, String) {
    let time = (ending == Ending::Met).then(|| Plain(now).to_string());
    (ENDED_AT.to_owned(), time.unwrap_or_default())
}

pub(crate) fn followed_column(path: &str, instant: usize) -> String {
    format!("{FOLLOWED}.{}[{instant}]", one_line(path))
}
