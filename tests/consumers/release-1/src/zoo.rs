//! Models that hold one of everything that a snapshot or a results file can store.

use devs_core::blocks::{Delay, Job, Queue, Routed, Router, Routing, Server, Sink, Source, Timing};
use devs_core::stats::{Collector, Histogram, Tally, TimeWeighted};
use devs_core::{Atomic, Bag, Outcome, Ports, Stream, Time, atomic, coupled};
use rand::RngExt;
use serde::{Deserialize, Serialize};

/// A user's own collector.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Peak(TimeWeighted);

impl Collector<Time> for Peak {
    fn start_run(&mut self, now: Time) {
        self.0.start_run(now);
    }

    fn end_warm_up(&mut self, now: Time) {
        self.0.end_warm_up(now);
    }

    fn end_run(&mut self, now: Time) {
        self.0.end_run(now);
    }
}

/// Feeds every collector, in every holder.
#[atomic(confluent = external_first)]
#[derive(Clone, Serialize, Deserialize)]
#[input(job: Job)]
#[phase(Awake { Fresh, Tired })]
#[phase(Tired, after = 3s)]
#[edge(Awake -> Tired, job?(job) / self.note(now, now - job.created, job.number))]
#[edge(Tired -> Fresh, / self.rests += 1)]
#[stat(peak: f64 = self.own.0.max())]
#[stat(means: Vec<f64> = self.means())]
pub struct Keeper {
    #[stat]
    ever: u64,
    #[stat(reset)]
    rests: u64,
    #[stat]
    tally: Tally,
    #[stat]
    level: TimeWeighted,
    #[stat]
    #[init(Histogram::new(2s, 20s))]
    histogram: Histogram<6>,
    tally_array: [Tally; 2],
    level_array: [TimeWeighted; 2],
    #[init([Histogram::new(0s, 30s), Histogram::new(0s, 60s)])]
    histogram_array: [Histogram<3>; 2],
    #[init(vec![Tally::new(); 2])]
    tally_vec: Vec<Tally>,
    #[init(vec![TimeWeighted::new(1); 2])]
    level_vec: Vec<TimeWeighted>,
    #[init(vec![Histogram::new(0s, 30s); 2])]
    histogram_vec: Vec<Histogram<3>>,
    #[init(Some(Tally::new()))]
    tally_option: Option<Tally>,
    #[init(Some(TimeWeighted::new(2)))]
    level_option: Option<TimeWeighted>,
    #[init(Some(Histogram::new(0s, 30s)))]
    histogram_option: Option<Histogram<3>>,
    absent: Option<Tally>,
    #[init([Tally::new(); 2].into_iter().collect())]
    tally_heapless: heapless::Vec<Tally, 2>,
    own: Peak,
}

impl Keeper {
    fn note(&mut self, now: Time, age: Time, number: u64) {
        let side = (number % 2) as usize;
        self.ever += 1;
        let tallies = [
            &mut self.tally,
            &mut self.tally_array[side],
            &mut self.tally_vec[side],
            &mut self.tally_heapless[side],
        ];
        for tally in tallies.into_iter().chain(&mut self.tally_option) {
            tally.record(age);
        }
        let levels = [
            &mut self.level,
            &mut self.level_array[side],
            &mut self.level_vec[side],
            &mut self.own.0,
        ];
        for level in levels.into_iter().chain(&mut self.level_option) {
            level.set(now, age);
        }
        self.histogram.record(age);
        let histograms = [&mut self.histogram_array[side], &mut self.histogram_vec[side]];
        for histogram in histograms.into_iter().chain(&mut self.histogram_option) {
            histogram.record(age);
        }
    }

    fn means(&self) -> Vec<f64> {
        let tallies = (self.tally_array.iter().chain(&self.tally_vec).chain(&self.tally_heapless))
            .chain(&self.tally_option)
            .chain(&self.absent);
        let levels = self.level_array.iter().chain(&self.level_vec).chain(&self.level_option);
        let histograms =
            self.histogram_array.iter().chain(&self.histogram_vec).chain(&self.histogram_option);
        (tallies.map(Tally::mean))
            .chain(levels.map(TimeWeighted::mean))
            .chain(histograms.map(|histogram| histogram.quantile(0.5)))
            .collect()
    }
}

/// A hand-written model: sends the count of its jobs after two quiet seconds.
#[derive(Clone, Serialize, Deserialize, Ports)]
#[input(job: Bag<Job, 8>)]
#[output(batch: usize)]
pub struct Batcher {
    held: usize,
    #[stat]
    gaps: Tally,
    #[stat(reset)]
    batches: u64,
}

impl Atomic for Batcher {
    fn time_advance(&self) -> Time {
        if self.held > 0 { Time::from_secs(2) } else { Time::INFINITY }
    }

    fn output(&self, outbox: &mut BatcherOutbox) {
        outbox.batch.push(self.held);
    }

    fn internal(&mut self) -> Outcome {
        self.held = 0;
        self.batches += 1;
        Ok(())
    }

    fn external(&mut self, elapsed: Time, inbox: &BatcherInbox) -> Outcome {
        self.held += inbox.job.len();
        self.gaps.record(elapsed);
        Ok(())
    }
}

coupled! {
    /// A road of `length` more stretches, each inside the one before.
    #[derive(Clone, Serialize, Deserialize)]
    #[input(job: Job)]
    #[output(out: Job)]
    #[stat(occupancy: f64 = stretch.occupancy.mean() + rest.as_ref().map_or(0.0, |rest| rest.occupancy))]
    pub struct Road {
        #[param]
        length: u32,

        stretch: Delay<Job, 16> = { delay: Timing::triangular(1s, 2s, 4s) },
        rest: Option<Box<Road>> = if length > 0 { length: length - 1 },
    }

    self.job -> stretch.job;
    stretch.out -> rest.job;
    stretch.out -> self.out if length == 0;
    rest.out -> self.out;
}

coupled! {
    /// Every block, timing, routing and kind of component.
    #[derive(Clone, Serialize, Deserialize)]
    #[stat(sent: u64 = doors.iter().map(|door| door.sent).sum::<u64>() + bus.sent)]
    #[stat(rejected: u64 = line.rejected)]
    #[stat(wait: Tally = line.wait)]
    #[stat(length: TimeWeighted = line.length)]
    #[stat(utilisation: f64 = desks.iter().map(|desk| desk.utilisation).sum::<f64>())]
    #[stat(occupancy: f64 = road.occupancy)]
    #[stat(routed: u64 = turn.passed + coin.passed + scales.passed)]
    #[stat(received: [u64; 2] = [exits[0].received, exits[1].received])]
    #[stat(time_in_system: Tally = exits.iter().map(|exit| exit.time_in_system).sum())]
    #[stat(turned_away: Option<f64> = gate.as_ref().map(|gate| gate.throughput))]
    #[stat(never: Option<u64> = closed.as_ref().map(|closed| closed.received))]
    #[stat(batches: u64 = batcher.batches, gaps: Tally = batcher.gaps, counted: u64 = counter.received)]
    #[stat(ever: u64 = keeper.ever, rests: u64 = keeper.rests, peak: f64 = keeper.peak)]
    #[stat(ages: Tally = keeper.tally, level: TimeWeighted = keeper.level)]
    #[stat(spread: Histogram<6> = keeper.histogram.clone(), means: Vec<f64> = keeper.means.clone())]
    #[stat(span: Time = total)]
    #[stat(
        /// Tells a run that was read from a results file from one that was made again.
        recorded: bool = std::env::var_os("RECORDING").is_some()
    )]
    pub struct Zoo {
        #[param(default = 2)]
        servers: usize,
        #[param(default = Timing::log_normal(2s, 1s))]
        service: Timing,
        #[param(default = Routing::weighted([3.0, 1.0]))]
        routing: Routing,

        doors: [Source<Job>; 3] = |i| {
            interval: [Timing::exponential(4s), Timing::rate(0.3), Timing::uniform(2s, 6s)][i],
        },
        bus: Source<Job> = { interval: Timing::fixed(5s), starts_at_once: true, limit: 30 },
        road: Box<Road> = { length: 1 },
        desks: Vec<Server<Job>> = for _ in 0..servers { service },
        line: Queue<Job, 8> = { servers, capacity: 3 },
        turn: Router<Job, 4> = { routing: Routing::round_robin(3) },
        coin: Router<Job, 4> = { routing: Routing::random(2) },
        scales: Router<Job, 4> = { routing: routing.clone() },
        exits: [Sink<Job>; 2],
        gate: Option<Sink<Job>> = if servers > 0 {},
        closed: Option<Sink<Job>> = if servers == 0 {},
        batcher: Batcher,
        counter: Sink<u64>,
        keeper: Keeper,
    }

    doors[*].out -> road.job;
    road.out -> line.job;
    bus.out -> line.job;
    bus.out -> batcher.job;
    line.next(next) -> desks[next.lane].next;
    line.overflow -> gate.job;
    line.overflow -> closed.job;
    desks[*].ready -> line.ready;
    desks[*].out -> turn.job;
    desks[*].out -> keeper.job;
    turn.out(Routed { lane: 0, .. }) -> coin.job via Routed::into_job;
    turn.out(Routed { lane: 1, .. }) -> scales.job via Routed::into_job;
    turn.out(Routed { lane: 2, .. }) -> batcher.job via Routed::into_job;
    coin.out(routed) -> exits[routed.lane].job via Routed::into_job;
    scales.out(routed) -> exits[routed.lane].job via Routed::into_job;
    batcher.batch -> counter.job via |size| *size as u64;
}

/// Jumps at random, in floating-point time, and listens to the others.
#[atomic(time = f64)]
#[derive(Clone, Serialize, Deserialize)]
#[input(splash: f64)]
#[output(jump: f64)]
#[phase(Sitting, entry = self.rest = self.random.random_range(0.5..4.0), after = self.rest)]
#[edge(Sitting -> Sitting, jump!(self.rest) / self.rests.record(elapsed); self.spread.record(elapsed))]
#[edge(Sitting -> continue, splash?(size) / self.hear(now, *size))]
#[stat(held: f64 = self.waves.iter().chain(&self.ripples).chain(&self.swell).map(|level| level.mean()).sum())]
pub struct Frog {
    #[random]
    random: Stream,
    rest: f64,
    #[stat]
    rests: Tally,
    #[stat]
    #[init(Histogram::new(1, 3))]
    spread: Histogram<4>,
    #[stat]
    noise: TimeWeighted<f64>,
    waves: [TimeWeighted<f64>; 1],
    #[init(vec![TimeWeighted::new(1)])]
    ripples: Vec<TimeWeighted<f64>>,
    #[init(Some(TimeWeighted::new(2)))]
    swell: Option<TimeWeighted<f64>>,
}

impl Frog {
    fn hear(&mut self, now: f64, size: f64) {
        self.noise.set(now, size);
        for level in self.waves.iter_mut().chain(&mut self.ripples).chain(&mut self.swell) {
            level.set(now, size * size);
        }
    }
}

coupled! {
    /// The collectors again, with `f64` as time.
    #[coupled(time = f64)]
    #[derive(Clone, Serialize, Deserialize)]
    #[stat(rests: Tally = frogs.iter().map(|frog| frog.rests).sum())]
    #[stat(spread: Histogram<4> = frogs[0].spread.clone())]
    #[stat(noise: TimeWeighted<f64> = frogs[1].noise)]
    #[stat(held: f64 = frogs[1].held, span: f64 = total)]
    #[stat(recorded: bool = std::env::var_os("RECORDING").is_some())]
    pub struct Pond {
        frogs: [Frog; 2],
    }

    frogs[*].jump -> frogs[*].splash;
}
