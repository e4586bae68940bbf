//! What a report is to hold.

use devs_core::{Fields, SimTime, Time};

use super::values::{Row, exact_rows};

/// What a report is to hold. Start from [`ReportOptions::new`] and chain the methods.
#[derive(Clone, Debug)]
#[must_use]
pub struct ReportOptions<T = Time> {
    pub(super) params: Vec<Row>,
    pub(super) max_events: usize,
    pub(super) starting_at: Option<T>,
    pub(super) only: Vec<String>,
}

pub(crate) const MAX_EVENTS: usize = 100_000;

impl<T: SimTime> ReportOptions<T> {
    /// The first 100,000 events of any model, and no parameters.
    pub const fn new() -> Self {
        Self { params: Vec::new(), max_events: MAX_EVENTS, starting_at: None, only: Vec::new() }
    }

    /// Shows these parameters. A simulator does not keep its own, so call this before building it.
    pub fn params(mut self, params: &dyn Fields) -> Self {
        self.params = exact_rows(params);
        self
    }

    /// Keeps at most this many events for the timeline. Later ones are only counted.
    pub fn max_events(mut self, count: usize) -> Self {
        self.max_events = count;
        self
    }

    /// Starts the timeline at `time`. Earlier events are only counted.
    pub fn starting_at(mut self, time: T) -> Self {
        self.starting_at = Some(time);
        self
    }

    /// Gives the timeline to the model at `path` and those inside it: `farm.servers[3]`, or
    /// `servers` for the whole group. Each call adds a path.
    pub fn only(mut self, path: impl Into<String>) -> Self {
        self.only.push(path.into());
        self
    }
}

impl<T: SimTime> Default for ReportOptions<T> {
    fn default() -> Self {
        Self::new()
    }
}
