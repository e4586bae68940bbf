//! What couplings ask of a pool. The mail is routed in several passes: the first one makes a request,
//! and the later ones get the same answer.

use super::{Handle, NUMBERS, Name, Pool};
use crate::component::{Component, List, Storage};
use crate::coupled::route::Origin;
use crate::step::{Halt, Pass, Step};
use crate::{Cause, Model, ModelId, Undelivered};

/// A coupling that ends at a pool.
pub struct Request<F> {
    /// Its text, and the sender if that is of the same pool.
    pub origin: Origin,
    /// The pool's name, and the port: `calls.ring`.
    pub receiver: (&'static str, &'static str),
    /// Gives the number of the sender, given the pool.
    pub sender: F,
}

/// The changes that wait for the end of the step.
pub(super) struct Requests<M: Model, S: Storage> {
    pub starts: S::List<M::Params>,
    /// Positions.
    pub ends: S::List<usize>,
    /// Is there once anything has been asked.
    pub turn: Option<Turn>,
}

/// The requests for new members that one set of passes repeats: those of the step, or in Classic
/// DEVS those of one message.
#[derive(Clone, Copy)]
pub(super) struct Turn {
    message: Option<usize>,
    /// How many were granted before.
    earlier: usize,
    asked: usize,
    repeated: usize,
}

impl<M: Model, S: Storage> Default for Requests<M, S> {
    fn default() -> Self {
        Self { starts: S::List::default(), ends: S::List::default(), turn: None }
    }
}

impl<M: Model, S: Storage> Requests<M, S> {
    #[inline]
    fn turn(&mut self, step: &mut Step<'_, M::Time>) -> &mut Turn {
        if self.turn.is_none() {
            step.expect_change();
        }
        let (message, earlier) = (step.message, self.starts.len());
        self.turn = self.turn.filter(|turn| turn.message == message);
        self.turn.get_or_insert(Turn { message, earlier, asked: 0, repeated: 0 })
    }
}

#[doc(hidden)]
impl<M: Model, S: Storage, const TOTALS: usize> Pool<M, S, TOTALS> {
    /// Whether changes wait.
    #[inline]
    #[must_use]
    pub fn __is_changing(&self) -> bool {
        self.requests.turn.is_some()
    }

    /// The handle for a name, unless that is of another pool or can be nobody's number.
    #[inline]
    pub fn __resolve(&self, name: Name<M>, coupling: &'static str) -> Result<Handle<M>, Cause> {
        match name {
            Name::Handle(handle) if self.owns(handle) => Ok(handle),
            Name::Handle(_) => Err(Cause::ForeignHandle { coupling }),
            Name::Number(number) if (0..NUMBERS.into()).contains(&number) => {
                Ok(self.handle(number as u64))
            }
            Name::Number(index) => Err(Cause::Address { coupling, index, len: self.len() }),
        }
    }

    /// The position of the member that a message is for. If that does not live, the message is counted.
    #[inline]
    pub fn __locate<P: Pass>(
        &mut self,
        name: Name<M>,
        Request { origin, receiver, sender }: Request<impl Fn(&Self) -> u32>,
        step: &mut Step<'_, M::Time>,
    ) -> Result<Option<usize>, Halt> {
        let Origin { coupling, sibling } = origin;
        let handle = self.__resolve(name, coupling);
        let member = handle.map_err(|cause| step.fault.record(sender(self), cause))?.number();
        let position = self.roster.find(member);
        if position.is_some() && position == sibling {
            return Err(step.fault.record(sender(self), Cause::SelfAddress { coupling }));
        } else if position.is_none() && step.is_first_pass::<P>() {
            self.ledger.counts.undelivered += 1;
            if let Some(watcher) = step.watcher::<P>() {
                let (time, sender, (pool, port)) = (step.now, ModelId(sender(self)), receiver);
                watcher.undelivered(&Undelivered { time, sender, pool, member, port });
            }
        }
        Ok(position)
    }

    /// Asks for the end of the member at `position`.
    #[inline]
    pub fn __end(&mut self, position: usize, step: &mut Step<'_, M::Time>) {
        if let Some(member) = &mut self.roster.places[position]
            && !core::mem::replace(&mut member.is_ending, true)
        {
            self.requests.turn(step);
            self.requests.ends.add(position);
        }
    }

    /// Asks for a new member, and gives its handle if the pool has room. If the coupling cannot
    /// take a refusal, that is an error.
    #[inline]
    pub fn __start<P: Pass>(
        &mut self,
        params: impl FnOnce(Handle<M>) -> M::Params,
        takes_refusal: bool,
        Request { receiver: (pool, _), sender, .. }: Request<impl Fn(&Self) -> u32>,
        step: &mut Step<'_, M::Time>,
    ) -> Result<Option<Handle<M>>, Halt> {
        let (is_first, turn) = (step.is_first_pass::<P>(), self.requests.turn(step));
        let counter = if is_first { &mut turn.asked } else { &mut turn.repeated };
        let nth = core::mem::replace(counter, *counter + 1);
        let place = turn.earlier + if is_first { nth } else { nth % turn.asked.max(1) };
        let has_room = self.roster.living + place < self.ledger.max;
        let number = self.ledger.next_number + place as u64;
        let handle = has_room.then(|| self.handle(number));
        let cause = match handle {
            _ if !is_first => return Ok(handle),
            None if takes_refusal => {
                self.ledger.counts.refused += 1;
                return Ok(None);
            }
            None => Cause::PoolFull { pool, max: self.ledger.max },
            Some(new) => match step.census.exceeded_by(place as u64 + 1, Self::BYTES_EACH) {
                Some((limit, unit)) => Cause::Outgrown { component: pool, limit, unit },
                None if number >= NUMBERS => {
                    Cause::Outgrown { component: pool, limit: NUMBERS, unit: "members in all" }
                }
                None if !self.requests.starts.make_room(1) => {
                    Cause::OutOfMemory { members: self.len() + place + 1 }
                }
                None => {
                    self.requests.starts.add(params(new));
                    return Ok(handle);
                }
            },
        };
        Err(step.fault.record(sender(self), cause))
    }
}
