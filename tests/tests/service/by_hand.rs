//! Small cases, worked by hand: batches, ties, the end of a run, and misuse.

use devs_core::blocks::{
    Discipline, Replay, ReplayParams, Resource, ResourceInput, ResourceParams, Station,
    StationInput, StationOutput, StationParams, StationStats,
};
use devs_core::{Config, Mode, Simulator, Time, time};

use crate::models::{Caller, MODES};

fn caller((arrival, service): (i64, i64)) -> Caller {
    let [arrival, service] = [arrival, service].map(Time::from_secs);
    Caller { arrival, class: 0, service, patience: None }
}

/// The arrival and departure of each job that is served in 100 s, from its arrival and service.
fn serve(
    params: &StationParams,
    jobs: &[(i64, i64)],
    config: Config,
) -> (Vec<(i64, i64)>, StationStats) {
    let (mut served, seconds) = (Vec::new(), |time: Time| time.as_secs_f64() as i64);
    let station = Simulator::<Station<Caller>>::with_config(params.clone(), config).unwrap();
    let mut station = station.on_output(|at, output| {
        if let StationOutput::Out(job) = output {
            served.push((seconds(job.arrival), seconds(at)));
        }
    });
    for job in jobs.iter().copied().map(caller) {
        station.inject(job.arrival, StationInput::Job(job)).unwrap();
    }
    station.run_until(time!(100s)).unwrap();
    let stats = station.finish().unwrap();
    (served, stats)
}

#[track_caller]
fn assert_serves(params: StationParams, jobs: &[(i64, i64)], expected: &[(i64, i64)]) {
    for mode in MODES {
        assert_eq!(serve(&params, jobs, Config::new().mode(mode)).0, expected, "{mode:?}");
    }
}

#[test]
fn a_batch_waits_for_its_fewest_and_takes_as_long_as_its_longest() {
    let params = StationParams { min_batch: 2, batch: 3, ..Default::default() };
    let jobs = [(0, 5), (1, 9), (2, 1), (3, 2), (4, 1), (5, 1)];
    assert_serves(params, &jobs, &[(0, 10), (1, 10), (2, 12), (3, 12), (4, 12)]);
}

#[test]
fn a_breakdown_interrupts_a_whole_batch() {
    let (uptime, repair) = (time!(6s).into(), time!(10s).into());
    let params = StationParams { min_batch: 2, batch: 2, uptime, repair, ..Default::default() };
    assert_serves(params, &[(0, 2), (1, 8)], &[(0, 19), (1, 19)]);
}

#[test]
fn the_least_work_left_preempts() {
    let params =
        StationParams { discipline: Discipline::Shortest, preemptive: true, ..Default::default() };
    assert_serves(params, &[(0, 10), (1, 3), (2, 2), (9, 7)], &[(1, 4), (2, 6), (0, 15), (9, 22)]);
}

#[test]
fn a_service_that_ends_makes_room_for_an_arrival_of_that_instant() {
    let params = StationParams { capacity: 0, servers: 2, ..Default::default() };
    let jobs = [(0, 5), (1, 4), (2, 1), (5, 1), (5, 2), (5, 3)];
    assert_serves(params, &jobs, &[(0, 5), (1, 5), (5, 6), (5, 7)]);
}

#[test]
fn a_server_takes_no_job_at_the_instant_that_its_shift_ends() {
    let shifts = [(time!(10s), 1), (time!(10s), 0)].into();
    let params = StationParams { shifts, overtime: false, ..Default::default() };
    assert_serves(params.clone(), &[(0, 10), (1, 1)], &[(0, 10), (1, 21)]);
    assert_serves(StationParams { overtime: true, ..params }, &[(10, 1)], &[(10, 21)]);
}

#[test]
fn no_job_starts_on_a_server_that_fails_at_that_instant() {
    let (uptime, repair) = (time!(60s).into(), time!(20s).into());
    let params = StationParams { uptime, repair, ..Default::default() };
    let (_, stats) = serve(&params, &[(0, 60), (1, 10)], Config::new());
    assert_eq!((stats.wait.max(), stats.interrupted), (79.0, 0));
    let (served, stats) = serve(&StationParams { servers: 3, ..params }, &[(0, 70)], Config::new());
    assert_eq!((served, stats.interrupted), (vec![(0, 90)], 1));
}

#[test]
fn shifts_count_from_time_zero() {
    let shifts = [(time!(10s), 0), (time!(10s), 1)].into();
    let params = StationParams { shifts, ..Default::default() };
    assert_eq!(serve(&params, &[(46, 1)], Config::new().start(time!(45s))).0, [(46, 51)]);
    assert_eq!(serve(&params, &[(-4, 1)], Config::new().start(Time::from_secs(-5))).0, [(-4, -3)]);
}

#[test]
fn jobs_that_are_still_waiting_count_in_the_wait() {
    let (_, stats) = serve(&StationParams::default(), &[(0, 500), (10, 1), (40, 1)], Config::new());
    assert_eq!((stats.arrived, stats.served, stats.inside), (3, 0, 3));
    assert_eq!((stats.wait.mean(), stats.classes[0].open_wait.mean()), (50.0, 75.0));
    assert_eq!((stats.length.mean(), stats.utilisation), (1.5, 1.0));
    assert_eq!([0, 7].map(|class| stats.classes.class(class).arrived), [3, 0]);
}

#[test]
fn a_warm_up_forgets_the_figures_but_not_the_jobs() {
    let config = Config::new().warm_up(time!(50s));
    let (_, stats) = serve(&StationParams::default(), &[(0, 10), (1, 60), (2, 99)], config);
    assert_eq!((stats.arrived, stats.served, stats.inside, stats.wait.mean()), (0, 1, 1, 68.0));
}

#[test]
fn with_alloc_a_line_has_no_fixed_room() {
    let jobs = vec![(0, 0); 20_000];
    let params = StationParams {
        shifts: [(time!(1s), 0), (Time::INFINITY, 100)].into(),
        ..Default::default()
    };
    let (served, stats) = serve(&params, &jobs, Config::new().mode(Mode::Classic));
    assert_eq!((served.len(), stats.length.max()), (20_000, 20_000.0));
}

#[test]
fn misuse_is_an_error_that_says_what_to_do() {
    let mut station = Simulator::<Station<u64>>::new(Default::default()).unwrap();
    let error = station.inject(time!(1s), StationInput::Job(7)).unwrap_err();
    assert!(
        error.to_string().ends_with("has no service time; give the station a `service`"),
        "{error}"
    );

    let mut station = Simulator::<Station<Caller>>::new(Default::default()).unwrap();
    let stray = Caller { class: usize::MAX, ..caller((0, 1)) };
    let error = station.inject(time!(1s), StationInput::Job(stray)).unwrap_err();
    assert!(error.to_string().contains("classes count from 0"), "{error}");

    let mut station = Simulator::<Station<Caller>>::new(Default::default()).unwrap();
    let error = station.inject(time!(1s), StationInput::Job(caller((0, -5)))).unwrap_err();
    assert!(error.to_string().contains("a service or patience of -5s"), "{error}");

    let mut resource = Simulator::<Resource<u64>>::new(ResourceParams::default()).unwrap();
    let error = resource.inject(time!(1s), ResourceInput::Release(7)).unwrap_err();
    assert!(error.to_string().contains("none is held"), "{error}");

    let jobs = [time!(2s), time!(1s)].into();
    let error = Simulator::<Replay<Time>>::new(ReplayParams { jobs }).unwrap_err();
    assert!(error.to_string().contains("job 2 of its table"), "{error}");

    for params in [
        StationParams { uptime: time!(1s).into(), ..Default::default() },
        StationParams { preemptive: true, batch: 2, ..Default::default() },
        StationParams { shifts: [(Time::ZERO, 1)].into(), ..Default::default() },
        StationParams {
            shifts: [(Time::INFINITY, 1), (time!(1s), 1)].into(),
            ..Default::default()
        },
    ] {
        let error = Simulator::<Station<u64>>::new(params).unwrap_err();
        assert!(matches!(error.cause(), devs_core::Cause::Parameter { .. }), "{error}");
    }
}
