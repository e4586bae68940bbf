//! How jobs get into a station.
//!
//! A job that cannot plainly come in waits at the door for the timer `knock`. That is the last to run
//! out at an instant, so whatever makes room at that instant comes first.

use core::fmt::{self, Debug};

use rand::RngExt;

use super::{Done, Station};
use crate::Time;
use crate::blocks::{Customer, Offer, Ticket, Timing, Trouble};
use crate::room::Fifo;

#[derive(Clone)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(super) struct Door<M, const ROOM: usize> {
    offers: Fifo<Offer<M>, ROOM>,
    /// The jobs of this instant, each with a draw that decides whether it baulks.
    undecided: Fifo<(M, f64), ROOM>,
}

impl<M, const ROOM: usize> Door<M, ROOM> {
    #[inline]
    pub fn len(&self) -> usize {
        self.offers.len() + self.undecided.len()
    }
}

impl<M, const ROOM: usize> Default for Door<M, ROOM> {
    fn default() -> Self {
        Self { offers: Fifo::default(), undecided: Fifo::default() }
    }
}

impl<M: Debug, const ROOM: usize> Debug for Door<M, ROOM> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let offered = self.offers.iter().map(|offer| &offer.job);
        f.debug_list().entries(offered).entries(self.undecided.iter().map(|(job, _)| job)).finish()
    }
}

impl<M: Customer + Clone + Debug, const ROOM: usize> Station<M, ROOM> {
    pub(super) const FULL: Trouble =
        Trouble::NoRoom { block: "Station", which: "or servers", room: ROOM };

    #[inline]
    pub(super) fn arrive(&mut self, job: &M, now: Time) -> Done {
        if self.door.len() == 0
            && !self.is_losing_servers()
            && self.has_room()
            && self.baulking_chance() == 0.0
        {
            return self.join(job.clone(), now);
        }
        self.wait_at_door(job, now)
    }

    #[inline(never)]
    fn wait_at_door(&mut self, job: &M, now: Time) -> Done {
        let whim = if self.baulking.is_empty() { 1.0 } else { self.random.random() };
        self.door.undecided.push((job.clone(), whim)).map_err(|_| Self::FULL)?;
        self.go_on(now)
    }

    #[inline(never)]
    pub(super) fn hold(&mut self, offer: &Offer<M>, now: Time) -> Done {
        self.door.offers.push(offer.clone()).map_err(|_| Self::FULL)?;
        self.go_on(now)
    }

    /// Whether the door has something to decide.
    #[inline]
    pub(super) fn needs_knock(&self) -> bool {
        self.door.undecided.len() > 0 || self.takes_offer()
    }

    /// Jobs that wait for a batch to fill count as with their server.
    #[inline]
    fn has_room(&self) -> bool {
        self.line.len()
            < self.capacity.saturating_add(usize::from(self.crew.has_idle()) * self.min_batch)
    }

    #[inline]
    fn baulking_chance(&self) -> f64 {
        let chance = self.baulking.get(self.line.len()).or(self.baulking.last());
        chance.filter(|_| !self.crew.has_idle()).copied().unwrap_or(0.0)
    }

    #[inline]
    pub(super) fn takes_offer(&self) -> bool {
        self.door.offers.len() > 0 && self.has_room()
    }

    pub(super) fn turns_away(&self) -> bool {
        let refuses = |(_, whim): &(M, f64)| !self.has_room() || *whim < self.baulking_chance();
        !self.takes_offer() && self.door.undecided.first().is_some_and(refuses)
    }

    pub(super) fn take_offer(&mut self, now: Time) -> Done<Ticket> {
        let Offer { job, ticket } = self.door.offers.pop().ok_or(Trouble::Missing)?;
        self.join(job, now).map(|()| ticket)
    }

    #[inline(never)]
    pub(super) fn turn_away(&mut self, now: Time) -> Done<M> {
        let ((job, _), has_room) =
            (self.door.undecided.pop().ok_or(Trouble::Missing)?, self.has_room());
        let class = self.classes.of_class(job.class())?;
        class.arrived += 1;
        *(if has_room { &mut class.baulked } else { &mut class.rejected }) += 1;
        self.go_on(now).map(|()| job)
    }

    pub(super) fn let_in(&mut self, now: Time) -> Done {
        self.door.undecided.pop().map_or(Ok(()), |(job, _)| self.join(job, now))
    }

    /// A job's times are drawn as it arrives, so that they are the same under any discipline.
    fn join(&mut self, job: M, now: Time) -> Done {
        let class = self.classes.of_class(job.class())?;
        class.arrived += 1;
        class.inside += 1;
        let work = match job.service(&mut self.random) {
            Some(work) => work,
            None => match self.class_service.get(job.class()).unwrap_or(&self.service) {
                &Timing::NEVER => return Err(Trouble::NoService(job.class())),
                timing => timing.draw(&mut self.random),
            },
        };
        let patience =
            job.patience(&mut self.random).unwrap_or_else(|| self.patience.draw(&mut self.random));
        if work.min(patience) < Time::ZERO {
            return Err(Trouble::Negative(work.min(patience)));
        }
        let visit = self.line.register((job, work), self.discipline, &mut self.random, now);
        if self.min_batch == 1
            && self.line.len() == 0
            && let Some(server) = self.crew.first_idle()
        {
            self.begin((server, 0), visit, work, now)?;
        } else {
            if patience != Time::INFINITY {
                self.impatient.start_new(visit.place, patience);
            }
            self.line.insert(visit).map_err(|_| Self::FULL)?;
        }
        self.go_on(now)
    }
}
