//! The jobs that a station's servers are at work on.

use core::fmt;

use super::Slot;
use crate::blocks::line::Visit;
use crate::room::{Full, List, Sorted};

#[derive(Clone)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(super) struct Serving<M, const ROOM: usize> {
    /// Each server's only job, or the first of its batch. Finding it takes no search.
    first: List<Option<Visit<M>>, ROOM>,
    others: Sorted<Slot, Visit<M>, ROOM>,
}

impl<M, const ROOM: usize> Serving<M, ROOM> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn insert(&mut self, slot @ (server, position): Slot, visit: Visit<M>) -> Result<(), Full> {
        if position > 0 {
            return self.others.insert(slot, visit).map(drop);
        }
        while self.first.len() <= server {
            self.first.push(None, true)?;
        }
        self.first[server] = Some(visit);
        Ok(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn remove(&mut self, slot: &Slot) -> Option<Visit<M>> {
        if slot.1 > 0 { self.others.remove(slot) } else { self.first.get_mut(slot.0)?.take() }
    }

    pub fn iter(&self) -> impl Iterator<Item = (Slot, &Visit<M>)> {
        let first = self.first.iter().enumerate();
        let first = first.filter_map(|(server, visit)| Some(((server, 0), visit.as_ref()?)));
        first.chain(self.others.iter().map(|(slot, visit)| (*slot, visit)))
    }
}

impl<M, const ROOM: usize> Default for Serving<M, ROOM> {
    fn default() -> Self {
        Self { first: List::default(), others: Sorted::default() }
    }
}

impl<M: fmt::Debug, const ROOM: usize> fmt::Debug for Serving<M, ROOM> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_map().entries(self.iter()).finish()
    }
}
