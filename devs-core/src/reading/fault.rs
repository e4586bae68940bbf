//! Why a part of a value was refused, and how a tool asks a type what it takes.

use alloc::boxed::Box;
use alloc::string::{String, ToString};
use core::fmt::Display;
use core::ops::Range;

use super::Part;

/// Stands in a text in place of a value. The type refuses it with what is [`Wanted`] there, so a
/// tool learns the shape of a type through the same code that reads it. No `FromStr` is given it.
pub const PROBE: &str = "\0?\0";

/// What a type takes in the place of a [`PROBE`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Wanted {
    /// Its shape.
    pub kind: Kind,
    /// Whether it may be `None`.
    pub is_optional: bool,
    /// Whether the whole value is tried with `FromStr` first.
    pub has_from_str: bool,
}

/// The shapes that tools tell apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum Kind {
    Number,
    /// A time, or another type of this crate that is spelt as its `FromStr` reads it.
    Time,
    Flag,
    Text,
    List,
    Tuple(usize),
    Struct(&'static [&'static str]),
    Map,
    Enum,
    /// The type goes by what it finds.
    Any,
}

/// Why a part of a value was refused. It is boxed, since every level of reading returns one.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{}", .0.reason)]
pub struct Fault(pub Box<Refusal>);

/// The inside of a [`Fault`].
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Refusal {
    /// What leads from the whole value to the part: `[2].rate`.
    pub path: String,
    /// Where the part stands in the text.
    pub span: Option<Range<usize>>,
    /// What is wrong with it.
    pub reason: String,
    /// The answer, if the part is a [`PROBE`].
    pub wanted: Option<Wanted>,
}

impl Fault {
    pub(super) fn new(reason: &dyn Display) -> Self {
        Self(Box::new(Refusal { reason: reason.to_string(), ..Refusal::default() }))
    }

    /// Puts it down to `part`, unless it is known to lie deeper.
    pub(super) fn at(mut self, part: Part<'_>) -> Self {
        self.0.span.get_or_insert(part.offset..part.offset + part.text.len());
        self
    }

    /// Adds a step to the start of its path.
    pub(super) fn under(mut self, step: &dyn Display) -> Self {
        self.0.path.insert_str(0, &step.to_string());
        self
    }
}

impl serde_core::de::Error for Fault {
    fn custom<T: Display>(reason: T) -> Self {
        Self::new(&reason)
    }
}

impl Part<'_> {
    /// Answers if this is a [`PROBE`].
    pub(super) fn wanting(self, kind: Kind) -> Result<Self, Fault> {
        if self.text != PROBE {
            return Ok(self);
        }
        let mut answer = self.fault(&"this is no value");
        answer.0.wanted = Some(Wanted { kind, is_optional: false, has_from_str: false });
        Err(answer)
    }
}
