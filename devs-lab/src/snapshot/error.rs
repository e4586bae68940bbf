//! Why a run could not be saved or restored.

use std::io;
use std::path::{Path, PathBuf};

/// A snapshot file could not be saved or restored.
#[derive(Debug, thiserror::Error)]
#[error("cannot {action} `{}`: {reason}", path.display())]
pub struct Error {
    action: &'static str,
    path: PathBuf,
    reason: Reason,
}

impl Error {
    pub(super) fn saving(path: &Path, reason: Reason) -> Self {
        Self { action: "save", path: path.to_owned(), reason }
    }

    pub(super) fn restoring(path: &Path, reason: Reason) -> Self {
        Self { action: "restore", path: path.to_owned(), reason }
    }

    /// The file.
    #[must_use]
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// What was wrong.
    #[must_use]
    pub fn reason(&self) -> &Reason {
        &self.reason
    }
}

/// The reason for an [`Error`].
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each field is explained by the message that it appears in")]
pub enum Reason {
    /// The system could not read or write the file.
    #[error(transparent)]
    Io(#[from] io::Error),

    /// The run has failed or finished, or one of its values cannot be stored.
    #[error("{detail}")]
    #[non_exhaustive]
    Unsavable { detail: String },

    /// It does not begin as a snapshot does.
    #[error("it is not a snapshot")]
    Foreign,

    /// Its end is missing.
    #[error("it is cut short: it ends after {length} bytes")]
    #[non_exhaustive]
    Cut { length: u64 },

    /// It is not as it was written.
    #[error("it is damaged: {detail}")]
    #[non_exhaustive]
    Damaged { detail: &'static str },

    /// A later release wrote it.
    #[error("it has format version {found}, and this release reads up to version {supported}")]
    #[non_exhaustive]
    Version { found: u32, supported: u32 },

    /// It was saved from another model.
    #[error("it holds the model `{saved}`, not `{expected}`")]
    #[non_exhaustive]
    OtherModel { saved: String, expected: &'static str },

    /// The model's ports, phases, fields or components, or the types in them, have changed since.
    #[error("the model has changed since it was saved: {difference}")]
    #[non_exhaustive]
    Changed { difference: String },

    /// It is intact, but a value does not fit its type, or the state is one that no run can be in.
    #[error("its contents do not fit the model: {detail}")]
    #[non_exhaustive]
    Invalid { detail: String },
}
