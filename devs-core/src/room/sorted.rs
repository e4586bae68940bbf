//! Items in the order of their keys.

#[cfg(feature = "alloc")]
use alloc::collections::BTreeMap;
use core::fmt;

use super::Full;

/// Up to so many items are quicker to pass one by one than to search and move in a block.
const FEW: usize = 8;

/// A map whose cost grows with the logarithm of its length, once that is beyond `N`.
#[derive(Clone)]
pub struct Sorted<K, V, const N: usize> {
    /// The highest key first, since it is the lowest that is mostly taken.
    in_place: heapless::Vec<(K, V), N>,
    /// Holds all the items, or none.
    #[cfg(feature = "alloc")]
    heap: BTreeMap<K, V>,
}

/// Returns `$result` if the items are on the heap.
macro_rules! if_on_heap {
    ($map:ident => $result:expr) => {
        #[cfg(feature = "alloc")]
        if !$map.heap.is_empty() {
            return $result;
        }
    };
}

impl<K, V, const N: usize> Sorted<K, V, N> {
    #[inline]
    pub(crate) fn len(&self) -> usize {
        // One of the two is empty, and a sum needs no branch.
        #[cfg(feature = "alloc")]
        return self.in_place.len() + self.heap.len();
        #[cfg(not(feature = "alloc"))]
        self.in_place.len()
    }

    /// The items, unless they are on the heap.
    #[inline]
    pub(crate) fn in_place(&self) -> &[(K, V)] {
        &self.in_place
    }

    pub(crate) fn iter(&self) -> impl DoubleEndedIterator<Item = (&K, &V)> {
        let items = self.in_place.iter().rev().map(|(key, value)| (key, value));
        #[cfg(feature = "alloc")]
        let items = items.chain(&self.heap);
        items
    }
}

impl<K: Ord, V, const N: usize> Sorted<K, V, N> {
    #[inline]
    fn search(&self, key: &K) -> Result<usize, usize> {
        self.in_place.binary_search_by(|(other, _)| key.cmp(other))
    }

    #[inline]
    pub(crate) fn get(&self, key: &K) -> Option<&V> {
        if_on_heap!(self => self.heap.get(key));
        Some(&self.in_place[self.search(key).ok()?].1)
    }

    /// The keys from `lowest` on.
    pub(crate) fn keys_from(&self, lowest: K) -> impl Iterator<Item = &K> {
        let count = self.in_place.partition_point(|(key, _)| *key >= lowest);
        let keys = self.in_place[..count].iter().rev().map(|(key, _)| key);
        #[cfg(feature = "alloc")]
        let keys = keys.chain(self.heap.range(lowest..).map(|(key, _)| key));
        keys
    }

    #[inline]
    pub(crate) fn first(&self) -> Option<(&K, &V)> {
        let first = self.in_place.last().map(|(key, value)| (key, value));
        #[cfg(feature = "alloc")]
        let first = first.or_else(|| self.heap.first_key_value());
        first
    }

    #[inline]
    pub(crate) fn pop_first(&mut self) -> Option<(K, V)> {
        if_on_heap!(self => self.pop_heap());
        self.in_place.pop()
    }

    #[cfg(feature = "alloc")]
    #[inline(never)]
    fn pop_heap(&mut self) -> Option<(K, V)> {
        self.heap.pop_first()
    }

    #[inline(never)]
    pub(crate) fn remove(&mut self, key: &K) -> Option<V> {
        if_on_heap!(self => self.heap.remove(key));
        Some(self.take_out(self.search(key).ok()?).1)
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
        match self.search(&key) {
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
        self.heap.extend(self.in_place.drain(..).chain([item]));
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
            heap: BTreeMap::new(),
        }
    }
}

impl<K: fmt::Debug, V: fmt::Debug, const N: usize> fmt::Debug for Sorted<K, V, N> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_map().entries(self.iter()).finish()
    }
}
