//! What a station asks of a job, and the messages that carry one.

use super::{Job, Timestamped};
use crate::{Stream, Time};

/// A message that a [`Station`](super::Station) or a [`Resource`](super::Resource) can take. An
/// empty impl is enough.
#[diagnostic::on_unimplemented(
    message = "a `Station` or `Resource` does not know how to treat a `{Self}`",
    label = "not a `Customer`",
    note = "for a type of your own, write `impl Customer for .. {{}}`; wrap any other first, as in \
            `struct Message({Self});`"
)]
#[allow(unused_variables)]
pub trait Customer {
    /// Which statistics it counts in, from 0.
    fn class(&self) -> usize {
        0
    }

    /// Its place under [`Discipline::Priority`](super::Discipline::Priority), where the lowest is
    /// served first. By default this is its class.
    fn priority(&self) -> i64 {
        self.class() as i64
    }

    /// How long its service takes, in place of the station's own times. `random` is the station's.
    fn service(&self, random: &mut Stream) -> Option<Time> {
        None
    }

    /// How long it waits before it gives up, in place of the station's `patience`.
    fn patience(&self, random: &mut Stream) -> Option<Time> {
        None
    }
}

macro_rules! plain {
    ($($job:ty),*) => {$(
        #[diagnostic::do_not_recommend]
        impl Customer for $job {}
    )*};
}
plain!(Job, Time, u32, u64, usize, ());

/// A job, and the class that it belongs to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Classed<M> {
    /// From 0. It is the job's priority too.
    pub class: usize,
    /// The job.
    pub job: M,
}

impl<M> Classed<M> {
    /// Puts `job` in `class`.
    pub const fn new(class: usize, job: M) -> Self {
        Self { class, job }
    }
}

#[diagnostic::do_not_recommend]
impl<M: Customer> Customer for Classed<M> {
    fn class(&self) -> usize {
        self.class
    }

    fn service(&self, random: &mut Stream) -> Option<Time> {
        self.job.service(random)
    }

    fn patience(&self, random: &mut Stream) -> Option<Time> {
        self.job.patience(random)
    }
}

#[diagnostic::do_not_recommend]
impl<M: Timestamped> Timestamped for Classed<M> {
    fn created(&self) -> Option<Time> {
        self.job.created()
    }
}

/// A job whose server stays blocked until the next station has taken it in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Offer<M> {
    /// The job.
    pub job: M,
    /// What frees that server.
    pub ticket: Ticket,
}

/// Names a blocked server. Other stations ignore it, so it can be sent to several.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Ticket {
    pub(super) station: u64,
    pub(super) server: usize,
}
