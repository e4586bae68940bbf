//! The other operations that a coupled model passes on to its components.

use core::marker::PhantomData;

use super::{Network, Visitor, VisitorMut};
use crate::component::Component;
use crate::info::ComponentInfo;
use crate::model::{Engine, Inspection, Period};
use crate::step::{FaultSlot, Flow, Pass, Step};
use crate::time::earlier;
use crate::{Model, Path, SimTime};

/// The earliest due time of the components that are `included`.
pub(super) struct Earliest<T, F> {
    pub due: Option<T>,
    pub included: F,
}

impl<T: SimTime, F: Fn(usize) -> bool> Visitor<T> for Earliest<T, F> {
    #[inline]
    fn visit<C: Component<Time = T>>(&mut self, position: usize, component: &C) {
        if (self.included)(position) {
            let due = component.due();
            self.due = Some(if let Some(other) = self.due { earlier(other, due) } else { due });
        }
    }
}

pub(super) struct Settle<'a, 's, P, T>(pub &'a mut Step<'s, T>, pub PhantomData<P>);

impl<P: Pass, T: SimTime> VisitorMut<T> for Settle<'_, '_, P, T> {
    #[inline]
    fn visit<C: Component<Time = T>>(&mut self, component: &mut C) -> Flow {
        let step = &mut *self.0;
        if component.due() != step.now {
            return Ok(());
        }
        component.update_due(step.now, |_, it| <C::Member as Model>::Engine::settle::<P>(it, step))
    }
}

pub(super) struct EndWarmUp<'a, T>(pub T, pub FaultSlot<'a>);

impl<T: SimTime> VisitorMut<T> for EndWarmUp<'_, T> {
    fn visit<C: Component<Time = T>>(&mut self, component: &mut C) -> Flow {
        component.update_all(|_, it| <C::Member as Model>::Engine::end_warm_up(it, self.0, self.1))
    }
}

pub(super) struct Finish<'a, T> {
    pub period: Period<T>,
    pub fault: FaultSlot<'a>,
    /// When any model so far last acted.
    pub latest: T,
}

impl<T: SimTime> VisitorMut<T> for Finish<'_, T> {
    fn visit<C: Component<Time = T>>(&mut self, component: &mut C) -> Flow {
        component.update_all(|_, mut member| {
            <C::Member as Model>::Engine::finish(member.reborrow(), self.period, self.fault)?;
            if member.instance.last > self.latest {
                self.latest = member.instance.last;
            }
            Ok(())
        })
    }
}

pub(super) struct Inspect<'a, 'i, T> {
    pub components: &'static [ComponentInfo],
    pub path: &'a Path<'a>,
    pub inspection: &'a mut Inspection<'i, T>,
}

impl<T: SimTime> Visitor<T> for Inspect<'_, '_, T> {
    fn visit<C: Component<Time = T>>(&mut self, position: usize, component: &C) {
        let (only_due, mut from) = (self.inspection.only_due, 0);
        while let Some(index) = only_due.map_or(Some(from), |now| component.next_due(from, now))
            && let Some(member) = component.member(index)
        {
            let path = self.path.child(self.components[position].name, C::INDEXED.then_some(index));
            <C::Member as Model>::Engine::inspect(member, &path, self.inspection);
            from = index + 1;
        }
    }
}

/// A model whose components the user's code cannot read, until this is dropped.
pub(super) struct Sealed<'a, M: Network>(pub &'a mut M);

struct Seal(bool);

impl<T> VisitorMut<T> for Seal {
    fn visit<C: Component<Time = T>>(&mut self, component: &mut C) -> Flow {
        component.seal(self.0);
        Ok(())
    }
}

impl<'a, M: Network> Sealed<'a, M> {
    pub fn new(model: &'a mut M) -> Self {
        let _always_ok = model.visit_mut(&mut Seal(true));
        Self(model)
    }
}

impl<M: Network> Drop for Sealed<'_, M> {
    fn drop(&mut self) {
        let _always_ok = self.0.visit_mut(&mut Seal(false));
    }
}
