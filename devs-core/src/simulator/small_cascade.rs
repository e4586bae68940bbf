//! The watch for endless cascades in a small program. It only counts timeouts, and names no model.

use super::drive::Alarm;
use super::{Run, default_cascade_limit};
use crate::step::Fault;
use crate::{Cause, Model, SimTime, Text};

#[derive(Clone)]
pub(crate) struct Cascade<T> {
    pub(super) limit: u64,
    /// The timeouts so far, if the next step is at `instant`.
    spent: u64,
    instant: T,
}

impl<T: SimTime> Cascade<T> {
    pub(crate) fn new(limit: Option<u64>, models: u32) -> Self {
        let limit = limit.unwrap_or(default_cascade_limit(models.into()));
        Self { limit, spent: 0, instant: T::INFINITY }
    }

    /// Charges a step after which time stands still, and returns its cost.
    #[inline]
    pub(super) fn spend(&mut self, now: T, next: T, timeouts: u64) -> u64 {
        let before = if self.instant == now { self.spent } else { 0 };
        (self.spent, self.instant) = (before + timeouts, next);
        timeouts
    }

    #[inline]
    pub(super) fn is_alarming(&self) -> bool {
        self.spent >= self.limit.max(1)
    }

    #[inline]
    pub(super) fn reset(&mut self) {
        self.spent = 0;
    }
}

impl<M: Model> Run<M> {
    #[inline]
    pub(super) fn watch_cascade(&mut self, _: Alarm) {
        let cause = Cause::ZeroTimeLoop { models: Text::default() };
        self.fault = Some(Fault { id: 0, cause, place: None });
    }
}
