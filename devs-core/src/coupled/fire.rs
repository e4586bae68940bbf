//! Lets the components of a coupled model act that are due: the imminent ones, in the textbook.

use core::marker::PhantomData;

use super::select::{self, Pick};
use super::{MailVisitor, Network};
use crate::component::{Component, Senders};
use crate::model::{Engine, ModelMut};
use crate::step::{Flow, Pass, Step};
use crate::{Model, SimTime};

/// Fires every due member of `component`.
#[inline]
pub(crate) fn fire_all<P: Pass, C: Component>(
    component: &mut C,
    senders: &mut C::Senders,
    step: &mut Step<'_, C::Time>,
) -> Flow {
    senders.clear();
    if component.due() == step.now { fire_due::<P, C>(component, senders, step) } else { Ok(()) }
}

/// The same, where one is known to be due.
#[inline]
fn fire_due<P: Pass, C: Component>(
    component: &mut C,
    senders: &mut C::Senders,
    step: &mut Step<'_, C::Time>,
) -> Flow {
    component.before_firing(senders);
    component
        .update_due(step.now, |index, member| fire_member::<P, C>(index, member, senders, step))?;
    component.after_firing(senders);
    if <C::Member as Model>::Engine::ATOMIC {
        step.timeouts += senders.fired() as u64;
    }
    Ok(())
}

/// Fires one member of `component`, for Classic DEVS.
#[inline]
pub(crate) fn fire_one<P: Pass, C: Component>(
    component: &mut C,
    index: usize,
    senders: &mut C::Senders,
    step: &mut Step<'_, C::Time>,
) -> Flow {
    senders.clear();
    step.timeouts = 1;
    component.before_firing(senders);
    component.update(index, step.now, |member| {
        step.actor = Some(member.id);
        fire_member::<P, C>(index, member, senders, step)
    })?;
    component.after_firing(senders);
    Ok(())
}

#[inline]
fn fire_member<P: Pass, C: Component>(
    index: usize,
    member: ModelMut<'_, C::Member>,
    senders: &mut C::Senders,
    step: &mut Step<'_, C::Time>,
) -> Flow {
    match senders.open(index, || <C::Member as Model>::Engine::mail(member.instance, &mut None)) {
        Some(mail) => <C::Member as Model>::Engine::fire::<P>(member, mail, step),
        None => Ok(()),
    }
}

struct FireAll<'a, 's, P, T>(&'a mut Step<'s, T>, PhantomData<P>);

impl<P: Pass, T: SimTime> MailVisitor<T> for FireAll<'_, '_, P, T> {
    #[inline]
    fn visit<C>(&mut self, _: usize, component: &mut C, senders: &mut C::Senders) -> Flow
    where
        C: Component<Time = T>,
    {
        fire_all::<P, C>(component, senders, self.0)
    }
}

/// Fires the component at `POSITION`, which must be due, into fresh mail.
pub(super) struct FireOnly<'a, 's, P, T, const POSITION: usize>(
    pub &'a mut Step<'s, T>,
    pub PhantomData<P>,
);

impl<P: Pass, T: SimTime, const POSITION: usize> MailVisitor<T>
    for FireOnly<'_, '_, P, T, POSITION>
{
    #[inline]
    fn visit<C>(&mut self, position: usize, component: &mut C, senders: &mut C::Senders) -> Flow
    where
        C: Component<Time = T>,
    {
        if position == POSITION { fire_due::<P, C>(component, senders, self.0) } else { Ok(()) }
    }
}

/// Fires the selected member or, without a selection, the first that is due.
struct FireOne<'a, 's, P, T> {
    step: &'a mut Step<'s, T>,
    selected: Option<Pick>,
    pass: PhantomData<P>,
}

impl<P: Pass, T: SimTime> MailVisitor<T> for FireOne<'_, '_, P, T> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn visit<C>(&mut self, position: usize, component: &mut C, senders: &mut C::Senders) -> Flow
    where
        C: Component<Time = T>,
    {
        if self.selected.is_none() && component.due() == self.step.now {
            self.selected = Some(position).zip(component.next_due(0, self.step.now));
        }
        match self.selected {
            Some((selected, index)) if selected == position => {
                fire_one::<P, C>(component, index, senders, self.step)
            }
            _ => {
                senders.clear();
                Ok(())
            }
        }
    }
}

/// Recursion passes through here. As plain arguments, the references tell the compiler that nothing
/// else changes the model or the step, which it cannot assume of the fields of a [`ModelMut`].
#[inline]
pub(super) fn fire_components<P: Pass, M: Network>(
    model: &mut M,
    id: u32,
    mail: &mut M::Mail,
    step: &mut Step<'_, M::Time>,
) -> Flow {
    // Spelt out, so that the mode which a pass does not serve is not even compiled.
    if P::CLASSIC && (!P::PARALLEL || step.classic) {
        let selected = if M::SELECTS {
            select::apply(model, id, step)?
        } else if const { cfg!(feature = "verify") && P::OBSERVED } {
            select::by_search(model, step.now)
        } else {
            None
        };
        model.visit_with_mail(mail, &mut FireOne { step, selected, pass: PhantomData::<P> })
    } else {
        model.visit_with_mail(mail, &mut FireAll(step, PhantomData::<P>))
    }
}
