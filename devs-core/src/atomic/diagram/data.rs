//! The field behind a value that phases hold.

use core::fmt;
use core::ops::Deref;

use crate::{Cause, Failure, Outcome};

/// Holds a value while the model is in a phase that has it. The model's own code can only read it,
/// as an `Option`.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct PhaseData<T>(pub(crate) Option<T>);

impl<T> PhaseData<T> {
    /// Moves the value, called `name`, out to an edge.
    #[inline]
    pub fn __take(&mut self, name: &'static str) -> Outcome<T> {
        match self.0.take() {
            Some(value) => Ok(value),
            None => Err(Failure(Cause::NoData { name })),
        }
    }

    /// Sets the value.
    #[inline]
    pub fn __put(&mut self, value: T) {
        self.0 = Some(value);
    }

    /// Drops the value.
    #[inline]
    pub fn __clear(&mut self) {
        self.0 = None;
    }
}

impl<T> Default for PhaseData<T> {
    #[inline]
    fn default() -> Self {
        Self(None)
    }
}

impl<T> Deref for PhaseData<T> {
    type Target = Option<T>;

    #[inline]
    fn deref(&self) -> &Option<T> {
        &self.0
    }
}

impl<T: fmt::Debug> fmt::Debug for PhaseData<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}
