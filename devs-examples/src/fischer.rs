//! Fischer's timed lock. Check it with `--classic --verify`.
//!
//! A process that finds the shared value at 0 writes its own number there, which takes a while, and
//! then waits. If the value is still its number after that, it has the lock. So the lock is safe
//! exactly when the wait is longer than the slowest write.

use devs_core::{Stream, Time, atomic, coupled};
use serde::{Deserialize, Serialize};

coupled! {
    /// Processes that take turns through one shared value and a wait.
    #[invariant(members.iter().filter(|it| it.phase() == ProcessPhase::Critical).count() <= 1)]
    #[stat(
        /// Times that a process got the lock.
        entries: u64 = members.iter().map(|it| it.entries).sum()
    )]
    #[derive(Clone, Serialize, Deserialize)]
    pub struct Fischer {
        /// How many processes there are.
        #[param(default = 2, check = processes >= 1)]
        processes: u32,
        /// The longest that a write takes. Each takes a whole number of seconds.
        #[param(default = 2s, check = write >= 1s && write.is_finite())]
        write: Time,
        /// How long a process waits after its write.
        #[param(default = 3s, check = wait >= 0s)]
        wait: Time,

        members: Vec<Process> = for number in 1..=processes { number, write, wait },
    }

    members[*].written -> members[*].seen;
}

/// Tries for the lock now and then. It keeps a copy of the shared value, which every write sets.
#[atomic]
#[input(seen: u32)]
#[output(written: u32)]
#[phase(Idle, after = 1s)]
#[phase(Writing, after = 1s * self.random.pick(1..=self.slowest))]
#[phase(Waiting, after = self.wait)]
#[phase(Critical, after = 1s)]
#[edge(_        -> continue, seen?(value)                 / self.value = *value)]
#[edge(Idle     -> Writing,  [self.value == 0 && self.random.chance(0.5)])]
#[edge(Idle     -> Idle,     [else])]
#[edge(Writing  -> Waiting,  written!(self.number)        / self.value = self.number)]
#[edge(Waiting  -> Critical, [self.value == self.number]  / self.entries += 1)]
#[edge(Waiting  -> Idle,     [else])]
#[edge(Critical -> Idle,     [self.random.chance(0.5)] written!(0) / self.value = 0)]
#[edge(Critical -> Critical, [else])]
#[derive(Clone, Serialize, Deserialize)]
pub struct Process {
    /// What it writes, from 1.
    #[param]
    number: u32,
    /// The longest that a write takes.
    #[param]
    write: Time,
    /// How long it waits after a write.
    #[param]
    wait: Time,
    #[constant((write / 1s) as u32)]
    slowest: u32,

    value: u32,
    #[random]
    random: Stream,
    /// Times that it got the lock.
    #[stat(reset)]
    entries: u64,
}
