//! What can be wrong with a file.

use std::fmt::Display;
use std::path::{Path, PathBuf};

use devs_core::{SimTime, Time};

/// Why a file was refused: the file, the line and the cause.
#[derive(Clone, PartialEq, Eq, thiserror::Error)]
pub struct InputError {
    file: PathBuf,
    line: Option<u64>,
    cause: String,
}

impl InputError {
    pub(crate) fn new(file: &Path, line: impl Into<Option<u64>>, cause: impl Display) -> Self {
        Self { file: file.to_owned(), line: line.into(), cause: cause.to_string() }
    }

    pub(crate) fn in_option(cause: impl Display) -> Self {
        Self::new(Path::new(""), None, cause)
    }

    /// The file. It is empty if one of the [`Options`](super::Options) is at fault.
    pub fn file(&self) -> &Path {
        &self.file
    }

    /// The line, counted from 1, unless the whole file is at fault.
    pub fn line(&self) -> Option<u64> {
        self.line
    }
}

impl Display for InputError {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let Self { file, line, cause } = self;
        match line {
            Some(line) => write!(f, "{}, line {line}: {cause}", file.display()),
            None if file.as_os_str().is_empty() => f.write_str(cause),
            None => write!(f, "{}: {cause}", file.display()),
        }
    }
}

/// The same sentence as `Display`, because this is what `unwrap` and a failing `main` print.
impl std::fmt::Debug for InputError {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        Display::fmt(self, f)
    }
}

/// Why a run that is fed from files stopped.
#[derive(Clone, Debug, thiserror::Error)]
#[non_exhaustive]
pub enum FeedError<T: SimTime = Time> {
    /// A file is wrong.
    #[error(transparent)]
    Input(#[from] InputError),
    /// A model failed.
    #[error(transparent)]
    Run(#[from] devs_core::Error<T>),
}
