//! Every kind of model, in a crate that lets no lint pass.
#![forbid(unsafe_code)]
#![deny(warnings, missing_docs, clippy::all, clippy::pedantic, clippy::nursery)]
#![deny(future_incompatible, let_underscore, rust_2018_idioms, rust_2024_compatibility)]
#![deny(missing_debug_implementations, single_use_lifetimes, unreachable_pub, unnameable_types)]
#![deny(trivial_casts, trivial_numeric_casts, unused_lifetimes, unused_qualifications)]
#![deny(unused_results, clippy::unwrap_used, clippy::indexing_slicing)]

use sim::{atomic, coupled, Atomic, Outcome, Ports, Stream, Time};

/// A piece of work.
#[derive(Clone, Copy, Debug)]
pub struct Job {
    /// Counts from 0.
    pub number: usize,
}

/// Sends a job each period.
#[atomic(crate = sim)]
#[input(
    /// Ends the sending.
    stop,
)]
#[output(job: Job)]
#[phase(Running, after = self.period [self.sent < self.limit], invariant = self.sent <= self.limit)]
#[phase(
    /// Sends no more.
    Stopped
)]
#[edge(Running -> Running, job!(Job { number: self.sent }) / self.sent = self.sent.checked_add(1)?)]
#[edge(Running | Stopped -> Stopped, stop? [now > 1s || elapsed > 0s])]
#[stat(left: usize = self.limit - self.sent)]
#[derive(Debug)]
pub struct Source {
    /// The time between jobs.
    #[param(default = 1s, check = period > 0s)]
    period: Time,
    /// Dozens of jobs to send.
    #[param]
    dozens: usize,
    #[constant(dozens * 12)]
    limit: usize,
    /// Jobs sent.
    #[stat(reset)]
    sent: usize,
    /// Unused, but public.
    #[random]
    pub stream: Stream,
}

/// Has data in a phase, timers and a reply.
#[atomic(crate = sim, replies = 4)]
#[input(job: Job)]
#[output(taken: usize, late: usize)]
#[timer(beat, after = 1s, during = Holding)]
#[timer(deadline: usize, max = 4)]
#[phase(Idle)]
#[phase(Holding(job: Job, beats: u8 = 0), after = 5s, invariant = beats < 9)]
#[start(Holding(Job { number: 0 }), [self.is_loaded])]
#[edge(Idle -> Holding(*job), job?(job) taken!(job.number) / self.deadline.start(job.number, 3s))]
#[edge(Holding(_, beats) -> continue, beat? [remaining > 0s] / beats += 1; self.beat.restart())]
#[edge(_ -> continue, deadline?(number) late!(*number))]
#[edge(Holding(job, _) -> Idle, taken!(job.number))]
#[derive(Clone, Debug)]
pub struct Holder {
    /// Whether it starts with a job.
    #[param]
    is_loaded: bool,
}

/// Counts what it gets.
#[derive(Debug, Ports)]
#[ports(crate = sim)]
#[input(job: Job)]
#[output(count: u32)]
pub struct Counter {
    #[stat]
    seen: usize,
}

impl Atomic for Counter {
    fn time_advance(&self) -> Time {
        Time::INFINITY
    }

    fn output(&self, _: &mut CounterOutbox) {}

    fn internal(&mut self) -> Outcome {
        Ok(())
    }

    fn external(&mut self, _: Time, inbox: &CounterInbox) -> Outcome {
        self.seen += inbox.job.len();
        Ok(())
    }
}

coupled! {
    /// Deals jobs out in turn.
    #[coupled(crate = sim)]
    #[input(stop)]
    #[output(count: u64)]
    #[stat(
        /// What the first counter got.
        first: usize = counters[0].seen,
    )]
    #[select(Iterator::last)]
    #[derive(Debug)]
    pub struct Dealer<const N: usize> {
        /// Dozens of jobs to deal.
        #[param(default = 1)]
        dozens: usize,

        /// Makes the jobs.
        pub source: Source = { dozens },
        /// Get them.
        pub counters: [Counter; N],
        spares: Vec<Counter> = for _ in 0..dozens {},
        extra: Option<Box<Counter>> = if N > 1 {},
    }

    self.stop -> source.stop;
    source.job(job) -> counters[job.number % N].job;
    source.job -> spares[*].job via |job| Job { number: job.number + 1 };
    source.job -> extra.job;
    counters[*].count -> self.count via Into::into;
}

/// Private models, with `time = f64`.
mod private {
    #[sim::atomic(crate = sim, time = f64)]
    #[output(tick)]
    #[phase(Running, after = 0.5)]
    #[edge(Running -> Running, tick!)]
    struct Ticker;

    sim::coupled! {
        #[coupled(crate = sim, time = f64)]
        #[output(tick)]
        struct Clock { ticker: Ticker }
        ticker.tick -> self.tick;
    }

    /// When a clock that ticks twice a second first does.
    #[must_use]
    pub fn first_tick() -> Option<f64> {
        sim::Simulator::<Clock>::new(ClockParams {}).ok().map(|clock| clock.next_event())
    }
}

pub use private::first_tick;
