//! A waiting line, and the order in which it is served.

use core::fmt;
use core::str::FromStr;

use rand::RngExt;
use rand_distr::Exp1;

use super::Customer;
use crate::room::{Full, Sorted};
use crate::{Stream, Time};

/// Which waiting job is served next. Between equals it is the one that came first.
///
/// As text it is `fifo`, `lifo`, `random`, `priority` or `shortest`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum Discipline {
    /// The one that came first.
    #[default]
    Fifo,
    /// The one that came last.
    Lifo,
    /// Any, with equal chances.
    Random,
    /// The one with the lowest [`Customer::priority`].
    Priority,
    /// The one with the least service left.
    Shortest,
}

/// Why a text is no [`Discipline`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("expected `fifo`, `lifo`, `random`, `priority` or `shortest`")]
#[non_exhaustive]
pub struct ParseDisciplineError;

impl FromStr for Discipline {
    type Err = ParseDisciplineError;

    fn from_str(text: &str) -> Result<Self, ParseDisciplineError> {
        const NAMES: [(&str, Discipline); 5] = [
            ("fifo", Discipline::Fifo),
            ("lifo", Discipline::Lifo),
            ("random", Discipline::Random),
            ("priority", Discipline::Priority),
            ("shortest", Discipline::Shortest),
        ];
        let found = NAMES.iter().find(|(name, _)| name.eq_ignore_ascii_case(text.trim()));
        found.map(|(_, discipline)| *discipline).ok_or(ParseDisciplineError)
    }
}

/// A job's rank under the discipline, and how many came before it.
pub(super) type Place = (i64, u64);

/// A job that has joined a line.
#[derive(Clone)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(super) struct Visit<M> {
    pub job: M,
    pub place: Place,
    pub arrived: Time,
    /// Its whole service.
    pub work: Time,
    /// What is left of that, if it has been interrupted.
    pub left: Option<Time>,
}

impl<M: fmt::Debug> fmt::Debug for Visit<M> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.job.fmt(f)
    }
}

#[derive(Clone)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(super) struct Line<M, const ROOM: usize> {
    waiting: Sorted<Place, Visit<M>, ROOM>,
    joined: u64,
    /// The rank of the job that was served last.
    served_rank: i64,
}

impl<M, const ROOM: usize> Default for Line<M, ROOM> {
    fn default() -> Self {
        Self { waiting: Sorted::default(), joined: 0, served_rank: 0 }
    }
}

impl<M: fmt::Debug, const ROOM: usize> fmt::Debug for Line<M, ROOM> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.waiting.iter().map(|(_, visit)| visit)).finish()
    }
}

impl<M: Customer, const ROOM: usize> Line<M, ROOM> {
    /// Gives a job its place, without putting it there.
    #[inline]
    pub fn register(
        &mut self,
        (job, work): (M, Time),
        discipline: Discipline,
        random: &mut Stream,
        now: Time,
    ) -> Visit<M> {
        self.joined += 1;
        let rank = match discipline {
            Discipline::Fifo => 0,
            Discipline::Lifo => -self.joined.cast_signed(),
            Discipline::Random => self.random_rank(random),
            Discipline::Priority => job.priority(),
            Discipline::Shortest => work.0,
        };
        Visit { job, place: (rank, self.joined), arrived: now, work, left: None }
    }

    /// An exponential distance behind the last job served. That has no memory, so whenever a job is
    /// picked, all are equally likely to be first. The bits of positive floats are in their order.
    fn random_rank(&self, random: &mut Stream) -> i64 {
        let front =
            if self.len() == 0 { 0.0 } else { f64::from_bits(self.served_rank.cast_unsigned()) };
        (front + random.sample::<f64, _>(Exp1)).to_bits().cast_signed()
    }

    #[inline]
    pub fn insert(&mut self, visit: Visit<M>) -> Result<(), Full> {
        if self.len() == 0 {
            self.served_rank = 0;
        }
        self.waiting.add(visit.place, visit)
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.waiting.len()
    }

    pub fn first(&self) -> Option<&Visit<M>> {
        self.waiting.first().map(|(_, visit)| visit)
    }

    #[inline]
    pub fn pop(&mut self) -> Option<Visit<M>> {
        let ((rank, _), visit) = self.waiting.pop_first()?;
        self.served_rank = self.served_rank.max(rank);
        Some(visit)
    }

    #[inline]
    pub fn remove(&mut self, place: &Place) -> Option<Visit<M>> {
        self.waiting.remove(place)
    }

    pub fn iter(&self) -> impl Iterator<Item = &Visit<M>> {
        self.waiting.iter().map(|(_, visit)| visit)
    }
}
