//! Errors and traces through `defmt`, which leaves the formatting to the host.

mod formats;
mod trace;

pub use trace::DefmtTrace;
