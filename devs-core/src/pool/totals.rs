//! Statistics over all the members that a pool has had, in fixed memory.

use super::roster::Roster;
use crate::component::Storage;
use crate::model::{Engine, Period};
use crate::stats::{Sample, Tally};
use crate::{Model, Time};

/// What a pool has counted since the warm-up.
#[derive(Clone, Copy, Default)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(crate) struct Counts {
    pub started: u64,
    pub ended: u64,
    pub refused: u64,
    pub undelivered: u64,
}

/// One `sum` or `tally`, so far. A macro cannot tell its type, so this has room for each.
#[derive(Clone, Copy)]
pub struct Total {
    pub(crate) whole: i128,
    pub(crate) real: f64,
    pub(crate) tally: Tally,
}

impl Total {
    pub(crate) const NOTHING: Self = Self { whole: 0, real: 0.0, tally: Tally::new() };

    /// Adds what `part` picks from a member's statistics to a sum, and says how to read that.
    #[inline]
    pub fn sum<St, N: Summand>(
        &mut self,
        stats: Option<&St>,
        part: impl Fn(&St) -> N,
    ) -> fn(&Self) -> N {
        stats.into_iter().for_each(|stats| part(stats).add_to(self));
        N::of
    }

    /// The same for a tally.
    #[inline]
    pub fn tally<St, N: Tallied>(
        &mut self,
        stats: Option<&St>,
        part: impl Fn(&St) -> N,
    ) -> fn(&Self) -> Tally {
        stats.into_iter().for_each(|stats| part(stats).add_to(&mut self.tally));
        |total| total.tally
    }
}

/// What the `sum` of a pool adds up.
#[diagnostic::on_unimplemented(
    message = "`sum` adds up numbers and times, and this is `{Self}`",
    note = "to count, write `u64::from(flag)`; to pool tallies, use `tally`"
)]
pub trait Summand {
    /// Adds it.
    fn add_to(self, total: &mut Total);
    /// The sum.
    fn of(total: &Total) -> Self;
}

const TOO_LARGE: &str =
    "the sum over a pool is too large for its type; use `tally`, or a wider one";

macro_rules! summands {
    ($($integer:ty),*; $($float:ty),*) => {
        $(impl Summand for $integer {
            #[inline]
            fn add_to(self, total: &mut Total) {
                total.whole = total.whole.saturating_add(self as i128);
            }

            fn of(total: &Total) -> Self {
                total.whole.try_into().ok().expect(TOO_LARGE)
            }
        })*
        $(impl Summand for $float {
            #[inline]
            fn add_to(self, total: &mut Total) {
                total.real += f64::from(self);
            }

            fn of(total: &Total) -> Self {
                total.real as Self
            }
        })*
    };
}
summands!(u8, u16, u32, u64, usize, i8, i16, i32, i64, isize; f32, f64);

impl Summand for Time {
    #[inline]
    fn add_to(self, total: &mut Total) {
        match self.as_nanos() {
            Some(nanos) => Summand::add_to(nanos, total),
            None => total.real += self.as_secs_f64(),
        }
    }

    fn of(total: &Total) -> Self {
        if total.real == 0.0 {
            Self::from_nanos(i64::of(total))
        } else {
            Self::from_secs_f64(total.real)
        }
    }
}

/// What the `tally` of a pool takes in.
#[diagnostic::on_unimplemented(
    message = "`tally` takes numbers, `bool`s, times and tallies, and this is `{Self}`"
)]
pub trait Tallied {
    /// Adds it.
    fn add_to(self, tally: &mut Tally);
}

#[diagnostic::do_not_recommend]
impl<N: Sample> Tallied for N {
    #[inline]
    fn add_to(self, tally: &mut Tally) {
        tally.record(self);
    }
}

impl Tallied for Tally {
    fn add_to(self, tally: &mut Tally) {
        tally.merge(&self);
    }
}

/// The statistics of a pool, as the formulas of the model around it see them.
///
/// There `pool.sum(|member| ..)` adds up a number or a time, and `pool.tally(|member| ..)` gives a
/// [`Tally`]. Both cover the members that have ended as well as those that live.
///
/// Only `coupled!` writes this type: the parameter `S` may change in any release.
#[non_exhaustive]
pub struct PoolStats<'a, M: Model, S: Storage> {
    /// How many members live at the end.
    pub alive: u64,
    /// How many have started during the run. The first members do not count.
    pub started: u64,
    /// How many have ended.
    pub ended: u64,
    /// How many were asked for when the pool was full.
    pub refused: u64,
    /// How many messages were for a member that did not live.
    pub undelivered: u64,
    roster: &'a Roster<M, S>,
    totals: &'a [Total],
    now: M::Time,
}

impl<'a, M: Model, S: Storage> PoolStats<'a, M, S> {
    pub(super) fn new(
        roster: &'a Roster<M, S>,
        Counts { started, ended, refused, undelivered }: Counts,
        totals: &'a [Total],
        now: M::Time,
    ) -> Self {
        let alive = roster.living as u64;
        Self { alive, started, ended, refused, undelivered, roster, totals, now }
    }

    /// The statistics of each member that lives, oldest first.
    pub fn living(&self) -> impl DoubleEndedIterator<Item = M::Stats> + Clone {
        self.roster.iter().map(|(member, view)| {
            M::Engine::stats(view, Period { from: member.since, to: self.now })
        })
    }

    /// `add` is the call that took in the members that ended, so a wrong one gives one error.
    #[doc(hidden)]
    pub fn __total<N>(
        &self,
        position: usize,
        add: impl Fn(&mut Total, Option<&M::Stats>) -> fn(&Total) -> N,
    ) -> N {
        let mut total = self.totals[position];
        self.living().for_each(|stats| _ = add(&mut total, Some(&stats)));
        add(&mut total, None)(&total)
    }
}
