//! Ending a run once a statistic has reached a value.

use std::fmt;

use devs_core::info::ModelInfo;
use devs_core::{Fields, SimTime, Value};

use super::{Failure, Reached, Run};
use crate::support::{Sign, excerpt, for_each_figure, unknown_name, whole_of};

/// Such as `served >= 1000`.
#[derive(Clone, Debug)]
pub(crate) struct Condition {
    statistic: String,
    sign: Sign,
    value: f64,
}

impl Condition {
    pub(crate) fn parse(text: &str, info: &ModelInfo) -> Result<Self, String> {
        let Some((statistic, sign, value)) = Sign::split(text) else {
            return Err(format!(
                "`{}` compares nothing; write one such as 'served>=1000', in quotes for the shell",
                excerpt(text)
            ));
        };
        let statistic = statistic.to_owned();
        let known = || info.stats.iter().map(|stat| stat.name);
        if !known().any(|name| name == whole_of(&statistic)) {
            return Err(unknown_name("statistic", &statistic, known()));
        }
        let value = Sign::number(value)
            .ok_or_else(|| format!("`{}` is no number or time", excerpt(value)))?;
        Ok(Self { statistic, sign, value })
    }

    fn holds(&self, stats: &dyn Fields) -> Result<bool, String> {
        let (wanted, mut found) = (self.statistic.as_str(), None);
        self.for_each_candidate(stats, &mut |name, value| {
            if name == wanted {
                found =
                    Some(value.as_f64().or(matches!(value, Value::Missing).then_some(f64::NAN)));
            }
        });
        match found {
            Some(Some(number)) => Ok(!number.is_nan() && (self.sign.test)(&number, &self.value)),
            Some(None) => Err(format!("`{wanted}` is text, so it cannot end the run")),
            None => {
                let (mut known, mut may_come) = (Vec::new(), wanted.contains('['));
                self.for_each_candidate(stats, &mut |name, value| {
                    // A list or a map may yet get the item, and `None` its parts, but no number will.
                    if wanted.strip_prefix(name).is_some_and(|rest| rest.starts_with(['.', '['])) {
                        may_come = matches!(value, Value::Missing);
                    }
                    known.push(name.to_owned());
                });
                if may_come {
                    return Ok(false);
                }
                Err(unknown_name("statistic", wanted, known.iter().map(String::as_str)))
            }
        }
    }

    fn for_each_candidate(&self, stats: &dyn Fields, visit: &mut dyn FnMut(&str, Value<'_>)) {
        let whole = whole_of(&self.statistic);
        stats.for_each_field(&mut |name, value| {
            if name == whole {
                for_each_figure(name, value, visit);
            }
        });
    }

    /// As [`Run::advance`], with a look at the statistics whenever an instant is over.
    pub(super) fn advance<T: SimTime>(
        &self,
        run: &mut dyn Run<T>,
        goal: T,
        steps: u64,
    ) -> Result<Reached, Failure> {
        for _ in 0..steps {
            let (now, next, mut holds) = (run.present(), run.next_due(), Ok(false));
            if now < next && now < goal {
                run.show_stats(&mut |stats| holds = self.holds(stats));
            }
            if holds.map_err(Failure::Model)? {
                return Ok(Reached::Condition);
            } else if next >= goal {
                return run.advance(goal, 1);
            }
            // With `goal` here, the last step before it would carry the present on to there.
            run.advance(T::INFINITY, 1)?;
        }
        Ok(Reached::EndOfSlice)
    }
}

impl fmt::Display for Condition {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {} {}", self.statistic, self.sign.text, self.value)
    }
}
