//! Example models. Each module is one of them; `cargo run --release -- --help` lists them all.
//!
//! Read [`traffic_light`] first, then [`buffer`] and [`gpt`]. The models derive `Clone`,
//! `Serialize` and `Deserialize` only so that a run can be forked and saved.

pub mod abp;
pub mod buffer;
pub mod devstone;
pub mod efp;
pub mod gpt;
pub mod life;
pub mod queue;
pub mod scatter;
pub mod tank;
pub mod traffic_light;

pub mod zoo;

#[cfg(doctest)]
#[doc = include_str!("../manual.md")]
mod manual {}
