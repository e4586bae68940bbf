//! What can go wrong with a trace.

use std::io;
use std::path::{Path, PathBuf};

/// Why a trace could not be written.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each field is explained by the message that it appears in")]
pub enum TraceError {
    /// The file's extension names no format.
    #[error("`{}` names no trace format; end it in .csv, .jsonl, .vcd or .txt", path.display())]
    #[non_exhaustive]
    UnknownFormat { path: PathBuf },

    /// A path of the filter matches no model.
    #[error("`{pattern}` matches no model to trace: {reason}")]
    #[non_exhaustive]
    UnknownModel { pattern: String, reason: String },

    /// The time window ends before it begins.
    #[error("the trace's time window, from {from} until {until}, is empty")]
    #[non_exhaustive]
    EmptyWindow { from: String, until: String },

    /// The file or stream refused the trace, or the format cannot hold it.
    #[error("cannot write the trace{}: {error}", to_file(path.as_deref()))]
    #[non_exhaustive]
    Write { path: Option<PathBuf>, error: io::Error },
}

fn to_file(path: Option<&Path>) -> String {
    path.map_or_else(String::new, |path| format!(" to `{}`", path.display()))
}
