//! A space without the type of its cells, as traces and pictures find it among a model's variables.

use std::any::Any;
use std::sync::Arc;

use devs_core::{Fields, ToValue, Value};

use super::Cell;
use super::figures::Figures;
use super::lattice::Lattice;
use super::layout::Layout;
use super::stencil::Scratch;

pub(crate) trait SpaceView {
    fn layout(&self) -> &Arc<Layout>;

    /// How many cells changed in the last transition.
    fn changed(&self) -> usize;

    /// Visits the cells that changed in the last transition, or else `all`.
    fn for_each_cell(&self, all: bool, visit: &mut dyn FnMut(usize));

    fn state(&self, cell: usize) -> Value<'_>;

    /// Gives `figures` the states of those same cells.
    fn read(&self, all: bool, figures: &mut Figures);

    fn neighbours(&self, cell: usize) -> Vec<usize>;
}

/// Tells the type of a space's variable again.
struct Recall(fn(&dyn Any) -> Option<&dyn SpaceView>);

/// Shows `visit` the space that has these variables, if it is one.
pub(crate) fn with_space(variables: &dyn Fields, visit: &mut dyn FnMut(&dyn SpaceView)) {
    variables.for_each_field(&mut |_, value| {
        if let Value::Record(record) = value
            && let Some([whole, recall]) = record.__as_any()
            && let Some(space) = recall.downcast_ref().and_then(|Recall(recall)| recall(whole))
        {
            visit(space);
        }
    });
}

impl<C: Cell> ToValue for Lattice<C> {
    fn to_value(&self) -> Value<'_> {
        Value::Record(self)
    }
}

impl<C: Cell> Fields for Lattice<C> {
    fn for_each_field(&self, visit: &mut dyn FnMut(&str, Value<'_>)) {
        visit("changed", self.changed().to_value());
    }

    fn __as_any(&self) -> Option<[&dyn Any; 2]> {
        Some([self, const { &Recall(|whole| Some(whole.downcast_ref::<Self>()?)) }])
    }
}

impl<C: Cell> Lattice<C> {
    #[inline]
    fn visit_cells(&self, all: bool, mut visit: impl FnMut(usize)) {
        if all {
            return (0..self.states.len()).for_each(visit);
        }
        for block in self.touched.iter().map(|block| &self.blocks[*block]) {
            block.changed.iter().for_each(|own| visit(block.first + own));
        }
    }
}

impl<C: Cell> SpaceView for Lattice<C> {
    fn layout(&self) -> &Arc<Layout> {
        &self.wiring.layout
    }

    fn changed(&self) -> usize {
        self.touched.iter().map(|block| self.blocks[*block].changed.len()).sum()
    }

    fn for_each_cell(&self, all: bool, visit: &mut dyn FnMut(usize)) {
        self.visit_cells(all, visit);
    }

    fn state(&self, cell: usize) -> Value<'_> {
        Value::Shaped(&self.states[cell])
    }

    fn read(&self, all: bool, figures: &mut Figures) {
        self.visit_cells(all, |cell| figures.read(cell, &self.states[cell]));
    }

    fn neighbours(&self, cell: usize) -> Vec<usize> {
        self.wiring
            .links_of(cell, &mut Scratch::default())
            .iter()
            .map(|link| link.from(cell))
            .collect()
    }
}
