//! Items that leave in the order that they came.

use core::fmt;

use super::{Full, Sorted};

/// A queue.
#[derive(Clone)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(crate) struct Fifo<T, const N: usize> {
    items: Sorted<u64, T, N>,
    pushed: u64,
}

impl<T, const N: usize> Fifo<T, N> {
    #[inline]
    pub fn len(&self) -> usize {
        self.items.len()
    }

    pub fn push(&mut self, item: T) -> Result<(), Full> {
        self.pushed += 1;
        self.items.insert(self.pushed, item).map(drop)
    }

    pub fn first(&self) -> Option<&T> {
        self.items.first().map(|(_, item)| item)
    }

    pub fn pop(&mut self) -> Option<T> {
        self.items.pop_first().map(|(_, item)| item)
    }

    pub fn iter(&self) -> impl Iterator<Item = &T> {
        self.items.iter().map(|(_, item)| item)
    }
}

impl<T, const N: usize> Default for Fifo<T, N> {
    fn default() -> Self {
        Self { items: Sorted::default(), pushed: 0 }
    }
}

impl<T: fmt::Debug, const N: usize> fmt::Debug for Fifo<T, N> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.iter()).finish()
    }
}
