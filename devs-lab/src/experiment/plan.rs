//! Which runs an experiment consists of, and how they are numbered.
//!
//! Points are numbered with the last sweep changing fastest. Runs are numbered point by point.

use std::collections::HashSet;

use devs_core::info::ModelInfo;

use super::Error;
use super::table::one_line;
use crate::support::excerpt;

/// The most runs in one experiment: the points of its grid times its replications.
pub const MAX_RUNS: usize = 1_000_000;

/// One swept parameter.
#[derive(Clone, Debug)]
pub(super) struct Axis {
    pub name: String,
    pub values: Vec<String>,
}

/// The value that a text stands for as a parameter, if that is known: `2s` for `period` and `2`.
pub(super) type Meaning<'a> = dyn Fn(&str, &str) -> Option<String> + 'a;

/// Every combination of the swept values. With no sweep it has one point.
#[derive(Clone, Debug)]
pub(super) struct Grid {
    pub axes: Vec<Axis>,
    pub replications: usize,
}

impl Grid {
    pub(super) fn new(axes: Vec<Axis>, replications: u64) -> Result<Self, Error> {
        if replications == 0 {
            return Err(Error::invalid("an experiment needs at least one replication"));
        }
        let runs = axes
            .iter()
            .fold(replications, |runs, axis| runs.saturating_mul(axis.values.len() as u64));
        if runs > MAX_RUNS as u64 {
            let sizes = axes.iter().map(|axis| (axis.values.len(), excerpt(&axis.name)));
            let sizes: String = sizes
                .map(|(size, name)| match size {
                    0..=MAX_RUNS => format!("{size} values of `{name}` times "),
                    _ => format!("over {MAX_RUNS} values of `{name}` times "),
                })
                .collect();
            let plural = if replications == 1 { "" } else { "s" };
            let factors = format!("{sizes}{replications} replication{plural}");
            return Err(Error::TooManyRuns { factors });
        }
        let axes: Vec<Axis> = axes.into_iter().map(checked).collect::<Result<_, _>>()?;
        if let Some(name) = first_repeat(axes.iter().map(|axis| &axis.name)) {
            return Err(Error::invalid(format_args!(
                "`{name}` is swept twice; give all its values in one sweep"
            )));
        }
        Ok(Self { axes, replications: replications as usize })
    }

    pub(super) fn points(&self) -> usize {
        self.axes.iter().map(|axis| axis.values.len()).product()
    }

    /// The position of a point's value on each axis.
    pub(super) fn positions(&self, point: usize) -> impl Iterator<Item = usize> {
        let mut stride = self.points();
        self.axes.iter().map(move |axis| {
            stride /= axis.values.len();
            point / stride % axis.values.len()
        })
    }

    /// The name and value of each swept parameter at a point.
    pub(super) fn values(&self, point: usize) -> impl Iterator<Item = (&str, &str)> {
        let pairs = self.axes.iter().zip(self.positions(point));
        pairs.map(|(axis, position)| (axis.name.as_str(), axis.values[position].as_str()))
    }
}

fn checked(axis: Axis) -> Result<Axis, Error> {
    let name = one_line(&axis.name);
    let values: Vec<String> = axis.values.iter().map(|value| one_line(value)).collect();
    if values.is_empty() {
        return Err(Error::invalid(format_args!("the sweep of `{name}` has no values")));
    }
    if let Some(value) = first_repeat(&values) {
        let value = excerpt(value);
        return Err(Error::invalid(format_args!("the sweep of `{name}` has `{value}` twice")));
    }
    Ok(Axis { name, values })
}

pub(super) fn first_repeat<'a>(texts: impl IntoIterator<Item = &'a String>) -> Option<&'a String> {
    let mut seen = HashSet::new();
    texts.into_iter().find(|text| !seen.insert(*text))
}

/// An experiment, with nothing left that depends on the model's type.
#[derive(Clone, Debug)]
pub(super) struct Plan {
    pub info: &'static ModelInfo,
    pub grid: Grid,
    pub seed: u64,
    pub first_replication: u64,
    pub warm_up: Option<String>,
    /// The names of the model's statistics, and then of any further measures.
    pub statistics: Vec<String>,
    /// The parameters that are the same at every point.
    pub fixed: Vec<(String, String)>,
    /// All that decides the results, as one line.
    pub settings: String,
}

impl Plan {
    pub(super) fn runs(&self) -> usize {
        self.grid.points() * self.grid.replications
    }

    pub(super) fn point_of(&self, run: usize) -> usize {
        run / self.grid.replications
    }

    pub(super) fn replication_of(&self, run: usize) -> u64 {
        self.first_replication.wrapping_add((run % self.grid.replications) as u64)
    }

    pub(super) fn run_of(&self, point: usize, replication: u64) -> Option<usize> {
        let offset = usize::try_from(replication.wrapping_sub(self.first_replication)).ok()?;
        (offset < self.grid.replications).then(|| point * self.grid.replications + offset)
    }
}
