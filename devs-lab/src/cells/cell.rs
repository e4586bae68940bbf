//! What a modeller writes, and what a rule can see.

use std::fmt::Debug;

use devs_core::{Stream, Time};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::Address;
use super::layout::{Layout, Link};

/// What can be a cell's state, its configuration or a weight. Derive `Clone`, `Debug`, `PartialEq`,
/// `Serialize` and `Deserialize`.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be part of a cell",
    note = "put `#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]` on it"
)]
pub trait Data:
    Clone + Debug + PartialEq + Serialize + DeserializeOwned + Send + Sync + 'static
{
}

#[diagnostic::do_not_recommend]
impl<T> Data for T where
    T: Clone + Debug + PartialEq + Serialize + DeserializeOwned + Send + Sync + 'static
{
}

/// The state of a cell, with its rule and its delay.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a cell",
    note = "write `impl Cell for {Self}`, with its `rule` and its `delay`"
)]
pub trait Cell: Data {
    /// The rule's parameters, or `()`. For several kinds of cell, make it an enum: a scenario file's
    /// `model` then names the variant.
    type Config: Data;
    /// The weight of a neighbour, or `()`.
    type Vicinity: Data + Default;

    /// The state that the cell takes when it hears from a neighbour.
    #[must_use]
    fn rule(&self, around: &mut Around<'_, Self>) -> Self;

    /// How long the cell waits before it tells this state, which it has just taken.
    fn delay(&self, around: &mut Around<'_, Self>) -> Time;

    /// Adds this change from `before` to the space's statistic `sums`, for a figure that the last
    /// states do not show. There are at least four sums.
    #[allow(unused_variables)]
    fn count(&self, before: &Self, now: Time, sums: &mut [f64]) {}
}

/// A cell that takes messages of the type `I` from outside its space. Every cell takes a new state.
#[diagnostic::on_unimplemented(
    message = "a `{Self}` cannot take a `{I}`",
    note = "write `impl Takes<{I}> for {Self}`"
)]
pub trait Takes<I>: Cell {
    /// The state that the cell takes on `message`.
    #[must_use]
    fn take(&self, message: &I, around: &mut Around<'_, Self>) -> Self;
}

impl<C: Cell> Takes<C> for C {
    fn take(&self, state: &C, _: &mut Around<'_, C>) -> C {
        state.clone()
    }
}

/// What a cell knows beside its own state.
pub struct Around<'a, C: Cell> {
    /// The configuration of its kind.
    pub config: &'a C::Config,
    /// The present.
    pub now: Time,
    pub(super) cell: usize,
    pub(super) links: &'a [Link<C::Vicinity>],
    pub(super) told: &'a [C],
    pub(super) layout: &'a Layout,
    /// Stands for the space's stream and this step.
    pub(super) key: u64,
    pub(super) random: Option<Stream>,
}

impl<'a, C: Cell> Around<'a, C> {
    /// The state that each neighbour last told, and its weight.
    #[inline]
    pub fn neighbours(
        &self,
    ) -> impl ExactSizeIterator<Item = (&'a C, &'a C::Vicinity)> + Clone + use<'a, C> {
        let (cell, told) = (self.cell, self.told);
        self.links.iter().map(move |link| (&told[link.from(cell)], &link.vicinity))
    }

    /// The same for the cell of a grid that lies `offset` away, if that is a neighbour.
    #[must_use]
    pub fn neighbour(&self, offset: &[i32]) -> Option<(&'a C, &'a C::Vicinity)> {
        let other = self.layout.beside(self.cell, offset)?;
        let link = self.links.iter().find(|link| link.from(self.cell) == other)?;
        Some((&self.told[other], &link.vicinity))
    }

    /// Where this cell is.
    #[must_use]
    pub fn address(&self) -> Address {
        self.layout.address(self.cell)
    }

    /// Where each neighbour is, in the order of [`Self::neighbours`].
    pub fn addresses(&self) -> impl Iterator<Item = Address> + use<'a, C> {
        let (cell, layout) = (self.cell, self.layout);
        self.links.iter().map(move |link| layout.address(link.from(cell)))
    }

    /// The cell's own random numbers. They depend on the seed, the replication, the space's path,
    /// the cell and the time, and on nothing that other cells draw.
    #[inline]
    pub fn random(&mut self) -> &mut Stream {
        self.random.get_or_insert_with(|| Stream::__keyed(self.key, self.cell as u64))
    }
}

/// What a cell with an output has told.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Told<C> {
    /// The name of the output.
    pub output: String,
    /// The cell.
    pub cell: Address,
    /// Its state.
    pub state: C,
}
