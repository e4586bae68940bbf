//! Checks every run of a model, and not only the one that a seed gives.
//!
//! ```
//! use devs_core::{Stream, atomic, time};
//! use devs_lab::verify::Search;
//!
//! /// Fills by one or two litres a second, and is emptied too late.
//! #[atomic]
//! #[phase(Filling, after = 1s, invariant = self.litres <= 5)]
//! #[edge(Filling -> Filling, [self.litres < 5] / self.litres += self.random.pick(1..=2))]
//! #[edge(Filling -> Filling, [else]            / self.litres = 0)]
//! #[derive(Clone)]
//! struct Tank {
//!     litres: u32,
//!     #[random]
//!     random: Stream,
//! }
//!
//! let answer = Search::<Tank>::new(TankParams::default()).run()?;
//! assert_eq!(answer.holds(), Some(false));
//! assert_eq!(answer.time(), Some(time!(3s)));
//! # Ok::<(), devs_lab::verify::Error>(())
//! ```

mod answer;
mod breach;
mod comparison;
mod conclude;
mod condition;
mod explore;
mod growth;
mod identity;
mod judge;
mod key;
mod operand;
mod question;
mod run;
mod script;
mod search;
mod subject;
mod watch;
mod ways;

pub use answer::Answer;
pub(crate) use conclude::{answer, answer_for};
pub(crate) use explore::Status;
pub(crate) use question::Question;
pub use run::Run;
pub use search::Search;
pub(crate) use subject::Subject;

/// Why a search gave no answer, or a run could not be replayed, saved or loaded.
#[derive(Clone, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct Error(pub(crate) String);

/// The same sentence as `Display`, because this is what `unwrap` and a failing `main` print.
impl std::fmt::Debug for Error {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(&self.0)
    }
}
