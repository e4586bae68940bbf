//! How collectors learn of the start, the warm-up and the end of a run, whatever holds them.

use core::marker::{PhantomData, PhantomPinned};

use crate::{Cause, Failure, Outcome};

/// A variable that gathers statistics, and forgets them when the warm-up ends.
///
/// Every field of an atomic model whose type has this trait is told how far the run has come, with
/// no annotation. For a struct that holds collectors, derive it. `T` is the time type.
pub trait Collector<T> {
    /// Forgets all that was gathered before `now`.
    fn end_warm_up(&mut self, now: T);

    /// The run starts at `now`.
    #[allow(unused_variables)]
    fn start_run(&mut self, now: T) {}

    /// The run ends at `now`: the model's finish action has run, and its statistics are read next.
    #[allow(unused_variables)]
    fn end_run(&mut self, now: T) {}

    /// Whether it holds levels and nothing else, so that `#[stat(reset)]` must leave it as it is.
    #[doc(hidden)]
    const __ONLY_LEVELS: bool = false;

    #[doc(hidden)]
    #[inline]
    fn __notify(&mut self, notice: &mut Notice<T>)
    where
        T: Copy,
    {
        match notice.milestone {
            Milestone::Start { .. } => self.start_run(notice.now),
            Milestone::Warm => self.end_warm_up(notice.now),
            Milestone::Closing { .. } => {}
            Milestone::End => self.end_run(notice.now),
        }
    }
}

/// A point of the run that matters to statistics.
#[derive(Clone, Copy)]
pub enum Milestone<T> {
    /// The run starts.
    Start {
        /// Whether [`Self::Warm`] is to come.
        has_warm_up: bool,
    },
    /// The warm-up ends.
    Warm,
    /// The run ends, and the finish action is yet to run.
    Closing {
        /// Where the statistics start.
        from: T,
    },
    /// The finish action has run.
    End,
}

/// A milestone on its way through a model's fields.
pub struct Notice<T> {
    pub(crate) milestone: Milestone<T>,
    pub(crate) now: T,
    /// A field whose figures would be wrong, and what to do about it.
    refused: Option<(&'static str, &'static str)>,
}

/// Marks every collector as not `UnwindSafe`, though `RefUnwindSafe`, which hardly any other owned
/// type is. The compiler passes such traits up through structs, so generated code can tell that a
/// field hides a collector.
pub(super) type CollectorMark = PhantomData<&'static mut ()>;

/// Marks a level as not `Unpin` either, in the same way.
pub(super) type LevelMark = PhantomData<(CollectorMark, PhantomPinned)>;

/// What the marks say that a type holds.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Holds {
    /// No collector, as far as can be told.
    Nothing,
    /// Collectors that need to know only of a warm-up.
    Counts,
    /// A level, which needs to know of the start and the end too.
    Levels,
}

/// How a field of type `F` is told.
pub struct Listener<F, T> {
    pub(crate) notify: fn(&mut F, &mut Notice<T>),
    pub(crate) only_levels: bool,
}

impl<T: Copy> Notice<T> {
    /// A notice that has met no field yet.
    #[inline]
    pub fn new(milestone: Milestone<T>, now: T) -> Self {
        Self { milestone, now, refused: None }
    }

    /// Whether the warm-up ends now.
    #[inline]
    pub fn is_warm(&self) -> bool {
        matches!(self.milestone, Milestone::Warm)
    }

    /// Tells the field `name`, or notes that it hides a collector which would have to be told.
    /// `reset` makes its default, if it is marked `#[stat(reset)]`.
    #[inline]
    pub fn pass_to<F>(
        &mut self,
        (name, field): (&'static str, &mut F),
        listener: Option<Listener<F, T>>,
        holds: Holds,
        reset: Option<fn() -> F>,
    ) {
        let warms =
            self.is_warm() || matches!(self.milestone, Milestone::Start { has_warm_up: true });
        let reset = reset
            .filter(|_| warms && !matches!(listener, Some(Listener { only_levels: true, .. })));
        if reset.is_some() && holds == Holds::Levels {
            self.refused = Some((name, "`reset` would lose its level, so write plain `#[stat]`"));
        } else if listener.is_none()
            && (holds == Holds::Levels || holds == Holds::Counts && warms && reset.is_none())
        {
            let advice = "the run cannot reach it there, so put it in a struct with \
                          `#[derive(Collector)]`, or in a field of its own";
            self.refused = Some((name, advice));
        }
        if let Some(default) = reset.filter(|_| self.is_warm()) {
            *field = default();
        }
        if let Some(listener) = listener {
            (listener.notify)(field, self);
        }
    }

    #[inline]
    pub(crate) fn outcome(self) -> Outcome {
        match self.refused {
            Some((field, advice)) => Err(Failure(Cause::HiddenCollector { field, advice })),
            None => Ok(()),
        }
    }
}

/// Writes the public methods of [`Collector`] in terms of the hidden one.
#[doc(hidden)]
#[macro_export]
macro_rules! __collector_methods {
    ($time:ty) => {
        $crate::__collector_methods!($time, start_run: Start { has_warm_up: false });
        $crate::__collector_methods!($time, end_warm_up: Warm);
        $crate::__collector_methods!($time, end_run: End);
    };
    ($time:ty, $method:ident: $($milestone:tt)*) => {
        fn $method(&mut self, now: $time) {
            let milestone = $crate::__private::Milestone::$($milestone)*;
            self.__notify(&mut $crate::__private::Notice::new(milestone, now));
        }
    };
}

/// Makes a holder of `C`s a collector. `$each` iterates over them.
macro_rules! holders {
    ($([$($generics:tt)*] $holder:ty, |$this:ident| $each:expr;)*) => {$(
        impl<T: Copy, C: Collector<T>, $($generics)*> Collector<T> for $holder {
            const __ONLY_LEVELS: bool = C::__ONLY_LEVELS;
            __collector_methods!(T);

            fn __notify(&mut self, notice: &mut Notice<T>) {
                let $this = self;
                $each.into_iter().for_each(|collector: &mut C| collector.__notify(notice));
            }
        }
    )*};
}

holders! {
    [] Option<C>, |option| option;
    [] [C], |slice| slice;
    [const N: usize] [C; N], |array| array;
    [const N: usize] heapless::Vec<C, N>, |list| list;
    [const N: usize] heapless::Deque<C, N>, |list| list;
    [] core::cell::Cell<C>, |cell| [cell.get_mut()];
    [] core::cell::RefCell<C>, |cell| [cell.get_mut()];
}

#[cfg(feature = "alloc")]
holders! {
    [] alloc::vec::Vec<C>, |list| list;
    [] alloc::collections::VecDeque<C>, |list| list;
    [K] alloc::collections::BTreeMap<K, C>, |map| map.values_mut();
    [] alloc::boxed::Box<C>, |boxed| [&mut **boxed];
    [] alloc::boxed::Box<[C]>, |slice| slice.iter_mut();
    [] alloc::rc::Rc<core::cell::RefCell<C>>, |shared| [&mut *shared.borrow_mut()];
}

macro_rules! tuples {
    ($(($($part:ident $position:tt),*))*) => {$(
        impl<T: Copy, $($part: Collector<T>),*> Collector<T> for ($($part,)*) {
            const __ONLY_LEVELS: bool = $($part::__ONLY_LEVELS)&&*;
            __collector_methods!(T);

            fn __notify(&mut self, notice: &mut Notice<T>) {
                $(self.$position.__notify(notice);)*
            }
        }
    )*};
}
tuples!((A 0, B 1) (A 0, B 1, C 2) (A 0, B 1, C 2, D 3));
