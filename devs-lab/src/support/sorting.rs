//! One copy of the standard sort, which is slow to compile for each type of item and of key.

use std::cmp::Ordering;

/// The positions up to `count`, in the order that `compare` gives them. Equal ones keep theirs.
pub(crate) fn sorted_positions(
    count: usize,
    compare: &dyn Fn(usize, usize) -> Ordering,
) -> Vec<usize> {
    let mut positions: Vec<usize> = (0..count).collect();
    positions.sort_unstable_by(|a, b| compare(*a, *b).then(a.cmp(b)));
    positions
}
