//! The error of the reader and the writer.

use std::cell::Cell;
use std::fmt::Display;

thread_local! {
    static MADE: Cell<u64> = const { Cell::new(0) };
}

#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub(crate) struct Error(Box<str>);

/// What `read` gives, and how many errors it made on the way, including those that it dropped.
pub(super) fn counting<T>(read: impl FnOnce() -> T) -> (T, u64) {
    let before = MADE.get();
    (read(), MADE.get() - before)
}

impl serde::de::Error for Error {
    fn custom<T: Display>(message: T) -> Self {
        MADE.set(MADE.get() + 1);
        Self(message.to_string().into())
    }
}

impl serde::ser::Error for Error {
    fn custom<T: Display>(message: T) -> Self {
        Self(message.to_string().into())
    }
}
