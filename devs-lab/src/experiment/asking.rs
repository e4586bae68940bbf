//! Checks each question that an experiment is asked, and adds it to the plan.

use super::Error;
use super::plan::Plan;
use super::questions::{ENDED_AT, Precision};
use crate::simulate::Condition;
use crate::support::{amount, excerpt, one_line, unknown_name, whole_of};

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
