//! A block of neighbouring cells: what one thread works on at a time.
//!
//! Blocks have a fixed size and their cells compute in order, so no result depends on the threads.

use std::panic::{AssertUnwindSafe, catch_unwind};

use devs_core::{SimTime, Time};

use super::calendar::{Calendar, Telling};
use super::stencil::Scratch;
use super::wiring::Wiring;
use super::{Around, Cell, Delay};
use crate::support::panic_message;

pub(super) const BLOCK: usize = 1024;

/// Which of a cell's tellings still stand.
#[derive(Clone, Copy, Default)]
struct Tickets {
    issued: u32,
    told: u32,
}

impl Tickets {
    #[inline]
    fn honour(self, ticket: u32, delay: Delay) -> bool {
        match delay {
            Delay::Transport => true,
            Delay::Inertial => ticket == self.issued,
            // The telling that drops this one is told no later than it.
            Delay::Hybrid => ticket.wrapping_sub(self.told).cast_signed() > 0,
        }
    }
}

#[derive(Clone)]
pub(super) struct Block<C> {
    /// The number of its first cell.
    pub first: usize,
    tickets: Vec<Tickets>,
    calendar: Calendar<C>,
    /// How many tellings it may hold before the dropped ones are cleared out.
    tidy_at: usize,
    /// When its first telling is due, and what the space's agenda says of that.
    pub due: Time,
    pub listed: Time,
    /// The cells that told in this step; some may be there twice.
    pub tellers: Vec<u16>,
    /// A bit for each cell that has heard, in a step with few tellers.
    heard: [u64; BLOCK / 64],
    /// The cells that changed in this transition.
    pub changed: Vec<u16>,
    pub changes: u64,
    pub sums: [f64; 4],
    /// The cell whose rule failed, and why.
    pub failure: Option<(usize, String)>,
}

/// What every block reads in a step.
pub(super) struct Scene<'a, C: Cell> {
    pub wiring: &'a Wiring<C>,
    pub told: &'a [C],
    pub now: Time,
    pub key: u64,
}

fn stands<C: Cell>(
    tickets: &[Tickets],
    first: usize,
    wiring: &Wiring<C>,
    telling: &Telling<C>,
) -> bool {
    let cell = usize::from(telling.cell);
    tickets[cell].honour(telling.ticket, wiring.group(first + cell).kind.delay)
}

impl<C: Cell> Block<C> {
    pub fn new(first: usize, cells: usize) -> Self {
        Self {
            first,
            tickets: vec![Tickets::default(); cells],
            calendar: Calendar::new(),
            tidy_at: 2 * BLOCK,
            due: Time::INFINITY,
            listed: Time::INFINITY,
            tellers: Vec::new(),
            heard: [0; _],
            changed: Vec::new(),
            changes: 0,
            sums: [0.0; 4],
            failure: None,
        }
    }

    /// How many tellings it holds.
    pub fn load(&self) -> usize {
        self.calendar.len()
    }

    /// The tellings that `are_wanted` by their time and still stand: by cell, and then oldest first.
    pub fn pending(
        &self,
        wiring: &Wiring<C>,
        are_wanted: impl Fn(Time, usize) -> bool,
    ) -> Vec<(usize, Time, &C)> {
        let all = self.calendar.iter().filter(|(due, telling)| {
            are_wanted(*due, self.first + usize::from(telling.cell))
                && stands(&self.tickets, self.first, wiring, telling)
        });
        let mut all = Vec::from_iter(all);
        all.sort_by_key(|(_, it)| {
            (it.cell, it.ticket.wrapping_sub(self.tickets[usize::from(it.cell)].told).cast_signed())
        });
        all.into_iter()
            .map(|(due, it)| (self.first + usize::from(it.cell), due, &it.state))
            .collect()
    }

    /// Tells what is due `now`. The slices are the block's own.
    pub fn tell(&mut self, now: Time, wiring: &Wiring<C>, told: &mut [C], spoke: &mut [bool]) {
        let Self { first, tickets, tellers, calendar, .. } = self;
        tellers.clear();
        calendar.take(now, |telling| {
            if stands(tickets, *first, wiring, &telling) {
                let cell = usize::from(telling.cell);
                (tickets[cell].told, told[cell], spoke[cell]) =
                    (telling.ticket, telling.state, true);
                tellers.push(telling.cell);
            }
        });
    }

    /// Notes that a cell has heard.
    #[inline]
    pub fn hear(&mut self, cell: usize) {
        self.heard[cell % BLOCK / 64] |= 1 << (cell % 64);
    }

    /// Finds the cells that have heard, by asking each. `spoke` is of the whole space.
    pub fn listen(&mut self, wiring: &Wiring<C>, spoke: &[bool]) {
        let (first, count, mut scratch) = (self.first, self.tickets.len(), Scratch::default());
        // For the inner cells of one stencil this is done a link at a time, for all of them at once.
        let (commonest, links) = wiring.commonest().unwrap_or((usize::MAX, &[]));
        let mut heard = [false; BLOCK];
        for link in links {
            let start = first as isize + link.delta as isize;
            let (skipped, start) = (start.min(0).unsigned_abs().min(count), start.max(0) as usize);
            let pairs =
                heard[skipped..count].iter_mut().zip(spoke.get(start..).unwrap_or_default());
            pairs.for_each(|(heard, spoke)| *heard |= *spoke);
        }
        for ((cell, heard), class) in
            (first..).zip(&mut heard).zip(&wiring.classes[first..][..count])
        {
            if class.is_odd() || wiring.stencil_of[class.group()] != commonest {
                *heard =
                    wiring.links_of(cell, &mut scratch).iter().any(|link| spoke[link.from(cell)]);
            }
        }
        for (word, flags) in self.heard.iter_mut().zip(heard.as_chunks::<64>().0) {
            *word = flags.iter().rev().fold(0, |word, flag| word << 1 | u64::from(*flag));
        }
    }

    /// Lets the cells that have heard compute. `states` are the block's own.
    pub fn compute(&mut self, scene: &Scene<'_, C>, states: &mut [C]) {
        let words = std::mem::take(&mut self.heard).into_iter().enumerate();
        let cells = words.flat_map(|(position, word)| {
            let rests = std::iter::successors(Some(word), |rest| Some(rest & rest.wrapping_sub(1)));
            rests
                .take_while(|rest| *rest != 0)
                .map(move |rest| position * 64 + rest.trailing_zeros() as usize)
        });
        self.change(scene, states, cells, C::rule);
    }

    /// Gives each of `cells` the state that `rule` says.
    #[inline]
    pub fn change(
        &mut self,
        scene: &Scene<'_, C>,
        states: &mut [C],
        cells: impl Iterator<Item = usize>,
        rule: impl Fn(&C, &mut Around<'_, C>) -> C,
    ) {
        let (&Scene { wiring, told, now, key }, layout) = (scene, &*scene.wiring.layout);
        let (mut scratch, mut current) = (Scratch::default(), self.first);
        let outcome = catch_unwind(AssertUnwindSafe(|| {
            cells.into_iter().try_for_each(|own| {
                let cell = self.first + own;
                current = cell;
                let (config, links) =
                    (&wiring.group(cell).kind.config, wiring.links_of(cell, &mut scratch));
                let around =
                    &mut Around { config, now, cell, links, told, layout, key, random: None };
                let state = rule(&states[own], around);
                if state == states[own] {
                    return Ok(());
                }
                let due = due_after(now, state.delay(around))?;
                state.count(&states[own], now, &mut self.sums);
                self.schedule(own, due, state.clone());
                self.changed.push(own as u16);
                (states[own], self.changes) = (state, self.changes + 1);
                Ok(())
            })
        }));
        let outcome = outcome
            .unwrap_or_else(|panic| Err(format!("its code panicked: {}", panic_message(&*panic))));
        self.failure = outcome.err().map(|cause| (current, cause));
        self.look_ahead(wiring);
    }

    #[inline]
    pub fn schedule(&mut self, cell: usize, due: Time, state: C) {
        let issued = &mut self.tickets[cell].issued;
        *issued = issued.wrapping_add(1);
        if due < Time::INFINITY {
            self.calendar.add(due, Telling { cell: cell as u16, ticket: *issued, state });
        }
    }

    /// Brings [`Self::due`] up to date.
    pub fn look_ahead(&mut self, wiring: &Wiring<C>) {
        let stands = |telling: &Telling<C>| stands(&self.tickets, self.first, wiring, telling);
        if self.calendar.len() > self.tidy_at {
            self.calendar.tidy(stands);
            self.tidy_at = 2 * self.calendar.len().max(BLOCK);
        }
        self.due = self.calendar.earliest(stands);
    }
}

#[inline]
fn due_after(now: Time, delay: Time) -> Result<Time, String> {
    #[cold]
    fn with_care(now: Time, delay: Time) -> Result<Time, String> {
        match SimTime::checked_add(now, delay) {
            _ if delay == Time::INFINITY => Ok(delay),
            Some(due) if delay >= Time::ZERO => Ok(due),
            _ => Err(format!(
                "its delay is {delay}, but must be zero or more, and end within the range of time"
            )),
        }
    }
    now.__quick_add(delay).map_or_else(|| with_care(now, delay), Ok)
}
