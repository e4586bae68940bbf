//! Items in the order of their keys.

#[cfg(feature = "alloc")]
use alloc::vec::Vec;
use core::fmt;

use super::Full;
#[cfg(feature = "alloc")]
use super::chunks::Chunks;

/// Up to so many items are quicker to pass one by one than to search and move in a block.
const FEW: usize = 8;

/// A map whose keys are found by binary search, in place or beyond `N` items on the heap.
#[derive(Clone)]
pub struct Sorted<K, V, const N: usize> {
    /// The highest key first, since it is the lowest that is mostly taken.
    in_place: heapless::Vec<(K, V), N>,
    /// Holds all the items, or none.
    #[cfg(feature = "alloc")]
    heap: Chunks<K, V>,
}

/// Returns `$result` if the items are on the heap.
macro_rules! if_on_heap {
    ($map:ident => $result:expr) => {
        #[cfg(feature = "alloc")]
        if $map.heap.len > 0 {
            return $result;
        }
    };
}

impl<K, V, const N: usize> Sorted<K, V, N> {
    #[inline]
    pub(crate) fn len(&self) -> usize {
        // One of the two is empty, and a sum needs no branch.
        #[cfg(feature = "alloc")]
        return self.in_place.len() + self.heap.len;
        #[cfg(not(feature = "alloc"))]
        self.in_place.len()
    }

    /// The items, unless they are on the heap.
    #[inline]
    pub(crate) fn in_place(&self) -> &[(K, V)] {
        &self.in_place
    }

    #[inline]
    pub(crate) fn iter(&self) -> Rising<'_, K, V> {
        Rising {
            items: &self.in_place,
            #[cfg(feature = "alloc")]
            higher: &self.heap.lists,
        }
    }
}

/// Items from the lowest key to the highest.
pub(crate) struct Rising<'a, K, V> {
    items: &'a [(K, V)],
    #[cfg(feature = "alloc")]
    higher: &'a [Vec<(K, V)>],
}

impl<'a, K, V> Iterator for Rising<'a, K, V> {
    type Item = (&'a K, &'a V);

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        #[cfg(feature = "alloc")]
        if self.items.is_empty() {
            self.items = self.higher.split_off_last()?;
        }
        let (key, value) = self.items.split_off_last()?;
        Some((key, value))
    }
}

/// The position of `key` among `items` that have the highest first, or else where it belongs.
#[inline]
pub(super) fn search<K: Ord, V>(items: &[(K, V)], key: &K) -> Result<usize, usize> {
    items.binary_search_by(|(other, _)| key.cmp(other))
}

impl<K: Ord, V, const N: usize> Sorted<K, V, N> {
    /// All the items from those near `key` on.
    #[inline]
    #[cfg_attr(not(feature = "alloc"), expect(unused_variables))]
    fn near(&self, key: &K) -> Rising<'_, K, V> {
        if_on_heap!(self => {
            let at = self.heap.find(key);
            Rising { items: &self.heap.lists[at], higher: &self.heap.lists[..at] }
        });
        self.iter()
    }

    #[inline]
    pub(crate) fn get(&self, key: &K) -> Option<&V> {
        let items = self.near(key).items;
        Some(&items[search(items, key).ok()?].1)
    }

    /// The keys from `lowest` on.
    pub(crate) fn keys_from(&self, lowest: K) -> impl Iterator<Item = &K> {
        let mut rest = self.near(&lowest);
        rest.items = &rest.items[..rest.items.partition_point(|(key, _)| *key >= lowest)];
        rest.map(|(key, _)| key)
    }

    #[inline]
    pub(crate) fn first(&self) -> Option<(&K, &V)> {
        self.iter().next()
    }

    #[inline]
    pub(crate) fn pop_first(&mut self) -> Option<(K, V)> {
        if_on_heap!(self => self.heap.pop_first());
        self.in_place.pop()
    }

    #[inline(never)]
    pub(crate) fn remove(&mut self, key: &K) -> Option<V> {
        if_on_heap!(self => self.heap.remove(key));
        Some(self.take_out(search(&self.in_place, key).ok()?).1)
    }

    /// Removes the item at a position of [`Self::in_place`].
    #[inline]
    pub(crate) fn take_out(&mut self, position: usize) -> (K, V) {
        if self.in_place.len() > FEW {
            return self.in_place.remove(position);
        }
        (position + 1..self.in_place.len()).for_each(|next| self.in_place.swap(next - 1, next));
        self.in_place.swap_remove(self.in_place.len() - 1)
    }

    /// As [`Self::insert`], for a key that it does not have.
    #[inline]
    pub(crate) fn add(&mut self, key: K, value: V) -> Result<(), Full> {
        if self.len() >= FEW.min(N) || self.len() > self.in_place.len() {
            return self.insert(key, value).map(drop);
        }
        let mut item = (key, value);
        let position = self.in_place.iter().filter(|other| other.0 > item.0).count();
        self.in_place[position..].iter_mut().for_each(|other| core::mem::swap(other, &mut item));
        self.in_place.push(item).map_err(|_| Full)
    }

    /// Returns the value that `key` had.
    #[inline(never)]
    pub(crate) fn insert(&mut self, key: K, value: V) -> Result<Option<V>, Full> {
        if_on_heap!(self => Ok(self.heap.insert(key, value)));
        match search(&self.in_place, &key) {
            Ok(position) => Ok(Some(core::mem::replace(&mut self.in_place[position].1, value))),
            Err(position) => match self.in_place.insert(position, (key, value)) {
                Ok(()) => Ok(None),
                Err(item) => self.move_to_heap(item).map(|()| None),
            },
        }
    }

    #[cold]
    #[cfg(feature = "alloc")]
    fn move_to_heap(&mut self, item: (K, V)) -> Result<(), Full> {
        let mut next = Some(item);
        while let Some((key, value)) = next {
            self.heap.insert(key, value);
            next = self.in_place.pop();
        }
        Ok(())
    }

    #[cfg(not(feature = "alloc"))]
    fn move_to_heap(&mut self, _: (K, V)) -> Result<(), Full> {
        Err(Full)
    }
}

impl<K, V, const N: usize> Default for Sorted<K, V, N> {
    fn default() -> Self {
        Self {
            in_place: heapless::Vec::new(),
            #[cfg(feature = "alloc")]
            heap: Chunks { lists: Vec::new(), len: 0 },
        }
    }
}

impl<K: fmt::Debug, V: fmt::Debug, const N: usize> fmt::Debug for Sorted<K, V, N> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_map().entries(self.iter()).finish()
    }
}

#[cfg(all(test, feature = "alloc"))]
mod tests {
    use alloc::collections::BTreeMap;

    use rand_core::{Rng, SeedableRng};
    use rand_xoshiro::Xoshiro256PlusPlus;

    use super::*;

    #[test]
    fn it_agrees_with_a_btree_map_as_it_grows_and_shrinks() {
        let mut random = Xoshiro256PlusPlus::seed_from_u64(1);
        let (mut ours, mut theirs) = (Sorted::<u32, u32, 12>::default(), BTreeMap::new());
        let (mut longest, mut times_empty) = (0, 0);
        for step in 0..8000 {
            let (key, is_growing) = (random.next_u32() % 900, step % 4000 < 1200);
            match random.next_u32() % 5 + u32::from(is_growing) * 3 {
                0 | 1 => assert_eq!(ours.pop_first(), theirs.pop_first()),
                2 | 3 => assert_eq!(ours.remove(&key), theirs.remove(&key)),
                _ => assert_eq!(ours.insert(key, step).unwrap(), theirs.insert(key, step)),
            }
            let key = random.next_u32() % 900;
            assert_eq!(ours.get(&key), theirs.get(&key));
            assert_eq!((ours.len(), ours.first()), (theirs.len(), theirs.first_key_value()));
            assert!(ours.keys_from(key).take(70).eq(theirs.range(key..).take(70).map(|it| it.0)));
            assert!(step % 50 != 0 || ours.iter().eq(&theirs));
            longest = longest.max(theirs.len());
            times_empty += u32::from(longest > 0 && theirs.is_empty());
        }
        assert!(longest > 400 && times_empty > 0);
    }
}
