//! What every model has in common, however it was written.

mod engine;
mod instance;
#[cfg(feature = "verify")]
mod key;
mod params;
mod walk;

use core::fmt::Display;

pub use engine::{Delivers, Engine, Mail, Sends, Sink, Stored};
pub(crate) use instance::ASK_BY_MESSAGE;
pub use instance::{Instance, ModelMut, ModelRef, Single};
#[cfg(feature = "verify")]
pub(crate) use key::add_model;
#[cfg(feature = "verify")]
pub use key::{Entered, Key};
pub use params::{Given, Lookup, Overrides, Reader, reader};
pub use walk::{Ending, Inspection, Period};

use crate::info::ModelInfo;
use crate::step::{Flow, Pass, Step};
use crate::{Fields, ParseError, SimTime, Value};

/// A model, atomic or coupled. The macros implement this; use it as a bound.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a model",
    label = "not a model",
    note = "write a model with `#[atomic]`, `coupled!` or `#[derive(Ports)]`"
)]
pub trait Model: Sized + for<'a> Lend<'a> {
    /// How it counts time.
    type Time: SimTime;
    /// What it is built from: `BufferParams` for a `Buffer`.
    type Params: Fields;
    /// What it reports at the end: `BufferStats`.
    type Stats: Fields + Clone;
    /// A message for one of its input ports: `BufferInput`.
    type Input: Message;
    /// What its annotations say.
    const INFO: &'static ModelInfo;

    /// Reads the parameters from text. `given` returns the text for a name, or `None` to use the
    /// default. Values are read with `FromStr` or, under the feature `shapes`, with `Deserialize`.
    ///
    /// # Errors
    /// If a text is no value of its type, or a parameter without a default is not given.
    fn parse_params<'a>(
        given: &dyn Fn(&str) -> Option<&'a str>,
    ) -> Result<Self::Params, ParseError> {
        Self::__read_params(None, Given { text: given, trial: None })
    }

    /// Reads a message for the input port at position `port`, in the same way.
    ///
    /// # Errors
    /// If there is no such port, or the text is no value of its type.
    fn parse_input(port: usize, text: &str) -> Result<Self::Input, ParseError>;

    #[doc(hidden)]
    type Engine: Engine<Self>;
    #[doc(hidden)]
    type PortTable;
    #[doc(hidden)]
    type Draft;
    /// The module outside which its statistics are private fields; empty if some may not be.
    #[doc(hidden)]
    const __PRIVATE_TO: &'static str = "";
    /// Shows the default of each parameter that has one.
    #[doc(hidden)]
    fn __defaults(_: &mut dyn FnMut(&str, Value<'_>)) {}
    /// Reads the parameters that are given, and takes the others from `old` or else their defaults.
    #[doc(hidden)]
    fn __read_params(
        old: Option<Self::Params>,
        given: Given<'_, '_>,
    ) -> Result<Self::Params, ParseError>;
    /// Writes the fields that a search wants.
    #[doc(hidden)]
    #[cfg(feature = "verify")]
    fn __add_fields(&self, key: &mut impl Key);
    #[doc(hidden)]
    #[cfg(feature = "verify")]
    fn __stream(&self) -> Option<&crate::Stream> {
        None
    }
    #[doc(hidden)]
    fn __ports() -> Self::PortTable;
    #[doc(hidden)]
    fn __draft() -> Self::Draft;
    #[doc(hidden)]
    fn __accept<P: Pass>(
        model: ModelMut<'_, Self>,
        input: &Self::Input,
        step: &mut Step<'_, Self::Time>,
    ) -> Flow;
}

/// Names a model's borrowed output type. A generic associated type would force `'static` on models
/// wherever a closure takes their outputs; the implied bound of the defaulted parameter does not.
#[diagnostic::on_unimplemented(message = "`{Self}` is not a model")]
pub trait Lend<'a, Outlives = &'a Self> {
    /// The model's generated `Output` enum.
    type Output: Message + Copy;
}

/// A message on one of `M`'s output ports, borrowed: `BufferOutput<'a>` for a `Buffer`.
pub type Output<'a, M> = <M as Lend<'a>>::Output;

/// A model's generated `Input` or `Output` enum, seen without knowing its type.
pub trait Message {
    /// The position of its port among the model's inputs or outputs.
    fn port(&self) -> usize;

    /// What it carries.
    fn value(&self) -> Value<'_>;

    /// What it carries, if that has `Display`: the form that `FromStr` usually reads back.
    fn display(&self) -> Option<&dyn Display>;
}
