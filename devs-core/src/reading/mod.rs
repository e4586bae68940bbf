//! Reads values of any shape from text, through serde.

mod deserializer;
mod fault;
mod numbers;
mod part;
mod shapes;
mod spelt;

pub use fault::{Fault, Kind, PROBE, Refusal, Wanted};
pub use numbers::plain_number;
pub use part::{Brackets, MAX_NESTING, Part};
pub(crate) use spelt::{is_spelt, read_spelt};
