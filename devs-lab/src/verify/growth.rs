//! Finds the variables that keep a search from ending, from a sample of its states.

use std::collections::{BTreeMap, HashSet};

use xxhash_rust::xxh3::xxh3_64;

use super::comparison::Comparison;
use super::key::{Part, StateKey};
use super::subject::Subject;
use crate::support::components;

/// The samples thin out: this many are taken while the number of states grows by a factor of e.
const DENSITY: u64 = 64;
/// A variable with fewer values is no suspect.
const FEW: usize = 8;
const MOST_NAMED: usize = 4;

#[derive(Default)]
pub(super) struct Growth {
    next: u64,
    /// For each type and part: its values, and the number of the state in which each was first seen.
    seen: BTreeMap<(usize, Part), (HashSet<u64>, Vec<u64>)>,
}

impl Growth {
    /// Is shown each new state, with its number.
    #[inline]
    pub fn sample(&mut self, state: u64, subject: &dyn Subject, key: &mut StateKey) {
        if state < self.next {
            return;
        }
        self.next = state + 1 + state / DENSITY;
        let parts = key.parts(subject);
        for (&(owner, part, start), &(.., end)) in parts.iter().zip(&parts[1..]) {
            let (values, firsts) = self.seen.entry((owner, part)).or_default();
            if part != Part::Other && values.insert(xxh3_64(&key.bytes()[start..end])) {
                firsts.push(state);
            }
        }
    }

    /// Those that still took new values in the later part of so many `states`, the worst first.
    fn growing(&self, states: u64) -> impl Iterator<Item = &(usize, Part)> {
        let late = |firsts: &[u64]| firsts.iter().filter(|first| **first > states / 4).count();
        let mut suspects: Vec<_> = self
            .seen
            .iter()
            .filter(|(_, (values, firsts))| values.len() >= FEW && late(firsts) >= 2)
            .collect();
        suspects.sort_by_key(|(_, (_, firsts))| std::cmp::Reverse(late(firsts)));
        suspects.into_iter().take(MOST_NAMED).map(|(part, _)| part)
    }

    /// The name of the worst, if that is a variable.
    pub fn variable(&self, states: u64, comparison: &Comparison) -> Option<String> {
        let &(owner, Part::Field(field)) = self.growing(states).next()? else { return None };
        Some(comparison.types[owner].name_of(field))
    }

    /// A sentence about each.
    pub fn suspects(&self, states: u64, comparison: &Comparison) -> Vec<String> {
        let sentence = |&(owner, part): &(usize, Part)| {
            let plan = &comparison.types[owner];
            let (owner, grew) = (plan.info.name, "kept taking new values");
            match part {
                Part::Field(field) => {
                    let name = plan.name_of(field);
                    let why = plan.reasons[field].as_ref();
                    let why = why
                        .map(|why| format!(" It is a statistic, and is compared because {why}."));
                    format!(
                        "`{name}` {grew}.{} Bound it or, if nothing depends on it, leave it out \
                         (--leave-out {name}).",
                        why.unwrap_or_default()
                    )
                }
                Part::Elapsed => format!(
                    "`elapsed` of `{owner}` {grew}. Use a timer in its place, or end the search at \
                     some time (--until)."
                ),
                Part::Started(pool) => format!(
                    "The pool `{owner}.{}` kept starting members, and each has a new number. Bound \
                     them, or end the search at some time (--until).",
                    components(plan.info)[pool].name
                ),
                Part::Timeout | Part::Other => {
                    format!(
                        "The time that `{owner}` has left {grew}. Coarser times give fewer states."
                    )
                }
            }
        };
        self.growing(states).map(sentence).collect()
    }
}
