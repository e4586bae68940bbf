//! The cells of a space in a snapshot.

use std::borrow::Cow;
use std::sync::Arc;

use devs_core::Time;
use serde::de::Error;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::Cell;
use super::block::BLOCK;
use super::lattice::{Clock, Lattice};
use super::scenario::Plan;
use super::wiring::Wiring;

#[derive(Serialize, Deserialize)]
#[serde(bound = "")]
struct Stored<'a, C: Cell> {
    plan: Arc<Plan<C>>,
    clock: Clock,
    states: Cow<'a, [C]>,
    /// Each cell whose state differs from what it last told, and that.
    told: Vec<(usize, Cow<'a, C>)>,
    /// Each cell's tellings, oldest first.
    pending: Vec<(usize, Time, Cow<'a, C>)>,
    /// The changes and the sums, in the parts in which they are added up.
    counts: Vec<(u64, [f64; 4])>,
}

impl<C: Cell> Serialize for Lattice<C> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Self { wiring, states, told, blocks, clock, .. } = self;
        let told = told.iter().enumerate().filter(|(cell, told)| states[*cell] != **told);
        let pending = blocks.iter().flat_map(|block| block.pending(|_, _| true));
        Stored {
            plan: Arc::clone(&wiring.plan),
            clock: *clock,
            states: Cow::Borrowed(&states[..]),
            told: told.map(|(cell, state)| (cell, Cow::Borrowed(state))).collect(),
            pending: pending.map(|(cell, due, state)| (cell, due, Cow::Borrowed(state))).collect(),
            counts: blocks.iter().map(|block| (block.changes, block.sums)).collect(),
        }
        .serialize(serializer)
    }
}

impl<'de, C: Cell> Deserialize<'de> for Lattice<C> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        revive(Stored::deserialize(deserializer)?)
            .map_err(|cause| Error::custom(format_args!("in a space, {cause}")))
    }
}

fn revive<C: Cell>(
    Stored { plan, clock, states, told, pending, counts }: Stored<'_, C>,
) -> Result<Lattice<C>, String> {
    let wiring = Wiring::new(&plan).map_err(|mistake| mistake.to_string())?;
    let mut lattice = Lattice::assemble(wiring, states.to_vec(), states.into_owned(), clock)?;
    let cells = lattice.told.len();
    let is_sound = told.iter().all(|(cell, _)| *cell < cells)
        && pending.iter().all(|(cell, due, _)| *cell < cells && *due >= clock.now)
        && counts.len() == lattice.blocks.len();
    if !is_sound {
        return Err("the tellings do not fit the cells".to_owned());
    }
    told.into_iter().for_each(|(cell, state)| lattice.told[cell] = state.into_owned());
    for (cell, due, state) in pending {
        let delay = lattice.wiring.group(cell).kind.delay;
        lattice.blocks[cell / BLOCK].schedule(cell % BLOCK, delay, due, &state);
    }
    for (position, count) in counts.into_iter().enumerate() {
        let block = &mut lattice.blocks[position];
        (block.changes, block.sums) = count;
        block.look_ahead();
        lattice.conclude(position)?;
    }
    Ok(lattice)
}
