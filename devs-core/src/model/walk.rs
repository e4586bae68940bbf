//! What the walks over the whole hierarchy carry: finishing, statistics and inspection.

use crate::{ModelView, SimTime};

/// The stretch of time that statistics cover.
#[derive(Clone, Copy)]
pub struct Period<T> {
    pub(crate) from: T,
    pub(crate) to: T,
}

/// The names in scope in a finish action or a statistic.
#[derive(Clone, Copy)]
pub struct Ending<T> {
    /// The end of the run.
    pub now: T,
    /// The time since the model's last event.
    pub elapsed: T,
    /// The length of the run, without its warm-up.
    pub total: T,
    /// The time to the model's next event.
    pub remaining: T,
}

impl<T: SimTime> Period<T> {
    /// Its end, for a model that acted at `last` and is next `due`.
    pub(crate) fn ending(self, last: T, due: T) -> Ending<T> {
        let Self { from, to } = self;
        Ending { now: to, elapsed: to.since(last), total: to.since(from), remaining: due.since(to) }
    }
}

/// A walk that shows each model in turn.
pub struct Inspection<'a, T> {
    pub(crate) visit: &'a mut dyn FnMut(&ModelView<'_, T>),
    /// Leaves out the models that are not due at this time, the earliest of all.
    pub(crate) only_due: Option<T>,
}
