//! The members of a pool that fired, and their mail.

use super::Handle;
use super::roster::Roster;
use crate::Model;
use crate::component::{List, Senders, Storage};
use crate::model::{Engine, Mail};

/// It makes a member's mail when that first fires.
pub struct PoolSenders<M: Model, S: Storage> {
    /// The position and handle of each that fired, oldest first.
    fired: S::List<(usize, Option<Handle<M>>)>,
    /// For atomic members in the order that they fire, and for coupled ones by position.
    mail: S::List<Option<Mail<M>>>,
    /// As the roster's, when these positions were right.
    moves: u64,
}

impl<M: Model, S: Storage> Default for PoolSenders<M, S> {
    #[inline]
    fn default() -> Self {
        Self { fired: S::List::default(), mail: S::List::default(), moves: 0 }
    }
}

impl<M: Model, S: Storage> PoolSenders<M, S> {
    /// Forgets the mail if the members have moved, which also frees what a larger pool needed.
    #[inline]
    pub(super) fn follow(&mut self, roster: &Roster<M, S>) {
        if self.moves != roster.moves {
            self.start_afresh(roster);
        }
    }

    #[cold]
    fn start_afresh(&mut self, roster: &Roster<M, S>) {
        self.moves = roster.moves;
        self.mail.keep(|_| false, roster.living);
        self.fired.keep(|_| false, roster.living);
    }

    #[inline]
    pub(super) fn sign(&mut self, handle: impl Fn(usize) -> Handle<M>) {
        self.fired.iter_mut().for_each(|sender| sender.1 = Some(handle(sender.0)));
    }

    /// The handle of the member that was the `nth` to fire.
    #[inline]
    pub fn handle(&self, nth: usize) -> Handle<M> {
        self.fired[nth].1.expect("the senders are signed")
    }

    #[inline]
    fn slot(nth: usize, position: usize) -> usize {
        if M::Engine::ATOMIC { nth } else { position }
    }
}

impl<M: Model, S: Storage> Senders<Mail<M>> for PoolSenders<M, S> {
    #[inline]
    fn clear(&mut self) {
        self.fired.take_all().for_each(drop);
    }

    #[inline]
    fn open(&mut self, index: usize, fresh: impl FnOnce() -> Mail<M>) -> Option<&mut Mail<M>> {
        let slot = Self::slot(self.fired.len(), index);
        self.fired.add((index, None));
        while self.mail.len() <= slot {
            self.mail.add(None);
        }
        Some(self.mail[slot].get_or_insert_with(fresh))
    }

    #[inline]
    fn fired(&self) -> usize {
        self.fired.len()
    }

    #[inline]
    fn sender(&self, nth: usize) -> Option<(usize, &Mail<M>)> {
        let index = self.fired.get(nth)?.0;
        Some((index, self.mail[Self::slot(nth, index)].as_ref()?))
    }
}
