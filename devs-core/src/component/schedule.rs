//! The due times of a group: a tree of minima with eight entries a node.
//!
//! The nodes ("lines") lie in one array, the root first. Counting entries across lines, entry `e`
//! holds the minimum of line `e + 1`. The last lines are the leaves: one entry for each member.
//!
//! A cascade that passes along a group makes neighbours due at once, and they then wait as they did
//! before. One such stretch of members, the *wave*, is kept beside the tree, which is left alone. Only
//! a group whose members answer at once has the code for that.

use core::ops::Range;

use super::storage::{Entries, FANOUT, Storage};
use crate::model::Engine;
use crate::step::Flow;
use crate::time::earlier;
use crate::{Model, SimTime};

/// The most members. The path to a leaf must fit the `u64` in [`Schedule::update_due`].
pub const MAX_MEMBERS: usize = 1 << 27;

type Line<T> = [T; FANOUT];

pub struct Schedule<M: Model, S: Storage> {
    entries: S::Entries<M::Time>,
    first_leaf: usize,
    /// The minimum of all entries.
    earliest: M::Time,
    /// These members are due at `wave_due`, whatever their entries say. Without any, that is infinite.
    wave: Range<usize>,
    wave_due: M::Time,
}

impl<M: Model, S: Storage> Clone for Schedule<M, S> {
    #[inline]
    fn clone(&self) -> Self {
        Self { entries: self.entries.clone(), wave: self.wave.clone(), ..*self }
    }
}

#[inline]
fn minimum<T: SimTime>(line: &Line<T>) -> T {
    let &[a, b, c, d, e, f, g, h] = line;
    earlier(earlier(earlier(a, b), earlier(c, d)), earlier(earlier(e, f), earlier(g, h)))
}

/// One bit for each entry that is due `now`.
#[inline]
fn due_bits<T: SimTime>(line: &Line<T>, now: T) -> u32 {
    let bit = |slot: usize| u32::from(line[slot] == now) << slot;
    bit(0) | bit(1) | bit(2) | bit(3) | bit(4) | bit(5) | bit(6) | bit(7)
}

#[inline]
fn lowest(bits: u32) -> usize {
    bits.trailing_zeros() as usize % FANOUT
}

#[inline]
fn line_of<T>(entries: &[T], line: usize) -> &Line<T> {
    &entries.as_chunks().0[line]
}

/// The entry that holds the minimum of `line`.
#[inline]
fn summary<'a, T>(entries: &'a mut [T], earliest: &'a mut T, line: usize) -> &'a mut T {
    // For the root the index wraps out of range, so the bounds check is the only test.
    entries.get_mut(line.wrapping_sub(1)).unwrap_or(earliest)
}

impl<T: SimTime, M: Model<Time = T>, S: Storage> Schedule<M, S> {
    const HAS_WAVE: bool = M::Engine::ANSWERS_AT_ONCE;

    /// A schedule that is yet to be filled.
    pub fn new() -> Self {
        let never = T::INFINITY;
        Self {
            entries: Default::default(),
            first_leaf: 0,
            earliest: never,
            wave: 0..0,
            wave_due: never,
        }
    }

    /// Makes `room` for members and takes the due times of the first, or says that there is no memory.
    pub fn fill(&mut self, dues: impl Iterator<Item = T>, room: usize) -> bool {
        let leaves = room.div_ceil(FANOUT).max(1);
        let (mut first_leaf, mut width) = (0, 1);
        while width < leaves {
            first_leaf += width;
            width *= FANOUT;
        }
        if !self.entries.make_room((first_leaf + leaves) * FANOUT) {
            return false;
        }
        self.first_leaf = first_leaf;
        self.entries[first_leaf * FANOUT..].iter_mut().zip(dues).for_each(|(it, due)| *it = due);
        self.rebuild(room);
        true
    }

    /// Computes every minimum afresh.
    fn rebuild(&mut self, members: usize) {
        let entries = &mut *self.entries;
        for line in (0..self.first_leaf + members.div_ceil(FANOUT)).rev() {
            *summary(entries, &mut self.earliest, line) = minimum(line_of(entries, line));
        }
    }

    #[inline]
    pub fn earliest(&self) -> T {
        if Self::HAS_WAVE { earlier(self.earliest, self.wave_due) } else { self.earliest }
    }

    #[inline]
    pub fn get(&self, member: usize) -> T {
        if Self::HAS_WAVE && self.wave.contains(&member) {
            self.wave_due
        } else {
            self.entries[self.first_leaf * FANOUT + member]
        }
    }

    /// Each member's due time, and then some that are infinite.
    #[inline]
    pub fn iter(&self) -> impl Iterator<Item = T> {
        self.entries[self.first_leaf * FANOUT..].iter().enumerate().map(|(member, due)| {
            if Self::HAS_WAVE && self.wave.contains(&member) { self.wave_due } else { *due }
        })
    }

    /// Lets `change` set one member's due time, in a step at `now`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn update(&mut self, member: usize, now: T, change: impl FnOnce(&mut T) -> Flow) -> Flow {
        let entry = self.first_leaf * FANOUT + member;
        if !Self::HAS_WAVE {
            let entries = &mut *self.entries;
            let old = entries[entry];
            change(&mut entries[entry])?;
            Self::carry_up(entries, &mut self.earliest, entry, old);
            return Ok(());
        }
        // With no bounds check, the compiler drops this read where `change` overwrites it.
        let stored = self.entries.get(entry).copied().unwrap_or(T::INFINITY);
        let mut due = if self.wave.contains(&member) { now } else { stored };
        change(&mut due)?;
        if due == now && member == self.wave.end && member > 0 {
            self.wave.end += 1;
        } else {
            self.set_beside_wave(member, due, now);
        }
        Ok(())
    }

    /// Sets the due time of a member that does not simply lengthen the wave.
    #[inline]
    fn set_beside_wave(&mut self, member: usize, due: T, now: T) {
        if due == now && self.wave.end == 0 {
            (self.wave, self.wave_due) = (member..member + 1, now);
            return;
        } else if due != now && self.wave.contains(&member) {
            self.enter_wave();
        }
        self.set_entry(member, due);
    }

    /// Sets the due time of a member that comes or goes.
    #[inline]
    pub fn put(&mut self, member: usize, due: T) {
        if Self::HAS_WAVE && self.wave.contains(&member) {
            self.enter_wave();
        }
        self.set_entry(member, due);
    }

    #[inline]
    fn set_entry(&mut self, member: usize, due: T) {
        let (entries, entry) = (&mut *self.entries, self.first_leaf * FANOUT + member);
        let old = core::mem::replace(&mut entries[entry], due);
        Self::carry_up(entries, &mut self.earliest, entry, old);
    }

    /// Brings the minima up to date with an `entry` that was `old`.
    #[inline]
    fn carry_up(entries: &mut [T], earliest: &mut T, entry: usize, old: T) {
        let (new, line) = (entries[entry], entry / FANOUT);
        if new == old {
            return;
        }
        let least = *summary(entries, earliest, line);
        if new < least {
            Self::lower(entries, earliest, line, new);
        } else if old == least {
            Self::repair(entries, earliest, line);
        }
    }

    #[inline]
    fn take_wave(&mut self) -> Range<usize> {
        self.wave_due = T::INFINITY;
        core::mem::take(&mut self.wave)
    }

    /// Moves the wave into the tree.
    #[cold]
    #[inline(never)]
    fn enter_wave(&mut self) {
        let now = self.wave_due;
        for member in self.take_wave() {
            let entry = self.first_leaf * FANOUT + member;
            self.entries[entry] = now;
            Self::lower(&mut self.entries, &mut self.earliest, entry / FANOUT, now);
        }
    }

    /// Carries an earlier due time up from `line`.
    #[inline]
    fn lower(entries: &mut [T], earliest: &mut T, line: usize, due: T) {
        let mut entry = line.wrapping_sub(1);
        while let Some(least) = entries.get_mut(entry) {
            if *least <= due {
                return;
            }
            *least = due;
            entry = (entry / FANOUT).wrapping_sub(1);
        }
        *earliest = earlier(*earliest, due);
    }

    /// Brings the minima above `line` up to date.
    #[inline]
    fn repair(entries: &mut [T], earliest: &mut T, mut line: usize) {
        loop {
            let least = minimum(line_of(entries, line));
            if core::mem::replace(summary(entries, earliest, line), least) == least || line == 0 {
                return;
            }
            line = (line - 1) / FANOUT;
        }
    }

    /// Lets `change` set the due time of each of `members`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn update_all<I>(
        &mut self,
        members: &mut [I],
        mut change: impl FnMut(usize, &mut I, &mut T) -> Flow,
    ) -> Flow {
        if Self::HAS_WAVE && self.wave.end > 0 {
            self.enter_wave();
        }
        let dues = &mut self.entries[self.first_leaf * FANOUT..][..members.len()];
        let mut moved = false;
        for (index, (member, due)) in members.iter_mut().zip(dues).enumerate() {
            let mut new = *due;
            change(index, member, &mut new)?;
            if new != *due {
                (*due, moved) = (new, true);
            }
        }
        if moved {
            self.rebuild(members.len());
        }
        Ok(())
    }

    /// Lets `change` set the due time of each member that is due `now`, in order. One must be.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn update_due(&mut self, now: T, mut change: impl FnMut(usize, &mut T) -> Flow) -> Flow {
        if Self::HAS_WAVE && self.wave.end > 0 {
            if self.earliest != now {
                return self.update_wave(now, change);
            }
            self.enter_wave();
        }
        let (entries, first_leaf) = (&mut *self.entries, self.first_leaf);
        // The entries still to visit in each line above, a byte a level.
        let (mut line, mut above) = (0, 0_u64);
        let mut bits = due_bits(line_of(entries, 0), now);
        loop {
            while line < first_leaf {
                above = above << FANOUT | u64::from(bits & bits.wrapping_sub(1));
                line = line * FANOUT + lowest(bits) + 1;
                bits = due_bits(line_of(entries, line), now);
            }
            let dues: &mut Line<T> = &mut entries.as_chunks_mut().0[line];
            while bits != 0 {
                change((line - first_leaf) * FANOUT + lowest(bits), &mut dues[lowest(bits)])?;
                bits &= bits - 1;
            }
            // The minima are repaired on the way back up, once for each line.
            while bits == 0 {
                let least = minimum(line_of(entries, line));
                let Some(entry) = line.checked_sub(1) else {
                    self.earliest = least;
                    return Ok(());
                };
                entries[entry] = least;
                line = entry / FANOUT;
                bits = u32::from(above as u8);
                above >>= FANOUT;
            }
        }
    }

    /// The same, where only the wave is due.
    #[inline]
    fn update_wave(&mut self, now: T, mut change: impl FnMut(usize, &mut T) -> Flow) -> Flow {
        let (wave, first_leaf, mut moved) = (self.take_wave(), self.first_leaf, false);
        let entries = &mut self.entries[first_leaf * FANOUT..][wave.clone()];
        for (member, entry) in wave.clone().zip(entries) {
            let mut due = now;
            change(member, &mut due)?;
            if due != *entry {
                (*entry, moved) = (due, true);
            }
        }
        if moved {
            for line in wave.start / FANOUT..wave.end.div_ceil(FANOUT) {
                Self::repair(&mut self.entries, &mut self.earliest, first_leaf + line);
            }
        }
        Ok(())
    }

    /// The first of `count` members, from `from` on, that is due `now`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn next_due(&self, from: usize, count: usize, now: T) -> Option<usize> {
        if from >= count {
            return None;
        } else if !Self::HAS_WAVE || self.wave.end <= from {
            return self.next_entry(from, now);
        }
        let first = self.wave.start.max(from);
        Some(self.next_entry(from, now).map_or(first, |other| other.min(first)))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next_entry(&self, from: usize, now: T) -> Option<usize> {
        let (mut line, mut skipped) =
            if from == 0 { (0, 0) } else { (self.first_leaf + from / FANOUT, from % FANOUT) };
        loop {
            let bits = due_bits(line_of(&self.entries, line), now) >> skipped << skipped;
            if bits == 0 {
                let entry = line.checked_sub(1)?;
                (line, skipped) = (entry / FANOUT, entry % FANOUT + 1);
            } else if line < self.first_leaf {
                (line, skipped) = (line * FANOUT + lowest(bits) + 1, 0);
            } else {
                return Some((line - self.first_leaf) * FANOUT + lowest(bits));
            }
        }
    }
}
