//! Spreads jobs over lanes.

use core::fmt::Debug;

use heapless::Deque;

use super::{Routed, Routing, Trouble};
use crate::{Stream, atomic};

/// Picks a lane for each job, and passes it on at once.
///
/// More than `ROOM` jobs at one instant stop the run with an error. To route by what a job
/// contains, no router is needed: a coupling can address its receiver.
#[atomic]
#[input(
    /// An arriving job.
    job: M
)]
#[output(
    /// Each job, with its lane.
    out: Routed<M>
)]
#[phase(Idle, end)]
#[phase(Passing, after = 0s)]
#[edge(_       -> Passing, job?(job) / self.admit(job)?)]
#[edge(Passing -> Idle,    [self.arrivals.len() == 1] out!(self.route()?))]
#[edge(Passing -> Passing, [else]                     out!(self.route()?))]
#[derive(Clone, Debug)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Router<M: Clone + Debug, const ROOM: usize = 256> {
    /// How it picks a lane.
    #[param(check = routing.is_valid())]
    routing: Routing,
    #[random]
    random: Stream,
    arrivals: Deque<M, ROOM>,
    turn: u64,
    /// Jobs passed on.
    #[stat(reset)]
    passed: u64,
}

impl<M: Clone + Debug, const ROOM: usize> Router<M, ROOM> {
    #[inline]
    fn admit(&mut self, job: &M) -> Result<(), Trouble> {
        let full = |_| Trouble::NoRoom { block: "Router", which: "at one instant", room: ROOM };
        self.arrivals.push_back(job.clone()).map_err(full)
    }

    #[inline]
    fn route(&mut self) -> Option<Routed<M>> {
        let lane = self.routing.pick(self.turn, &mut self.random)?;
        self.turn += 1;
        self.passed += 1;
        Some(Routed::new(lane, self.arrivals.pop_front()?))
    }
}
