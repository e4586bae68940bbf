//! The items of a sorted map that has moved to the heap.
//!
//! A `BTreeMap` would do, but it is compiled again for each type of item. A station has eleven such
//! maps, and they took as long to build as all the rest of a model.

use alloc::vec::Vec;

use super::sorted::search;

/// The most items in a chunk, and so the most that one change moves.
const MOST: usize = 64;

/// Items from the highest key to the lowest, in lists of which none is empty.
#[derive(Clone)]
pub(super) struct Chunks<K, V> {
    pub lists: Vec<Vec<(K, V)>>,
    pub len: usize,
}

impl<K: Ord, V> Chunks<K, V> {
    /// The position of the list where `key` is or belongs.
    #[inline(never)]
    pub fn find(&self, key: &K) -> usize {
        self.lists.partition_point(|list| list[0].0 >= *key).saturating_sub(1)
    }

    /// Returns the value that `key` had.
    #[inline(never)]
    pub fn insert(&mut self, key: K, value: V) -> Option<V> {
        if self.len == 0 {
            self.lists.push(Vec::new());
        }
        let at = if self.len == 0 { 0 } else { self.find(&key) };
        let list = &mut self.lists[at];
        match search(list, &key) {
            Ok(position) => return Some(core::mem::replace(&mut list[position].1, value)),
            Err(position) => list.insert(position, (key, value)),
        }
        self.len += 1;
        if list.len() == MOST {
            let lower = list.split_off(MOST / 2);
            self.lists.insert(at + 1, lower);
        }
        None
    }

    pub fn remove(&mut self, key: &K) -> Option<V> {
        let at = self.find(key);
        Some(self.take(at, search(&self.lists[at], key).ok()?).1)
    }

    pub fn pop_first(&mut self) -> Option<(K, V)> {
        Some(self.take(self.lists.len().checked_sub(1)?, self.lists.last()?.len() - 1))
    }

    #[inline(never)]
    fn take(&mut self, at: usize, position: usize) -> (K, V) {
        let item = self.lists[at].remove(position);
        self.len -= 1;
        let list = &mut self.lists[at];
        if list.is_empty() {
            self.lists.remove(at);
        } else if list.len() * 8 < list.capacity() {
            // The few items that stay for long must not each hold the memory of a chunk.
            list.shrink_to(MOST / 8);
        }
        item
    }
}
