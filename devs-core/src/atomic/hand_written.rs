//! Models that are no phase diagram: the textbook's five functions, over bags of messages.

use core::ops::Deref;

use super::Atom;
use super::bags::Bags;
use crate::room::List;
use crate::{Outcome, SimTime};

/// The messages on one port of a hand-written model in one step. It dereferences to a slice.
///
/// A port declared as `job: Job` has room for 16, and with the feature `alloc` grows beyond that.
/// `job: Bag<Job, 100>` has room for 100, and never grows.
#[derive(Clone, Debug)]
pub struct Bag<T, const N: usize = 16> {
    messages: List<T, N>,
    may_grow: bool,
    overflowed: bool,
}

impl<T, const N: usize> Bag<T, N> {
    /// Adds a message. If the bag is full, the run stops with an error that names the port.
    #[inline]
    pub fn push(&mut self, message: T) {
        self.overflowed |= self.messages.push(message, self.may_grow).is_err();
    }

    #[doc(hidden)]
    #[inline]
    #[must_use]
    pub fn __new(may_grow: bool) -> Self {
        Self { messages: List::default(), may_grow, overflowed: false }
    }

    #[inline]
    pub(crate) fn clear(&mut self) {
        self.messages.truncate(0);
    }

    #[inline]
    pub(crate) fn overflowed(&self) -> bool {
        self.overflowed
    }
}

impl<T, const N: usize> Default for Bag<T, N> {
    #[inline]
    fn default() -> Self {
        Self::__new(false)
    }
}

impl<T, const N: usize> Deref for Bag<T, N> {
    type Target = [T];

    #[inline]
    fn deref(&self) -> &[T] {
        &self.messages
    }
}

impl<'a, T, const N: usize> IntoIterator for &'a Bag<T, N> {
    type Item = &'a T;
    type IntoIter = core::slice::Iter<'a, T>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

/// The ports of a hand-written model. `#[derive(Ports)]` implements this.
#[diagnostic::on_unimplemented(
    message = "`{Self}` has no ports",
    note = "put `#[derive(Ports)]` on `{Self}`"
)]
pub trait Ports: Atom {
    /// A [`Bag`] for each input port: `ProcessorInbox` for a `Processor`.
    type Inbox: Bags;
    /// A [`Bag`] for each output port: `ProcessorOutbox`.
    type Outbox: Bags;

    #[doc(hidden)]
    fn __sent(outbox: &Self::Outbox, position: usize) -> Option<crate::Output<'_, Self>>;
}

/// The behaviour of a hand-written atomic model.
///
/// Input messages are cloned into the bags. In Classic DEVS a bag holds one message at a time.
///
/// ```
/// use devs_core::{Atomic, Outcome, Ports, Time};
///
/// #[derive(Ports)]
/// #[input(pulse: u32)]
/// #[output(total: u32)]
/// struct Adder {
///     sum: Option<u32>,
/// }
///
/// impl Atomic for Adder {
///     fn time_advance(&self) -> Time {
///         if self.sum.is_some() { Time::ZERO } else { Time::INFINITY }
///     }
///
///     fn output(&self, outbox: &mut AdderOutbox) {
///         outbox.total.push(self.sum.unwrap_or(0));
///     }
///
///     fn internal(&mut self) -> Outcome {
///         self.sum = None;
///         Ok(())
///     }
///
///     fn external(&mut self, _elapsed: Time, inbox: &AdderInbox) -> Outcome {
///         self.sum = Some(inbox.pulse.iter().sum());
///         Ok(())
///     }
/// }
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` has ports, but no behaviour",
    note = "write `impl Atomic for {Self}`, or describe it as a phase diagram with `#[atomic]`"
)]
#[allow(clippy::missing_errors_doc, reason = "any error ends the run")]
pub trait Atomic: Ports {
    /// How long the model stays in its present state if no message comes.
    fn time_advance(&self) -> Self::Time;

    /// What it sends when that time is up. Messages leave in port order, then as they were pushed.
    fn output(&self, outbox: &mut Self::Outbox);

    /// How it changes when that time is up.
    fn internal(&mut self) -> Outcome;

    /// How it changes on messages that come `elapsed` after its last transition.
    fn external(&mut self, elapsed: Self::Time, inbox: &Self::Inbox) -> Outcome;

    /// How it changes when both happen at once. By default the internal transition comes first.
    fn confluent(&mut self, inbox: &Self::Inbox) -> Outcome {
        self.internal()?;
        self.external(Self::Time::ZERO, inbox)
    }

    /// Is told the time at the start, and before each call of the functions that change the model or
    /// read its output. Keep it in a field if they need it.
    #[allow(unused_variables)]
    fn set_now(&mut self, now: Self::Time) {}

    /// How far into its first time advance the model starts.
    fn initial_elapsed(&self) -> Self::Time {
        Self::Time::ZERO
    }

    /// Runs once when the run ends, before the statistics are read.
    #[allow(unused_variables)]
    fn finish(&mut self, elapsed: Self::Time) -> Outcome {
        Ok(())
    }
}
