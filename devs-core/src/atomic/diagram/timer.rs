//! A named timer.

use core::fmt;

use crate::step::deadline;
use crate::{SimTime, Time, ToValue, Value};

/// A timer of either kind, as the engine sees it.
pub trait AnyTimer<T> {
    /// Is told the time before the model's code runs.
    fn set_now(&mut self, now: T);
    /// When it next runs out.
    fn due(&self) -> T;
    /// It has run out.
    fn expire(&mut self);
    /// Stops all of it.
    fn clear(&mut self);
    /// Starts it with its declared `after`, which came to `delay`.
    fn rewind(&mut self, _delay: T) {}
    /// Whether the model's code has left something for the engine.
    fn has_request(&self) -> bool;
    /// Takes that.
    fn take_request(&mut self) -> Option<Request<T>>;
    /// How many items it holds.
    fn items(&self) -> usize {
        0
    }
}

/// What a call on a timer could not do by itself.
#[derive(Clone, Copy, PartialEq)]
pub enum Request<T> {
    /// Start with the declared `after`.
    Restart,
    /// Report a delay that gives no deadline.
    BadDelay(T),
    /// Report that an item found no room beside so many.
    Full(usize),
}

/// A named timer. `#[timer(retry)]` gives a model the field `retry` of this type, and the edges
/// marked `retry?` are taken when it runs out.
#[derive(Clone, PartialEq)]
pub struct Timer<T = Time> {
    now: T,
    pub(crate) due: T,
    request: Option<Request<T>>,
}

impl<T: SimTime> Timer<T> {
    /// Has it run out `delay` from now, whether or not it was running.
    #[inline]
    pub fn start(&mut self, delay: T) {
        self.stop();
        match deadline(self.now, delay) {
            Some(due) => self.due = due,
            None => self.request = Some(Request::BadDelay(delay)),
        }
    }

    /// Starts it anew with the `after` of its `#[timer]`, which is read when the edge ends.
    #[inline]
    pub fn restart(&mut self) {
        self.stop();
        self.request.get_or_insert(Request::Restart);
    }

    /// Stops it, if it is running.
    #[inline]
    pub fn stop(&mut self) {
        self.due = T::INFINITY;
        self.request.take_if(|request| *request == Request::Restart);
    }

    /// Whether it is going to run out.
    #[inline]
    #[must_use]
    pub fn is_running(&self) -> bool {
        self.due < T::INFINITY || self.request == Some(Request::Restart)
    }

    /// The time from the model's present event until it runs out; infinite if it is stopped.
    #[inline]
    #[must_use]
    pub fn remaining(&self) -> T {
        self.due.since(self.now)
    }

    #[doc(hidden)]
    #[inline]
    pub fn __set(&mut self, due: T) {
        self.due = due;
    }
}

impl<T: SimTime> AnyTimer<T> for Timer<T> {
    #[inline]
    fn set_now(&mut self, now: T) {
        self.now = now;
    }

    #[inline]
    fn due(&self) -> T {
        self.due
    }

    #[inline]
    fn expire(&mut self) {
        self.stop();
    }

    #[inline]
    fn clear(&mut self) {
        self.stop();
    }

    #[inline]
    fn rewind(&mut self, delay: T) {
        self.start(delay);
    }

    #[inline]
    fn has_request(&self) -> bool {
        self.request.is_some()
    }

    #[inline]
    fn take_request(&mut self) -> Option<Request<T>> {
        self.request.take()
    }
}

/// A stopped timer.
impl<T: SimTime> Default for Timer<T> {
    fn default() -> Self {
        Self { now: T::ZERO, due: T::INFINITY, request: None }
    }
}

/// The instant at which it runs out.
impl<T: SimTime> ToValue for Timer<T> {
    fn to_value(&self) -> Value<'_> {
        if self.due < T::INFINITY { self.due.as_value() } else { Value::Missing }
    }
}

impl<T: SimTime> fmt::Debug for Timer<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.to_value().fmt(f)
    }
}
