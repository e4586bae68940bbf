//! A counting allocator watches whole runs.

mod models;

use std::alloc::System;
use std::hint::black_box;
use std::sync::{Mutex, PoisonError};

use devs_core::{Config, Mode, Model, Simulator, Time, time};
use devs_examples::call_centre::CallCentre;
use devs_examples::colony::{Colony, ColonyParams};
use devs_examples::peer::{Connection, ConnectionParams};
use models::{
    Fixed, FixedInput, FixedParams, Grown, GrownInput, GrownParams, Pond, PondParams, Station,
};
use stats_alloc::{INSTRUMENTED_SYSTEM, Region, Stats, StatsAlloc};

#[global_allocator]
static ALLOCATOR: &StatsAlloc<System> = &INSTRUMENTED_SYSTEM;

const MODES: [Mode; 2] = [Mode::Parallel, Mode::Classic];

/// What `work` allocates for a subject from `prepare`, and keeps in what it returns.
///
/// The allocator counts for all threads. Tests take turns, but the harness allocates too when one
/// starts or ends. That can only add to the count, so this takes the least of several tries.
fn measure<S, R>(prepare: impl Fn() -> S, work: impl Fn(&mut S) -> R) -> Stats {
    let tries = (0..8).map(|_| {
        let mut subject = prepare();
        let region = Region::new(ALLOCATOR);
        let _kept = black_box(work(&mut subject));
        region.change()
    });
    tries.min_by_key(|stats| stats.allocations + stats.reallocations + stats.deallocations).unwrap()
}

fn in_turn(test: impl FnOnce()) {
    static TURN: Mutex<()> = Mutex::new(());
    let _turn = TURN.lock().unwrap_or_else(PoisonError::into_inner);
    test();
}

fn build<M: Model<Time = Time>>(params: M::Params, mode: Mode) -> Simulator<M> {
    Simulator::with_config(params, Config::new().mode(mode).warm_up(time!(1s))).unwrap()
}

/// Uses every way of driving, and ends with the statistics.
fn exercise<M: Model<Time = Time>>(simulator: &mut Simulator<M>, input: M::Input) -> M::Stats {
    simulator.step().unwrap();
    simulator.inject(time!(10s), input).unwrap();
    simulator.run_while(|simulator| simulator.now() < time!(20s)).unwrap();
    simulator.run_until(time!(100s)).unwrap();
    simulator.inspect(|model| {
        black_box(model.path);
    });
    simulator.finish().unwrap()
}

#[test]
fn a_fixed_network_allocates_nothing_from_construction_to_statistics() {
    in_turn(|| {
        for mode in MODES {
            let run = |(): &mut ()| {
                let mut fixed = build::<Fixed>(FixedParams {}, mode);
                assert_eq!(exercise(&mut fixed, FixedInput::Token(1)).counted, 99 + 1);
            };
            assert_eq!(measure(|| (), run), Stats::default());
        }
    });
}

#[test]
fn timers_replies_and_stations_allocate_nothing_within_their_room() {
    in_turn(|| {
        for mode in MODES {
            let run = |(): &mut ()| {
                let mut peers = build::<Connection>(ConnectionParams { loss: 0.1 }, mode);
                let mut centre = build::<CallCentre>(Default::default(), mode);
                peers.run_until(time!(100s)).and(centre.run_until(time!(1000s))).unwrap();
                assert!(
                    peers.finish().unwrap().delivered > 0 && centre.finish().unwrap().served > 0
                );
            };
            assert_eq!(measure(|| (), run), Stats::default());
        }
    });
}

#[test]
fn a_pool_with_fixed_room_allocates_nothing() {
    in_turn(|| {
        for mode in MODES {
            let run = |(): &mut ()| {
                let mut pond = build::<Pond>(PondParams {}, mode);
                pond.run_until(time!(100.5s)).unwrap();
                assert_eq!(pond.finish().unwrap().ended, 100);
            };
            assert_eq!(measure(|| (), run), Stats::default());
        }
    });
}

#[test]
fn the_memory_of_a_pool_follows_its_living_members() {
    in_turn(|| {
        let run = |(): &mut ()| {
            let mut colony = build::<Colony>(ColonyParams { founders: 200 }, MODES[0]);
            while colony.model().members.len() > 5 {
                colony.step().unwrap();
            }
            colony
        };
        let stats = measure(|| (), run);
        let kept = stats.bytes_allocated - stats.bytes_deallocated;
        assert!(kept < 5 * 16 * 200, "{kept} bytes");
    });
}

#[test]
fn an_error_allocates_nothing() {
    in_turn(|| {
        let fail = |(): &mut ()| {
            let mut fixed = build::<Fixed>(FixedParams {}, Mode::Parallel);
            let error = fixed.inject(time!(5s), FixedInput::Token(0)).unwrap_err();
            assert_eq!(error.path(), "fixed.stations[0]");
        };
        assert_eq!(measure(|| (), fail), Stats::default());
    });
}

#[test]
fn groups_and_boxes_allocate_only_at_construction() {
    in_turn(|| {
        for mode in MODES {
            let grown = || build::<Grown>(GrownParams { width: 70, depth: 3 }, mode);
            assert!(measure(|| (), |()| grown()).allocations > 0, "the counter counts");
            let run = |grown: &mut _| {
                let stats = exercise::<Grown>(grown, GrownInput::Token(1));
                assert_eq!(stats.passed, 3 * 70 * (99 + 1));
            };
            assert_eq!(measure(grown, run), Stats::default());
        }
    });
}

#[test]
fn the_runtime_adds_at_most_48_bytes_to_a_small_model() {
    in_turn(|| {
        for width in [1_000, 10_000] {
            let stats =
                measure(|| (), |()| build::<Grown>(GrownParams { width, depth: 1 }, MODES[0]));
            let added =
                (stats.bytes_allocated - stats.bytes_deallocated) / width - size_of::<Station>();
            assert!(added <= 48, "{added} bytes");
        }
    });
}
