//! The models of [`gpt`](crate::gpt) again, nested: an experimental frame and a processor.
//!
//! ```text
//! ┌─ frame ────────────────────┐
//! │ generator ──┬──────────────┼─ job ───▶ ┌───────────┐
//! │     ▲       ▼              │           │ processor │
//! │     └── transducer ◀───────┼─ solved ─ └───────────┘
//! └────────────────────────────┘
//! ```

use devs_core::{Time, coupled};
use serde::{Deserialize, Serialize};

use crate::gpt::{Generator, Job, Processor, Transducer, TransducerStats};

coupled! {
    /// Puts a load on a system, and measures what comes back.
    #[input(solved: Job)]
    #[output(job: Job)]
    #[stat(measured: TransducerStats = transducer)]
    #[derive(Clone, Serialize, Deserialize)]
    pub struct Frame {
        /// The time between jobs.
        #[param]
        period: Time,
        /// How long the experiment lasts.
        #[param]
        observe: Time,

        generator: Generator = { period },
        transducer: Transducer = { observe },
    }

    generator.job   -> self.job;
    generator.job   -> transducer.arrived;
    self.solved     -> transducer.solved;
    transducer.stop -> generator.stop;
}

coupled! {
    /// A processor inside an experimental frame.
    #[stat(
        /// Jobs generated while observing.
        generated: u64 = frame.measured.generated,
        /// Jobs processed while observing.
        processed: u64 = frame.measured.processed,
        /// The mean time from a job's creation to its end.
        mean_turnaround: Option<Time> = frame.measured.mean_turnaround,
        /// Jobs processed per second.
        throughput: f64 = frame.measured.throughput,
    )]
    #[derive(Clone, Serialize, Deserialize)]
    pub struct Efp {
        /// The time between jobs.
        #[param(default = 3s)]
        period: Time,
        /// How long one job takes.
        #[param(default = 1s)]
        processing: Time,
        /// How long the experiment lasts.
        #[param(default = 100s)]
        observe: Time,

        frame: Frame = { period, observe },
        processor: Processor = { processing },
    }

    frame.job      -> processor.job;
    processor.done -> frame.solved;
}
