//! Members that come and go, and links that change.

mod agents;
mod limits;
mod reference;
mod rules;
mod theory;
mod tools;

use devs_core::{Config, Mode, Model, Simulator, Time};

const MODES: [Mode; 2] = [Mode::Parallel, Mode::Classic];

fn build<M: Model<Time = Time>>(params: M::Params, mode: Mode) -> Simulator<M> {
    Simulator::with_config(params, Config::new().mode(mode)).unwrap()
}

fn stats<M: Model<Time = Time>>(params: M::Params, config: Config, end: Time) -> M::Stats {
    let mut run = Simulator::<M>::with_config(params, config).unwrap();
    run.run_until(end).unwrap();
    run.finish().unwrap()
}
