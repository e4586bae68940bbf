//! Runs the example models: `cargo run --release -- gpt`.

use std::process::ExitCode;

use devs_examples::{
    abp, abp_proof, bank, buffer, call_centre, colony, devstone, efp, fischer, gpt, life,
    machine_shop, peer, philosophers, queue, ripple, scatter, sir, tank, traffic_light,
};

fn main() -> ExitCode {
    devs_lab::run!(
        "traffic-light" => traffic_light::TrafficLight, until = "300s", verify,
        "buffer" => buffer::Buffer, verify,
        "tank" => tank::Tank, until = "10s",
        "gpt" => gpt::Gpt, verify,
        "efp" => efp::Efp,
        "queue" => queue::QueueSystem, until = "10000s", verify,
        "bank" => bank::Bank,
        "call-centre" => call_centre::CallCentre, until = "100000s",
        "machine-shop" => machine_shop::MachineShop, until = "28d",
        "peer" => peer::Connection, until = "10min",
        "abp" => abp::AlternatingBit, verify,
        "abp-proof" => abp_proof::AbpProof, verify,
        "fischer" => fischer::Fischer, until = "100s", verify,
        "philosophers" => philosophers::Philosophers, until = "100s", verify,
        "life" => life::Life, until = "100s",
        "sir" => sir::Sir, until = "80s",
        "ripple" => ripple::Ripple, until = "200s",
        "colony" => colony::Colony, until = "50ms",
        "devstone" => devstone::Devstone,
        "scatter" => scatter::Scatter, until = "20ms",
    )
}
