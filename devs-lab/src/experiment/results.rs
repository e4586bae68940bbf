//! What an experiment found.

use std::fmt;
use std::ops::Range;

use super::plan::Plan;
use super::questions::FOLLOWED;
use super::table::{Table, number};
use super::{Error, Estimate};
use crate::support::{unknown_name, whole_of};

/// What an experiment found. It displays as a table of means and intervals.
///
/// Each number in the model's statistics has a name: `served`, `wait.mean` for a part of a
/// collector, `loads[2]` for an item of a list, `lanes[north]` for an entry of a map. Times count as seconds, and `true` as 1.
#[derive(Clone, Debug)]
pub struct Results {
    pub(crate) plan: Plan,
    pub(super) table: Table,
    /// The columns of the table that hold numbers or nothing, in the order to show them.
    numeric: Vec<usize>,
    /// The others.
    pub(super) textual: Vec<usize>,
    resumed: usize,
    pub(super) file_warning: Option<String>,
}

impl Results {
    pub(super) fn new(plan: Plan, table: Table, resumed: usize) -> Self {
        let mut columns = table.order(&plan);
        columns.retain(|column| whole_of(&table.columns[*column]) != FOLLOWED);
        let (numeric, textual) = columns.into_iter().partition(|column| {
            let mut cells = (0..plan.runs()).map(|run| table.cell(run, *column));
            cells.all(|cell| cell.is_empty() || !number(cell).is_nan())
        });
        Self { plan, table, numeric, textual, resumed, file_warning: None }
    }

    /// These results, unless a run failed or was not made.
    pub(crate) fn complete(self) -> Result<Self, Error> {
        if (0..self.plan.runs()).all(|run| self.table.succeeded(run)) {
            Ok(self)
        } else {
            Err(Error::Incomplete { results: Box::new(self) })
        }
    }

    /// The name of each number that the runs reported.
    pub fn statistics(&self) -> impl Iterator<Item = &str> {
        self.numeric.iter().map(|column| self.table.columns[*column].as_str())
    }

    /// Each combination of the swept values, the last sweep changing fastest. With no sweep there
    /// is one.
    pub fn points(&self) -> impl ExactSizeIterator<Item = Point<'_>> {
        (0..self.plan.grid.points()).map(|index| Point { results: self, index })
    }

    /// The estimate of one statistic at each of the [`Self::points`].
    ///
    /// # Errors
    /// As [`Point::samples`].
    pub fn estimates(&self, statistic: &str) -> Result<Vec<Estimate>, Error> {
        self.points().map(|point| point.estimate(statistic)).collect()
    }

    /// The runs that ended in an error or a panic.
    pub fn failures(&self) -> impl Iterator<Item = FailedRun<'_>> {
        self.table.rows.iter().enumerate().filter_map(|(run, row)| {
            Some(FailedRun {
                reason: row.as_ref()?.as_ref().err()?,
                point: Point { results: self, index: self.plan.point_of(run) },
                seed: self.plan.seed,
                replication: self.plan.replication_of(run),
            })
        })
    }

    /// How many runs were read from the results file, and not made again.
    #[must_use]
    pub fn resumed(&self) -> usize {
        self.resumed
    }

    pub(crate) fn unfinished(&self) -> usize {
        self.table.rows.iter().filter(|row| row.is_none()).count()
    }

    /// Each statistic's name, and its estimate at every point.
    pub(super) fn summary(&self) -> impl Iterator<Item = (&str, Vec<Estimate>)> {
        self.statistics().map(|name| (name, self.estimates(name).unwrap_or_default()))
    }
}

/// The replications of one combination of the swept values.
#[derive(Clone, Copy)]
pub struct Point<'a> {
    results: &'a Results,
    index: usize,
}

impl<'a> Point<'a> {
    /// The name and value of each swept parameter.
    pub fn values(&self) -> impl Iterator<Item = (&'a str, &'a str)> + use<'a> {
        self.results.plan.grid.values(self.index).into_iter()
    }

    fn runs(self) -> Range<usize> {
        let replications = self.results.plan.grid.replications;
        self.index * replications..(self.index + 1) * replications
    }

    /// How many of its runs gave statistics.
    pub(super) fn succeeded(self) -> u64 {
        self.runs().filter(|run| self.results.table.succeeded(*run)).count() as u64
    }

    /// A statistic's value in each replication, in order. It is NaN where the run gave none.
    ///
    /// # Errors
    /// If there is no such statistic.
    pub fn samples(&self, statistic: &str) -> Result<Vec<f64>, Error> {
        let table = &self.results.table;
        let Some(column) = table.position(statistic) else {
            let known = self.results.statistics();
            return Err(Error::invalid(unknown_name("statistic", statistic, known)));
        };
        Ok(self.runs().map(|run| number(table.cell(run, column))).collect())
    }

    /// A statistic's mean over the replications, with its interval.
    ///
    /// # Errors
    /// As [`Self::samples`].
    pub fn estimate(&self, statistic: &str) -> Result<Estimate, Error> {
        self.samples(statistic).map(Estimate::of)
    }

    /// By how much a statistic is greater here than at `base`. Replications are paired, so the luck
    /// that they share does not widen the interval.
    ///
    /// # Errors
    /// As [`Self::samples`].
    pub fn difference(&self, base: &Point<'_>, statistic: &str) -> Result<Estimate, Error> {
        let pairs = self.samples(statistic)?.into_iter().zip(base.samples(statistic)?);
        Ok(Estimate::of(pairs.map(|(own, base)| own - base)))
    }
}

/// Writes the swept values: `servers=3, arrival_rate=2.4`.
impl fmt::Display for Point<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&assignments(&self.results.plan.grid.values(self.index)))
    }
}

impl fmt::Debug for Point<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_map().entries(self.values()).finish()
    }
}

pub(super) fn assignments(values: &[(&str, &str)]) -> String {
    values.iter().map(|(name, value)| format!("{name}={value}")).collect::<Vec<_>>().join(", ")
}

/// A run that ended in an error or a panic, with all that it takes to repeat it.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct FailedRun<'a> {
    /// Its swept values.
    pub point: Point<'a>,
    /// Its [`Config::seed`](devs_core::Config#structfield.seed).
    pub seed: u64,
    /// Its [`Config::replication`](devs_core::Config#structfield.replication).
    pub replication: u64,
    /// What went wrong.
    pub reason: &'a str,
}

impl fmt::Display for FailedRun<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "seed {}, replication {}", self.seed, self.replication)?;
        let plan = &self.point.results.plan;
        let mut params = plan.grid.values(self.point.index);
        plan.fixed.iter().for_each(|(name, value)| params.push((name, value)));
        match assignments(&params).as_str() {
            "" => write!(f, ": {}", self.reason),
            params => write!(f, " ({params}): {}", self.reason),
        }
    }
}
