//! Which runs an experiment consists of, and how they are numbered.
//!
//! Points are numbered with the last sweep changing fastest. Runs are numbered point by point.

use devs_core::info::ModelInfo;

use super::questions::Questions;

/// The most runs in one experiment: the points of its grid times its replications.
pub const MAX_RUNS: usize = 1_000_000;

/// One swept parameter.
#[derive(Clone, Debug)]
pub(crate) struct Axis {
    pub name: String,
    pub values: Vec<String>,
}

/// The value that a text stands for as a parameter, if that is known: `2s` for `period` and `2`.
pub(crate) type Meaning<'a> = dyn Fn(&str, &str) -> Option<String> + 'a;

/// Every combination of the swept values. With no sweep it has one point.
#[derive(Clone, Debug)]
pub(crate) struct Grid {
    pub axes: Vec<Axis>,
    pub replications: usize,
}

impl Grid {
    pub(crate) fn points(&self) -> usize {
        self.axes.iter().map(|axis| axis.values.len()).product()
    }

    /// The position of a point's value on each axis.
    pub(crate) fn positions(&self, point: usize) -> Vec<usize> {
        let mut stride = self.points();
        let positions = self.axes.iter().map(|axis| {
            stride /= axis.values.len();
            point / stride % axis.values.len()
        });
        positions.collect()
    }

    /// The name and value of each swept parameter at a point.
    pub(super) fn values(&self, point: usize) -> Vec<(&str, &str)> {
        let pairs = self.axes.iter().zip(self.positions(point));
        pairs.map(|(axis, position)| (axis.name.as_str(), axis.values[position].as_str())).collect()
    }
}

/// An experiment, with nothing left that depends on the model's type.
#[derive(Clone, Debug)]
pub(crate) struct Plan {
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
    pub questions: Questions,
}

impl Plan {
    pub(crate) fn runs(&self) -> usize {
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
