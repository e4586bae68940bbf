//! How a member of a pool is named.

use core::cmp::Ordering;
use core::fmt;
use core::hash::{Hash, Hasher};
use core::marker::PhantomData;
use core::num::NonZeroU64;

use crate::random::StreamKey;
use crate::{ToValue, Value};

/// The low bits of a handle, which tell one pool from another.
const MARK_BITS: u32 = 20;
/// One more than the highest number of a member.
pub(crate) const NUMBERS: u64 = 1 << (u64::BITS - MARK_BITS);

/// Names one member of a pool of `M`s, for good: after that has ended, it names no other.
///
/// Models can keep a handle, send it and compare it; older members come first. A coupling gets one
/// from `pool[handle].port -> ..`, and sends with it by `.. -> pool[handle].port`.
pub struct Handle<M>(pub(crate) NonZeroU64, PhantomData<fn() -> M>);

impl<M> Handle<M> {
    /// The member's number, as in its path: a pool counts its members from 0 as they start.
    #[must_use]
    pub const fn number(self) -> u64 {
        self.0.get() >> MARK_BITS
    }

    #[inline]
    pub(crate) fn new(number: u64, pool: StreamKey) -> Self {
        Self::from_bits(NonZeroU64::MIN | number << MARK_BITS | pool.0 >> (u64::BITS - MARK_BITS))
    }

    #[inline]
    pub(crate) fn from_bits(bits: NonZeroU64) -> Self {
        Self(bits, PhantomData)
    }
}

impl<M> Clone for Handle<M> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<M> Copy for Handle<M> {}

impl<M> PartialEq for Handle<M> {
    fn eq(&self, other: &Self) -> bool {
        self.0 == other.0
    }
}

impl<M> Eq for Handle<M> {}

impl<M> PartialOrd for Handle<M> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl<M> Ord for Handle<M> {
    fn cmp(&self, other: &Self) -> Ordering {
        self.0.cmp(&other.0)
    }
}

impl<M> Hash for Handle<M> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.hash(state);
    }
}

/// Its number.
impl<M> fmt::Debug for Handle<M> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.number().fmt(f)
    }
}

impl<M> ToValue for Handle<M> {
    fn to_value(&self) -> Value<'_> {
        Value::Int(self.number().into())
    }
}

/// What a coupling has written between the brackets of a pool.
#[derive(Clone, Copy)]
pub enum Name<M> {
    /// A handle.
    Handle(Handle<M>),
    /// A member's number.
    Number(i128),
}

/// Names a member of a pool of `M`s.
#[diagnostic::on_unimplemented(
    message = "a member of this pool is named by a `Handle<{M}>` or by its number, but this is `{Self}`",
    label = "names no member",
    note = "to get at a handle in an `Option`, match it in the sender: `a.out(Some(handle)) -> ..`"
)]
pub trait NamesMember<M> {
    /// The same name. The pool comes first, so that a handle of another type gets the error above.
    fn name(pool: PhantomData<M>, name: Self) -> Name<M>;
}

#[diagnostic::do_not_recommend]
impl<M> NamesMember<M> for Handle<M> {
    #[inline(always)]
    fn name(_: PhantomData<M>, handle: Self) -> Name<M> {
        Name::Handle(handle)
    }
}

#[diagnostic::do_not_recommend]
impl<M, N: NamesMember<M> + Copy> NamesMember<M> for &N {
    #[inline(always)]
    fn name(pool: PhantomData<M>, name: Self) -> Name<M> {
        N::name(pool, *name)
    }
}

macro_rules! numbers {
    ($($integer:ty),*) => {$(
        #[diagnostic::do_not_recommend]
        impl<M> NamesMember<M> for $integer {
            #[inline(always)]
            fn name(_: PhantomData<M>, number: Self) -> Name<M> {
                Name::Number(number as i128)
            }
        }
    )*};
}
numbers!(u8, u16, u32, u64, usize, i8, i16, i32, i64, isize);
