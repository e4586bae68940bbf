//! Stations against the formulas of queueing theory.

use devs_core::blocks::{
    Arrivals, Classed, Delay, Discipline, Job, Join, Resource, Sink, Source, Split, Station,
    StationParams, StationStats, Timing,
};
use devs_core::{Config, Model, Simulator, Time, coupled, time};
use devs_lab::experiment::Estimate;

use crate::models::MODES;

fn replicate<M: Model<Time = Time, Params: Clone>>(params: &M::Params) -> Vec<M::Stats> {
    let run = |replication: u64| {
        let config = Config::new().replication(replication).warm_up(time!(100s));
        let config = config.mode(MODES[replication as usize % 2]);
        let mut simulator = Simulator::<M>::with_config(params.clone(), config).unwrap();
        simulator.run_until(time!(5100s)).unwrap();
        simulator.finish().unwrap()
    };
    (0..16).map(run).collect()
}

/// The interval must be narrow, and lie close enough to theory that a sound model seldom fails.
#[track_caller]
fn assert_agrees<S>(runs: &[S], figure: impl Fn(&S) -> f64, theory: f64) {
    let estimate = Estimate::of(runs.iter().map(figure));
    assert!(estimate.half_width < 0.13 * theory, "{estimate} is too wide");
    assert!(
        (estimate.mean - theory).abs() <= 1.5 * estimate.half_width,
        "{estimate}, not {theory}"
    );
}

coupled! {
    #[stat(desk: StationStats = desk)]
    struct TwoClasses {
        #[param]
        params: StationParams,
        doors: [Source<Job>; 2] = { interval: Timing::rate(0.3) },
        desk: Station<Classed<Job>> = { ..params },
    }
    doors[class].out -> desk.job via |job| Classed::new(class, *job);
}

/// Each class arrives at the rate 0.3.
fn station(params: StationParams) -> Vec<StationStats> {
    replicate::<TwoClasses>(&TwoClassesParams { params }).into_iter().map(|it| it.desk).collect()
}

fn markovian(discipline: Discipline) -> StationParams {
    StationParams { service: Timing::rate(1.0), discipline, ..Default::default() }
}

#[test]
fn priorities_without_preemption_agree_with_cobham() {
    let runs = station(markovian(Discipline::Priority));
    assert_agrees(&runs, |it| it.classes[0].wait().mean(), 0.6 / 0.7);
    assert_agrees(&runs, |it| it.classes[1].wait().mean(), 0.6 / (0.7 * 0.4));
    assert_agrees(&runs, |it| it.utilisation, 0.6);
}

#[test]
fn with_preemption_the_first_class_has_the_station_to_itself() {
    let runs = station(StationParams { preemptive: true, ..markovian(Discipline::Priority) });
    assert_agrees(&runs, |it| it.classes[0].stay.mean(), 1.0 / 0.7);
    assert_agrees(&runs, |it| it.classes[1].stay.mean(), 1.0 / (0.7 * 0.4));
}

#[test]
fn general_services_agree_with_pollaczek_and_khinchine() {
    let by_class = [time!(0.5s).into(), time!(1.5s).into()].into();
    for (params, second_moment) in [
        (
            StationParams { service: Timing::gamma(time!(1s), time!(0.5s)), ..Default::default() },
            1.25,
        ),
        (StationParams { class_service: by_class, ..Default::default() }, 1.25),
    ] {
        assert_agrees(&station(params), |it| it.wait.mean(), 0.6 * second_moment / (2.0 * 0.4));
    }
}

/// The mean wait is that of any order. Its second moment is that of the first-come line, over
/// 1 - ρ/2 in random order and over 1 - ρ for the last-come line.
#[test]
fn the_order_of_service_changes_only_the_spread() {
    let (service, load) = (time!(1s).into(), 0.6);
    let mean = load / (2.0 * (1.0 - load));
    let second_moment = 2.0 * mean * mean + load / (3.0 * (1.0 - load));
    for (discipline, divisor) in
        [(Discipline::Fifo, 1.0), (Discipline::Random, 0.7), (Discipline::Lifo, 0.4)]
    {
        let runs = station(StationParams { service, discipline, ..Default::default() });
        assert_agrees(&runs, |it| it.wait.mean(), mean);
        let spread = |it: &StationStats| f64::sqrt(it.wait.variance() + it.wait.mean().powi(2));
        assert_agrees(&runs, spread, f64::sqrt(second_moment / divisor));
    }
}

#[test]
fn last_come_with_preemption_minds_only_the_mean_service() {
    let params = StationParams {
        service: time!(1s).into(),
        preemptive: true,
        ..markovian(Discipline::Lifo)
    };
    assert_agrees(&station(params), |it| it.stay.mean(), 1.0 / 0.4);
}

#[test]
fn baulking_thins_the_arrivals() {
    // With 0, 1 and 2 inside, the weights are 1, 0.6 and 0.6 × 0.3.
    let runs =
        station(StationParams { baulking: [0.5, 1.0].into(), ..markovian(Discipline::Fifo) });
    assert_agrees(&runs, |it| it.baulked as f64 / it.arrived as f64, (0.3 + 0.18) / 1.78);
}

#[test]
fn each_server_breaks_down_by_itself() {
    let (uptime, repair) = (Timing::exponential(time!(9s)), Timing::exponential(time!(1s)));
    let runs = station(StationParams { servers: 3, uptime, repair, ..markovian(Discipline::Fifo) });
    assert_agrees(&runs, |it| it.down.mean(), 0.3);
    assert_agrees(&runs, |it| it.busy.mean(), 0.6);
}

coupled! {
    #[stat(utilisation: f64 = repairer.utilisation)]
    struct MachineRepair {
        machines: Source<Job> = { interval: 0s, limit: 4 },
        running: Delay<Job, 4> = { delay: Timing::rate(0.25) },
        repairer: Station<Job> = { service: Timing::rate(1.0) },
    }
    machines.out -> running.job;
    running.out -> repairer.job;
    repairer.out -> running.job;
}

#[test]
fn machine_repair() {
    let weights = 1.0 + 1.0 + 0.75 + 0.375 + 0.09375;
    assert_agrees(
        &replicate::<MachineRepair>(&MachineRepairParams {}),
        |it| it.utilisation,
        1.0 - 1.0 / weights,
    );
}

coupled! {
    #[stat(throughput: f64 = exit.throughput, blocked: f64 = first.blocked.mean())]
    struct Tandem {
        #[param]
        capacity: usize,
        door: Source<Job> = { interval: Timing::rate(1.5) },
        first: Station<Job> = { service: Timing::rate(1.0), blocking: true },
        second: Station<Job> = { service: Timing::rate(1.0), capacity },
        exit: Sink<Job>,
    }
    door.out -> first.job;
    first.offer -> second.offered;
    second.taken -> first.unblock;
    second.out -> exit.job;
}

#[test]
fn two_stations_with_blocking() {
    for capacity in [0, 2] {
        let (runs, states) =
            (replicate::<Tandem>(&TandemParams { capacity }), capacity as f64 + 3.0);
        assert_agrees(&runs, |it| it.throughput, 1.0 - 1.0 / states);
        assert_agrees(&runs, |it| it.blocked, 1.0 / states);
    }
}

coupled! {
    #[stat(stay: f64 = exit.time_in_system.mean())]
    struct ForkJoin {
        door: Source<Job> = { interval: Timing::rate(0.5) },
        split: Split<Job>,
        desks: [Station<devs_core::blocks::Part<Job>>; 2] = { service: Timing::rate(1.0) },
        join: Join<Job>,
        exit: Sink<Job>,
    }
    door.out -> split.job;
    split.out(part) -> desks[part.lane].job;
    desks[*].out -> join.part;
    join.out -> exit.job;
}

#[test]
fn split_and_join_agree_with_nelson_and_tantawi() {
    assert_agrees(
        &replicate::<ForkJoin>(&ForkJoinParams {}),
        |it| it.stay,
        (12.0 - 0.5) / 8.0 * 2.0,
    );
}

coupled! {
    #[stat(wait: f64 = bed.wait.mean(), utilisation: f64 = bed.utilisation)]
    struct Ward {
        door: Source<Job> = { interval: Timing::rate(0.5) },
        bed: Resource<Job>,
        steps: [Delay<Job, 2>; 2] = { delay: Timing::rate(2.0) },
    }
    door.out -> bed.seize;
    bed.granted -> steps[0].job;
    steps[0].out -> steps[1].job;
    steps[1].out -> bed.release;
}

#[test]
fn a_resource_held_for_two_steps_is_a_server_with_erlang_times() {
    let runs = replicate::<Ward>(&WardParams {});
    assert_agrees(&runs, |it| it.wait, 0.5 * 1.5 / (2.0 * 0.5));
    assert_agrees(&runs, |it| it.utilisation, 0.5);
}

coupled! {
    #[stat(counts: [f64; 3] = exits.map(|exit| exit.received as f64))]
    struct Day {
        door: Arrivals<Job> = { profile: [(2s, 1.0), (3s, 0.0), (5s, 4.0)].into() },
        exits: [Sink<Job>; 3],
    }
    door.out(job) -> exits[[2s, 5s].partition_point(|end| *end <= job.created % 10s)].job;
}

#[test]
fn arrivals_follow_their_profile() {
    let runs = replicate::<Day>(&DayParams {});
    assert_agrees(&runs, |it| it.counts[0], 500.0);
    assert_agrees(&runs, |it| it.counts[2], 2000.0);
    assert!(runs.iter().all(|it| it.counts[1] == 0.0));
}
