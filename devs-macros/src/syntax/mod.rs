//! Handling of users' tokens that all three macros share.

pub mod attributes;
pub mod cfg;
pub mod code;
pub mod gate;
pub mod generics;
pub mod literal;
pub mod names;
pub mod pattern;
pub mod problems;
mod read;
pub mod recovery;
pub mod serde;
mod show;
pub mod source;
pub mod tokens;
pub mod units;
pub mod writes;
