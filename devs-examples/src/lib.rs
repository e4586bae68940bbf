//! Example models. Each module is one of them; `cargo run --release -- --help` lists them all.
//!
//! Read [`traffic_light`] first, then [`buffer`] and [`gpt`]. The models derive `Clone`,
//! `Serialize` and `Deserialize` only so that a run can be forked and saved.

pub mod abp;
pub mod abp_proof;
pub mod bank;
pub mod buffer;
pub mod call_centre;
pub mod colony;
pub mod devstone;
pub mod efp;
pub mod fischer;
pub mod gpt;
pub mod life;
pub mod machine_shop;
pub mod peer;
pub mod philosophers;
pub mod queue;
pub mod ripple;
pub mod scatter;
pub mod sir;
pub mod tank;
pub mod traffic_light;
