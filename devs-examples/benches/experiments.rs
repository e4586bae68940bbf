//! Two threads against one, two queues against the same models in SimPy, and long lines against
//! short ones.
//!
//! Run it with `cargo bench -p devs-examples --bench experiments`. It needs `python3`, and installs
//! SimPy under `target/` the first time. The sides of each ratio take turns, so that a change in
//! the machine's load falls on both.

mod support;

use std::time::Instant;

use devs_core::{Config, Simulator, Time};
use devs_examples::call_centre::{CallCentre, CallCentreParams};
use devs_examples::queue::{QueueSystem, QueueSystemParams};
use devs_lab::experiment::{Experiment, Results};
use support::{Fallible, SIMPY, median, simpy};

const ROUNDS: u64 = 5;
const ARRIVAL_RATE: f64 = 0.8;
const SERVICE_RATE: f64 = 1.0;
const UNTIL_SECONDS: i64 = 250_000;

fn main() -> Fallible<()> {
    // `cargo test --benches` runs this too, unoptimised and without the flag.
    if std::env::args().any(|argument| argument == "--bench") {
        compare_threads()?;
        let wait = ARRIVAL_RATE / SERVICE_RATE / (SERVICE_RATE - ARRIVAL_RATE);
        compare_with_simpy("M/M/1", single_server, &[ARRIVAL_RATE, SERVICE_RATE], wait)?;
        compare_with_simpy("The call centre", call_centre, &[1.0, 0.25, 4.0, 5.0], 0.92466)?;
        compare_lines()?;
    }
    Ok(())
}

fn compare_threads() -> Fallible<()> {
    let (mut alone, mut paired) = (Vec::new(), Vec::new());
    for seed in 0..ROUNDS {
        let (one, two) = (replicate(64, 1, seed)?, replicate(64, 2, seed)?);
        if one.1.to_json() != two.1.to_json() {
            return Err("one thread and two gave different results".into());
        }
        alone.push(one.0);
        paired.push(two.0);
    }
    let (alone, paired) = (median(alone), median(paired));
    println!("64 replications of M/M/1 until {UNTIL_SECONDS} s, median of {ROUNDS} rounds");
    println!("  one thread   {alone:9.3} s");
    println!("  two threads  {paired:9.3} s");
    println!("  ratio        {:9.2}   (target: 1.8)", alone / paired);
    Ok(())
}

/// The seconds taken, the customers, and their mean wait.
type Figures = [f64; 3];

/// One run of ours is too short to time well.
const REPLICATIONS: u64 = 32;

fn single_server(seed: u64) -> Fallible<Figures> {
    let (seconds, results) = replicate(REPLICATIONS, 1, seed)?;
    let customers = results.estimates("served")?[0].mean * REPLICATIONS as f64;
    Ok([seconds, customers, results.estimates("mean_wait")?[0].mean])
}

fn call_centre(seed: u64) -> Fallible<Figures> {
    let (start, end) = (Instant::now(), Time::from_secs(UNTIL_SECONDS) * REPLICATIONS);
    let mut run =
        Simulator::<CallCentre>::with_config(Default::default(), Config::new().seed(seed))?;
    run.run_until(end)?;
    let stats = run.finish()?;
    let callers = stats.served as f64 / (1.0 - stats.abandoned_share);
    Ok([start.elapsed().as_secs_f64(), callers, stats.mean_wait])
}

/// Twice as many call as are served, so the line settles at one caller for each second of patience.
fn compare_lines() -> Fallible<()> {
    const LENGTHS: [i64; 5] = [10, 100, 1_000, 10_000, 100_000];
    let mut costs = LENGTHS.map(|_| Vec::new());
    for (length, costs) in LENGTHS.into_iter().zip(&mut costs) {
        let patience = Time::from_secs(length);
        let params = CallCentreParams { arrival_rate: 2.0, patience, ..Default::default() };
        let mut run = Simulator::<CallCentre>::new(params)?;
        run.run_until(patience * 6)?;
        for _ in 0..ROUNDS {
            let start = Instant::now();
            run.run_until(run.now() + Time::from_secs(UNTIL_SECONDS))?;
            costs.push(start.elapsed().as_secs_f64() * 1e9 / (2.0 * UNTIL_SECONDS as f64));
        }
    }
    println!("The overloaded call centre, median of {ROUNDS} rounds");
    for (length, cost) in LENGTHS.into_iter().zip(costs.map(median)) {
        println!("  {length:7} waiting {cost:9.1} ns a customer");
    }
    Ok(())
}

fn compare_with_simpy(
    name: &str,
    run: fn(u64) -> Fallible<Figures>,
    settings: &[f64],
    theory: f64,
) -> Fallible<()> {
    let (mut ours, mut theirs) = (Vec::new(), Vec::new());
    for seed in 0..ROUNDS {
        ours.push(cost(run(seed)?, theory)?);
        theirs.push(cost(run_simpy(settings, seed)?, theory)?);
    }
    let (ours, theirs) = (median(ours), median(theirs));
    println!("{name} on one thread against {SIMPY}, median of {ROUNDS} rounds");
    println!("  SimPy        {theirs:9.1} ns a customer");
    println!("  devs         {ours:9.1} ns a customer");
    println!("  ratio        {:9.1}   (target: 100)", theirs / ours);
    Ok(())
}

/// The seconds that a whole experiment takes, and its results.
fn replicate(replications: u64, threads: usize, seed: u64) -> Fallible<(f64, Results)> {
    let (arrival_rate, service_rate) = (ARRIVAL_RATE, SERVICE_RATE);
    let params = QueueSystemParams { arrival_rate, service_rate, ..QueueSystemParams::default() };
    let experiment = Experiment::<QueueSystem>::new(params, Time::from_secs(UNTIL_SECONDS))
        .config(Config::new().seed(seed))
        .replications(replications)
        .threads(threads);
    let start = Instant::now();
    let results = experiment.run()?;
    Ok((start.elapsed().as_secs_f64(), results))
}

/// Nanoseconds a customer, provided that the mean wait is near to theory.
fn cost([seconds, customers, mean_wait]: Figures, theory: f64) -> Fallible<f64> {
    if (0.85..1.15).contains(&(mean_wait / theory)) {
        Ok(seconds * 1e9 / customers)
    } else {
        Err(format!("a mean wait of {mean_wait} s is far from {theory} s").into())
    }
}

fn run_simpy(settings: &[f64], seed: u64) -> Fallible<Figures> {
    simpy("queues.py", &[&[UNTIL_SECONDS as f64, seed as f64], settings].concat())
}
