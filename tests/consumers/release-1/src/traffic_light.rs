//! A traffic light that a police officer can take over, after Vangheluwe's example.
//!
//! ```text
//!             ┌─ Automatic ─────────────────────┐
//!             │  RG ──▶ RY ──▶ GR ──▶ YR ──▶ RG │
//! command ──▶ └──┬───────▲──────────────────────┘ ──▶ show
//!         Manual │       │ Auto
//!                └─▶ BB ─┘
//! ```

use devs_core::atomic;
use serde::{Deserialize, Serialize};
use strum::{Display, EnumString};

use Colour::{Grey, Yellow};
use Command::{Auto, Manual};

/// What the officer asks for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Display, EnumString)]
#[strum(ascii_case_insensitive)]
pub enum Command {
    /// Stop the cycle, and blink.
    Manual,
    /// Go back to the cycle.
    Auto,
}

/// What an onlooker sees.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Colour {
    /// Red or green, which this onlooker cannot tell apart.
    Grey,
    /// Yellow.
    Yellow,
}

/// The lights of a crossing. A phase is named for its two directions: `RG` is red and green.
#[atomic]
#[input(command: Command)]
#[output(show: Colour)]
#[phase(Automatic { RG, RY, GR, YR })]
#[phase(RG, after = 60s)]
#[phase(RY, after = 10s)]
#[phase(GR, after = 50s)]
#[phase(YR, after = 10s)]
#[phase(BB)]
#[edge(RG        -> RY, show!(Grey))]
#[edge(RY        -> GR, show!(Grey))]
#[edge(GR        -> YR, show!(Grey))]
#[edge(YR        -> RG, show!(Yellow)    / self.cycles += 1)]
#[edge(Automatic -> BB, command?(Manual) / self.takeovers += 1)]
#[edge(BB        -> RY, command?(Auto))]
#[derive(Clone, Serialize, Deserialize)]
pub struct TrafficLight {
    /// Times the cycle came round to its start.
    #[stat(reset)]
    cycles: u64,
    /// Times the officer took over.
    #[stat(reset)]
    takeovers: u64,
}
