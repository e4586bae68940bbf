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
#[cfg(feature = "serde")]
pub(crate) use {
    schedule::MAX_MEMBERS,
    storage::{List, Storage},
};

use crate::model::{Mail, ModelMut, ModelRef, Period};
use crate::step::Flow;
use crate::{Model, SimTime};

/// Some number of models of one type, indexed from zero.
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
    /// Whether paths show the index.
    const INDEXED: bool = false;

    /// Room for all members to send. `refused` is as in `Engine::mail`.
    fn senders(&self, refused: &mut Option<usize>) -> Self::Senders;

    /// Sets whether the user's code is kept from reading the members.
    fn seal(&mut self, sealed: bool);

    /// How many members there are.
    fn count(&self) -> usize;

    /// When the earliest is due.
    fn due(&self) -> Self::Time;

    /// One member.
    fn member(&self, index: usize) -> Option<ModelRef<'_, Self::Member>>;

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

    /// The members' statistics.
    fn stats(&self, period: Period<Self::Time>) -> Self::Stats<'_>;
}

/// The members of a component that fired in this step, each with its mail, an `L`.
pub trait Senders<L> {
    /// Forgets who fired.
    fn clear(&mut self);

    /// Notes that a member fires, and gives its mail to fill.
    fn open(&mut self, index: usize) -> Option<&mut L>;

    /// How many fired.
    fn fired(&self) -> usize;

    /// The index and mail of the member that was the `nth` to fire.
    fn sender(&self, nth: usize) -> Option<(usize, &L)>;
}
