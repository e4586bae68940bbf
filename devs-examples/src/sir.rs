//! An epidemic that spreads from cell to cell.

use devs_core::{Time, coupled, time};
use devs_lab::cells::{Around, Cell, Scenario, Space};
use serde::{Deserialize, Serialize};

/// A population, and the shares of it that are susceptible, infected and recovered.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[rustfmt::skip]
pub struct People { p: f64, s: f64, i: f64, r: f64 }

/// The rate of recovery, the susceptibility and the virulence.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[rustfmt::skip]
pub struct Disease { rec: f64, susc: f64, vir: f64 }

impl Cell for People {
    type Config = Disease;
    type Vicinity = f64;

    fn rule(&self, around: &mut Around<'_, Self>) -> Self {
        let (&Self { p, s, i, r }, &Disease { rec, susc, vir }) = (self, around.config);
        let contact: f64 = around.neighbours().map(|(them, weight)| weight * them.i * them.p).sum();
        let (infections, recoveries) = (s * susc * (vir * contact / p).min(1.0), i * rec);
        let [i, r] = [i + infections - recoveries, r + recoveries].map(|x| (x * 1e3).round() / 1e3);
        Self { p, s: 1.0 - i - r, i, r }
    }

    fn delay(&self, _: &mut Around<'_, Self>) -> Time {
        time!(1s)
    }
}

coupled! {
    /// Susceptible, infected and recovered people, on a grid or in a graph of places.
    #[stat(
        susceptible: f64 = land.cells.sum(|people| people.p * people.s),
        infected: f64 = land.cells.sum(|people| people.p * people.i),
        recovered: f64 = land.cells.sum(|people| people.p * people.r),
    )]
    #[derive(Clone, Serialize, Deserialize)]
    pub struct Sir {
        /// A scenario file.
        #[param(default = include_str!("../data/sir.json").parse().unwrap())]
        scenario: Scenario<People>,

        land: Space<People> = { scenario },
    }
}
