//! The pieces that the code of a coupling is made of.

use core::marker::PhantomData;

use crate::builder::Builder;
use crate::component::{Component, Senders};
use crate::model::{Delivers, Engine, Mail, Sends};
use crate::step::{Flow, Halt, Pass, Step};
use crate::{Cause, Model, Output, SimTime};

type EngineOf<C> = <<C as Component>::Member as Model>::Engine;

/// An input that carries `T`. `KEY` is the hash of its name.
pub struct InputPort<T, const KEY: u64>(pub PhantomData<fn(T) -> T>);

/// An output that carries `T`.
pub struct OutputPort<T, const KEY: u64>(pub PhantomData<fn(T) -> T>);

impl<T, const KEY: u64> OutputPort<T, KEY> {
    /// The message, if it is on this port.
    #[inline]
    pub fn pick<'a, M: Sends<KEY, T>>(self, output: Output<'a, M>) -> Option<&'a T> {
        M::pick(output)
    }

    /// Passes on the other end of a coupling. If this end is wrong, that one has no type, so that a
    /// coupling which points backwards is one error.
    #[inline]
    pub fn leads_to<E>(self, entry: E) -> E {
        entry
    }
}

impl<T, const KEY: u64> InputPort<T, KEY> {
    /// The type that this port takes.
    #[inline]
    #[must_use]
    pub fn message_type(&self) -> PhantomData<fn(T) -> T> {
        PhantomData
    }
}

/// The index and mail of the member of a component that was the `nth` to fire.
#[inline]
pub fn sender<C: Component>(senders: &C::Senders, nth: usize) -> Option<(usize, &Mail<C::Member>)> {
    senders.sender(nth)
}

/// The number of a member, for errors that are its fault.
#[inline]
pub fn id<C: Component>(component: &C, index: usize) -> u32 {
    component.member(index).map_or(0, |member| EngineOf::<C>::id(&member))
}

/// Delivers the messages that stay inside one member.
#[inline]
pub fn inside<P: Pass, C: Component>(
    component: &mut C,
    index: usize,
    mail: &Mail<C::Member>,
    step: &mut Step<'_, C::Time>,
) -> Flow {
    if EngineOf::<C>::ATOMIC {
        return Ok(());
    }
    component.update(index, step.now, |member| EngineOf::<C>::route::<P>(member, mail, step))
}

/// Lends `sink` what a member sent, for its siblings.
#[inline]
pub fn outputs<'s, P: Pass, M: Model>(
    mail: &Mail<M>,
    step: &mut Step<'s, M::Time>,
    mut sink: impl for<'a> FnMut(&mut Step<'s, M::Time>, Output<'a, M>) -> Flow,
) -> Flow {
    M::Engine::outputs::<P>(mail, step, &mut sink)
}

/// Lends `sink` what a member sent, for the outputs of the model around it.
#[inline]
pub fn relay<'s, P: Pass, M: Model>(
    mail: &Mail<M>,
    step: &mut Step<'s, M::Time>,
    mut sink: impl for<'a> FnMut(&mut Step<'s, M::Time>, Output<'a, M>) -> Flow,
) -> Flow {
    M::Engine::relay::<P>(mail, step, &mut sink)
}

/// Which coupling a message is on, and who sent it.
#[derive(Clone, Copy)]
pub struct Origin {
    /// The coupling's text.
    pub coupling: &'static str,
    /// The sender's index, if it is in the receivers' own group.
    pub sibling: Option<usize>,
}

/// An integer that addresses a member of a group.
pub trait Address: Copy {
    /// Its value.
    fn wide(self) -> i128;
}

macro_rules! addresses {
    ($($integer:ty),*) => {$(
        #[diagnostic::do_not_recommend]
        impl Address for $integer {
            #[inline]
            fn wide(self) -> i128 {
                self as i128
            }
        }
    )*};
}
addresses!(u8, u16, u32, u64, usize, i8, i16, i32, i64, isize);

#[diagnostic::do_not_recommend]
impl<A: Address> Address for &A {
    #[inline]
    fn wide(self) -> i128 {
        A::wide(*self)
    }
}

/// Delivers to one member of a component.
#[inline]
pub fn to_member<P: Pass, C: Component, T, const KEY: u64>(
    group: &mut C,
    _: &InputPort<T, KEY>,
    index: usize,
    message: &T,
    step: &mut Step<'_, C::Time>,
) -> Flow
where
    EngineOf<C>: Delivers<C::Member, KEY, T>,
{
    group.update(index, step.now, |member| EngineOf::<C>::deliver::<P>(member, message, step))
}

/// Checks an address in a group of `len`. `sender` gives the number of the model to blame.
#[inline]
pub fn locate<T: SimTime>(
    address: impl Address,
    len: usize,
    Origin { coupling, sibling }: Origin,
    sender: impl FnOnce() -> u32,
    step: &mut Step<'_, T>,
) -> Result<usize, Halt> {
    let index = address.wide();
    match usize::try_from(index) {
        Ok(member) if Some(member) == sibling => {
            Err(step.fault.record(sender(), Cause::SelfAddress { coupling }))
        }
        Ok(member) if member < len => Ok(member),
        _ => Err(step.fault.record(sender(), Cause::Address { coupling, index, len })),
    }
}

/// Delivers to every member of a group but the sender.
#[inline]
pub fn to_all<P: Pass, C: Component, T, const KEY: u64>(
    group: &mut C,
    _: &InputPort<T, KEY>,
    sibling: Option<usize>,
    message: &T,
    step: &mut Step<'_, C::Time>,
) -> Flow
where
    EngineOf<C>: Delivers<C::Member, KEY, T>,
{
    group.update_all(|index, member| {
        if Some(index) == sibling {
            Ok(())
        } else {
            EngineOf::<C>::deliver::<P>(member, message, step)
        }
    })
}

/// Refuses, at construction, a coupling that starts from a member which does not exist.
pub fn require_member<T: SimTime>(
    address: impl Address,
    len: usize,
    coupling: &'static str,
    builder: &mut Builder<'_, '_, T>,
) -> Flow {
    let index = address.wide();
    if (0..len as i128).contains(&index) {
        return Ok(());
    }
    Err(builder.fail(None, Cause::Address { coupling, index, len }))
}
