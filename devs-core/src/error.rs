//! What can go wrong while a model is built or run. Nothing here allocates.

use core::fmt::{self, Display};

use crate::{SimTime, Text, Time};

/// Why a model could not be built, or a run stopped: when, where, and the cause.
#[derive(Clone, PartialEq, thiserror::Error)]
#[error("at {time}, in `{path}`{}: {cause}", InPhase(*phase))]
pub struct Error<T: SimTime = Time> {
    pub(crate) time: T,
    pub(crate) path: Text,
    pub(crate) phase: Option<&'static str>,
    pub(crate) cause: Cause,
}

impl<T: SimTime> Error<T> {
    /// The model time at which it happened.
    pub fn time(&self) -> T {
        self.time
    }

    /// The path of the model at fault, such as `farm.servers[3]`.
    pub fn path(&self) -> &str {
        self.path.as_str()
    }

    /// The phase that model is in, if it has phases.
    pub fn phase(&self) -> Option<&'static str> {
        self.phase
    }

    /// What went wrong.
    pub fn cause(&self) -> &Cause {
        &self.cause
    }
}

/// The same sentence as `Display`, because this is what `unwrap` and a failing `main` print.
impl<T: SimTime> fmt::Debug for Error<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Display::fmt(self, f)
    }
}

struct InPhase(Option<&'static str>);

impl Display for InPhase {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.map_or(Ok(()), |phase| write!(f, " (phase {phase})"))
    }
}

/// The cause of an [`Error`].
// As a plain copy, its clone takes no code for each variant.
#[cfg_attr(small, derive(Copy))]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each field is explained by the message that it appears in")]
pub enum Cause {
    /// Two edges, or two `after` clauses, applied at once.
    #[error("`{first}` and `{second}` both apply; make their guards exclusive, or use `[else]`")]
    #[non_exhaustive]
    Ambiguous { first: &'static str, second: &'static str },

    /// The time advance ran out, and no internal edge's guard held.
    #[error("its time is up, but no internal edge applies; add one with `[else]`")]
    NoEdge,

    /// A phase's invariant was false after an edge.
    #[error("the invariant `{invariant}` does not hold after `{edge}`")]
    #[non_exhaustive]
    Invariant { invariant: &'static str, edge: &'static str },

    /// An action returned an error.
    #[error("an action failed: {reason}")]
    #[non_exhaustive]
    Action { reason: Text },

    /// A parameter failed its check.
    #[error("parameter `{name}` is {value}, but must satisfy `{check}`")]
    #[non_exhaustive]
    Parameter { name: &'static str, value: Text, check: &'static str },

    /// A time advance was negative or NaN.
    #[error("the time advance is {value}, but must be zero or more")]
    #[non_exhaustive]
    TimeAdvance { value: Text },

    /// A model was started further into its first phase than that phase lasts, or before it.
    #[error("it starts {elapsed} into its first phase; that must be between zero and its `after`")]
    #[non_exhaustive]
    HeadStart { elapsed: Text },

    /// A time advance, or the time of the next event, was beyond the range of the time type.
    #[error("time overflows: the next event is beyond the latest time that can be represented")]
    TimeOverflow,

    /// A coupling named a member that its group does not have.
    #[error("`{coupling}` addresses member {index}, but the group has {len} members, from 0")]
    #[non_exhaustive]
    Address { coupling: &'static str, index: i128, len: usize },

    /// A coupling led a message back to its sender.
    #[error("`{coupling}` leads back to its sender; a component cannot send to itself")]
    #[non_exhaustive]
    SelfAddress { coupling: &'static str },

    /// An edge sent more messages than the bound that it states.
    #[error("an edge sends more than {max} messages on `{port}`; raise its `max`")]
    #[non_exhaustive]
    TooManyOutputs { port: &'static str, max: usize },

    /// A hand-written model's bag was full.
    #[error("the bag of `{port}` is full at {capacity}; declare a larger one: `{port}: Bag<_, N>`")]
    #[non_exhaustive]
    BagFull { port: &'static str, capacity: usize },

    /// A `select` function chose a component that was not due.
    #[error("`select` chose `{component}`, which is not due")]
    #[non_exhaustive]
    Select { component: Text },

    /// Time stopped advancing, or with `f64` crept on by rounding errors.
    #[error(
        "time stands still in a zero-time loop of {models}; \
         give one of them a delay or, if the cascade does end, raise the cascade limit"
    )]
    #[non_exhaustive]
    ZeroTimeLoop { models: Text },

    /// An input was dated before the present. The run can go on.
    #[error("an input at {at} is in the past")]
    #[non_exhaustive]
    InputInPast { at: Text },

    /// A time given to the simulator was NaN, or infinite where it cannot be. The run can go on.
    #[error("{value} cannot be the time of {purpose}")]
    #[non_exhaustive]
    InvalidTime { value: Text, purpose: &'static str },

    /// The network has more models, or needs more memory, than allowed.
    #[error("the network exceeds the limit of {limit} {unit}")]
    #[non_exhaustive]
    TooLarge { limit: u64, unit: &'static str },

    /// Models are nested deeper than allowed.
    #[error("models are nested more than {limit} deep")]
    #[non_exhaustive]
    TooDeep { limit: u32 },

    /// The system refused the memory for a group.
    #[error("there is not enough memory for {members} members")]
    #[non_exhaustive]
    OutOfMemory { members: usize },

    /// The run was asked to go on after `finish`.
    #[error("the run has finished, and takes no more steps")]
    Finished,

    /// The model's code panicked, or an observer's while it was told of the model.
    #[error("a panic stopped the run")]
    Panic,

    /// A variable holds a collector in such a way that its figures would be wrong.
    #[error("`{field}` holds a collector, but {advice}")]
    #[non_exhaustive]
    HiddenCollector { field: &'static str, advice: &'static str },

    /// A `?` failed in an `#[init]` or a `#[constant]`.
    #[error("`{field}` gets no value: {reason}")]
    #[non_exhaustive]
    FirstValue { field: &'static str, reason: Text },

    /// A timer ran out, and no edge took it.
    #[error(
        "the timer `{timer}` has run out, but no edge applies; add one with `{timer}?`, \
         stop the timer in time, or limit it to some phases with `during`"
    )]
    #[non_exhaustive]
    NoTimerEdge { timer: &'static str },

    /// A timer was started with a delay that is negative or NaN.
    #[error("the timer `{timer}` is started with {value}, but that must be zero or more")]
    #[non_exhaustive]
    TimerDelay { timer: &'static str, value: Text },

    /// `restart` was called on a timer that has no `after`.
    #[error(
        "the timer `{timer}` has no `after` to restart with; give it one, or use `start(delay)`"
    )]
    #[non_exhaustive]
    NoRestart { timer: &'static str },

    /// A timer had no room for a further item.
    #[error(
        "the timer `{timer}` has room for {max} items; give its `#[timer]` a higher `max` or `room`"
    )]
    #[non_exhaustive]
    TooManyTimers { timer: &'static str, max: usize },

    /// A model had no room for a further reply.
    #[error("more than {max} replies wait to be sent; allow more with `#[atomic(replies = N)]`")]
    #[non_exhaustive]
    TooManyReplies { max: usize },

    /// A value that a phase should hold was not there.
    #[error(
        "the phase's `{name}` is missing; either the model was started here without it, or it is \
         `external_first` and its mail has led to a phase without it"
    )]
    #[non_exhaustive]
    NoData { name: &'static str },

    /// A pool had no room for a further member.
    #[error(
        "the pool `{pool}` is full at {max} members; allow it more, or say where a message goes that \
         it refuses: `.. -> {pool}.new {{ .. }} else other.port`, or `else drop` to only count it"
    )]
    #[non_exhaustive]
    PoolFull { pool: &'static str, max: usize },

    /// A table of links had no room for a further link, or change.
    #[error("`{links}` has room for {room} links; give it more with `#[links(room = N)]`")]
    #[non_exhaustive]
    LinksFull { links: &'static str, room: usize },

    /// A pool or a table of links grew until the network was larger than allowed.
    #[error("`{component}` has grown until the network exceeds the limit of {limit} {unit}")]
    #[non_exhaustive]
    Outgrown { component: &'static str, limit: u64, unit: &'static str },

    /// A coupling gave a pool the handle of another pool's member.
    #[error("`{coupling}` has a handle from another pool; a handle works only in its own")]
    #[non_exhaustive]
    ForeignHandle { coupling: &'static str },

    /// The invariant of a coupled model was false, at the start or after a step.
    #[error("the invariant `{invariant}` does not hold")]
    #[non_exhaustive]
    CoupledInvariant { invariant: &'static str },
}

/// Why an action failed. Anything with `Display` converts into it, so `?` just works.
#[derive(Clone, Debug)]
pub struct Failure(pub(crate) Cause);

impl<E: Display> From<E> for Failure {
    #[cold]
    fn from(reason: E) -> Self {
        Self(Cause::Action { reason: Text::of(&reason) })
    }
}

/// What an action or a hand-written transition returns.
pub type Outcome<T = ()> = Result<T, Failure>;

/// Why a text gave no parameter value or input message.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each field is explained by the message that it appears in")]
pub enum ParseError {
    /// A parameter with no default was not given.
    #[error("`{name}` has no default, so it needs a value")]
    #[non_exhaustive]
    Missing { name: &'static str },

    /// The text is no value of the type.
    #[error("bad value for `{name}`: {reason}")]
    #[non_exhaustive]
    Invalid { name: &'static str, reason: Text },

    /// The text, or a part of it, is no value of a list, a struct or the like.
    #[cfg(feature = "shapes")]
    #[error("bad value for `{name}{}`: {fault}", fault.0.path)]
    #[non_exhaustive]
    InvalidPart {
        name: &'static str,
        #[doc(hidden)]
        fault: crate::reading::Fault,
    },

    /// The type has neither `FromStr` nor `Deserialize`.
    #[error("`{name}` cannot be read from text: `{type_name}` has no `FromStr` or `Deserialize`")]
    #[non_exhaustive]
    Unsupported { name: &'static str, type_name: &'static str },

    /// The model has no input port at that position.
    #[error("the model has no such input port")]
    NoSuchPort,
}
