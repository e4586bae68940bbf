//! Replications and sweeps: many runs of one model, summed up as means with confidence intervals.
//!
//! Start from [`Experiment`]. Results are the same, bit for bit, on any number of threads or
//! machines, and whether or not the experiment was interrupted and resumed.

mod asking;
mod builder;
mod checks;
mod cluster;
mod error;
mod estimate;
mod execute;
mod file;
mod plan;
mod questions;
mod results;
mod rounding;
mod settings;
mod show;
mod table;

pub use builder::Experiment;
pub use cluster::Cluster;
pub(crate) use cluster::launched_as;
pub use error::{Error, FileProblem};
pub use estimate::Estimate;
pub(crate) use execute::{Execution, Finished};
pub use plan::MAX_RUNS;
pub(crate) use plan::{Axis, Grid, Plan};
pub(crate) use questions::{DEFAULT_CAP, INSTANTS, ended_at, followed_column};
pub use results::{FailedRun, Point, Results};
pub(crate) use settings::{Digest, Survey};
pub(crate) use table::{Cells, cells};
