//! No job vanishes or doubles, in seeded networks of all the blocks whose times are full of ties.

use std::collections::BTreeSet;

use devs_core::blocks::{
    Arrivals, Classed, Delay, Discipline, Job, Join, Part, Queue, Replay, Resource, Routed, Router,
    Routing, Server, ShortestLine, Sink, Source, Split, Station, StationParams, StationStats,
    Timing,
};
use devs_core::{Config, Simulator, Time, coupled, time};
use devs_lab::snapshot;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use serde::{Deserialize, Serialize};

use crate::models::MODES;

type Work = Classed<Job>;

const TICKS: Timing = Timing::empirical(&[time!(0s), time!(1s), time!(1s), time!(2s), time!(5s)]);
const LONG: Timing = Timing::empirical(&[time!(3s), time!(7s)]);

/// Any station that serves all its jobs in the end.
fn any_station(seed: u64) -> StationParams {
    use Discipline::{Fifo, Lifo, Priority, Random, Shortest};
    let random = &mut Xoshiro256PlusPlus::seed_from_u64(seed);
    let discipline = [Fifo, Lifo, Random, Priority, Shortest][random.random_range(0..5)];
    let batch = [1, 1, 3][random.random_range(0..3)];
    let shifts = [(time!(7s), 2), (time!(2s), 0), (time!(3s), 1)];
    let mut perhaps = |timing| if random.random() { timing } else { Timing::NEVER };
    StationParams {
        patience: perhaps(TICKS),
        uptime: perhaps(LONG),
        repair: TICKS,
        service: TICKS,
        servers: random.random_range(1..4),
        shifts: shifts[..3 * random.random_range(0..2)].to_vec().into(),
        overtime: random.random(),
        capacity: [0, 2, usize::MAX][random.random_range(0..3)],
        baulking: [0.0, 0.5][..2 * random.random_range(0..2)].to_vec().into(),
        preemptive: random.random() && batch == 1 && discipline != Random,
        restarts: random.random(),
        discipline,
        batch,
        ..Default::default()
    }
}

/// Whether a station's own books add up.
fn balances(it: &StationStats) -> bool {
    it.arrived == it.served + it.rejected + it.baulked + it.reneged + it.inside
        && it.wait.count() == it.arrived - it.rejected - it.baulked
}

coupled! {
    /// One of several ways through the blocks, by `kind`.
    #[input(job: Work)]
    #[output(out: Work)]
    #[stat(balanced: bool = first.iter().chain(&second).chain(&parts).all(balances))]
    #[derive(Clone, Serialize, Deserialize)]
    struct Stage {
        #[param]
        seed: u64,
        #[constant(seed % 5)]
        kind: u64,
        first: [Station<Work, 4>; 2] = |i| { ..StationParams { blocking: kind == 1, ..any_station(seed + i as u64) } },
        second: Option<Station<Work, 4>> = if kind == 1 { ..any_station(seed + 2) },
        chooser: Option<ShortestLine<Work>> = if kind <= 1 { lanes: 2 },
        resource: Option<Resource<Work, 4>> = if kind == 2 { units: 2, patience: LONG },
        split: Option<Split<Work, 4>> = if kind == 3 { parts: 3 },
        parts: [Station<Part<Work>, 4>; 2] = |i| { ..any_station(seed + 3 + i as u64) },
        join: Option<Join<Work, 4>> = if kind == 3 {},
        line: Option<Queue<Work, 64>> = if kind == 4 { capacity: 2 },
        server: Option<Server<Work>> = if kind == 4 { service: TICKS },
    }
    self.job -> chooser.job;
    chooser.out(next) -> first[next.lane].job via Routed::into_job;
    first[i].left -> chooser.left via |_| i;
    first[*].offer -> second.offered;
    second.taken -> first[*].unblock;
    second.out -> self.out;
    second.gave_up -> self.out;

    self.job -> resource.seize;
    resource.granted -> first[0].job;
    first[*].out -> resource.release;
    first[*].overflow -> resource.release;
    first[*].gave_up -> resource.release;
    resource.released -> self.out;
    resource.gave_up -> self.out;
    first[*].out -> self.out if kind != 2;
    first[*].overflow -> self.out if kind != 2;
    first[*].gave_up -> self.out if kind != 2;

    self.job -> split.job;
    split.out(part) -> parts[part.lane % 2].job;
    parts[*].out -> join.part;
    parts[*].overflow -> join.part;
    parts[*].gave_up -> join.part;
    join.out -> self.out;

    self.job -> line.job;
    line.next -> server.next;
    server.ready -> line.ready;
    server.out -> self.out;
    line.overflow -> self.out;
}

fn work(class: usize, job: &Job) -> Work {
    Classed::new(class, *job)
}

coupled! {
    /// Jobs wander among four stages, until they take the way out.
    #[output(out: Work)]
    #[stat(sent: u64 = steady.sent + varying.sent + recorded.sent, received: u64 = exit.received)]
    #[stat(balanced: bool = stages.iter().all(|stage| stage.balanced))]
    #[derive(Clone, Serialize, Deserialize)]
    struct Network {
        #[param]
        seed: u64,
        steady: Source<Job> = { interval: TICKS, limit: 20 },
        varying: Arrivals<Job> = { profile: [(20s, 15.0), (Time::INFINITY, 0.0)].into() },
        recorded: Replay<Job> = { jobs: [0, 1, 2, 3, 4, 5].map(|number| Job::new(number, 4s)).into() },
        router: Router<Work> = { routing: Routing::weighted([1.0, 1.0, 1.0, 1.0, 1.5]) },
        stages: Vec<Stage> = for i in 0..4 { seed: Xoshiro256PlusPlus::seed_from_u64(seed * 4 + i).random::<u32>().into() },
        road: Delay<Work, 64> = { delay: TICKS },
        exit: Sink<Work>,
    }
    steady.out -> router.job via |job| work(0, job);
    varying.out -> router.job via |job| work(1, job);
    recorded.out -> router.job via |job| work(2, job);
    router.out(next) -> stages[next.lane].job if next.lane < 4 via Routed::into_job;
    stages[*].out -> road.job;
    road.out -> router.job;
    router.out(next) -> exit.job if next.lane == 4 via Routed::into_job;
    router.out(next) -> self.out if next.lane == 4 via Routed::into_job;
}

#[test]
fn every_job_comes_out_once() {
    for (seed, mode) in (0..60).flat_map(|seed| MODES.map(|mode| (seed, mode))) {
        let (mut seen, config) =
            (BTreeSet::new(), Config::new().seed(seed).mode(mode).strict(true));
        let mut network = Simulator::<Network>::with_config(NetworkParams { seed }, config)
            .unwrap()
            .on_output(|_, NetworkOutput::Out(work)| assert!(seen.insert((work.class, work.job))));
        network.run_until(time!(600s)).unwrap();
        let stats = network.finish().unwrap();
        assert!(stats.balanced && stats.sent >= 26, "seed {seed}, {mode:?}");
        assert_eq!(
            (stats.received, seen.len() as u64),
            (stats.sent, stats.sent),
            "seed {seed}, {mode:?}"
        );
    }
}

#[test]
fn the_books_balance_midway_and_a_snapshot_goes_on_alike() {
    for seed in 0..12 {
        let config = Config::new().seed(seed).mode(MODES[seed as usize % 2]);
        let mut network =
            Simulator::<Network>::with_config(NetworkParams { seed }, config).unwrap();
        network.run_steps(Time::INFINITY, 150 + 7 * seed).unwrap();
        assert!(network.clone().finish().unwrap().balanced);
        let mut restored =
            snapshot::from_bytes::<Network>(&snapshot::to_bytes(&network).unwrap()).unwrap();
        for run in [&mut network, &mut restored] {
            run.run_until(time!(40s)).unwrap();
        }
        assert_eq!(snapshot::to_bytes(&network).unwrap(), snapshot::to_bytes(&restored).unwrap());
    }
}
