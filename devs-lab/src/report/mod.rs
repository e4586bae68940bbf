//! A report of one run: a single HTML file that works offline.
//!
//! ```no_run
//! # use devs_core::{Model, Simulator, Time};
//! # fn run<Farm: Model<Time = Time>>(params: Farm::Params, end: Time)
//! # -> Result<(), Box<dyn std::error::Error>> {
//! use devs_lab::report::ReportOptions;
//!
//! let options = ReportOptions::new().params(&params);
//! let simulator = Simulator::<Farm>::new(params)?;
//! let recorder = options.recorder(&simulator)?;
//! let mut simulator = simulator.with_observer(recorder);
//! simulator.run_until(end)?;
//! let stats = simulator.finish()?;
//! simulator.observer().report(simulator.now()).stats(&stats).save("farm.html")?;
//! # Ok(()) }
//! ```

mod census;
mod data;
mod error;
mod lanes;
mod log;
mod options;
mod page;
mod recorder;
pub(crate) mod shell;
mod values;
mod wanted;

pub use error::ReportError;
pub(crate) use options::MAX_EVENTS;
pub use options::ReportOptions;
pub use page::Report;
pub use recorder::Recorder;
