//! The items of a list statistic, gathered.

use std::collections::HashMap;

use crate::experiment::Results;

/// A figure alone, or all that differ only in their last index.
pub(super) struct Family<'a> {
    /// `served`, or `loads[*]`.
    pub name: String,
    /// The index and name of each.
    pub members: Vec<(&'a str, &'a str)>,
}

impl Results {
    /// Every figure, in order. A list of up to `short` items counts as so many single figures.
    pub(super) fn families(&self, short: usize) -> Vec<Family<'_>> {
        let mut sizes = HashMap::new();
        for (family, _) in self.statistics().filter_map(split) {
            *sizes.entry(family).or_insert(0) += 1;
        }
        let (mut families, mut positions) = (Vec::new(), HashMap::new());
        for name in self.statistics() {
            let long = split(name).filter(|(family, _)| sizes[family] > short);
            let (family, index) = long.unwrap_or_else(|| (name.to_owned(), ""));
            let position = *positions.entry(family).or_insert_with_key(|family| {
                families.push(Family { name: family.clone(), members: Vec::new() });
                families.len() - 1
            });
            families[position].members.push((index, name));
        }
        families
    }
}

fn split(name: &str) -> Option<(String, &str)> {
    let (before, rest) = name.rsplit_once('[')?;
    let (index, after) = rest.split_once(']')?;
    Some((format!("{before}[*]{after}"), index))
}
