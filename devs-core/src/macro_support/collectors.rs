//! Finds out whether a field is a collector, and whether it hides one.

use core::marker::PhantomData;
use core::panic::{RefUnwindSafe, UnwindSafe};

use super::detect::{Subject, alternative};
use crate::stats::{Collector, Holds, Listener, Notice};

type Field<F, T> = Subject<PhantomData<(F, T)>>;

alternative!(Listens<F, T> [F: Collector<T>, T: Copy] for &&Field<F, T> {
    fn __listener(&self) -> Option<Listener<F, T>> {
        Some(Listener { notify: F::__notify, only_levels: F::__ONLY_LEVELS })
    }
});
// This serves the collections that a `no_std` crate cannot name, such as `HashMap`.
alternative!(MembersListen<F, T> [F, T: Copy] for &Field<F, T>
    where [for<'a> &'a mut F: IntoIterator<Item: Member<T>>] {
    fn __listener(&self) -> Option<Listener<F, T>> {
        let notify = |field: &mut F, notice: &mut Notice<T>| {
            field.into_iter().for_each(|member| member.notify(notice));
        };
        Some(Listener { notify, only_levels: <<&mut F as IntoIterator>::Item>::ONLY_LEVELS })
    }
});
alternative!(ListensNot<F, T> [F, T] for Field<F, T> {
    fn __listener(&self) -> Option<Listener<F, T>> { None }
});

/// An item of a list or map of collectors.
pub trait Member<T> {
    /// As for a [`Collector`].
    const ONLY_LEVELS: bool;
    /// Passes `notice` on to the collector.
    fn notify(self, notice: &mut Notice<T>);
}

impl<T: Copy, C: Collector<T>> Member<T> for &mut C {
    const ONLY_LEVELS: bool = C::__ONLY_LEVELS;

    fn notify(self, notice: &mut Notice<T>) {
        self.__notify(notice);
    }
}

impl<T, K, V: Member<T>> Member<T> for (K, V) {
    const ONLY_LEVELS: bool = V::ONLY_LEVELS;

    fn notify(self, notice: &mut Notice<T>) {
        self.1.notify(notice);
    }
}

// Reads the marks that `stats::collector` describes.
type Held<F> = Subject<PhantomData<F>>;

alternative!(HoldsNothing<> [F: ?Sized + UnwindSafe] for &&&Held<F> {
    fn __holds(&self) -> Holds { Holds::Nothing }
});
alternative!(HoldsCounts<> [F: ?Sized + RefUnwindSafe + Unpin] for &&Held<F> {
    fn __holds(&self) -> Holds { Holds::Counts }
});
alternative!(HoldsLevels<> [F: ?Sized + RefUnwindSafe] for &Held<F> {
    fn __holds(&self) -> Holds { Holds::Levels }
});
alternative!(HoldsUnknown<> [F: ?Sized] for Held<F> {
    fn __holds(&self) -> Holds { Holds::Nothing }
});
