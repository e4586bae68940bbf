//! Runs the example models: `cargo run --release -- gpt`.

use std::process::ExitCode;

use devs_examples::{abp, buffer, devstone, efp, gpt, life, queue, scatter, tank, traffic_light};

pub fn main() -> ExitCode {
    devs_lab::run!(
        "traffic-light" => traffic_light::TrafficLight, until = "300s",
        "buffer" => buffer::Buffer,
        "tank" => tank::Tank, until = "10s",
        "gpt" => gpt::Gpt,
        "efp" => efp::Efp,
        "queue" => queue::QueueSystem, until = "10000s",
        "abp" => abp::AlternatingBit,
        "life" => life::Life, until = "100s",
        "devstone" => devstone::Devstone,
        "scatter" => scatter::Scatter, until = "20ms",
    )
}
