//! What tells one state of a search from another: the model's key, and the clocks outside it.

use devs_core::{SimTime, Time};
use xxhash_rust::xxh3::{xxh3_64, xxh3_64_with_seed};

use super::key::{Parts, StateKey};
use super::subject::Subject;

/// What the world outside the model adds to a state.
pub(super) struct Clocks {
    /// The next instant at which inputs can come.
    pub tick: Time,
    /// When each response is owed.
    pub deadlines: Vec<Time>,
}

impl Clone for Clocks {
    /// Most searches have no deadlines, and this is called for every move.
    #[inline]
    fn clone(&self) -> Self {
        let deadlines = if self.deadlines.is_empty() { Vec::new() } else { self.deadlines.clone() };
        Self { deadlines, ..*self }
    }
}

impl StateKey {
    /// Without `clocks`, it also leaves out the model's own clocks that only count up.
    #[inline]
    pub(super) fn hash(&mut self, subject: &dyn Subject, clocks: Option<&Clocks>) -> u64 {
        subject.write_key(self, clocks.is_some());
        let hash = xxh3_64(self.bytes());
        let Some(Clocks { tick, deadlines }) =
            clocks.filter(|it| it.tick.is_finite() || !it.deadlines.is_empty())
        else {
            return hash;
        };
        let now = subject.now();
        deadlines.iter().chain([tick]).fold(hash, |hash, at| {
            xxh3_64_with_seed(&at.since(now).as_nanos().unwrap_or(-1).to_le_bytes(), hash)
        })
    }

    pub(super) fn parts(&mut self, subject: &dyn Subject) -> Parts {
        self.findings.parts = Some(Vec::new());
        subject.write_key(self, true);
        self.findings.parts.take().unwrap_or_default()
    }
}
