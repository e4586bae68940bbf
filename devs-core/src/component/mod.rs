//! The containers that hold the components of a coupled model, and keep their due times.
//!
//! A field written `M` is stored as [`Single<M>`](crate::Single), also inside `Box` and `Option`. `[M; N]` and
//! `Vec<M>` are stored as a [`Group`].

mod group;
mod schedule;
mod single;
mod storage;

pub use group::{Group, MemberStats};
pub use storage::Fixed;
#[cfg(feature = "alloc")]
pub use storage::Heap;
pub(crate) use {
    schedule::{MAX_MEMBERS, Schedule},
    storage::{List, Storage},
};

use crate::model::{Engine, Mail, ModelMut, ModelRef, Period};
use crate::step::{FaultSlot, Flow};
use crate::time::later;
use crate::{Model, SimTime};

/// Some number of models of one type, indexed from zero. Only a pool has gaps between them.
pub trait Component: Sized {
    /// How its members count time.
    type Time: SimTime;
    /// Their type.
    type Member: Model<Time = Self::Time>;
    /// Those that fired in this step, with their mail.
    type Senders: Senders<Mail<Self::Member>>;
    /// Their statistics, as the formulas of the coupled model see them.
    type Stats<'a>
    where
        Self: 'a;
    /// What each member counts for in the limit on bytes.
    const BYTES_EACH: u64 = 0;

    /// Room for all members to send. `refused` is as in `Engine::mail`.
    fn senders(&self, refused: &mut Option<usize>) -> Self::Senders;

    /// Readies `senders` for members that fire.
    #[inline(always)]
    fn before_firing(&self, _: &mut Self::Senders) {}

    /// Completes them, once those have fired.
    #[inline(always)]
    fn after_firing(&self, _: &mut Self::Senders) {}

    /// Sets whether the user's code is kept from reading the members.
    fn seal(&mut self, sealed: bool);

    /// How many members there are.
    fn count(&self) -> usize;

    /// When the earliest is due.
    fn due(&self) -> Self::Time;

    /// One member.
    fn member(&self, index: usize) -> Option<ModelRef<'_, Self::Member>>;

    /// The first member from index `from` on.
    #[inline]
    fn next_member(&self, from: usize) -> Option<usize> {
        (from < self.count()).then_some(from)
    }

    /// Gives `visit` each member, with its index.
    #[inline]
    fn each_member(&self, mut visit: impl FnMut(usize, ModelRef<'_, Self::Member>)) {
        let mut from = 0;
        while let Some(index) = self.next_member(from)
            && let Some(member) = self.member(index)
        {
            visit(index, member);
            from = index + 1;
        }
    }

    /// What a member's path has in brackets.
    #[inline]
    fn label(&self, _index: usize) -> Option<u64> {
        None
    }

    /// How many members have ever started, if it is a pool.
    #[cfg(feature = "verify")]
    #[inline]
    fn started(&self) -> Option<u64> {
        None
    }

    /// The first member, from index `from` on, that is due `now`. None may be due earlier.
    #[inline]
    fn next_due(&self, from: usize, now: Self::Time) -> Option<usize> {
        (from == 0 && self.due() == now).then_some(0)
    }

    /// Lets `change` act on one member, if it exists, in a step at `now`.
    fn update(
        &mut self,
        index: usize,
        now: Self::Time,
        change: impl FnOnce(ModelMut<'_, Self::Member>) -> Flow,
    ) -> Flow;

    /// Lets `change` act on every member, in order.
    #[inline]
    fn update_all(
        &mut self,
        mut change: impl FnMut(usize, ModelMut<'_, Self::Member>) -> Flow,
    ) -> Flow {
        // Only a group looks at the time.
        self.update(0, Self::Time::ZERO, |member| change(0, member))
    }

    /// Lets `change` act on the members that are due `now`, in order. The earliest must be.
    #[inline]
    fn update_due(
        &mut self,
        _now: Self::Time,
        change: impl FnMut(usize, ModelMut<'_, Self::Member>) -> Flow,
    ) -> Flow {
        self.update_all(change)
    }

    /// Has the members forget their statistics.
    fn end_warm_up(&mut self, now: Self::Time, fault: FaultSlot<'_>) -> Flow {
        self.update_all(|_, member| {
            <Self::Member as Model>::Engine::end_warm_up(member, now, fault)
        })
    }

    /// Runs their finish actions, and moves `last` on to the latest time at which one acted.
    fn finish(
        &mut self,
        period: Period<Self::Time>,
        fault: FaultSlot<'_>,
        last: &mut Self::Time,
    ) -> Flow {
        self.update_all(|_, mut member| {
            <Self::Member as Model>::Engine::finish(member.reborrow(), period, fault)?;
            *last = later(*last, member.instance.last);
            Ok(())
        })
    }

    /// The members' statistics.
    fn stats(&self, period: Period<Self::Time>) -> Self::Stats<'_>;
}

/// The members of a component that fired in this step, each with its mail, an `L`.
pub trait Senders<L> {
    /// Forgets who fired.
    fn clear(&mut self);

    /// Notes that a member fires, and gives its mail to fill. If it has none yet, that is `fresh`.
    fn open(&mut self, index: usize, fresh: impl FnOnce() -> L) -> Option<&mut L>;

    /// How many fired.
    fn fired(&self) -> usize;

    /// The index and mail of the member that was the `nth` to fire.
    fn sender(&self, nth: usize) -> Option<(usize, &L)>;
}
