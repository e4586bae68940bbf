//! What one step carries through the hierarchy.

mod census;
mod fault;
mod pass;

pub use census::Weight;
pub(crate) use census::{Census, Population};
pub(crate) use fault::Fault;
pub use fault::{FaultSlot, Flow, Halt};
pub use pass::Pass;
use pass::Window;
pub(crate) use pass::{AnyPass, FirstRound, InOrder};

use crate::{
    Cause, MemberEvent, ModelId, PortEvent, SMALL, SimTime, Text, Transition, Undelivered, Value,
};

/// An observer as the models inside the top one see it: without its type, so that the code which
/// calls it is compiled once for all observers.
pub(crate) trait Watcher<T> {
    fn sent(&self, event: &PortEvent<'_, T>);
    fn received(&self, event: &PortEvent<'_, T>, ignored: bool);
    fn transition(&self, transition: &Transition<'_, T>);
    fn member_started(&self, event: &MemberEvent<'_, T>);
    fn member_ended(&self, event: &MemberEvent<'_, T>);
    fn undelivered(&self, event: &Undelivered<T>);
}

/// The context of one step.
pub struct Step<'a, T> {
    pub(crate) now: T,
    pub(crate) classic: bool,
    /// Whether invariants and the exclusiveness of guards are checked.
    pub(crate) strict: bool,
    watcher: Option<&'a dyn Watcher<T>>,
    pub(crate) fault: FaultSlot<'a>,
    pub(crate) census: &'a Census<'a, T>,
    /// How many atomic models have timed out.
    pub(crate) timeouts: u64,
    /// Whether a model waits to settle.
    pub(crate) unsettled: bool,
    /// How many pools and tables of links wait to change.
    pub(crate) changing: u32,
    /// Parallel: the input port being served, and the next one that has mail.
    pub(crate) round: u32,
    pub(crate) next_round: u32,
    /// Classic: the atomic model that acts.
    pub(crate) actor: Option<u32>,
    /// Classic: how many messages it sent, and which is being delivered, once one is.
    pub(crate) messages: usize,
    pub(crate) message: Option<usize>,
    pub(crate) window: Window,
}

impl<'a, T: SimTime> Step<'a, T> {
    #[inline]
    pub(crate) fn new(
        now: T,
        classic: bool,
        strict: bool,
        watcher: Option<&'a dyn Watcher<T>>,
        fault: FaultSlot<'a>,
        census: &'a Census<'a, T>,
    ) -> Self {
        Self {
            now,
            classic,
            strict: strict || cfg!(debug_assertions),
            watcher,
            fault,
            census,
            timeouts: 0,
            unsettled: false,
            changing: 0,
            round: 0,
            next_round: u32::MAX,
            actor: None,
            messages: 0,
            message: None,
            window: Window::FIRST,
        }
    }

    /// Whether this is Classic DEVS. Only the general pass has to look.
    #[inline]
    pub(crate) fn is_classic<P: Pass>(&self) -> bool {
        P::CLASSIC && (!P::PARALLEL || self.classic)
    }

    #[inline]
    pub(crate) fn watcher<P: Pass>(&self) -> Option<&'a dyn Watcher<T>> {
        if P::OBSERVED { self.watcher } else { None }
    }

    /// Whether no earlier pass has routed this mail.
    #[inline]
    pub(crate) fn is_first_pass<P: Pass>(&self) -> bool {
        if self.is_classic::<P>() { self.window.is_first() } else { self.round == 0 }
    }

    /// Notes that one more pool or table of links waits to change.
    #[inline]
    pub(crate) fn expect_change(&mut self) {
        (self.unsettled, self.changing) = (true, self.changing + 1);
    }

    /// Puts a failure down to the model that `sender` gives.
    #[inline]
    pub fn blame<V>(
        &self,
        outcome: Result<V, Cause>,
        sender: impl FnOnce() -> u32,
    ) -> Result<V, Halt> {
        outcome.map_err(|cause| self.fault.record(sender(), cause))
    }

    #[inline]
    pub(crate) fn begin_message(&mut self, message: usize) {
        (self.message, self.window) = (Some(message), Window::FIRST);
    }

    /// When a time advance of `delay` runs out.
    #[inline]
    pub(crate) fn deadline(&self, id: u32, delay: T) -> Result<T, Halt> {
        match deadline(self.now, delay) {
            Some(due) => Ok(due),
            None => Err(self.fault.record(id, bad_delay(delay))),
        }
    }

    #[inline]
    pub(crate) fn event<'v>(&self, id: u32, port: usize, value: Value<'v>) -> PortEvent<'v, T> {
        PortEvent { time: self.now, model: ModelId(id), port, value }
    }
}

#[inline]
pub(crate) fn deadline<T: SimTime>(from: T, delay: T) -> Option<T> {
    #[cfg_attr(not(small), cold, inline(never))]
    #[cfg_attr(small, inline(always))]
    fn with_care<T: SimTime>(from: T, delay: T) -> Option<T> {
        if delay == T::INFINITY {
            Some(T::INFINITY)
        } else if delay >= T::ZERO {
            from.checked_add(delay)
        } else {
            None
        }
    }
    match from.__quick_add(delay).filter(|_| !SMALL) {
        None => with_care(from, delay),
        due => due,
    }
}

/// Why [`deadline`] gave nothing.
#[cfg_attr(not(small), cold, inline(never))]
pub(crate) fn bad_delay<T: SimTime>(delay: T) -> Cause {
    if delay >= T::ZERO || delay.is_overflow() {
        Cause::TimeOverflow
    } else {
        Cause::TimeAdvance { value: Text::of(&delay) }
    }
}
