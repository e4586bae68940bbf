//! A recorded live run, replayed from its table.

use std::io::Cursor;

use devs_core::realtime::RealTime;
use devs_core::{Config, Mode, Model, Simulator, atomic, time};
use devs_lab::input::Inputs;
use devs_lab::realtime::{RecordError, Recorder};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::fake_clock::FakeClock;
use crate::models::{Gauge, GaugeInput, Log, Ticker, TickerInput, TickerParams};

/// Runs live until the clock stops it, then from the record, and demands the same steps.
fn assert_replays<M: Model>(build: impl Fn() -> Simulator<M>, clock: FakeClock<M::Input>) -> Log {
    let mut live = build().with_observer((Log::default(), Recorder::new(Vec::new())));
    RealTime::new(&mut live, clock).run_until(devs_core::SimTime::INFINITY).unwrap();
    let end = live.now();
    let (log, recorder) = live.into_observer();
    let record = recorder.finish().unwrap();

    let mut replay = build().with_observer(Log::default());
    let mut inputs = Inputs::<M>::read("record", Cursor::new(record.clone()), None).unwrap();
    inputs.run_until(&mut replay, end).unwrap();
    assert_eq!(replay.observer(), &log, "{}", String::from_utf8_lossy(&record));
    log
}

#[test]
fn any_live_run_replays_to_the_same_steps_in_both_modes() {
    for (seed, mode) in (0..200).zip([Mode::Parallel, Mode::Classic].into_iter().cycle()) {
        let mut random = Xoshiro256PlusPlus::seed_from_u64(seed);
        // On a coarse grid, inputs often meet each other and the ticks.
        let mut times: Vec<u64> = (0..12).map(|_| 500 * random.random_range(0..16)).collect();
        times.sort_unstable();
        let clock = FakeClock::new(times.into_iter().zip((0..).map(TickerInput::Poke)))
            .oversleeping((0..7).map(|_| [0, 0, 1, 2_300][random.random_range(0..4)]))
            .stopping_at(7_500);
        let params = || TickerParams { period: time!(1s), ticks: 20 };
        let build =
            || Simulator::<Ticker>::with_config(params(), Config::new().mode(mode)).unwrap();
        let log = assert_replays(build, clock);
        assert_eq!(log.0.iter().filter(|line| line.contains("poke?")).count(), 12, "seed {seed}");
    }
}

#[test]
fn awkward_values_and_floating_point_times_come_back_exactly() {
    let notes = ["", " padded ", "a,b;c\td", "\"quoted\"", "two\nlines", "cr\r\nlf", "=1+1", "'=x"];
    let notes = notes.into_iter().chain(["# no comment", "a # b", "1,5", "1.500", "größe"]);
    let levels = [1.234, -0.1, 1e300, 1_000.0, 0.1 + 0.2, f64::INFINITY];
    let inputs: Vec<_> = notes
        .map(|note| GaugeInput::Note(note.into()))
        .chain(levels.map(GaugeInput::Level))
        .collect();
    let count = inputs.len();
    let clock = FakeClock::new((0..).step_by(101).zip(inputs)).stopping_at(3_000);
    let log = assert_replays(|| Simulator::<Gauge>::new(Default::default()).unwrap(), clock);
    assert_eq!(log.0.iter().filter(|line| line.contains('?')).count(), count);
}

#[test]
fn a_value_that_would_not_come_back_is_an_error() {
    #[derive(Debug)]
    struct Pair;

    #[atomic]
    #[input(pair: Pair)]
    #[phase(Wait)]
    #[edge(Wait -> Wait, pair?)]
    struct Deaf;

    let simulator = Simulator::<Deaf>::new(Default::default()).unwrap();
    let mut simulator = simulator.with_observer(Recorder::new(Vec::new()));
    simulator.inject(time!(1s), DeafInput::Pair(Pair)).unwrap();
    let error = simulator.into_observer().finish().unwrap_err();
    assert!(matches!(error, RecordError::Unreadable { port: "pair", .. }), "{error}");
}
