//! Items in the order that they came.

#[cfg(feature = "alloc")]
use alloc::vec::Vec;
use core::fmt;
use core::ops::{Deref, DerefMut};

use super::Full;

/// A list that dereferences to a slice.
#[derive(Clone, PartialEq, Eq)]
pub struct List<T, const N: usize> {
    in_place: heapless::Vec<T, N>,
    /// Holds all the items, or none.
    #[cfg(feature = "alloc")]
    heap: Vec<T>,
}

impl<T, const N: usize> List<T, N> {
    /// Adds an item at the end. Beyond `N` items that needs `may_grow`.
    #[inline]
    #[cfg_attr(not(feature = "alloc"), expect(unused_variables))]
    pub fn push(&mut self, item: T, may_grow: bool) -> Result<(), Full> {
        #[cfg(feature = "alloc")]
        if may_grow && (self.in_place.is_full() || !self.heap.is_empty()) {
            return self.push_on_heap(item);
        }
        self.in_place.push(item).map_err(|_| Full)
    }

    #[cfg(feature = "alloc")]
    #[inline(never)]
    fn push_on_heap(&mut self, item: T) -> Result<(), Full> {
        self.heap.try_reserve(self.in_place.len() + 1).map_err(|_| Full)?;
        self.heap.extend(self.in_place.drain(..).chain([item]));
        Ok(())
    }

    /// Keeps the first `len` items.
    #[inline]
    pub fn truncate(&mut self, len: usize) {
        self.in_place.truncate(len);
        #[cfg(feature = "alloc")]
        self.heap.truncate(len);
    }

    /// Gives `take` each item, in order.
    #[inline]
    pub fn drain(&mut self, take: impl FnMut(T)) {
        #[cfg(feature = "alloc")]
        if !self.heap.is_empty() {
            return self.heap.drain(..).for_each(take);
        }
        self.in_place.drain(..).for_each(take);
    }
}

impl<T, const N: usize> Default for List<T, N> {
    #[inline]
    fn default() -> Self {
        Self {
            in_place: heapless::Vec::new(),
            #[cfg(feature = "alloc")]
            heap: Vec::new(),
        }
    }
}

impl<T, const N: usize> Deref for List<T, N> {
    type Target = [T];

    #[inline]
    fn deref(&self) -> &[T] {
        #[cfg(feature = "alloc")]
        if !self.heap.is_empty() {
            return &self.heap;
        }
        &self.in_place
    }
}

impl<T, const N: usize> DerefMut for List<T, N> {
    #[inline]
    fn deref_mut(&mut self) -> &mut [T] {
        #[cfg(feature = "alloc")]
        if !self.heap.is_empty() {
            return &mut self.heap;
        }
        &mut self.in_place
    }
}

impl<T: fmt::Debug, const N: usize> fmt::Debug for List<T, N> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        (**self).fmt(f)
    }
}
