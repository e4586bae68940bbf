//! What an experiment is asked besides its means: when runs end, how precise the means are to be,
//! which are compared, and which variables are followed.

use devs_core::Value;

use super::plan::Plan;
use super::{Error, Estimate};
use crate::simulate::{Condition, Ending};
use crate::support::{Plain, amount, excerpt, one_line, unknown_name, whole_of};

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
    half_width: f64,
    is_share: bool,
}

impl Precision {
    /// How many times too wide the interval is. NaN if there is none.
    pub(super) fn excess(&self, estimate: &Estimate) -> f64 {
        let allowed = self.half_width * if self.is_share { estimate.mean.abs() } else { 1.0 };
        if estimate.half_width == 0.0 { 0.0 } else { estimate.half_width / allowed }
    }
}

impl Plan {
    pub(crate) fn stop_when(&mut self, condition: &Condition) -> Result<(), Error> {
        if self.statistics.iter().any(|name| name == ENDED_AT) {
            return Err(Error::invalid(format_args!(
                "runs that end on a condition report `{ENDED_AT}`; give the statistic of that name another"
            )));
        }
        self.statistics.push(ENDED_AT.to_owned());
        self.add_setting("stop when", &condition.to_string());
        Ok(())
    }

    /// Takes `wait=5%` or `wait=2s`. It is not among the settings, so that a results file can be
    /// taken on to a narrower interval.
    pub(crate) fn add_precision(&mut self, text: &str) -> Result<(), Error> {
        let (statistic, width) = text.rsplit_once('=').unwrap_or((text, ""));
        let (statistic, width) = (self.known(statistic)?, width.trim());
        let share =
            width.strip_suffix('%').map(|it| it.trim().parse().ok().map(|it: f64| it / 100.0));
        let Some(half_width) = share.unwrap_or_else(|| amount(width)).filter(|it| *it > 0.0) else {
            return Err(Error::invalid(format_args!(
                "the precision `{}` needs a width above zero, as in `{statistic}=5%` or `{statistic}=0.5`",
                excerpt(text)
            )));
        };
        if self.grid.replications < 2 {
            return Err(Error::invalid("a precision needs room for at least 2 replications"));
        }
        let (text, is_share) = (width.to_owned(), share.is_some());
        self.questions.precisions.push(Precision { statistic, text, half_width, is_share });
        Ok(())
    }

    pub(crate) fn compare(&mut self, statistic: &str) -> Result<(), Error> {
        if self.grid.points() < 2 {
            return Err(Error::invalid("a comparison needs a sweep of at least two values"));
        }
        let statistic = self.known(statistic)?;
        if !self.questions.compared.contains(&statistic) {
            self.questions.compared.push(statistic);
        }
        Ok(())
    }

    pub(crate) fn follow(&mut self, path: &str, span: [f64; 2]) -> Result<(), Error> {
        if !span[1].is_finite() {
            return Err(Error::invalid("to follow a variable, give the runs an end with --until"));
        }
        self.add_setting("follow", &one_line(path));
        self.questions.followed.push(path.to_owned());
        self.questions.span = span;
        Ok(())
    }

    /// The parts of a statistic are known only once a run has ended.
    fn known(&self, name: &str) -> Result<String, Error> {
        let (name, known) = (name.trim(), || self.statistics.iter().map(String::as_str));
        if known().any(|known| known == name || known == whole_of(name)) {
            Ok(name.to_owned())
        } else {
            Err(Error::invalid(unknown_name("statistic", name, known())))
        }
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
