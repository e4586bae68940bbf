//! What the processes tell each other.

use crate::experiment::table::Outcome;

#[cfg_attr(not(feature = "mpi"), allow(dead_code, reason = "a lone process reads no notes"))]
pub(in crate::experiment) enum Note {
    /// The first process's settings, and the runs to make.
    Assignment(String, Vec<usize>),
    Dismissal,
    Ended(usize, Outcome),
    Done,
    Goodbye,
}
