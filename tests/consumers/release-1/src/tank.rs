//! A tank that fills steadily: a quantity that changes between events.

use devs_core::{Time, atomic};
use serde::{Deserialize, Serialize};

/// Brings its level up to date at every tick, and once more when the run ends.
#[atomic]
#[input(
    /// Sets a new inflow. One that is negative is ignored.
    valve: f64,
)]
#[output(reading: f64)]
#[phase(Filling, after = self.tick)]
#[edge(Filling -> Filling,  reading!(self.fill(elapsed)))]
#[edge(Filling -> continue, valve?(rate) [*rate >= 0.0] / self.fill(elapsed); self.rate = *rate)]
#[finish(self.fill(elapsed))]
#[derive(Clone, Serialize, Deserialize)]
pub struct Tank {
    /// How fast the level rises at first, per second.
    #[param(default = 2.0, check = inflow >= 0.0)]
    inflow: f64,
    /// The time between readings.
    #[param(default = 3s, check = tick > 0s)]
    tick: Time,
    #[init(inflow)]
    rate: f64,
    /// The level at the end.
    #[stat]
    level: f64,
}

impl Tank {
    fn fill(&mut self, elapsed: Time) -> f64 {
        self.level += self.rate * elapsed.as_secs_f64();
        self.level
    }
}
