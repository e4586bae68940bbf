//! A buffer in front of a processor, after Song's example.
//!
//! ```text
//!  job ──▶ ┌────────┐
//!          │ Buffer │ ──▶ out
//! done ──▶ └────────┘
//! ```

use devs_core::{Time, atomic};
use serde::{Deserialize, Serialize};

/// A job is known by its number.
pub type Job = u64;

/// Holds jobs until the processor behind it is free.
#[atomic]
#[input(job: Job, done)]
#[output(out: Job)]
#[phase(Wait, invariant = self.queue.is_empty() || self.busy, end)]
#[phase(Send, after = self.send_time, invariant = !self.queue.is_empty() && !self.busy)]
#[edge(Wait -> Send,     job?(j) [!self.busy]            / self.enqueue(*j)?)]
#[edge(_    -> continue, job?(j) [else]                  / self.enqueue(*j)?)]
#[edge(Wait -> Wait,     done?   [self.queue.is_empty()] / self.busy = false)]
#[edge(Wait -> Send,     done?   [else]                  / self.busy = false)]
#[edge(Send -> Wait,     out!(self.queue.pop_front()?)   / self.busy = true; self.sent += 1)]
#[derive(Clone, Serialize, Deserialize)]
pub struct Buffer {
    /// How long it takes to hand one job over.
    #[param(default = 2s)]
    send_time: Time,
    queue: heapless::Deque<Job, 64>,
    busy: bool,
    /// Jobs handed over.
    #[stat(reset)]
    sent: u64,
}

impl Buffer {
    fn enqueue(&mut self, job: Job) -> Result<(), &'static str> {
        self.queue.push_back(job).map_err(|_| "the buffer is full")
    }
}
