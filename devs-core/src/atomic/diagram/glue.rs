//! What `#[atomic]` generates for the runtime to call.
//!
//! The user's code runs inside these methods, where they would compete with the model's own. Hence
//! their underscores.

use super::{AnyTimer, Choice, DiagramEngine, Slots, Writer};
use crate::atomic::Atom;
use crate::model::Ending;
use crate::{Model, Outcome, Output, SimTime, Stream, Value};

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
    /// When the phase's time is up, from which comes `remaining`.
    pub __timeout: T,
}

/// The glue for a phase diagram.
pub trait Diagram: Atom + Model<Engine = DiagramEngine> {
    /// Its phases.
    type Phase: Phase;
    /// `()` for a model that takes its internal edge first, `Option<Position>` otherwise.
    type Postponed: Postponed;
    /// Room for the outputs of any one edge.
    type Slots: Slots;
    /// Whether an external edge replies, or leads to a phase with `after = 0s`.
    const ANSWERS_AT_ONCE: bool = false;
    /// Whether it has timers or replies. If not, it is due when its phase's time is up, and the
    /// methods from [`Self::__timeout`] on are never called.
    const HAS_AGENDA: bool = false;
    /// Whether a guard makes a choice.
    const GUARDS_CHOOSE: bool = false;

    /// The model's stream, if a guard makes a choice with it.
    #[inline(always)]
    fn __guards_stream(&mut self) -> Option<&mut Stream> {
        None
    }
    /// Offers each `#[start]` that applies.
    #[inline]
    fn __starts(&self, _: Moment<Self::Time>, _: &mut Choice) {}
    /// Runs the action of a `#[start]`, and gives its target.
    #[inline]
    fn __start(&mut self, _: Position, _: Moment<Self::Time>) -> Outcome<Option<Self::Phase>> {
        Ok(None)
    }
    /// How far into its first phase the model starts.
    #[inline]
    fn __head_start(&self) -> Self::Time {
        <Self::Time as SimTime>::ZERO
    }
    /// Offers each internal edge that applies.
    fn __timeouts(&self, phase: Self::Phase, at: Moment<Self::Time>, choice: &mut Choice);
    /// Sends the outputs of an internal edge, or a timer's.
    fn __send(
        &mut self,
        edge: Position,
        at: Moment<Self::Time>,
        writer: &mut Writer<'_, Self::Slots>,
    ) -> Outcome;
    /// Runs the action of such an edge, and gives its target, or `None` for `continue`.
    fn __act(&mut self, edge: Position, at: Moment<Self::Time>) -> Outcome<Option<Self::Phase>>;
    /// Completes the phase's data, drops that of other phases, and runs the entry action.
    #[inline]
    fn __enter(&mut self, _: Self::Phase, _: Moment<Self::Time>) -> Outcome {
        Ok(())
    }
    /// Offers each `after` clause that applies.
    fn __afters(&self, phase: Self::Phase, at: Moment<Self::Time>, choice: &mut Choice);
    /// The value of an `after` clause.
    fn __after(
        &mut self,
        phase: Self::Phase,
        clause: Position,
        at: Moment<Self::Time>,
    ) -> Outcome<Self::Time>;
    /// The text of an invariant that does not hold.
    #[inline]
    fn __broken_invariant(&self, _: Self::Phase, _: Moment<Self::Time>) -> Option<&'static str> {
        None
    }
    /// Runs the finish action.
    #[inline]
    fn __finish(&mut self, _: Ending<Self::Time>) -> Outcome {
        Ok(())
    }
    /// Borrows a sent message.
    fn lend(sent: &<Self::Slots as Slots>::Sent) -> Output<'_, Self>;

    /// When the phase's time is up.
    fn __timeout(&self) -> Self::Time {
        <Self::Time as SimTime>::INFINITY
    }
    /// Keeps that.
    fn __set_timeout(&mut self, _: Self::Time) {}
    /// The timer at a position.
    fn __timer(&mut self, _: usize) -> &mut dyn AnyTimer<Self::Time> {
        unreachable!("the model has no timers")
    }
    /// The value of its `after`.
    fn __timer_after(&mut self, _: usize, _: Moment<Self::Time>) -> Outcome<Self::Time> {
        Ok(<Self::Time as SimTime>::INFINITY)
    }
    /// Offers each edge that applies to a timer that has run out.
    fn __expiries(&self, _: Position, _: Self::Phase, _: Moment<Self::Time>, _: &mut Choice) {}
    /// Shows the item that a timer's edge was taken for.
    fn __item(&self, _: Position) -> Option<Value<'_>> {
        None
    }
    /// Whether replies wait.
    #[inline]
    fn __has_replies(&self) -> bool {
        false
    }
    /// Sends them.
    fn __send_replies(&mut self, _: &mut Writer<'_, Self::Slots>) {}
}

/// The glue for the external edges of one input port.
pub trait Listens<const KEY: u64, T>: Diagram {
    /// The port's position.
    const PORT: u32;

    /// Offers each edge that applies to `message`.
    fn __offer(&self, phase: Self::Phase, message: &T, at: Moment<Self::Time>, choice: &mut Choice);
    /// Runs an edge's action, and gives its target, or `None` for `continue`.
    fn __react(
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
