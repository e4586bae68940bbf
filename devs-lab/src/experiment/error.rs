//! What can go wrong with an experiment.

use std::path::PathBuf;
use std::{fmt, io};

use super::{MAX_RUNS, Results};

/// The most failed runs that one message describes.
const LISTED: usize = 20;

/// Why an experiment was refused, or did not give all its results.
#[derive(thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each field is explained by the message that it appears in")]
pub enum Error {
    /// A sweep, a parameter or another setting makes no sense.
    #[error("{reason}")]
    #[non_exhaustive]
    Invalid { reason: String },

    /// The grid and its replications come to more than [`MAX_RUNS`].
    #[error(
        "{factors} is more than the limit of {MAX_RUNS} runs; \
         sweep fewer values, or make fewer replications"
    )]
    #[non_exhaustive]
    TooManyRuns { factors: String },

    /// The results file, or the report, cannot be used.
    #[error("{}: {problem}", path.display())]
    #[non_exhaustive]
    File { path: PathBuf, problem: FileProblem },

    /// The system would not start the threads.
    #[error("cannot start {threads} threads: {reason}")]
    #[non_exhaustive]
    Threads { threads: usize, reason: String },

    /// Some runs failed, or were not made. All the others are in `results`.
    #[error("{}", results.shortfall())]
    #[non_exhaustive]
    Incomplete { results: Box<Results> },
}

impl Error {
    pub(super) fn invalid(reason: impl fmt::Display) -> Self {
        Self::Invalid { reason: reason.to_string() }
    }
}

/// The same sentence as `Display`, because this is what `unwrap` and a failing `main` print.
impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// Why a file cannot be used. A file that is refused is left as it was.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each field is explained by the message that it appears in")]
pub enum FileProblem {
    /// It cannot be read or written.
    #[error(transparent)]
    Io(#[from] io::Error),

    /// It is a folder, a pipe or a device.
    #[error("results need an ordinary file, so that they can be read back")]
    NotAFile,

    /// Another process is adding to it.
    #[error("another experiment is writing to this file; wait for it, or name another file")]
    InUse,

    /// It holds something else.
    #[error("this is not a results file as an experiment writes it: {reason}; name another file")]
    #[non_exhaustive]
    Foreign { reason: &'static str },

    /// A later release wrote it.
    #[error("its format is version {version}, which needs a newer release of this program")]
    #[non_exhaustive]
    Newer { version: u32 },

    /// It holds the results of another experiment.
    #[error(
        "it holds results from different settings: it has {stored}, and this experiment has \
         {wanted}; go back to those settings, or name another file"
    )]
    #[non_exhaustive]
    OtherSettings { stored: String, wanted: String },

    /// A row is not as it was written.
    #[error(
        "line {line} has changed since it was written, perhaps in a spreadsheet; \
         delete that line to repeat its run, or name another file"
    )]
    #[non_exhaustive]
    Changed { line: u64 },
}

impl Results {
    /// Says which runs failed, and how many were not made.
    pub(super) fn shortfall(&self) -> String {
        let (total, left, failed) = (self.plan.runs(), self.unfinished(), self.failures().count());
        let mut text = String::new();
        if left > 0 {
            text += &format!("the experiment stopped with {left} of {total} runs left");
            text += if failed > 0 { ", and " } else { "" };
        }
        if failed > 0 {
            text += &format!("{failed} of {total} runs failed:");
        }
        self.failures().take(LISTED).for_each(|failure| text += &format!("\n  {failure}"));
        if failed > LISTED {
            text += &format!("\n  and {} more", failed - LISTED);
        }
        text
    }
}
