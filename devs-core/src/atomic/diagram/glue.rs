//! What `#[atomic]` generates for the runtime to call.

use super::{Choice, DiagramEngine, Slots, Writer};
use crate::atomic::Atom;
use crate::model::Ending;
use crate::{Model, Outcome, Output, SimTime, Value};

/// The position of an edge in its diagram, or of an `after` clause in its phase.
pub type Position = u16;

/// A generated enum of phases.
pub trait Phase: Copy + 'static {
    /// Every phase, the initial one first.
    const ALL: &'static [Self];

    /// Its position in [`Self::ALL`].
    fn index(self) -> usize;
}

/// The names in scope in guards and actions.
#[derive(Clone, Copy)]
pub struct Moment<T> {
    /// The present.
    pub now: T,
    /// The time since the model last took an edge.
    pub elapsed: T,
}

/// The glue for a phase diagram.
pub trait Diagram: Atom + Model<Engine = DiagramEngine> {
    /// Its phases.
    type Phase: Phase;
    /// `()` for a model that takes its internal edge first, `Option<Position>` otherwise.
    type Postponed: Postponed;
    /// Room for the outputs of any one edge.
    type Slots: Slots;
    /// Whether an external edge leads to a phase with `after = 0s`.
    const ANSWERS_AT_ONCE: bool = false;

    /// How far into its first phase the model starts.
    #[inline]
    fn head_start(&self) -> Self::Time {
        <Self::Time as SimTime>::ZERO
    }
    /// Offers each internal edge that applies.
    fn timeouts(&self, phase: Self::Phase, at: Moment<Self::Time>, choice: &mut Choice);
    /// Sends the outputs of an internal edge.
    fn send(
        &mut self,
        edge: Position,
        at: Moment<Self::Time>,
        writer: &mut Writer<'_, Self::Slots>,
    ) -> Outcome;
    /// Runs the action of an internal edge, and gives its target.
    fn act(&mut self, edge: Position, at: Moment<Self::Time>) -> Outcome<Self::Phase>;
    /// Runs the entry action.
    #[inline]
    fn enter(&mut self, _: Self::Phase, _: Moment<Self::Time>) -> Outcome {
        Ok(())
    }
    /// Offers each `after` clause that applies.
    fn afters(&self, phase: Self::Phase, at: Moment<Self::Time>, choice: &mut Choice);
    /// The value of an `after` clause.
    fn after(&self, phase: Self::Phase, clause: Position, at: Moment<Self::Time>) -> Self::Time;
    /// The text of an invariant that does not hold.
    #[inline]
    fn broken_invariant(&self, _: Self::Phase, _: Moment<Self::Time>) -> Option<&'static str> {
        None
    }
    /// Runs the finish action.
    #[inline]
    fn finish(&mut self, _: Ending<Self::Time>) -> Outcome {
        Ok(())
    }
    /// Borrows a sent message.
    fn lend(sent: &<Self::Slots as Slots>::Sent) -> Output<'_, Self>;
}

/// The glue for the external edges of one input port.
pub trait Listens<const KEY: u64, T>: Diagram {
    /// The port's position.
    const PORT: u32;

    /// Offers each edge that applies to `message`.
    fn offer(&self, phase: Self::Phase, message: &T, at: Moment<Self::Time>, choice: &mut Choice);
    /// Runs an edge's action, and gives its target, or `None` for `continue`.
    fn react(
        &mut self,
        edge: Position,
        message: &T,
        at: Moment<Self::Time>,
    ) -> Outcome<Option<Self::Phase>>;
    /// Shows a message.
    fn show(message: &T) -> Value<'_>;
}

/// Holds an internal edge whose outputs are sent, and whose action waits for the mail.
pub trait Postponed: Copy {
    /// Whether it ever holds one.
    const POSSIBLE: bool;
    /// No edge.
    const NONE: Self;
    /// Keeps `edge` for later, or says that this model does not.
    fn postpone(&mut self, edge: Position) -> bool;
    /// The edge kept.
    fn edge(self) -> Option<Position>;
}

impl Postponed for () {
    const POSSIBLE: bool = false;
    const NONE: Self = ();

    #[inline]
    fn postpone(&mut self, _: Position) -> bool {
        false
    }

    #[inline]
    fn edge(self) -> Option<Position> {
        None
    }
}

impl Postponed for Option<Position> {
    const POSSIBLE: bool = true;
    const NONE: Self = None;

    #[inline]
    fn postpone(&mut self, edge: Position) -> bool {
        *self = Some(edge);
        true
    }

    #[inline]
    fn edge(self) -> Option<Position> {
        self
    }
}
