//! Reads a model's parameters and timed inputs from files, as people save them.
//!
//! ```
//! use devs_core::{Simulator, atomic, time};
//! use devs_lab::input::Inputs;
//!
//! #[atomic]
//! #[input(pour: f64)]
//! #[phase(Wait)]
//! #[edge(Wait -> Wait, pour?(litres) / self.level += litres)]
//! struct Barrel {
//!     #[stat]
//!     level: f64,
//! }
//!
//! let table = "Time;Port;Value\n1,5 min;pour;0,25\n00:02:00;pour;2\n";
//! let mut inputs = Inputs::<Barrel>::read("pours.csv", table.as_bytes(), None)?;
//! let mut simulator = Simulator::<Barrel>::new(Default::default())?;
//! inputs.run_until(&mut simulator, time!(1h))?;
//! assert_eq!(simulator.finish()?.level, 2.25);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod calendar;
mod cells;
mod document;
mod duration;
mod error;
mod feed;
mod fields;
mod header;
mod json;
mod layout;
mod lines;
mod list;
mod loader;
mod message;
mod numbers;
mod options;
#[cfg(feature = "cells")]
pub(crate) mod own_file;
mod params;
mod row;
mod table;
mod timeline;
mod times;
mod toml;

pub(crate) use document::{Document, has_extension};
pub use error::{FeedError, InputError};
pub use feed::Inputs;
pub(crate) use list::plain_rows;
pub(crate) use loader::Loader;
pub(crate) use message::parse_message;
pub use options::Options;
pub(crate) use params::ParamFile;
pub use params::{read_params, read_params_with};
