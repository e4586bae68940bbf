//! A command line, traces, diagrams, reports, experiments and real time for [`devs_core`] models.
//!
//! One line of `main` gives any model all of them as flags:
//!
//! ```no_run
//! use devs_core::{Time, atomic};
//!
//! /// Flashes steadily.
//! #[atomic]
//! #[output(flash)]
//! #[phase(Dark, after = self.period)]
//! #[edge(Dark -> Dark, flash! / self.flashes += 1)]
//! struct Lighthouse {
//!     /// The time between flashes.
//!     #[param(default = 5s)]
//!     period: Time,
//!     #[stat]
//!     flashes: u64,
//! }
//!
//! fn main() -> std::process::ExitCode {
//!     devs_lab::run!(Lighthouse, until = 1min)
//! }
//! ```
//!
//! ```sh
//! cargo run -- --help
//! cargo run -- --set period=2s --trace - --report run.html
//! cargo run -- --sweep period=1s,2s,5s --json
//! ```
//!
//! Each is a library call too, in the module of its name, and each module opens with an example.
//!
//! | module | feature | flags |
//! |---|---|---|
//! | `cells` | `cells` | `--frames`, `--threads` |
//! | `diagram` | `diagram` | `--diagram`, `--check` |
//! | `experiment` | `experiment`, `mpi` | `--replications`, `--sweep`, `--results` |
//! | `input` | `input` | `--input`, `--params`, `--encoding`, `--start-date`, `--date-order` |
//! | `realtime` | | `--realtime`, `--record` |
//! | `report` | `report` | `--report` |
//! | `settings` | | `--set` |
//! | `snapshot` | `serde` | `--save`, `--restore` |
//! | `trace` | `trace` | `--trace` |
//! | `verify` | `verify` | `--verify`, `--replay` |
//!
//! The default feature, `cli`, has `run!` and all of these but `cells`, `serde`, `verify` and `mpi`.
#![forbid(unsafe_code)]
// Some private items serve other features only. A build with all of them still reports dead code.
#![cfg_attr(
    not(all(feature = "cells", feature = "cli", feature = "serde", feature = "verify")),
    allow(dead_code, unused_imports)
)]

#[cfg(feature = "cells")]
pub mod cells;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
#[cfg(feature = "diagram")]
pub mod diagram;
#[cfg(feature = "experiment")]
pub mod experiment;
#[cfg(feature = "input")]
pub mod input;
pub mod realtime;
#[cfg(feature = "report")]
pub mod report;
pub mod settings;
#[cfg(any(feature = "experiment", feature = "verify"))]
mod simulate;
#[cfg(feature = "serde")]
pub mod snapshot;
mod support;
#[cfg(feature = "trace")]
pub mod trace;
#[cfg(feature = "verify")]
pub mod verify;
