//! The stored form of a run, for any self-describing serde format.
//!
//! What users store must open in every later release. So this form says what the run *is*, and
//! nothing of how the runtime lays it out; fields may be added with a default, and never renamed.

mod components;
mod diagram;
mod member;
mod pool;
mod run;
mod values;

#[derive(Debug, thiserror::Error)]
#[error("the models are misnumbered: {id} stands where {expected} should")]
struct Misnumbered {
    id: u32,
    expected: u32,
}
