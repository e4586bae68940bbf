//! A station's servers: who is on duty, at work, blocked or broken.

use core::fmt;

use crate::room::{Full, List, Sorted};
use crate::{ToValue, Value};

#[derive(Clone, Copy, Default)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(super) struct Server {
    /// Jobs in service.
    pub serving: usize,
    /// Finished jobs that the next station has not taken.
    pub blocked: usize,
    pub is_down: bool,
}

#[derive(Clone, Default)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(super) struct Crew<const ROOM: usize> {
    /// All that have been on duty, or can break down.
    servers: List<Server, ROOM>,
    /// Those that could start a job now: a bit for each of the first 64, and then the others.
    idle_bits: u64,
    idle: Sorted<usize, (), ROOM>,
    /// Those below this index are on duty.
    pub on_duty: usize,
    pub busy: usize,
    pub blocked: usize,
    pub down: usize,
}

impl<const ROOM: usize> Crew<ROOM> {
    /// Takes on `count` servers, none of them on duty.
    pub fn hire(&mut self, count: usize) -> Result<(), Full> {
        (0..count).try_for_each(|_| self.servers.push(Server::default(), true))
    }

    pub fn set_on_duty(&mut self, count: usize) {
        let before = core::mem::replace(&mut self.on_duty, count);
        (before.min(count)..before.max(count)).for_each(|index| self.change(index, |_| {}));
    }

    #[inline]
    pub fn get(&self, index: usize) -> Server {
        self.servers.get(index).copied().unwrap_or_default()
    }

    /// Changes one server, and keeps the counts right.
    #[inline]
    pub fn change(&mut self, index: usize, change: impl FnOnce(&mut Server)) {
        let Some(server) = self.servers.get_mut(index) else { return };
        let flags = |it: &Server| [it.serving > 0, it.blocked > 0, it.is_down].map(usize::from);
        let before = flags(server);
        change(server);
        let after = flags(server);
        self.busy = self.busy + after[0] - before[0];
        self.blocked = self.blocked + after[1] - before[1];
        self.down = self.down + after[2] - before[2];
        let is_idle = after.iter().sum::<usize>() == 0 && index < self.on_duty;
        if index < 64 {
            self.idle_bits = self.idle_bits & !(1 << index) | u64::from(is_idle) << index;
        } else {
            self.list(index, is_idle);
        }
    }

    #[inline(never)]
    fn list(&mut self, index: usize, is_idle: bool) {
        if is_idle {
            // It has the room of `servers`.
            let _never_full = self.idle.insert(index, ());
        } else {
            self.idle.remove(&index);
        }
    }

    #[inline]
    pub fn has_idle(&self) -> bool {
        self.first_idle().is_some()
    }

    #[inline]
    pub fn first_idle(&self) -> Option<usize> {
        match self.idle_bits {
            0 => self.idle.first().map(|(index, ())| *index),
            bits => Some(bits.trailing_zeros() as usize),
        }
    }
}

impl<const ROOM: usize> fmt::Debug for Crew<ROOM> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let idle = self.idle_bits.count_ones() as usize + self.idle.len();
        write!(f, "{idle} of {} idle", self.on_duty)
    }
}

/// Its stored form is of no use to a reader.
impl<const ROOM: usize> ToValue for Crew<ROOM> {
    fn to_value(&self) -> Value<'_> {
        Value::Debug(self)
    }
}
