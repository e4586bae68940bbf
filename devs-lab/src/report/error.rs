//! What can go wrong with a report.

use std::io;
use std::path::PathBuf;

/// Why there is no report.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each field is explained by the message that it appears in")]
pub enum ReportError {
    /// A path given to [`ReportOptions::only`](super::ReportOptions::only) leads to no model.
    #[error("the report cannot follow `{path}`: {reason}")]
    #[non_exhaustive]
    NoSuchModel { path: String, reason: String },

    /// The file could not be written.
    #[error("cannot write the report `{}`: {cause}", path.display())]
    #[non_exhaustive]
    Write { path: PathBuf, cause: io::Error },
}
