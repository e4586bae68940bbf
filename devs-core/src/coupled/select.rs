//! Classic DEVS: letting a coupled model choose among its due components.

use super::{Network, Visitor, components};
use crate::component::Component;
use crate::info::{ComponentInfo, Shape};
use crate::random::{dictated, is_searching};
use crate::step::{Halt, Step};
use crate::{Cause, Path, SimTime, Text};

/// The position of a component, and the index of a member within it.
pub type Pick = (usize, usize);

/// Finds the first due member from a given one on.
pub type Candidates<'a> = &'a dyn Fn(Pick) -> Option<Pick>;

/// The components that are due, in priority order: the argument of a `select` function.
///
/// `C` is the enum that `coupled!` generates for them: `FarmComponent` for a `Farm`.
pub struct Due<'a, C> {
    candidates: Candidates<'a>,
    from: Pick,
    name: &'a dyn Fn(Pick) -> Option<C>,
}

impl<C> Clone for Due<'_, C> {
    fn clone(&self) -> Self {
        Self { ..*self }
    }
}

impl<C> Iterator for Due<'_, C> {
    type Item = C;

    fn next(&mut self) -> Option<C> {
        let (position, index) = (self.candidates)(self.from)?;
        self.from = (position, index + 1);
        (self.name)((position, index))
    }
}

/// Calls a user's `select` function.
pub fn ask<'a, C>(
    candidates: Candidates<'a>,
    name: &'a dyn Fn(Pick) -> Option<C>,
    select: impl FnOnce(Due<'a, C>) -> Option<C>,
) -> Option<C> {
    select(Due { candidates, from: (0, 0), name })
}

struct Search<T> {
    from: Pick,
    now: T,
    found: Option<Pick>,
}

impl<T: SimTime> Visitor<T> for Search<T> {
    fn visit<C: Component<Time = T>>(&mut self, position: usize, component: &C) {
        if self.found.is_none() && position >= self.from.0 {
            let from = if position == self.from.0 { self.from.1 } else { 0 };
            self.found = component.next_due(from, self.now).map(|index| (position, index));
        }
    }
}

/// Gives a function each member, and whether it is due at the time.
struct Members<T, F>(T, F);

impl<T: SimTime, F: FnMut(Pick, bool)> Visitor<T> for Members<T, F> {
    #[inline]
    fn visit<C: Component<Time = T>>(&mut self, position: usize, component: &C) {
        component.each_member(|index, member| self.1((position, index), member.due == self.0));
    }
}

/// The due member that a search of every run wants to act, if this thread is in one.
#[inline]
pub(super) fn by_search<M: Network>(model: &M, now: M::Time) -> Option<Pick> {
    if !is_searching() {
        return None;
    }
    let (mut count, mut picked) = (0, None);
    model.visit(&mut Members(now, |_, is_due| count += u64::from(is_due)));
    let mut ahead = dictated(count)?;
    model.visit(&mut Members(now, |pick, is_due| {
        if is_due {
            picked = picked.or((ahead == 0).then_some(pick));
            ahead = ahead.wrapping_sub(1);
        }
    }));
    picked
}

/// A bit for each member that is due, unless there are over 64 members or a `select` decides.
#[cfg(feature = "verify")]
#[inline]
pub(super) fn tied<M: Network>(model: &M, now: M::Time) -> u64 {
    let (mut members, mut bits) = (0, 0);
    model.visit(&mut Members(now, |_, is_due| {
        (bits, members) = (bits | u64::from(is_due).wrapping_shl(members), members + 1);
    }));
    if M::SELECTS || members > u64::BITS { 0 } else { bits }
}

/// The member that the `select` function of `model` chooses, if it has one and that chooses.
#[inline]
pub(super) fn apply<M: Network>(
    model: &M,
    id: u32,
    step: &mut Step<'_, M::Time>,
) -> Result<Option<Pick>, Halt> {
    let now = step.now;
    let candidates = move |from| {
        let mut search = Search { from, now, found: None };
        model.visit(&mut search);
        search.found
    };
    match step.fault.guard(id).disarm(model.select(&candidates)) {
        Some(pick) if candidates(pick) != Some(pick) => {
            Err(step.fault.record(id, not_due(components::<M>(), pick)))
        }
        selected => Ok(selected),
    }
}

#[cold]
fn not_due(components: &[ComponentInfo], (position, index): Pick) -> Cause {
    let component = &components[position];
    let index = matches!(component.shape, Shape::Array(_) | Shape::Vec).then_some(index);
    let path = Path::alone(component.name, index);
    Cause::Select { component: Text::of(&path) }
}
