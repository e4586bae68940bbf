//! Spaces of cells.

mod cadmium;
mod files;
mod fire;
mod network;
mod reference;
mod tools;

use devs_core::{Config, Mode, Model, Simulator, Time};
use devs_lab::snapshot;
use serde::Serialize;
use serde::de::DeserializeOwned;

const MODES: [Mode; 2] = [Mode::Parallel, Mode::Classic];

/// Runs to the `end`, by way of a snapshot.
fn stats<M>(params: M::Params, config: Config, end: Time) -> M::Stats
where
    M: Model<Time = Time> + Serialize + DeserializeOwned,
{
    let mut run = Simulator::<M>::with_config(params, config).unwrap();
    run.run_until(end / 3).unwrap();
    run = snapshot::from_bytes(&snapshot::to_bytes(&run).unwrap()).unwrap();
    run.run_until(end).unwrap();
    run.finish().unwrap()
}
