//! Cells that never come to rest, as a test and a benchmark of Cell-DEVS.

use std::num::NonZeroU32;

use devs_core::{Time, coupled};
use devs_lab::cells::{Around, Cell, Delay, Kind, Neighbours, Scenario, Space};
use serde::{Deserialize, Serialize};

/// The state of a cell.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Water {
    /// It follows the weighted sum of the levels around it.
    pub level: i32,
}

/// The parameter of the rule.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Depth {
    /// Levels stay below this.
    pub modulus: NonZeroU32,
}

impl Cell for Water {
    type Config = Depth;
    type Vicinity = i32;

    #[inline]
    fn rule(&self, around: &mut Around<'_, Self>) -> Self {
        let weighted =
            |(water, vicinity): (&Self, &i32)| i64::from(water.level) * i64::from(*vicinity);
        let sum: i64 = around.neighbours().map(weighted).sum();
        Self { level: ((1 + sum) % i64::from(around.config.modulus.get())) as i32 }
    }

    fn delay(&self, _: &mut Around<'_, Self>) -> Time {
        Time::from_secs(i64::from(1 + self.level % 4))
    }

    fn count(&self, _: &Self, now: Time, sums: &mut [f64]) {
        sums[0] += now.as_secs_f64() * f64::from(self.level);
    }
}

/// A wrapped square of calm water, with one drop in it.
pub fn square(side: usize) -> Scenario<Water> {
    let depth = Depth { modulus: NonZeroU32::new(7).expect("7 is not 0") };
    let calm = Kind::new(Water { level: 0 }, depth)
        .delay(Delay::Transport)
        .hears(Neighbours::Moore(1.0), 1);
    let drop = calm.clone().state(Water { level: 3 });
    Scenario::grid(&[side, side], calm).wrapped().with(drop, [[5, 5]])
}

coupled! {
    /// Levels that follow their neighbours', each after a delay of its own.
    #[stat(
        /// How many cells there are.
        cells: usize = pond.cells.len(),
        /// Changes of level.
        changes: u64 = pond.changes,
        /// The sum of the last levels.
        total: i64 = pond.cells.sum(|water| i64::from(water.level)),
        /// The sum over all changes of the time in seconds times the new level.
        history: i64 = pond.sums[0].round() as i64,
    )]
    #[derive(Clone, Serialize, Deserialize)]
    pub struct Ripple {
        /// A scenario file.
        #[param(default = square(100))]
        scenario: Scenario<Water>,

        pond: Space<Water> = { scenario },
    }
}
