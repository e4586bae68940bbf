//! A fire that spreads by chance, over two kinds of ground.

use devs_core::{Time, time};
use devs_lab::cells::{Around, Cell, Kind, Neighbours, Scenario, Takes};
use rand::RngExt;
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Wood {
    Green,
    Burning { heat: f64 },
    Ash,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Ground {
    Forest { chance: f64, burns_for: Time },
    Lake,
}

impl Cell for Wood {
    type Config = Ground;
    type Vicinity = ();

    fn rule(&self, around: &mut Around<'_, Self>) -> Self {
        let is_near = around.neighbours().any(|(wood, ())| matches!(wood, Self::Burning { .. }));
        match (self, around.config) {
            (Self::Green, Ground::Forest { chance, .. })
                if is_near && around.random().random_bool(*chance) =>
            {
                Self::Burning { heat: around.random().random() }
            }
            (Self::Burning { .. }, _)
                if matches!(around.neighbour(&[0, 0]), Some((Self::Burning { .. }, ()))) =>
            {
                Self::Ash
            }
            _ => *self,
        }
    }

    fn delay(&self, around: &mut Around<'_, Self>) -> Time {
        if let Ground::Forest { burns_for, .. } = around.config { *burns_for } else { time!(1s) }
    }

    fn count(&self, _: &Self, _: Time, sums: &mut [f64]) {
        if let Self::Burning { heat } = self {
            sums[0] += heat;
        }
    }
}

#[derive(Clone, Debug)]
pub struct Spark;

impl Takes<Spark> for Wood {
    fn take(&self, _: &Spark, _: &mut Around<'_, Self>) -> Self {
        Self::Burning { heat: 1.0 }
    }
}

pub fn forest(chance: f64) -> Kind<Wood> {
    Kind::new(Wood::Green, Ground::Forest { chance, burns_for: time!(1s) })
        .hears(Neighbours::VonNeumann(1.0), ())
}

/// A row of five trees. The first can be lit as the `edge`, and the last two are watched.
pub fn avenue() -> Scenario<Wood> {
    let scenario = Scenario::grid(&[5, 1], forest(1.0)).with(forest(1.0).input("edge"), [[0, 0]]);
    scenario.with(forest(1.0).output("tower"), [[3, 0], [4, 0]])
}
