//! Text that is stored inline, so that errors need no allocator.

#[cfg(not(small))]
mod abridged;

use core::fmt::{self, Display};

/// Up to 200 bytes of text, stored inline. Longer text loses its middle.
///
/// Under the feature `small` it is always `?`.
#[derive(Clone, Default, PartialEq, Eq)]
#[cfg_attr(small, derive(Copy))]
pub struct Text(#[cfg(not(small))] abridged::Abridged);

impl Text {
    /// Inlined, so that a small program does not link the formatting of `source`.
    #[inline(always)]
    #[cfg_attr(small, expect(unused_variables))]
    pub(crate) fn of(source: &dyn Display) -> Self {
        cfg_select! {
            small => Self(),
            _ => Self(abridged::abridge(source)),
        }
    }

    /// The text.
    #[must_use]
    pub fn as_str(&self) -> &str {
        cfg_select! {
            small => "?",
            _ => &self.0,
        }
    }
}

impl Display for Text {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.as_str())
    }
}

impl fmt::Debug for Text {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(self.as_str(), f)
    }
}
