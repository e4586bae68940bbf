//! CBOR from which a run comes back as it was saved, or not at all.
//!
//! The generic methods of a serde format are compiled again for every type in a model, so those
//! here only call plain ones. That is also why they do not wrap `ciborium`'s.

mod cbor;
mod reader;
mod writer;

pub(super) use reader::Reader;
pub(super) use writer::Writer;
