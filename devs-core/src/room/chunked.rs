//! The part of a sorted map that lies on the heap.
//!
//! A `BTreeMap` would do, but it is compiled again for each type of item. A station has eleven such
//! maps, and they took as long to build as all the rest of its model.

use alloc::vec::Vec;

/// The most items in a chunk, and so the most that one change moves.
const CHUNK: usize = 64;

/// Items from the highest key to the lowest, in chunks of which none is empty.
#[derive(Clone)]
pub(super) struct Chunked<K, V> {
    chunks: Vec<Vec<(K, V)>>,
    len: usize,
}

/// How many of `items`, which have the highest key first, are above `key`; as `Ok` if the next has it.
#[inline]
pub(super) fn search<K: Ord, V>(items: &[(K, V)], key: &K) -> Result<usize, usize> {
    items.binary_search_by(|(other, _)| key.cmp(other))
}

impl<K, V> Chunked<K, V> {
    pub const fn new() -> Self {
        Self { chunks: Vec::new(), len: 0 }
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.len
    }

    #[inline]
    pub fn chunks(&self) -> &[Vec<(K, V)>] {
        &self.chunks
    }
}
