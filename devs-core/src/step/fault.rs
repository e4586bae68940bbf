//! How a step fails. The cause is kept on the side, so that the hot path returns only a flag.

use core::cell::Cell;

use crate::{Cause, Error, Outcome, SMALL, SimTime, Text};

/// Says that a fault was recorded.
#[derive(Debug)]
pub struct Halt;

/// Whether the run goes on.
pub type Flow = Result<(), Halt>;

/// What went wrong, and in which model. The simulator adds the path and phase when asked.
#[derive(Clone)]
pub(crate) struct Fault {
    pub id: u32,
    pub cause: Cause,
    /// The path and phase of a model that failed as it started, and so cannot be found.
    pub place: Option<(Text, Option<&'static str>)>,
}

/// Where a run keeps its fault.
#[derive(Clone, Copy)]
pub struct FaultSlot<'a>(&'a Cell<Option<Fault>>);

impl<'a> FaultSlot<'a> {
    #[inline]
    pub(crate) fn new(fault: &'a mut Option<Fault>) -> Self {
        Self(Cell::from_mut(fault))
    }

    /// Records a fault of model `id`, unless there is one already.
    #[cfg_attr(not(small), cold, inline(never))]
    #[cfg_attr(small, inline(always))]
    pub(crate) fn record(self, id: u32, cause: Cause) -> Halt {
        let first = if SMALL { None } else { self.0.take() };
        self.0.set(first.or(Some(Fault { id, cause, place: None })));
        Halt
    }

    /// The same for an error that has its place already.
    #[cold]
    #[inline(never)]
    pub(crate) fn record_placed<T: SimTime>(self, error: &Error<T>) {
        let (cause, place) = (error.cause.clone(), Some((error.path.clone(), error.phase)));
        self.0.set(self.0.take().or(Some(Fault { id: 0, cause, place })));
    }

    #[inline]
    pub(crate) fn attempt<V>(self, id: u32, outcome: Outcome<V>) -> Result<V, Halt> {
        match outcome {
            Ok(value) => Ok(value),
            Err(failure) => Err(self.record(id, failure.0)),
        }
    }

    /// Puts a panic down to model `id`, until the guard is disarmed.
    #[inline]
    pub(crate) fn guard(self, id: u32) -> PanicGuard<'a> {
        PanicGuard { fault: self, id }
    }
}

/// Acts only while a panic unwinds, so it costs the run nothing. The first fault is kept, so the
/// innermost guard wins, and one that is dropped after a [`Halt`] changes nothing.
pub(crate) struct PanicGuard<'a> {
    fault: FaultSlot<'a>,
    id: u32,
}

impl PanicGuard<'_> {
    /// Passes on the `result` of the code that was guarded.
    #[inline]
    pub(crate) fn disarm<R>(self, result: R) -> R {
        core::mem::forget(self);
        result
    }
}

impl Drop for PanicGuard<'_> {
    #[inline]
    fn drop(&mut self) {
        #[cold]
        #[inline(never)]
        fn record_panic(fault: FaultSlot<'_>, id: u32) {
            fault.record(id, Cause::Panic);
        }
        // Nothing unwinds without an operating system.
        if !SMALL {
            record_panic(self.fault, self.id);
        }
    }
}
