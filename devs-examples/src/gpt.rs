//! Generator, processor and transducer: the first network of every DEVS textbook.
//!
//! ```text
//! ┌───────────┐ job       ┌───────────┐
//! │ generator ├────┬─────▶│ processor ├──┐ done
//! └─────▲─────┘    │      └───────────┘  │
//!       │          ▼ arrived             │
//!       │ stop  ┌────────────┐  solved   │
//!       └───────┤ transducer │◀──────────┘
//!               └────────────┘
//! ```

use devs_core::{Time, atomic, coupled};
use serde::{Deserialize, Serialize};

/// A piece of work.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Job {
    /// When it was generated.
    pub created: Time,
}

/// Sends a job at once and then one every period, until it is told to stop.
#[atomic]
#[input(stop)]
#[output(job: Job)]
#[phase(Starting, after = 0s)]
#[phase(Running, after = self.period)]
#[phase(Stopped, end)]
#[edge(Starting | Running -> Running, job!(Job { created: now }))]
#[edge(Starting | Running -> Stopped, stop?)]
#[derive(Clone, Serialize, Deserialize)]
pub struct Generator {
    /// The time between jobs.
    #[param(check = period > 0s)]
    period: Time,
}

/// Works on one job at a time, and ignores those that come while it is busy.
#[atomic]
#[input(job: Job)]
#[output(done: Job)]
#[phase(Idle, end)]
#[phase(Busy(current: Job), after = self.processing)]
#[edge(Idle      -> Busy(*job), job?(job))]
#[edge(Busy(job) -> Idle,       done!(job))]
#[derive(Clone, Serialize, Deserialize)]
pub struct Processor {
    /// How long one job takes.
    #[param]
    processing: Time,
}

/// Counts the jobs that arrive and those that are solved, and then ends the experiment.
#[atomic]
#[input(arrived: Job, solved: Job)]
#[output(stop)]
#[phase(Observing, after = self.observe)]
#[phase(Done, end)]
#[edge(Observing -> continue, arrived?     / self.generated += 1)]
#[edge(Observing -> continue, solved?(job) / self.record(now - job.created))]
#[edge(Observing -> Done,     stop!        / self.ended = Some(now))]
#[stat(mean_turnaround: Option<Time> = (self.processed > 0).then(|| self.turnaround / self.processed))]
#[stat(throughput: f64 = self.processed as f64 / self.observed(total, now).as_secs_f64())]
#[derive(Clone, Serialize, Deserialize)]
pub struct Transducer {
    /// How long it observes.
    #[param]
    observe: Time,
    #[stat(reset)]
    generated: u64,
    #[stat(reset)]
    processed: u64,
    #[stat(reset)]
    turnaround: Time,
    ended: Option<Time>,
}

impl Transducer {
    fn record(&mut self, turnaround: Time) {
        self.processed += 1;
        self.turnaround += turnaround;
    }

    /// The part of a run of length `total` that came before the experiment ended.
    fn observed(&self, total: Time, now: Time) -> Time {
        total - total.min(now - self.ended.unwrap_or(now))
    }
}

coupled! {
    /// A generator feeds a processor, and a transducer measures both.
    #[stat(
        /// Jobs generated while observing.
        generated: u64 = transducer.generated,
        /// Jobs processed while observing.
        processed: u64 = transducer.processed,
        /// The mean time from a job's creation to its end.
        mean_turnaround: Option<Time> = transducer.mean_turnaround,
        /// Jobs processed per second.
        throughput: f64 = transducer.throughput,
    )]
    #[derive(Clone, Serialize, Deserialize)]
    pub struct Gpt {
        /// The time between jobs.
        #[param(default = 3s)]
        period: Time,
        /// How long one job takes.
        #[param(default = 1s)]
        processing: Time,
        /// How long the experiment lasts.
        #[param(default = 100s)]
        observe: Time,

        generator: Generator = { period },
        processor: Processor = { processing },
        transducer: Transducer = { observe },
    }

    generator.job   -> processor.job;
    generator.job   -> transducer.arrived;
    processor.done  -> transducer.solved;
    transducer.stop -> generator.stop;
}
