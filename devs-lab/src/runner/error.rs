//! How a command ends.

use std::error::Error;
use std::io::{self, Write};
use std::panic::{AssertUnwindSafe, catch_unwind};

use devs_core::SimTime;

use crate::input::InputError;
use crate::trace::TraceError;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Ending {
    Complete,
    /// By Ctrl-C or another signal.
    Interrupted,
}

#[derive(Debug, thiserror::Error)]
pub(super) enum RunError {
    /// The command line is wrong.
    #[error("{0}")]
    Usage(String),
    #[error("{0}")]
    Failed(Box<dyn Error + Send + Sync>),
    /// The causes are on standard error already.
    #[error("the command failed")]
    Told,
    /// Ctrl-C came while the run was waiting for an input.
    #[error("the run was interrupted")]
    StoppedWaiting,
    /// Whoever reads the output has seen enough, as `head` does.
    #[error("standard output was closed")]
    ClosedPipe,
    #[error("the terminal has gone")]
    HungUp,
}

impl RunError {
    pub fn failed(error: impl Into<Box<dyn Error + Send + Sync>>) -> Self {
        Self::Failed(error.into())
    }

    /// Whether nobody reads standard output any more.
    pub fn is_unread(&self) -> bool {
        matches!(self, Self::ClosedPipe | Self::HungUp)
    }

    /// Prints all errors but the last, which it returns.
    pub fn last_of(mut errors: Vec<Self>) -> Result<(), Self> {
        errors.sort_by_key(|error| !matches!(error, Self::ClosedPipe));
        let last = errors.pop();
        errors.retain(|error| !matches!(error, Self::ClosedPipe));
        errors.iter().for_each(|error| tell("error", error));
        last.map_or(Ok(()), Err)
    }

    pub fn printing(error: io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::BrokenPipe => Self::ClosedPipe,
            _ if cfg!(unix) && error.raw_os_error() == Some(EIO) && stdout_is_device() => {
                Self::HungUp
            }
            _ => Self::failed(format!("cannot write to standard output: {error}")),
        }
    }
}

/// What a write to a terminal gives once it has gone.
const EIO: i32 = 5;

/// A terminal that has gone no longer says that it is one, but it is no file on a failing disk.
fn stdout_is_device() -> bool {
    crate::support::FileId::of_stream(&io::stdout()).is_none()
}

impl<T: SimTime> From<devs_core::Error<T>> for RunError {
    fn from(error: devs_core::Error<T>) -> Self {
        Self::failed(crate::experiment::cli::with_advice(&error))
    }
}

impl From<InputError> for RunError {
    fn from(error: InputError) -> Self {
        if super::pace::STOP.load(std::sync::atomic::Ordering::Relaxed) {
            Self::StoppedWaiting
        } else {
            Self::failed(error)
        }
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

/// Turns a panic into an error. Rust has printed its message and place by then.
pub(super) fn survive_panic<T>(
    culprit: &str,
    run: impl FnOnce() -> Result<T, RunError>,
) -> Result<T, RunError> {
    catch_unwind(AssertUnwindSafe(run))
        .unwrap_or_else(|_| Err(RunError::failed(format!("{culprit} panicked, as shown above"))))
}

/// Writes a line to standard error. If even that fails, there is nobody to tell.
pub(super) fn tell(label: &str, message: &dyn std::fmt::Display) {
    let _ = io::stderr().write_all(format!("{label}: {message}\n").as_bytes());
}

/// Writes to standard output, where `print!` would panic on a closed pipe.
pub(super) fn print(text: &str) -> Result<(), RunError> {
    let mut out = io::stdout().lock();
    out.write_all(text.as_bytes()).and_then(|()| out.flush()).map_err(RunError::printing)
}
