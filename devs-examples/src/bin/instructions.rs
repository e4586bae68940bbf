//! Runs one small benchmark, for `.ci/instructions` to count its instructions under callgrind.
//!
//! With no name, this lists them. Otherwise it prints how many units of work the run took.

use std::hint::black_box;

use devs_core::{Config, Mode, Model, Observer, Simulator, Time, time};
use devs_examples::call_centre::CallCentre;
use devs_examples::colony::{Colony, ColonyParams};
use devs_examples::devstone::{Devstone, DevstoneParams, Kind};
use devs_examples::efp::{Efp, EfpParams};
use devs_examples::gpt::{Gpt, GptParams};
use devs_examples::life::{Life, LifeParams};
use devs_examples::machine_shop::MachineShop;
use devs_examples::queue::QueueSystem;
use devs_examples::scatter::{Scatter, ScatterParams};

/// Only what happens in here is counted.
#[inline(never)]
fn counted(run: &mut dyn FnMut()) {
    black_box(run)();
}

fn finish<M: Model<Time = Time>>(mut run: Simulator<M, impl Observer<M>>, end: Time) -> M::Stats {
    counted(&mut || run.run_until(end).unwrap());
    run.finish().unwrap()
}

fn build<M: Model>(params: M::Params, mode: Mode) -> Simulator<M> {
    Simulator::with_config(black_box(params), Config::new().mode(mode)).unwrap()
}

/// Steps: one for each job that is generated, and one for each that is processed.
fn gpt(mode: Mode) -> u64 {
    let params = GptParams { observe: time!(300_000s), ..Default::default() };
    let stats = finish(build::<Gpt>(params, mode), Time::INFINITY);
    stats.generated + stats.processed
}

/// The same. It has the atomic models of `gpt`, and sharing them must slow neither.
fn efp(mode: Mode) -> u64 {
    let params = EfpParams { observe: time!(300_000s), ..Default::default() };
    let stats = finish(build::<Efp>(params, mode), Time::INFINITY);
    stats.generated + stats.processed
}

/// Transitions.
fn devstone(kind: Kind, width: usize, depth: u32) -> u64 {
    let run = build::<Devstone>(DevstoneParams { kind, width, depth }, Mode::Parallel);
    let stats = finish(run, Time::INFINITY);
    stats.internals + stats.messages
}

/// Transitions.
fn scatter(mode: Mode) -> u64 {
    finish(build::<Scatter>(ScatterParams { nodes: 1_000 }, mode), time!(50ms)).transitions
}

/// Starts, ends and messages.
fn colony() -> u64 {
    let stats =
        finish(build::<Colony>(ColonyParams { founders: 1_000 }, Mode::Parallel), time!(50ms));
    stats.born + stats.ended + stats.received + stats.undelivered
}

/// Births and deaths.
fn life() -> u64 {
    let params = LifeParams { width: 48, height: 48, pattern: ".##/##./.#.".into() };
    finish(build::<Life>(params, Mode::Parallel), time!(200s)).flips
}

/// Seconds of model time.
fn queue() -> u64 {
    finish(build::<QueueSystem>(Default::default(), Mode::Parallel), time!(20_000s));
    20_000
}

/// Seconds of model time, each with one caller on average.
fn call_centre() -> u64 {
    finish(build::<CallCentre>(Default::default(), Mode::Parallel), time!(20_000s));
    20_000
}

/// Parts.
fn machine_shop() -> u64 {
    finish(build::<MachineShop>(Default::default(), Mode::Parallel), time!(28d)).parts
}

type Benchmark = (&'static str, fn() -> u64);

const BENCHMARKS: [Benchmark; 15] = [
    ("gpt", || gpt(Mode::Parallel)),
    ("gpt-classic", || gpt(Mode::Classic)),
    ("efp", || efp(Mode::Parallel)),
    ("efp-classic", || efp(Mode::Classic)),
    ("devstone-li", || devstone(Kind::Li, 200, 200)),
    ("devstone-hi", || devstone(Kind::Hi, 400, 6)),
    ("devstone-ho", || devstone(Kind::Ho, 400, 6)),
    ("devstone-homod", || devstone(Kind::Homod, 50, 4)),
    ("scatter", || scatter(Mode::Parallel)),
    ("scatter-classic", || scatter(Mode::Classic)),
    ("colony", colony),
    ("life", life),
    ("queue", queue),
    ("call-centre", call_centre),
    ("machine-shop", machine_shop),
];

fn main() {
    let wanted = std::env::args().nth(1).unwrap_or_default();
    match BENCHMARKS.iter().find(|(name, _)| *name == wanted) {
        Some((_, run)) => println!("{}", run()),
        None => BENCHMARKS.iter().for_each(|(name, _)| println!("{name}")),
    }
}
