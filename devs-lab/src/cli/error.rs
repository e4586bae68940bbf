//! How a command fails, and how it speaks.

use std::fmt::Display;
use std::io::{self, Write};

use crate::input::InputError;
use crate::simulate::Failure;
use crate::support::FileId;
use crate::trace::TraceError;

/// What a write to a terminal gives once it has gone.
const EIO: i32 = 5;

#[derive(Debug, thiserror::Error)]
pub(super) enum RunError {
    /// The command line is wrong.
    #[error("{0}")]
    Usage(String),
    #[error("{0}")]
    Failed(String),
    /// The causes are on standard error already.
    #[error("the command failed")]
    Told,
    /// A search has said so, and why.
    #[cfg(feature = "verify")]
    #[error("the search decided nothing")]
    Undecided,
    /// Whoever reads the output has seen enough, as `head` does.
    #[error("standard output was closed")]
    ClosedPipe,
    #[error("the terminal has gone")]
    HungUp,
}

impl RunError {
    pub fn failed(error: impl Display) -> Self {
        Self::Failed(error.to_string())
    }

    /// Whether nobody reads standard output any more.
    pub fn is_unread(&self) -> bool {
        matches!(self, Self::ClosedPipe | Self::HungUp)
    }

    /// Prints all errors but the last, which it returns.
    pub fn last_of(mut errors: Vec<Self>) -> Result<(), Self> {
        if !errors.iter().all(Self::is_unread) {
            errors.retain(|error| !error.is_unread());
        }
        let last = errors.pop();
        errors.iter().filter(|error| !error.is_unread()).for_each(|error| tell("error", error));
        last.map_or(Ok(()), Err)
    }

    pub fn printing(error: io::Error) -> Self {
        // A terminal that has gone no longer says that it is one, but it is no file on a bad disk.
        let is_device = || FileId::of_stream(&io::stdout()).is_none();
        match error.kind() {
            io::ErrorKind::BrokenPipe => Self::ClosedPipe,
            _ if cfg!(unix) && error.raw_os_error() == Some(EIO) && is_device() => Self::HungUp,
            _ => Self::Failed(format!("cannot write to standard output: {error}")),
        }
    }
}

/// Adds the flag that can help, and its present value.
pub(super) fn with_advice(failure: Failure, cascade_limit: u64) -> Failure {
    let Failure::ZeroTimeLoop(message) = failure else { return failure };
    Failure::Model(format!("{message} (--cascade-limit, which is now {cascade_limit})"))
}

impl From<Failure> for RunError {
    fn from(failure: Failure) -> Self {
        Self::failed(failure)
    }
}

impl From<InputError> for Failure {
    fn from(error: InputError) -> Self {
        Self::Input(error.to_string())
    }
}

impl From<InputError> for RunError {
    fn from(error: InputError) -> Self {
        Self::failed(error)
    }
}

impl From<TraceError> for RunError {
    fn from(error: TraceError) -> Self {
        match error {
            TraceError::Write { path: None, error } => Self::printing(error),
            TraceError::Write { .. } => Self::failed(error),
            _ => Self::Usage(error.to_string()),
        }
    }
}

/// Writes a line to standard error. If even that fails, there is nobody to tell.
pub(super) fn tell(label: &str, message: &dyn Display) {
    let _ = io::stderr().write_all(format!("{label}: {message}\n").as_bytes());
}

/// Writes to standard output, where `print!` would panic on a closed pipe.
pub(super) fn print(text: &str) -> Result<(), RunError> {
    let mut out = io::stdout().lock();
    out.write_all(text.as_bytes()).and_then(|()| out.flush()).map_err(RunError::printing)
}
