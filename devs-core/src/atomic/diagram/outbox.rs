//! The slots that hold a phase diagram's outputs for one step.

use crate::room::List;
use crate::{Cause, Failure, Outcome};

/// Room for a fixed number of messages.
pub trait Slots {
    /// A message on any of the model's output ports.
    type Sent;
    /// How many fit.
    const LEN: usize;

    /// Slots with nothing in them.
    fn empty() -> Self;

    /// The message at `position`, if there is one.
    fn get(&self, position: usize) -> Option<&Self::Sent>;

    /// Sets the slot at `position`, if there is one.
    fn set(&mut self, position: usize, sent: Option<Self::Sent>);
}

impl<S, const N: usize> Slots for [Option<S>; N] {
    type Sent = S;
    const LEN: usize = N;

    #[inline]
    fn empty() -> Self {
        [const { None }; N]
    }

    #[inline]
    fn get(&self, position: usize) -> Option<&S> {
        if position < N { self[position].as_ref() } else { None }
    }

    #[inline]
    fn set(&mut self, position: usize, sent: Option<S>) {
        if position < N {
            self[position] = sent;
        }
    }
}

/// Bounds that are const generics cannot be added in an array's length, so their slots are chained.
impl<A: Slots, B: Slots<Sent = A::Sent>> Slots for (A, B) {
    type Sent = A::Sent;
    const LEN: usize = A::LEN + B::LEN;

    #[inline]
    fn empty() -> Self {
        (A::empty(), B::empty())
    }

    #[inline]
    fn get(&self, position: usize) -> Option<&A::Sent> {
        if position < A::LEN { self.0.get(position) } else { self.1.get(position - A::LEN) }
    }

    #[inline]
    fn set(&mut self, position: usize, sent: Option<A::Sent>) {
        if position < A::LEN {
            self.0.set(position, sent)
        } else {
            self.1.set(position - A::LEN, sent)
        }
    }
}

/// The last of a chain, for replies.
impl<S, const N: usize> Slots for List<S, N> {
    type Sent = S;
    const LEN: usize = N;

    #[inline]
    fn empty() -> Self {
        Self::default()
    }

    #[inline]
    fn get(&self, position: usize) -> Option<&S> {
        (**self).get(position)
    }

    #[inline]
    fn set(&mut self, position: usize, sent: Option<S>) {
        self.truncate(position);
        if let Some(sent) = sent {
            self.push(sent, true).expect("there is memory for the replies");
        }
    }
}

/// The messages of a model's latest internal edge, up to the first empty slot. They stay there
/// until they are overwritten, which saves every step a sweep.
pub struct Outbox<S>(pub(super) S);

/// Fills an [`Outbox`].
pub struct Writer<'a, S> {
    slots: &'a mut S,
    len: usize,
}

impl<'a, S: Slots> Writer<'a, S> {
    #[inline]
    pub(super) fn new(outbox: &'a mut Outbox<S>) -> Self {
        Self { slots: &mut outbox.0, len: 0 }
    }

    /// Sends one message. The macro has counted a slot for it.
    #[inline]
    pub fn send(&mut self, sent: S::Sent) {
        self.slots.set(self.len, Some(sent));
        self.len += 1;
    }

    #[inline]
    pub(super) fn close(self) {
        self.slots.set(self.len, None);
    }
}

/// Gives `send` each of up to `max` messages for `port`.
#[inline]
pub fn send_each<T>(
    messages: impl IntoIterator<Item = T>,
    max: usize,
    port: &'static str,
    mut send: impl FnMut(T) -> Outcome,
) -> Outcome {
    for (count, message) in messages.into_iter().enumerate() {
        if count == max {
            return Err(Failure(Cause::TooManyOutputs { port, max }));
        }
        send(message)?;
    }
    Ok(())
}

/// Keeps the output of an external edge for the model's next step.
#[inline]
pub fn reply<R, const N: usize>(waiting: &mut List<R, N>, reply: R, may_grow: bool) -> Outcome {
    waiting.push(reply, may_grow).map_err(|_| Failure(Cause::TooManyReplies { max: waiting.len() }))
}
