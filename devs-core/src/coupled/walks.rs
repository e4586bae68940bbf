//! The other operations that a coupled model passes on to its components.

use core::marker::PhantomData;

use super::{Network, Visitor, VisitorMut};
use crate::component::Component;
use crate::info::ComponentInfo;
use crate::model::{Engine, Inspection, Period};
#[cfg(feature = "verify")]
use crate::model::{Key, add_model};
use crate::step::{FaultSlot, Flow, Pass, Step, Weight};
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

pub(super) struct Settle<'a, 's, P, T> {
    pub step: &'a mut Step<'s, T>,
    pub path: &'a Path<'a>,
    /// Those that are yet to be visited.
    pub components: core::slice::Iter<'static, ComponentInfo>,
    pub pass: PhantomData<P>,
}

impl<P: Pass, T: SimTime> VisitorMut<T> for Settle<'_, '_, P, T> {
    #[inline]
    fn visit<C: Component<Time = T>>(&mut self, component: &mut C) -> Flow {
        let (step, name) = (&mut *self.step, self.components.next().map_or("", |it| it.name));
        let (now, settle) = (step.now, <C::Member as Model>::Engine::settle::<P>);
        if component.due() != now {
            return Ok(());
        } else if <C::Member as Model>::Engine::ATOMIC {
            // In Classic DEVS none of them waits, however many are due.
            if step.classic {
                return Ok(());
            }
            return component.update_due(now, |_, member| settle(member, self.path, step));
        }
        let mut from = 0;
        while (!step.classic || step.changing > 0)
            && let Some(index) = component.next_due(from, now)
        {
            let path = self.path.child(name, component.label(index));
            component.update(index, now, |member| settle(member, &path, step))?;
            from = index + 1;
        }
        Ok(())
    }
}

pub(super) struct Weigh(pub Weight);

impl<T> Visitor<T> for Weigh {
    fn visit<C: Component<Time = T>>(&mut self, _: usize, component: &C) {
        component.each_member(|_, member| {
            let weight = <C::Member as Model>::Engine::weight(member.instance);
            self.0 = self.0.and(weight).and_bytes(C::BYTES_EACH);
        });
    }
}

pub(super) struct EndWarmUp<'a, T>(pub T, pub FaultSlot<'a>);

impl<T: SimTime> VisitorMut<T> for EndWarmUp<'_, T> {
    fn visit<C: Component<Time = T>>(&mut self, component: &mut C) -> Flow {
        component.end_warm_up(self.0, self.1)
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
        component.finish(self.period, self.fault, &mut self.latest)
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
        while let Some(index) = only_due
            .map_or_else(|| component.next_member(from), |now| component.next_due(from, now))
            && let Some(member) = component.member(index)
        {
            let path = self.path.child(self.components[position].name, component.label(index));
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

/// Writes the components into the key of a search.
#[cfg(feature = "verify")]
pub(super) struct AddComponents<'a, K>(pub &'a mut K);

#[cfg(feature = "verify")]
impl<T, K: Key> Visitor<T> for AddComponents<'_, K> {
    #[inline]
    fn visit<C: Component<Time = T>>(&mut self, position: usize, component: &C) {
        let started = component.started();
        // The parameters of a pool's member decide how large its groups are.
        self.0.write_u32(component.count() as u32);
        component.each_member(|index, member| {
            if started.is_some() {
                self.0.write_u64(component.label(index).unwrap_or(0));
            }
            add_model(member, position, self.0);
        });
        started.into_iter().for_each(|members| self.0.started(position, members));
    }
}
