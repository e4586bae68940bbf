//! The examples against their right answers, which come from each model's definition or from other
//! simulators, as noted at each test.

mod buffer;
mod colony;
mod devstone;
mod gpt;
mod life;
mod peer;
mod scatter;
mod service;
mod tank;
mod traffic_light;

use devs_core::{Config, Mode, Model, Simulator, Time};

const MODES: [Mode; 2] = [Mode::Parallel, Mode::Classic];

fn simulator<M: Model<Time = Time>>(params: M::Params, mode: Mode) -> Simulator<M> {
    Simulator::with_config(params, Config::new().mode(mode)).unwrap()
}

fn stats<M: Model<Time = Time>>(params: M::Params, mode: Mode, end: Time) -> M::Stats {
    let mut simulator = simulator::<M>(params, mode);
    simulator.run_until(end).unwrap();
    simulator.finish().unwrap()
}
