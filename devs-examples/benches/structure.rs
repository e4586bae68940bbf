//! Members that come and go, against a fixed network of the same size and against SimPy.
//!
//! Run it with `cargo bench -p devs-examples --bench structure`. The sides of each ratio take turns.

mod support;

use std::time::Instant;

use devs_core::{Model, Simulator, Time, time};
use devs_examples::colony::{Colony, ColonyParams};
use devs_examples::scatter::{Scatter, ScatterParams};
use support::{Fallible, SIMPY, median, simpy};

const ROUNDS: usize = 5;

fn main() -> Fallible<()> {
    // `cargo test --benches` runs this too, unoptimised and without the flag.
    if std::env::args().any(|argument| argument == "--bench") {
        println!("colony against scatter, median of {ROUNDS} rounds (target: at most 2)");
        for (size, end) in [(1_000, time!(50ms)), (100_000, time!(5ms)), (1_000_000, time!(3ms))] {
            compare_with_scatter(size, end)?;
        }
        compare_with_simpy()?;
    }
    Ok(())
}

/// The seconds that a run takes without its set-up, and its statistics.
fn run<M: Model<Time = Time>>(params: M::Params, end: Time) -> Fallible<(f64, M::Stats)> {
    let mut simulator = Simulator::<M>::new(params)?;
    let start = Instant::now();
    simulator.run_until(end)?;
    Ok((start.elapsed().as_secs_f64(), simulator.finish()?))
}

/// The seconds taken, the events and the sum. An event is a start, an end or a message.
fn colony(founders: u64, end: Time) -> Fallible<[f64; 3]> {
    let (seconds, stats) = run::<Colony>(ColonyParams { founders }, end)?;
    let events = stats.born + stats.ended + stats.received + stats.undelivered;
    Ok([seconds, events as f64, stats.sum as f64])
}

fn compare_with_scatter(size: usize, end: Time) -> Fallible<()> {
    let (mut changing, mut fixed) = (Vec::new(), Vec::new());
    for _ in 0..ROUNDS {
        let [seconds, events, _] = colony(size as u64, end)?;
        changing.push(seconds * 1e9 / events);
        let (seconds, stats) = run::<Scatter>(ScatterParams { nodes: size }, end)?;
        fixed.push(seconds * 1e9 / stats.transitions as f64);
    }
    let (changing, fixed) = (median(changing), median(fixed));
    let ratio = changing / fixed;
    println!(
        "  {size:9} members {changing:7.1} ns an event {fixed:7.1} ns a transition {ratio:5.2}"
    );
    Ok(())
}

fn compare_with_simpy() -> Fallible<()> {
    let (mut ours, mut theirs) = (Vec::new(), Vec::new());
    for _ in 0..ROUNDS {
        let (own, other) = (colony(20_000, time!(10ms))?, simpy::<3>("colony.py", &[2e4, 1e7])?);
        if own[1..] != other[1..] {
            return Err(format!("SimPy gives {other:?}, and we give {own:?}").into());
        }
        ours.push(own[0] * 1e9 / own[1]);
        theirs.push(other[0] * 1e9 / other[1]);
    }
    let (ours, theirs) = (median(ours), median(theirs));
    println!("A colony of 20,000 against {SIMPY}, median of {ROUNDS} rounds");
    println!("  SimPy        {theirs:9.1} ns an event");
    println!("  devs         {ours:9.1} ns an event");
    println!("  ratio        {:9.1}   (target: 50)", theirs / ours);
    Ok(())
}
