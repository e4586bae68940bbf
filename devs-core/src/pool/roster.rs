//! The members of a pool, oldest first, and when they are due.
//!
//! A new member goes at the end, and one that ends leaves a gap. The gaps are closed when the end is
//! reached. So a member's position changes now and then, but never during a step.

use super::numbers::Numbers;
use crate::component::{List, Schedule, Storage};
use crate::model::{ModelMut, ModelRef};
use crate::step::Flow;
use crate::{Instance, Model, SimTime, Single};

/// The least room of a pool on the heap.
const LEAST_ROOM: usize = 8;

/// The room for so many members. Spare places put off closing the gaps, but a large pool pays for them
/// in the cache.
fn roomy(members: usize) -> usize {
    LEAST_ROOM.max(members + (members / 2).max(members.min(4_096)))
}

pub(crate) struct Member<M: Model> {
    pub instance: Instance<M>,
    pub number: u64,
    /// Where its statistics start.
    pub since: M::Time,
    pub id: u32,
    pub is_ending: bool,
}

pub(crate) struct Roster<M: Model, S: Storage> {
    pub places: S::List<Option<Member<M>>>,
    numbers: Numbers<S>,
    pub schedule: Schedule<M, S>,
    /// How many places the schedule has.
    room: usize,
    pub living: usize,
    /// How often the members have moved.
    pub moves: u64,
}

impl<M: Model> Member<M> {
    #[inline]
    pub fn view_mut<'a>(&'a mut self, due: &'a mut M::Time) -> ModelMut<'a, M> {
        ModelMut { instance: &mut self.instance, due, id: self.id }
    }
}

/// A roster that needs [`Roster::make_room`] before any other use.
impl<M: Model, S: Storage> Default for Roster<M, S> {
    fn default() -> Self {
        let (places, numbers) = Default::default();
        Self { places, numbers, schedule: Schedule::new(), room: 0, living: 0, moves: 0 }
    }
}

impl<M: Model, S: Storage> Roster<M, S> {
    /// Makes sure of places for `count` more, or says that there is no memory for them.
    #[inline]
    pub fn make_room(&mut self, count: usize) -> bool {
        let wanted = self.living + count;
        let is_sparse = S::ROOM.is_none() && self.room > LEAST_ROOM.max(wanted.saturating_mul(8));
        (self.places.len() + count <= self.room && self.moves > 0 && !is_sparse)
            || self.close_gaps(S::ROOM.unwrap_or(roomy(wanted))) && wanted <= self.room
    }

    #[inline(never)]
    fn close_gaps(&mut self, room: usize) -> bool {
        let (mut schedule, old) = (Schedule::new(), &self.schedule);
        let has_memory = self.places.make_room(room.saturating_sub(self.places.len()))
            && self.numbers.make_room(room);
        let dues = self.places.iter().enumerate().filter(|(_, place)| place.is_some());
        if !has_memory || !schedule.fill(dues.map(|(position, _)| old.get(position)), room) {
            return false;
        }
        let mut places = self.places.iter();
        self.numbers.close_gaps(|| places.next().is_some_and(Option::is_some), room);
        self.places.keep(Option::is_some, room);
        (self.schedule, self.room, self.moves) = (schedule, room, self.moves + 1);
        true
    }

    /// Adds a member that there is room for. Its `number` must be the highest so far.
    #[inline]
    pub fn add(&mut self, single: Single<M>, number: u64, since: M::Time) {
        let Single { instance, due, id, .. } = single;
        self.schedule.put(self.places.len(), due);
        self.places.add(Some(Member { instance, number, since, id, is_ending: false }));
        self.numbers.add(number);
        self.living += 1;
    }

    #[inline]
    pub fn remove(&mut self, position: usize) {
        self.schedule.put(position, M::Time::INFINITY);
        self.places[position] = None;
        self.living -= 1;
    }

    /// The position of the member with that number, if it lives.
    #[inline]
    pub fn find(&self, number: u64) -> Option<usize> {
        let position = self.numbers.position(number)?;
        self.places[position].is_some().then_some(position)
    }

    #[inline]
    pub fn member(&self, position: usize) -> Option<&Member<M>> {
        self.places.get(position)?.as_ref()
    }

    #[inline]
    pub fn view(&self, position: usize) -> Option<ModelRef<'_, M>> {
        let Member { instance, id, .. } = self.member(position)?;
        Some(ModelRef { instance, due: self.schedule.get(position), id: *id })
    }

    /// The living members, oldest first.
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = (&Member<M>, ModelRef<'_, M>)> + Clone {
        (0..self.places.len()).filter_map(|position| self.member(position).zip(self.view(position)))
    }

    #[inline]
    pub fn update_all(
        &mut self,
        mut change: impl FnMut(usize, &mut Member<M>, &mut M::Time) -> Flow,
    ) -> Flow {
        self.schedule.update_all(&mut self.places, |position, place, due| match place {
            Some(member) => change(position, member, due),
            None => Ok(()),
        })
    }
}

impl<M: Model + Clone, S: Storage> Clone for Roster<M, S> {
    fn clone(&self) -> Self {
        let mut copy = Self::default();
        assert!(copy.make_room(self.living), "there is not enough memory for a copy of the run");
        for (Member { instance, number, since, id, .. }, ModelRef { due, .. }) in self.iter() {
            let single = Single { instance: instance.clone(), due, id: *id, sealed: false };
            copy.add(single, *number, *since);
        }
        copy
    }
}
