//! How a station's jobs are served, interrupted and passed on.

use core::fmt::Debug;

use super::{Done, Slot, Station};
use crate::Time;
use crate::blocks::line::{Place, Visit};
use crate::blocks::table::stretch_at;
use crate::blocks::{Customer, Discipline, Offer, Ticket, Timing, Trouble};
use crate::stats::{TimeWeighted, seconds_between};

/// Most events leave most levels as they are.
#[inline]
fn follow(level: &mut TimeWeighted, now: Time, count: usize) {
    if level.level() != f64::from(count as u32) {
        level.set(now, count as u32);
    }
}

impl<M: Customer + Clone + Debug, const ROOM: usize> Station<M, ROOM> {
    pub(super) fn open(&mut self, now: Time) -> Done {
        let most = self.shifts.iter().map(|shift| shift.1).max().unwrap_or(self.servers);
        self.crew.hire(most).map_err(|_| Self::FULL)?;
        if self.uptime != Timing::NEVER {
            (0..most).for_each(|server| {
                self.failure.start_new(server, self.uptime.draw(&mut self.random))
            });
        }
        self.change_shift(now)
    }

    /// Starts all the work that can start, after any event.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn go_on(&mut self, now: Time) -> Done {
        if self.line.len() >= self.min_batch && (self.crew.has_idle() || self.preemptive) {
            self.serve_line(now)?;
        }
        if self.needs_knock() {
            self.knock.start(Time::ZERO);
        }
        follow(&mut self.length, now, self.line.len());
        follow(&mut self.busy, now, self.crew.busy);
        if self.blocking {
            follow(&mut self.blocked, now, self.crew.blocked);
        }
        Ok(())
    }

    #[inline(never)]
    fn serve_line(&mut self, now: Time) -> Done {
        while self.line.len() >= self.min_batch && !self.is_losing_servers() {
            if let Some(server) = self.crew.first_idle() {
                self.begin_batch(server, now)?;
            } else if let Some(server) = self.victim() {
                self.interrupt(server)?;
            } else {
                break;
            }
        }
        Ok(())
    }

    /// Whether a shift ends or a server fails at this instant, and has yet to. No job starts before.
    #[inline]
    pub(super) fn is_losing_servers(&self) -> bool {
        self.shift.is_running() && self.shift.remaining() == Time::ZERO || self.failure.is_due()
    }

    #[inline]
    fn begin_batch(&mut self, server: usize, now: Time) -> Done {
        let left = |visit: &Visit<M>| visit.left.unwrap_or(visit.work);
        let work = match self.batch {
            1 => self.line.first().map(left),
            batch => self.line.iter().take(batch).map(left).max(),
        };
        for position in 0..self.batch {
            let Some(visit) = self.line.pop() else { break };
            self.impatient.stop(&visit.place);
            self.begin((server, position), visit, work.unwrap_or_default(), now)?;
        }
        Ok(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn begin(&mut self, slot: Slot, visit: Visit<M>, work: Time, now: Time) -> Done {
        if visit.left.is_none() {
            self.classes
                .of_class(visit.job.class())?
                .served_wait
                .record(seconds_between(visit.arrived, now));
        }
        self.crew.change(slot.0, |server| server.serving += 1);
        self.done.start_new(slot, work);
        self.in_service.insert(slot, visit).map_err(|_| Self::FULL)?;
        Ok(())
    }

    /// The server on duty whose job ranks last, if the first job in the line is to take it.
    #[inline]
    fn victim(&self) -> Option<usize> {
        let (claim, _) = self.preemptive.then(|| self.line.first())??.place;
        let candidates = self.in_service.iter().filter_map(|(slot, visit)| {
            let left = self.done.remaining(&slot);
            let rank = if self.discipline == Discipline::Shortest { left.0 } else { visit.place.0 };
            (left > Time::ZERO && slot.0 < self.crew.on_duty).then_some((
                rank,
                visit.place.1,
                slot.0,
            ))
        });
        candidates.max().filter(|(rank, ..)| *rank > claim).map(|(.., server)| server)
    }

    /// Puts a server's jobs back in the line, unless they end at this instant.
    #[inline(never)]
    fn interrupt(&mut self, server: usize) -> Done {
        let left = self.done.remaining(&(server, 0));
        if left == Time::ZERO || !self.done.is_running(&(server, 0)) {
            return Ok(());
        }
        for slot in (0..self.crew.get(server).serving).map(|position| (server, position)) {
            let mut visit = self.in_service.remove(&slot).ok_or(Trouble::Missing)?;
            let left = *visit.left.insert(if self.restarts { visit.work } else { left });
            match self.discipline {
                Discipline::Shortest => visit.place.0 = left.0,
                Discipline::Random => visit.place.0 = 0,
                _ => {}
            }
            self.done.stop(&slot);
            self.line.insert(visit).map_err(|_| Self::FULL)?;
            self.interrupted += 1;
        }
        self.crew.change(server, |server| server.serving = 0);
        Ok(())
    }

    #[inline]
    pub(super) fn complete(&mut self, slot: Slot, now: Time) -> Done<M> {
        let Visit { job, arrived, .. } = self.in_service.remove(&slot).ok_or(Trouble::Missing)?;
        let class = self.classes.of_class(job.class())?;
        class.stay.record(seconds_between(arrived, now));
        class.inside -= 1;
        self.crew.change(slot.0, |server| {
            server.serving -= 1;
            server.blocked += usize::from(self.blocking);
        });
        self.go_on(now).map(|()| job)
    }

    pub(super) fn offer(&mut self, slot: Slot, now: Time) -> Done<Offer<M>> {
        let ticket = Ticket { station: self.identity, server: slot.0 };
        self.complete(slot, now).map(|job| Offer { job, ticket })
    }

    #[inline(never)]
    pub(super) fn unblock(&mut self, server: usize, now: Time) -> Done {
        if self.crew.get(server).blocked == 0 {
            return Err(Trouble::NotBlocked);
        }
        self.crew.change(server, |server| server.blocked -= 1);
        self.go_on(now)
    }

    #[inline]
    pub(super) fn renege(&mut self, place: &Place, now: Time) -> Done<M> {
        let Visit { job, arrived, .. } = self.line.remove(place).ok_or(Trouble::Missing)?;
        let class = self.classes.of_class(job.class())?;
        class.reneged_wait.record(seconds_between(arrived, now));
        class.inside -= 1;
        self.go_on(now).map(|()| job)
    }

    #[inline(never)]
    pub(super) fn change_shift(&mut self, now: Time) -> Done {
        let (position, left) = stretch_at(&self.shifts, now);
        let (before, count) =
            (self.crew.on_duty, self.shifts.get(position).map_or(self.servers, |it| it.1));
        self.shift.start(left);
        self.crew.set_on_duty(count);
        follow(&mut self.on_duty, now, count);
        if !self.overtime {
            (count..before).try_for_each(|server| self.interrupt(server))?;
        }
        self.go_on(now)
    }

    #[inline(never)]
    pub(super) fn break_down(&mut self, server: usize, now: Time) -> Done {
        self.crew.change(server, |server| server.is_down = true);
        self.mended.start_new(server, self.repair.draw(&mut self.random));
        follow(&mut self.down, now, self.crew.down);
        self.interrupt(server)?;
        self.go_on(now)
    }

    #[inline(never)]
    pub(super) fn mend(&mut self, server: usize, now: Time) -> Done {
        self.crew.change(server, |server| server.is_down = false);
        self.failure.start_new(server, self.uptime.draw(&mut self.random));
        follow(&mut self.down, now, self.crew.down);
        self.go_on(now)
    }

    pub(super) fn count_open_waits(&mut self, now: Time) -> Done {
        for visit in self.line.iter().filter(|visit| visit.left.is_none()) {
            self.classes
                .of_class(visit.job.class())?
                .open_wait
                .record(seconds_between(visit.arrived, now));
        }
        Ok(())
    }
}
