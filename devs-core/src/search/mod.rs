//! What a search of every run needs of a model: to make its choices, to go back to an earlier state,
//! and to compare states. The search itself is in `devs-lab`.

mod key;
mod walk;

use once_cell::race::OnceRef;
pub(crate) use walk::{AddComponents, add_model};

use crate::Stream;
use crate::random::StreamKey;

/// What generated code and `devs-lab` use.
pub mod exports {
    pub use super::key::{Entered, Key, add_timer, add_timers, prelude};
    pub use super::{CHOOSER, undrawn};
    pub use crate::info::{Outline, Use};
    pub use crate::simulator::Saved;
}

/// Tells which of so many options to take, on a thread that is in a search. It is set by the first
/// search, since only `std` can tell threads apart.
pub static CHOOSER: OnceRef<'static, fn(u64) -> Option<u64>> = OnceRef::new();

/// What every stream in a search is, until it gives a number that is no choice.
#[must_use]
pub fn undrawn() -> Stream {
    StreamKey::SEARCHED.stream()
}
