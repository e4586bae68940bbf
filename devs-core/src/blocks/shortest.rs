//! Sends each job to the shortest line.

use core::fmt::Debug;

use super::{Routed, Trouble};
use crate::atomic;
use crate::room::List;

/// Sends each job to the lane that holds the fewest, or the lowest of those. It counts what it has
/// sent, so it must be told of each job that leaves a lane.
///
/// Without the feature `alloc` it has up to `ROOM` lanes.
#[atomic]
#[input(
    /// The lane that a job has left.
    left: usize,
    /// An arriving job.
    job: M,
)]
#[output(
    /// Each job, with its lane.
    out: Routed<M>
)]
#[phase(Open, end)]
#[start(Open, / self.open()?)]
#[edge(Open -> continue, left?(lane) / self.release(*lane)?)]
#[edge(Open -> continue, job?(job) out!(Routed::new(self.pick()?, job.clone())) / self.passed += 1)]
#[derive(Clone, Debug)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct ShortestLine<M: Clone + Debug, const ROOM: usize = 16> {
    /// How many lanes there are.
    #[param(check = (1..=1_000_000).contains(&lanes))]
    lanes: usize,
    loads: List<u64, ROOM>,
    /// Jobs passed on.
    #[stat(reset)]
    passed: u64,
}

impl<M: Clone + Debug, const ROOM: usize> ShortestLine<M, ROOM> {
    fn open(&mut self) -> Result<(), Trouble> {
        let full = |_| Trouble::NoRoom { block: "ShortestLine", which: "or lanes", room: ROOM };
        (0..self.lanes).try_for_each(|_| self.loads.push(0, true)).map_err(full)
    }

    fn pick(&mut self) -> Option<usize> {
        let (lane, load) = self.loads.iter_mut().enumerate().min_by_key(|(_, load)| **load)?;
        *load += 1;
        Some(lane)
    }

    fn release(&mut self, lane: usize) -> Result<(), Trouble> {
        let load = self.loads.get_mut(lane).filter(|load| **load > 0);
        load.map(|load| *load -= 1).ok_or(Trouble::NotSent(lane))
    }
}
