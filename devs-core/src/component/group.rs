//! Many components of one type.

use core::ops::Deref;

use super::schedule::{MAX_MEMBERS, Schedule};
use super::storage::{List, Storage};
use super::{Component, Senders};
use crate::builder::Builder;
use crate::model::{ASK_BY_MESSAGE, Engine, Mail, ModelMut, ModelRef, Overrides, Period};
use crate::step::Flow;
use crate::{Cause, Instance, Model, Single};

/// An array or `Vec` of components. It dereferences to a slice of [`Instance`]s.
pub struct Group<M: Model, S: Storage> {
    pub(crate) members: S::List<Instance<M>>,
    pub(crate) schedule: Schedule<M, S>,
    pub(crate) first_id: u32,
    /// As for a [`Single`].
    sealed: bool,
}

impl<M: Model, S: Storage> Group<M, S> {
    /// How many members it has.
    #[must_use]
    pub fn len(&self) -> usize {
        self.members.len()
    }

    /// Whether it has none.
    #[must_use]
    pub fn is_empty(&self) -> bool {
        self.members.is_empty()
    }

    /// Builds one member for each item of `params`, as [`Single::__build`] does.
    #[doc(hidden)]
    pub fn __build(
        mut builder: Builder<'_, '_, M::Time>,
        params: impl Iterator<Item = M::Params>,
        place: &mut Option<Self>,
        overrides: impl Overrides,
    ) -> Flow {
        let (this, mut dues) = (place.get_or_insert_with(Self::empty), S::List::default());
        this.first_id = builder.next_id();
        let expected = params.size_hint().0;
        Self::make_room(&mut builder, &mut this.members, &mut dues, expected)?;
        let mut member = None;
        for (index, params) in params.enumerate() {
            if index >= expected {
                Self::make_room(&mut builder, &mut this.members, &mut dues, 1)?;
            }
            Single::__build(builder.member(index as u64), params, &mut member, overrides)?;
            this.adopt(&mut member, &mut dues);
        }
        if this.schedule.fill(dues.iter().copied(), dues.len()) {
            return Ok(());
        }
        Err(builder.fail(None, Cause::OutOfMemory { members: dues.len() }))
    }

    pub(crate) fn empty() -> Self {
        Self { members: S::List::default(), schedule: Schedule::new(), first_id: 0, sealed: false }
    }

    /// Apart, so that its copies are not on the stack while deeper levels are built.
    #[inline]
    fn adopt(&mut self, member: &mut Option<Single<M>>, dues: &mut S::List<M::Time>) {
        if let Some(Single { instance, due, .. }) = member.take() {
            self.members.add(instance);
            dues.add(due);
        }
    }

    fn make_room(
        builder: &mut Builder<'_, '_, M::Time>,
        members: &mut S::List<Instance<M>>,
        dues: &mut S::List<M::Time>,
        count: usize,
    ) -> Flow {
        builder.expect_models(count)?;
        if count > MAX_MEMBERS - members.len() {
            let (limit, unit) = (MAX_MEMBERS as u64, "members in a group");
            return Err(builder.fail(None, Cause::TooLarge { limit, unit }));
        }
        builder.spend_bytes(Self::BYTES_EACH.saturating_mul(count as u64))?;
        if members.make_room(count) && dues.make_room(count) {
            return Ok(());
        }
        Err(builder.fail(None, Cause::OutOfMemory { members: members.len() + count }))
    }
}

impl<M: Model, S: Storage> Deref for Group<M, S> {
    type Target = [Instance<M>];

    fn deref(&self) -> &[Instance<M>] {
        assert!(!self.sealed, "{ASK_BY_MESSAGE}");
        &self.members
    }
}

impl<M: Model + Clone, S: Storage> Clone for Group<M, S> {
    #[inline]
    fn clone(&self) -> Self {
        let members = self.members.copy();
        Self { members, schedule: self.schedule.clone(), first_id: self.first_id, sealed: false }
    }
}

impl<M: Model + core::fmt::Debug, S: Storage> core::fmt::Debug for Group<M, S> {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        self.members.fmt(f)
    }
}

#[inline]
fn member_id(first_id: u32, index: usize) -> u32 {
    first_id.wrapping_add(index as u32)
}

impl<M: Model, S: Storage> Component for Group<M, S> {
    type Time = M::Time;
    type Member = M;
    type Senders = GroupSenders<M, S>;
    type Stats<'a>
        = S::Stats<'a, M>
    where
        M: 'a;
    const BYTES_EACH: u64 = size_of::<(Instance<M>, Mail<M>, [M::Time; 2], u32)>() as u64;

    fn senders(&self, refused: &mut Option<usize>) -> Self::Senders {
        let mut slots = S::List::default();
        if slots.make_room(self.len()) {
            for member in self.members.iter() {
                slots.add((0, M::Engine::mail(member, refused)));
            }
        } else {
            *refused = Some(self.len());
        }
        GroupSenders { fired: 0, slots }
    }

    fn seal(&mut self, sealed: bool) {
        self.sealed = sealed;
    }

    #[inline]
    fn count(&self) -> usize {
        self.members.len()
    }

    #[inline]
    fn due(&self) -> M::Time {
        self.schedule.earliest()
    }

    #[inline]
    fn member(&self, index: usize) -> Option<ModelRef<'_, M>> {
        let instance = self.members.get(index)?;
        Some(ModelRef {
            instance,
            due: self.schedule.get(index),
            id: member_id(self.first_id, index),
        })
    }

    #[inline]
    fn label(&self, index: usize) -> Option<u64> {
        Some(index as u64)
    }

    #[inline]
    fn next_due(&self, from: usize, now: M::Time) -> Option<usize> {
        self.schedule.next_due(from, self.members.len(), now)
    }

    #[inline]
    fn each_member(&self, mut visit: impl FnMut(usize, ModelRef<'_, M>)) {
        for (index, (instance, due)) in self.members.iter().zip(self.schedule.iter()).enumerate() {
            visit(index, ModelRef { instance, due, id: member_id(self.first_id, index) });
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn update(
        &mut self,
        index: usize,
        now: M::Time,
        change: impl FnOnce(ModelMut<'_, M>) -> Flow,
    ) -> Flow {
        let Some(instance) = self.members.get_mut(index) else { return Ok(()) };
        let id = member_id(self.first_id, index);
        self.schedule.update(
            index,
            now,
            #[cfg_attr(not(debug_assertions), inline(always))]
            |due| change(ModelMut { instance, due, id }),
        )
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn update_all(&mut self, mut change: impl FnMut(usize, ModelMut<'_, M>) -> Flow) -> Flow {
        let first_id = self.first_id;
        self.schedule.update_all(&mut self.members, |index, instance, due| {
            change(index, ModelMut { instance, due, id: member_id(first_id, index) })
        })
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn update_due(
        &mut self,
        now: M::Time,
        mut change: impl FnMut(usize, ModelMut<'_, M>) -> Flow,
    ) -> Flow {
        let (members, first_id) = (&mut *self.members, self.first_id);
        self.schedule.update_due(
            now,
            #[cfg_attr(not(debug_assertions), inline(always))]
            |index, due| {
                change(
                    index,
                    ModelMut { instance: &mut members[index], due, id: member_id(first_id, index) },
                )
            },
        )
    }

    fn stats(&self, period: Period<M::Time>) -> Self::Stats<'_> {
        S::stats(MemberStats { group: self, period })
    }
}

/// The members of a group that fired, in that order, and their mail.
pub struct GroupSenders<M: Model, S: Storage> {
    fired: usize,
    /// The index of the member that fired in this place, and some mail: see [`Self::slot`].
    slots: S::List<(u32, Mail<M>)>,
}

impl<M: Model, S: Storage> GroupSenders<M, S> {
    /// Atomic members take slots in the order that they fire, so a large and quiet group keeps
    /// using the same few, which stay in the cache.
    #[inline]
    fn slot(nth: usize, index: usize) -> usize {
        if M::Engine::ATOMIC { nth } else { index }
    }
}

impl<M: Model, S: Storage> Senders<Mail<M>> for GroupSenders<M, S> {
    #[inline]
    fn clear(&mut self) {
        self.fired = 0;
    }

    #[inline]
    fn open(&mut self, index: usize, _: impl FnOnce() -> Mail<M>) -> Option<&mut Mail<M>> {
        let nth = self.fired;
        self.slots[nth].0 = index as u32;
        self.fired = nth + 1;
        Some(&mut self.slots[Self::slot(nth, index)].1)
    }

    #[inline]
    fn fired(&self) -> usize {
        self.fired
    }

    #[inline]
    fn sender(&self, nth: usize) -> Option<(usize, &Mail<M>)> {
        let index = self.slots[..self.fired].get(nth)?.0 as usize;
        Some((index, &self.slots[Self::slot(nth, index)].1))
    }
}

/// The statistics of a `Vec` of components, read on demand so that nothing is allocated.
pub struct MemberStats<'a, M: Model, S: Storage> {
    group: &'a Group<M, S>,
    period: Period<M::Time>,
}

impl<M: Model, S: Storage> MemberStats<'_, M, S> {
    /// How many members there are.
    #[must_use]
    pub fn len(&self) -> usize {
        self.group.count()
    }

    /// Whether there are none.
    #[must_use]
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The statistics of one member.
    #[must_use]
    pub fn get(&self, index: usize) -> Option<M::Stats> {
        Some(M::Engine::stats(self.group.member(index)?, self.period))
    }

    /// What `group[index]` means in a formula.
    #[doc(hidden)]
    #[track_caller]
    pub fn __at(&self, index: usize) -> M::Stats {
        let Some(stats) = self.get(index) else {
            panic!("there is no member {index}: the group has {} members, from 0", self.len())
        };
        stats
    }

    /// The statistics of each member, in order.
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = M::Stats> + Clone {
        (0..self.len()).filter_map(|index| self.get(index))
    }
}
