//! Classic DEVS: letting a coupled model choose among its due components.

use super::{Network, Visitor, components};
use crate::component::Component;
use crate::info::{ComponentInfo, Shape};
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
