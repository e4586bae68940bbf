//! A space as a model.

use std::fmt;
use std::marker::PhantomData;
use std::ops::Deref;
use std::sync::Arc;

use devs_core::{Atomic, Outcome, Ports, Stream, Time, ToValue, Value};
use serde::{Deserialize, Serialize};

use super::lattice::Lattice;
use super::layout::Layout;
use super::{Address, Cell, Scenario, Takes, Told};

/// Cells that hear their neighbours, on a grid or in a graph.
///
/// It is a component like any other. `I` is the type of the messages that its cells [take](Takes).
#[derive(Ports, Clone, Serialize, Deserialize)]
#[serde(bound = "")]
#[input(
    /// A message for the cells at an address.
    to: (Address, I),
)]
#[output(
    /// What a cell with an output tells its neighbours.
    told: Told<C>,
)]
#[stat(
    /// The states at the end.
    cells: Cells<C> = self.cells(),
    /// How often a cell has changed its state.
    changes: u64 = self.cells.changes(),
    /// What the cells have counted on their changes.
    sums: Vec<f64> = self.cells.sums().into(),
)]
pub struct Space<C: Cell + Takes<I>, I: Clone + fmt::Debug = C> {
    /// Its shape and its cells.
    #[param]
    scenario: Scenario<C>,
    #[constant(PhantomData)]
    takes: PhantomData<I>,
    #[random]
    random: Stream,
    #[init(Lattice::new(scenario, random)?)]
    cells: Lattice<C>,
}

impl<C: Cell + Takes<I>, I: Clone + fmt::Debug> Space<C, I> {
    /// The present states. While they are kept, the space's next step has to copy them.
    #[must_use]
    pub fn cells(&self) -> Cells<C> {
        Cells {
            states: Arc::clone(&self.cells.states),
            layout: Arc::clone(&self.cells.wiring.layout),
        }
    }
}

impl<C: Cell + Takes<I>, I: Clone + fmt::Debug> Atomic for Space<C, I> {
    fn set_now(&mut self, now: Time) {
        self.cells.set_now(now);
    }

    fn time_advance(&self) -> Time {
        self.cells.due() - self.cells.clock.now
    }

    fn output(&self, outbox: &mut Self::Outbox) {
        self.cells.outputs(|told| outbox.told.push(told));
    }

    fn internal(&mut self) -> Outcome {
        Ok(self.cells.step()?)
    }

    fn external(&mut self, _: Time, inbox: &Self::Inbox) -> Outcome {
        Ok(inbox
            .to
            .iter()
            .try_for_each(|(address, message)| self.cells.receive(address, message))?)
    }
}

/// The states of all cells. It dereferences to a slice, in which the first axis runs fastest.
#[derive(Clone)]
pub struct Cells<C> {
    states: Arc<Vec<C>>,
    layout: Arc<Layout>,
}

impl<C> Cells<C> {
    /// The state of one cell, if there is one at that address.
    pub fn at(&self, address: impl Into<Address>) -> Option<&C> {
        self.states.get(self.layout.find(&address.into()).ok()?)
    }

    /// The sum of some part of each state.
    pub fn sum<N: std::iter::Sum>(&self, part: impl FnMut(&C) -> N) -> N {
        self.iter().map(part).sum()
    }
}

impl<C> Deref for Cells<C> {
    type Target = [C];

    fn deref(&self) -> &[C] {
        &self.states
    }
}

impl<C: Cell> fmt::Debug for Cells<C> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.states.fmt(f)
    }
}

/// How many there are.
impl<C> ToValue for Cells<C> {
    fn to_value(&self) -> Value<'_> {
        Value::Int(self.len() as i128)
    }
}
