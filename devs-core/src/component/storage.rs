//! Where a group keeps its members: in place, or on the heap.

use core::ops::{Deref, DerefMut};

use super::MemberStats;
use crate::{Model, SimTime};

/// How many due times share a node of the schedule. Eight 64-bit times fill a cache line.
pub const FANOUT: usize = 8;

/// A family of containers.
pub trait Storage: Sized + 'static {
    /// Holds one item for each member.
    type List<T>: List<T>;
    /// Holds the schedule.
    type Entries<T: SimTime>: Entries<T>;
    /// The members' statistics, as the formulas of the coupled model see them.
    type Stats<'a, M: Model + 'a>;

    /// How many members it has room for, if that is fixed.
    const ROOM: Option<usize>;

    /// Gathers those statistics.
    fn stats<M: Model>(members: MemberStats<'_, M, Self>) -> Self::Stats<'_, M>;
}

/// A list with an item for each member.
pub trait List<T>: DerefMut<Target = [T]> + Default {
    /// Makes room for `count` more, or says that it cannot.
    fn make_room(&mut self, count: usize) -> bool;
    /// Adds an item that there is room for.
    fn add(&mut self, item: T);
    /// Keeps the items that are `wanted`, and frees what is beyond the `room` for so many.
    fn keep(&mut self, wanted: impl FnMut(&T) -> bool, room: usize);
    /// A clone.
    #[must_use]
    fn copy(&self) -> Self
    where
        T: Clone;
    /// Empties the list.
    fn take_all(&mut self) -> impl Iterator<Item = T>;
}

/// The entries of a schedule.
pub trait Entries<T>: Clone + Default + DerefMut<Target = [T]> {
    /// Makes sure of `count` entries in which nothing is due, or says that it cannot.
    fn make_room(&mut self, count: usize) -> bool;
}

/// The storage of `[M; N]`: in place.
pub struct Fixed<const N: usize>;

impl<const N: usize> Storage for Fixed<N> {
    type List<T> = heapless::Vec<T, N>;
    type Entries<T: SimTime> = FixedEntries<T, N>;
    type Stats<'a, M: Model + 'a> = [M::Stats; N];
    const ROOM: Option<usize> = Some(N);

    fn stats<M: Model>(members: MemberStats<'_, M, Self>) -> [M::Stats; N] {
        core::array::from_fn(|index| members.get(index).expect("an array has all its members"))
    }
}

impl<T, const N: usize> List<T> for heapless::Vec<T, N> {
    fn make_room(&mut self, count: usize) -> bool {
        count <= N - self.len()
    }

    fn add(&mut self, item: T) {
        assert!(self.push(item).is_ok(), "room was made");
    }

    #[inline]
    fn copy(&self) -> Self
    where
        T: Clone,
    {
        self.clone()
    }

    fn keep(&mut self, wanted: impl FnMut(&T) -> bool, _: usize) {
        self.retain(wanted);
    }

    #[inline]
    fn take_all(&mut self) -> impl Iterator<Item = T> {
        self.drain(..)
    }
}

/// An array's length cannot be computed from `N`, so this takes a bound that can be written: the
/// schedule of `N` members is one node, or has no more than `3 * N` entries.
#[derive(Clone)]
pub struct FixedEntries<T, const N: usize> {
    few: [T; FANOUT],
    many: [[T; 3]; N],
}

impl<T: SimTime, const N: usize> Default for FixedEntries<T, N> {
    fn default() -> Self {
        Self { few: [T::INFINITY; FANOUT], many: [[T::INFINITY; 3]; N] }
    }
}

impl<T: SimTime, const N: usize> Entries<T> for FixedEntries<T, N> {
    fn make_room(&mut self, _: usize) -> bool {
        true
    }
}

impl<T, const N: usize> Deref for FixedEntries<T, N> {
    type Target = [T];

    #[inline]
    fn deref(&self) -> &[T] {
        if N <= FANOUT { &self.few } else { self.many.as_flattened() }
    }
}

impl<T, const N: usize> DerefMut for FixedEntries<T, N> {
    #[inline]
    fn deref_mut(&mut self) -> &mut [T] {
        if N <= FANOUT { &mut self.few } else { self.many.as_flattened_mut() }
    }
}

#[cfg(feature = "alloc")]
pub use heap::Heap;

#[cfg(feature = "alloc")]
mod heap {
    use alloc::boxed::Box;
    use alloc::vec::Vec;

    use super::{Deref, DerefMut, Entries, FANOUT, List, MemberStats, Model, SimTime, Storage};

    /// The storage of `Vec<M>`. Only a pool allocates after its construction.
    pub struct Heap;

    impl Storage for Heap {
        type List<T> = Vec<T>;
        type Entries<T: SimTime> = AlignedEntries<T>;
        type Stats<'a, M: Model + 'a> = MemberStats<'a, M, Self>;
        const ROOM: Option<usize> = None;

        fn stats<M: Model>(members: MemberStats<'_, M, Self>) -> Self::Stats<'_, M> {
            members
        }
    }

    impl<T> List<T> for Vec<T> {
        #[inline]
        fn make_room(&mut self, count: usize) -> bool {
            if self.is_empty() { self.try_reserve_exact(count) } else { self.try_reserve(count) }
                .is_ok()
        }

        #[inline]
        fn add(&mut self, item: T) {
            self.push(item);
        }

        #[inline]
        fn copy(&self) -> Self
        where
            T: Clone,
        {
            self.clone()
        }

        fn keep(&mut self, wanted: impl FnMut(&T) -> bool, room: usize) {
            self.retain(wanted);
            // With some slack, so that a steady pool does not allocate again each time.
            if self.capacity() > 2 * room {
                self.shrink_to(room);
            }
        }

        #[inline]
        fn take_all(&mut self) -> impl Iterator<Item = T> {
            self.drain(..)
        }
    }

    /// Leaves its first few places unused, so that each node starts a cache line.
    pub struct AlignedEntries<T> {
        places: Box<[T]>,
        unused: u8,
    }

    impl<T: SimTime> AlignedEntries<T> {
        /// `room` is empty. `count` includes the places that may go unused.
        fn idle(mut room: Vec<T>, count: usize) -> Self {
            room.resize(count, T::INFINITY);
            let places: Box<[T]> = room.into();
            Self { unused: (places.as_ptr().align_offset(64) % FANOUT) as u8, places }
        }
    }

    impl<T> Default for AlignedEntries<T> {
        fn default() -> Self {
            Self { places: Box::default(), unused: 0 }
        }
    }

    impl<T: SimTime> Entries<T> for AlignedEntries<T> {
        fn make_room(&mut self, count: usize) -> bool {
            let (mut room, count) = (Vec::new(), count + FANOUT - 1);
            room.try_reserve_exact(count).map(|()| *self = Self::idle(room, count)).is_ok()
        }
    }

    impl<T: SimTime> Clone for AlignedEntries<T> {
        #[inline]
        fn clone(&self) -> Self {
            let places = self.places.len();
            // A few nodes stay in the cache wherever they lie.
            if places < 8 * FANOUT {
                return Self { places: self.places.clone(), unused: self.unused };
            }
            let (mut clone, count) =
                (Self::idle(Vec::with_capacity(places), places), places - (FANOUT - 1));
            clone[..count].copy_from_slice(&self[..count]);
            clone
        }
    }

    impl<T> Deref for AlignedEntries<T> {
        type Target = [T];

        #[inline]
        fn deref(&self) -> &[T] {
            &self.places[usize::from(self.unused)..]
        }
    }

    impl<T> DerefMut for AlignedEntries<T> {
        #[inline]
        fn deref_mut(&mut self) -> &mut [T] {
            &mut self.places[usize::from(self.unused)..]
        }
    }
}
