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
use crate::support::sorted_positions;

pub(super) const BLOCK: usize = 1024;

/// Which of a cell's tellings still stand.
#[derive(Clone, Copy, Default)]
struct Tickets {
    issued: u32,
    told: u32,
}

/// Whether a telling has not been dropped.
#[inline]
fn stands<C>(tickets: &[Tickets], telling: &Telling<C>) -> bool {
    let own = || tickets[usize::from(telling.cell)];
    match telling.delay {
        Delay::Transport => true,
        Delay::Inertial => telling.ticket == own().issued,
        // The telling that drops this one is told no later than it.
        Delay::Hybrid => telling.ticket.wrapping_sub(own().told).cast_signed() > 0,
    }
}

/// A bit for each cell of a block.
#[derive(Clone, Copy, Default)]
pub(super) struct CellSet([u64; BLOCK / 64]);

impl CellSet {
    /// `cell` may be its number in the whole space.
    #[inline]
    pub fn set(&mut self, cell: usize, is_in: bool) {
        let word = &mut self.0[cell % BLOCK / 64];
        *word = *word & !(1 << (cell % 64)) | u64::from(is_in) << (cell % 64);
    }

    pub fn len(&self) -> usize {
        self.0.iter().map(|word| word.count_ones() as usize).sum()
    }

    fn of(flags: &[u8; BLOCK]) -> Self {
        // The product gathers the low bit of each byte in its highest byte.
        let bits = |eight: &[u8; 8]| {
            (u64::from_le_bytes(*eight).wrapping_mul(0x0102_0408_1020_4080) >> 56) as u8
        };
        let eights = flags.as_chunks().0;
        Self(std::array::from_fn(|word| {
            u64::from_le_bytes(std::array::from_fn(|byte| bits(&eights[8 * word + byte])))
        }))
    }

    #[inline]
    pub fn iter(&self) -> impl Iterator<Item = usize> {
        let (mut position, mut word) = (0, self.0[0]);
        std::iter::from_fn(move || {
            while word == 0 {
                position += 1;
                word = *self.0.get(position)?;
            }
            let bit = word.trailing_zeros() as usize;
            word &= word - 1;
            Some(position * 64 + bit)
        })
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
    /// The cells that told in this step.
    pub tellers: CellSet,
    /// The cells that have heard.
    pub heard: CellSet,
    /// Those that are no inner cells of the commonest stencil.
    unusual: CellSet,
    /// The cells that changed in this transition.
    pub changed: CellSet,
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

impl<C: Cell> Block<C> {
    pub fn new(first: usize, wiring: &Wiring<C>) -> Self {
        let (cells, mut unusual) = (BLOCK.min(wiring.classes.len() - first), CellSet::default());
        let commonest = wiring.commonest().map(|(stencil, _)| stencil);
        for (own, class) in wiring.classes[first..][..cells].iter().enumerate() {
            unusual.set(own, class.is_odd() || Some(wiring.stencil_of[class.group()]) != commonest);
        }
        Self {
            first,
            tickets: vec![Tickets::default(); cells],
            calendar: Calendar::new(),
            tidy_at: 2 * BLOCK,
            due: Time::INFINITY,
            listed: Time::INFINITY,
            tellers: CellSet::default(),
            heard: CellSet::default(),
            unusual,
            changed: CellSet::default(),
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
    pub fn pending(&self, are_wanted: impl Fn(Time, usize) -> bool) -> Vec<(usize, Time, &C)> {
        let all = self.calendar.iter().filter(|(due, telling)| {
            are_wanted(*due, self.first + usize::from(telling.cell))
                && stands(&self.tickets, telling)
        });
        let all = Vec::from_iter(all);
        let key = |position: usize| {
            let Telling { cell, ticket, .. } = *all[position].1;
            (cell, ticket.wrapping_sub(self.tickets[usize::from(cell)].told).cast_signed())
        };
        let order = sorted_positions(all.len(), &|a, b| key(a).cmp(&key(b)));
        let in_order = order.into_iter().map(|position| all[position]);
        in_order.map(|(due, it)| (self.first + usize::from(it.cell), due, &it.state)).collect()
    }

    /// Tells what is due `now`. The slices are the block's own.
    pub fn tell(&mut self, now: Time, told: &mut [C], spoke: &mut [bool]) {
        let Self { tickets, calendar, .. } = self;
        let mut tellers = CellSet::default();
        calendar.take(now, |telling| {
            if stands(tickets, &telling) {
                let cell = usize::from(telling.cell);
                if telling.delay != Delay::Transport {
                    tickets[cell].told = telling.ticket;
                }
                (told[cell], spoke[cell]) = (telling.state, true);
                tellers.set(cell, true);
            }
        });
        self.tellers = tellers;
    }

    /// Finds the cells that have heard, by asking each. `spoke` is of the whole space.
    pub fn listen(&mut self, wiring: &Wiring<C>, spoke: &[bool]) {
        let (first, count, mut scratch) = (self.first, self.tickets.len(), Scratch::default());
        // For the inner cells of one stencil this is done a link at a time, for all of them at once.
        let mut heard = [0; BLOCK];
        for link in wiring.commonest().map_or(&[][..], |(_, links)| links) {
            let start = first as isize + link.delta as isize;
            let (skipped, start) = (start.min(0).unsigned_abs().min(count), start.max(0) as usize);
            let pairs =
                heard[skipped..count].iter_mut().zip(spoke.get(start..).unwrap_or_default());
            pairs.for_each(|(heard, spoke)| *heard |= u8::from(*spoke));
        }
        self.heard = CellSet::of(&heard);
        for cell in self.unusual.iter().map(|own| first + own) {
            let links = wiring.links_of(cell, &mut scratch);
            self.heard.set(cell, links.iter().any(|link| spoke[link.from(cell)]));
        }
    }

    /// Gives each cell that has heard the state that `rule` says. `states` are the block's own.
    pub fn compute(
        &mut self,
        scene: &Scene<'_, C>,
        states: &mut [C],
        rule: impl Fn(&C, &mut Around<'_, C>) -> C,
    ) {
        let mut current = self.first;
        let outcome =
            catch_unwind(AssertUnwindSafe(|| self.apply(scene, states, rule, &mut current)));
        let outcome = outcome
            .unwrap_or_else(|panic| Err(format!("its code panicked: {}", panic_message(&*panic))));
        self.failure = outcome.err().map(|cause| (current, cause));
        self.look_ahead();
    }

    /// Keeps `current` at the cell that it is working on.
    #[inline(never)]
    fn apply(
        &mut self,
        &Scene { wiring, told, now, key }: &Scene<'_, C>,
        states: &mut [C],
        rule: impl Fn(&C, &mut Around<'_, C>) -> C,
        current: &mut usize,
    ) -> Result<(), String> {
        let (first, layout, mut scratch) = (self.first, &*wiring.layout, Scratch::default());
        let (classes, mut class) =
            (&wiring.classes[first..][..states.len()], wiring.classes[first]);
        let (mut kind, mut stencil) = wiring.traits(class.group());
        for own in std::mem::take(&mut self.heard).iter() {
            if classes[own] != class {
                class = classes[own];
                (kind, stencil) = wiring.traits(class.group());
            }
            let (cell, config, old) = (first + own, &kind.config, &mut states[own]);
            *current = cell;
            let links = if class.is_odd() {
                stencil.links(cell, layout, &mut scratch)
            } else {
                &stencil.inner
            };
            let around = &mut Around { config, now, cell, links, told, layout, key, random: None };
            // Knowing the size of the two usual neighbourhoods, the compiler unrolls the rule's loop.
            #[allow(clippy::match_same_arms)]
            let state = match links.len() {
                5 => rule(old, around),
                9 => rule(old, around),
                _ => rule(old, around),
            };
            if state != *old {
                let due = due_after(now, state.delay(around))?;
                state.count(old, now, &mut self.sums);
                self.schedule(own, kind.delay, due, &state);
                self.changed.set(own, true);
                (*old, self.changes) = (state, self.changes + 1);
            }
        }
        Ok(())
    }

    #[inline(always)]
    pub fn schedule(&mut self, cell: usize, delay: Delay, due: Time, state: &C) {
        let mut ticket = 0;
        if delay != Delay::Transport {
            ticket = self.tickets[cell].issued.wrapping_add(1);
            self.tickets[cell].issued = ticket;
        }
        if due < Time::INFINITY {
            self.calendar.add(due, || Telling {
                cell: cell as u16,
                delay,
                ticket,
                state: state.clone(),
            });
        }
    }

    /// Brings [`Self::due`] up to date.
    pub fn look_ahead(&mut self) {
        let stands = |telling: &Telling<C>| stands(&self.tickets, telling);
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
