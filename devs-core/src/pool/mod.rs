//! Components whose members start and end during a run, and tables of links between members.
//!
//! Couplings only *ask* for a change, while the mail is routed. The changes are made when the step
//! settles, so every pass of a step meets the same members and links.

mod changes;
mod handle;
pub(crate) mod links;
mod numbers;
mod requests;
pub(crate) mod roster;
mod senders;
pub(crate) mod totals;

use core::fmt;

pub(crate) use handle::NUMBERS;
pub use handle::{Handle, Name, NamesMember};
pub use links::{Links, Table, both_ends};
pub use requests::Request;
use requests::Requests;
use roster::{Member, Roster};
use senders::PoolSenders;
use totals::Counts;
pub use totals::{PoolStats, Total};

use crate::component::{Component, MAX_MEMBERS, Storage};
use crate::model::{ASK_BY_MESSAGE, Engine, Mail, ModelMut, ModelRef, Period};
use crate::random::StreamKey;
use crate::step::{FaultSlot, Flow};
use crate::time::later;
use crate::{Instance, Model};

/// A component marked `#[pool]`, whose members start and end during the run.
///
/// Only `coupled!` writes this type: the parameters after `M` may change in any release.
pub struct Pool<M: Model, S: Storage, const TOTALS: usize> {
    pub(crate) roster: Roster<M, S>,
    pub(crate) ledger: Ledger<M::Time>,
    /// What the members that have ended gave to each `sum` and `tally` of the model around it.
    pub(crate) totals: [Total; TOTALS],
    requests: Requests<M, S>,
    /// As for a [`Single`](crate::Single).
    sealed: bool,
}

/// What a pool keeps beside its members.
#[derive(Clone, Copy)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(crate) struct Ledger<T> {
    /// What its members' random streams, and the mark on their handles, come from.
    pub key: StreamKey,
    pub next_number: u64,
    /// The most members at a time.
    pub max: usize,
    pub counts: Counts,
    /// When a member last ended, or else the pool's own start.
    pub last: T,
}

impl<M: Model, S: Storage, const TOTALS: usize> Pool<M, S, TOTALS> {
    /// How many members live.
    #[must_use]
    pub fn len(&self) -> usize {
        self.roster.living
    }

    /// Whether none does.
    #[must_use]
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The member that `handle` names, if it lives and is of this pool.
    #[must_use]
    pub fn get(&self, handle: Handle<M>) -> Option<&Instance<M>> {
        assert!(!self.sealed, "{ASK_BY_MESSAGE}");
        let position = self.roster.find(handle.number()).filter(|_| self.owns(handle))?;
        Some(&self.roster.member(position)?.instance)
    }

    /// The living members, oldest first.
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = (Handle<M>, &Instance<M>)> {
        assert!(!self.sealed, "{ASK_BY_MESSAGE}");
        self.roster.iter().map(|(member, _)| (self.handle(member.number), &member.instance))
    }

    pub(crate) fn new(roster: Roster<M, S>, ledger: Ledger<M::Time>) -> Self {
        let (totals, requests) = ([Total::NOTHING; TOTALS], Requests::default());
        Self { roster, ledger, totals, requests, sealed: false }
    }

    /// The most members that a pool of this storage can have.
    pub(crate) const MOST: usize = if let Some(room) = S::ROOM { room } else { MAX_MEMBERS / 2 };

    #[inline]
    fn handle(&self, number: u64) -> Handle<M> {
        Handle::new(number, self.ledger.key)
    }

    #[inline]
    fn owns(&self, handle: Handle<M>) -> bool {
        self.handle(handle.number()) == handle
    }

    /// The position of the member with that number, for `select`.
    #[doc(hidden)]
    #[must_use]
    pub fn __position(&self, number: u64) -> usize {
        self.roster.find(number).unwrap_or(usize::MAX)
    }

    /// The reverse.
    #[doc(hidden)]
    #[must_use]
    pub fn __number(&self, position: usize) -> u64 {
        self.roster.member(position).map_or(u64::MAX, |member| member.number)
    }

    /// Whether `handle`, which is of this pool, names a living member.
    #[doc(hidden)]
    #[must_use]
    pub fn __has(&self, handle: Handle<M>) -> bool {
        self.roster.find(handle.number()).is_some()
    }
}

impl<M: Model, S: Storage, const TOTALS: usize> Component for Pool<M, S, TOTALS> {
    type Time = M::Time;
    type Member = M;
    type Senders = PoolSenders<M, S>;
    type Stats<'a>
        = PoolStats<'a, M, S>
    where
        M: 'a;
    /// There are up to two places for each member, and more while the pool shrinks.
    const BYTES_EACH: u64 = match S::ROOM {
        Some(_) => 0,
        None => 2 * size_of::<(Member<M>, Mail<M>, [u64; 2], [M::Time; 2])>() as u64,
    };

    #[inline]
    fn senders(&self, _: &mut Option<usize>) -> Self::Senders {
        PoolSenders::default()
    }

    #[inline]
    fn before_firing(&self, senders: &mut Self::Senders) {
        senders.follow(&self.roster);
    }

    #[inline]
    fn after_firing(&self, senders: &mut Self::Senders) {
        senders.sign(|position| self.handle(self.__number(position)));
    }

    #[cfg(feature = "verify")]
    fn started(&self) -> Option<u64> {
        Some(self.ledger.next_number)
    }

    fn seal(&mut self, sealed: bool) {
        self.sealed = sealed;
    }

    #[inline]
    fn count(&self) -> usize {
        self.roster.living
    }

    #[inline]
    fn due(&self) -> M::Time {
        self.roster.schedule.earliest()
    }

    #[inline]
    fn member(&self, index: usize) -> Option<ModelRef<'_, M>> {
        self.roster.view(index)
    }

    #[inline]
    fn next_member(&self, from: usize) -> Option<usize> {
        Some(from + self.roster.places.get(from..)?.iter().position(Option::is_some)?)
    }

    #[inline]
    fn label(&self, index: usize) -> Option<u64> {
        Some(self.__number(index))
    }

    #[inline]
    fn next_due(&self, from: usize, now: M::Time) -> Option<usize> {
        self.roster.schedule.next_due(from, self.roster.places.len(), now)
    }

    #[inline]
    fn update(
        &mut self,
        index: usize,
        now: M::Time,
        change: impl FnOnce(ModelMut<'_, M>) -> Flow,
    ) -> Flow {
        let Some(Some(member)) = self.roster.places.get_mut(index) else { return Ok(()) };
        self.roster.schedule.update(index, now, |due| change(member.view_mut(due)))
    }

    #[inline]
    fn update_all(&mut self, mut change: impl FnMut(usize, ModelMut<'_, M>) -> Flow) -> Flow {
        self.roster.update_all(|index, member, due| change(index, member.view_mut(due)))
    }

    #[inline]
    fn update_due(
        &mut self,
        now: M::Time,
        mut change: impl FnMut(usize, ModelMut<'_, M>) -> Flow,
    ) -> Flow {
        let places = &mut *self.roster.places;
        self.roster.schedule.update_due(now, |index, due| match &mut places[index] {
            Some(member) => change(index, member.view_mut(due)),
            None => Ok(()),
        })
    }

    fn end_warm_up(&mut self, now: M::Time, fault: FaultSlot<'_>) -> Flow {
        (self.ledger.counts, self.totals) = (Counts::default(), [Total::NOTHING; TOTALS]);
        self.roster.update_all(|_, member, due| {
            member.since = now;
            M::Engine::end_warm_up(member.view_mut(due), now, fault)
        })
    }

    fn finish(
        &mut self,
        period: Period<M::Time>,
        fault: FaultSlot<'_>,
        last: &mut M::Time,
    ) -> Flow {
        *last = later(*last, self.ledger.last);
        self.roster.update_all(|_, member, due| {
            let own = Period { from: member.since, ..period };
            M::Engine::finish(member.view_mut(due), own, fault)?;
            *last = later(*last, member.instance.last);
            Ok(())
        })
    }

    fn stats(&self, period: Period<M::Time>) -> Self::Stats<'_> {
        PoolStats::new(&self.roster, self.ledger.counts, &self.totals, period.to)
    }
}

impl<M: Model + Clone, S: Storage, const TOTALS: usize> Clone for Pool<M, S, TOTALS> {
    fn clone(&self) -> Self {
        Self { totals: self.totals, ..Self::new(self.roster.clone(), self.ledger) }
    }
}

impl<M: Model + fmt::Debug, S: Storage, const TOTALS: usize> fmt::Debug for Pool<M, S, TOTALS> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_map().entries(self.iter()).finish()
    }
}
