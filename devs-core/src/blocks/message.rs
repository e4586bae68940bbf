//! What passes between blocks.

use core::fmt::{self, Debug};

use crate::{Stream, Time};

/// A message for models that need no type of their own.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Job {
    /// How many jobs its source made before it.
    pub number: u64,
    /// When it was made.
    pub created: Time,
}

impl Job {
    /// The job with this number, made at `created`.
    #[must_use]
    pub const fn new(number: u64, created: Time) -> Self {
        Self { number, created }
    }
}

/// As if derived, in half as many writes: a trace shows every waiting job on every row.
impl Debug for Job {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { number, created } = self;
        if f.alternate() {
            return f
                .debug_struct("Job")
                .field("number", number)
                .field("created", created)
                .finish();
        }
        f.write_str("Job { number: ")?;
        number.fmt(f)?;
        f.write_str(", created: ")?;
        created.fmt(f)?;
        f.write_str(" }")
    }
}

/// A job, and the lane or server that it is meant for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Routed<M> {
    /// The index of the receiver, from 0.
    pub lane: usize,
    /// The job.
    pub job: M,
}

impl<M> Routed<M> {
    /// Addresses `job` to `lane`.
    pub const fn new(lane: usize, job: M) -> Self {
        Self { lane, job }
    }

    /// The job alone. In a coupling, write `via Routed::into_job`.
    pub fn into_job(self) -> M {
        self.job
    }
}

/// A message that a [`Source`](super::Source) can make.
#[diagnostic::on_unimplemented(
    message = "a `Source` does not know how to make a `{Self}`",
    label = "not `Generate`",
    note = "for a type of your own, write `impl Generate for ..`; wrap any other first, as in \
            `struct Message({Self});`",
    note = "or use a `Source<Job>`, and convert its jobs with `via`"
)]
pub trait Generate {
    /// Makes the message that follows `number` earlier ones. `random` is the source's own stream.
    fn generate(number: u64, now: Time, random: &mut Stream) -> Self;
}

/// A message that a [`Sink`](super::Sink) can take.
#[diagnostic::on_unimplemented(
    message = "a `Sink` does not know how old a `{Self}` is",
    label = "not `Timestamped`",
    note = "for a type of your own, write `impl Timestamped for ..`; wrap any other first, as in \
            `struct Message({Self});`",
    note = "to count messages without timing them, an empty impl is enough"
)]
pub trait Timestamped {
    /// When it entered the system, if it knows.
    fn created(&self) -> Option<Time> {
        None
    }
}

#[diagnostic::do_not_recommend]
impl Generate for Job {
    #[inline]
    fn generate(number: u64, now: Time, _: &mut Stream) -> Self {
        Self::new(number, now)
    }
}

#[diagnostic::do_not_recommend]
impl Timestamped for Job {
    #[inline]
    fn created(&self) -> Option<Time> {
        Some(self.created)
    }
}

/// The message is its number.
#[diagnostic::do_not_recommend]
impl Generate for u64 {
    fn generate(number: u64, _: Time, _: &mut Stream) -> Self {
        number
    }
}

#[diagnostic::do_not_recommend]
impl Timestamped for u64 {}

#[diagnostic::do_not_recommend]
impl Generate for () {
    fn generate(_: u64, _: Time, _: &mut Stream) {}
}

#[diagnostic::do_not_recommend]
impl Timestamped for () {}

/// The message is the time of its creation.
#[diagnostic::do_not_recommend]
impl Timestamped for Time {
    fn created(&self) -> Option<Time> {
        Some(*self)
    }
}
