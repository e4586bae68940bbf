//! Lets a parameter's type, such as a scenario of cells, load its own files.
//!
//! All that is known of such a type is its `FromStr`, so it is asked through that.

use std::cell::Cell;
use std::path::{Path, PathBuf};

use super::{InputError, Options};

/// What a setting takes from such a file.
pub(crate) struct Loaded {
    /// All that it says, with what it has from other files.
    pub text: String,
    pub files: Vec<PathBuf>,
    pub notes: Vec<String>,
}

type Load = fn(&Path, &Options) -> Result<Loaded, InputError>;

/// A text that the type refuses, after leaving its way to load files in [`ANSWER`].
const QUESTION: &str = "\0scenario";

thread_local! {
    static ANSWER: Cell<Option<Load>> = const { Cell::new(None) };
}

/// The way to load a file for a type, if it has its own. `offer` has the type read a text.
pub(super) fn ask(offer: &dyn Fn(&str)) -> Option<Load> {
    ANSWER.set(None);
    offer(QUESTION);
    ANSWER.take()
}

/// For the type's `FromStr` to call with its `text`.
pub(crate) fn answer(text: &str, load: Load) {
    if text == QUESTION {
        ANSWER.set(Some(load));
    }
}
