//! Hides an observer's type from the code of a step.

use core::cell::RefCell;
use core::marker::PhantomData;

use crate::step::Watcher;
use crate::{MemberEvent, Model, Observer, Output, PortEvent, Transition, Undelivered};

/// What an observer is told of the top model itself.
pub(super) trait TopWatcher<M: Model>: Watcher<M::Time> {
    fn step(&self, now: M::Time, inputs: &[M::Input]);
    fn output(&self, now: M::Time, output: Output<'_, M>);
}

/// An observer, for each kind of news that it wants.
pub(super) struct Watchers<'a, M: Model> {
    pub events: Option<&'a dyn TopWatcher<M>>,
    pub outputs: Option<&'a dyn TopWatcher<M>>,
}

pub(super) struct Adapter<'a, M, O>(RefCell<&'a mut O>, PhantomData<fn(M)>);

impl<'a, M: Model, O: Observer<M>> Adapter<'a, M, O> {
    #[inline]
    pub fn new(observer: &'a mut O) -> Self {
        Self(RefCell::new(observer), PhantomData)
    }

    #[inline]
    pub fn watchers(&self) -> Watchers<'_, M> {
        Watchers {
            events: if O::WANTS_EVENTS { Some(self) } else { None },
            outputs: if O::WANTS_OUTPUTS { Some(self) } else { None },
        }
    }
}

impl<M: Model, O: Observer<M>> TopWatcher<M> for Adapter<'_, M, O> {
    fn step(&self, now: M::Time, inputs: &[M::Input]) {
        let mut observer = self.0.borrow_mut();
        observer.step(now);
        for input in inputs {
            observer.input(now, input);
        }
    }

    fn output(&self, now: M::Time, output: Output<'_, M>) {
        self.0.borrow_mut().output(now, output);
    }
}

impl<M: Model, O: Observer<M>> Watcher<M::Time> for Adapter<'_, M, O> {
    fn sent(&self, event: &PortEvent<'_, M::Time>) {
        self.0.borrow_mut().sent(event);
    }

    fn received(&self, event: &PortEvent<'_, M::Time>, ignored: bool) {
        let mut observer = self.0.borrow_mut();
        if ignored { observer.ignored(event) } else { observer.received(event) }
    }

    fn transition(&self, transition: &Transition<'_, M::Time>) {
        self.0.borrow_mut().transition(transition);
    }

    fn member_started(&self, event: &MemberEvent<'_, M::Time>) {
        self.0.borrow_mut().member_started(event);
    }

    fn member_ended(&self, event: &MemberEvent<'_, M::Time>) {
        self.0.borrow_mut().member_ended(event);
    }

    fn undelivered(&self, event: &Undelivered<M::Time>) {
        self.0.borrow_mut().undelivered(event);
    }
}
