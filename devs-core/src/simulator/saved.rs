//! Taking a run back to an earlier state, for a search.

use super::Simulator;
use crate::component::Component;
use crate::model::Engine;
use crate::model::{Key, add_model};
use crate::step::Population;
use crate::{Model, Single};

/// The part of a run that its steps change.
pub struct Saved<M: Model> {
    top: Single<M>,
    now: M::Time,
    population: Population,
}

#[doc(hidden)]
impl<M: Model + Clone, O> Simulator<M, O> {
    #[inline]
    pub fn __save(&self) -> Saved<M> {
        Saved { top: self.run.top.clone(), now: self.run.now, population: self.run.population }
    }

    /// Only the mail of pools changes its shape during a run.
    #[inline]
    pub fn __load(&mut self, saved: &Saved<M>, has_pools: bool) {
        let run = &mut self.run;
        (run.top, run.now, run.population) = (saved.top.clone(), saved.now, saved.population);
        if run.fault.is_some() {
            run.fault = None;
        }
        if has_pools {
            self.sender = run.top.senders(&mut None);
        }
    }

    /// A search counts the steps of a cascade itself.
    #[inline]
    pub fn __forget_cascade(&mut self) {
        self.run.cascade.reset();
    }

    #[inline]
    pub fn __add_state(&self, key: &mut impl Key) {
        add_model(self.run.top.view(), 0, key);
    }

    #[inline]
    pub fn __tied(&self) -> u64 {
        M::Engine::tied(&self.run.top.instance.model, self.run.top.due)
    }

    /// About what a [`Saved`] takes, without what its variables have on the heap.
    pub fn __saved_bytes(&self) -> u64 {
        size_of::<Saved<M>>() as u64 + M::Engine::weight(&self.run.top.instance).bytes
    }
}
