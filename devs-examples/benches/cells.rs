//! A space of cells against a loop over arrays, on two threads against one, and when it is quiet.
//!
//! Run it with `cargo bench -p devs-examples --bench cells`. The sides of each ratio take turns.

#[allow(dead_code, reason = "there is no SimPy here")]
mod support;

use std::alloc::System;
use std::hint::black_box;
use std::num::NonZeroU32;
use std::thread;
use std::time::Instant;

use devs_core::{Simulator, Time, time};
use devs_examples::ripple::{Depth, Ripple, RippleParams, Water, square};
use devs_lab::cells::{Kind, Neighbours, Scenario, with_threads};
use stats_alloc::{INSTRUMENTED_SYSTEM, Region, StatsAlloc};
use support::{Fallible, median};

#[global_allocator]
static ALLOCATOR: &StatsAlloc<System> = &INSTRUMENTED_SYSTEM;

const ROUNDS: usize = 5;

/// The changes, the total and the history.
type Figures = (u64, i64, i64);

fn main() -> Fallible<()> {
    // `cargo test --benches` runs this too, unoptimised and without the flag.
    if std::env::args().any(|argument| argument == "--bench") {
        println!("ripple until 200 s, in ns a change, median of {ROUNDS} rounds");
        compare(100, Some((1_519_035, 30_224, 488_709_139)))?;
        compare(200, Some((5_282_938, 120_352, 1_669_023_276)))?;
        compare(1_000, None)?;
        measure_machine();
        measure_memory()?;
        compare_quiet()?;
    }
    Ok(())
}

/// The seconds that a run takes after its `start`, and its figures.
fn run(
    scenario: Scenario<Water>,
    threads: usize,
    [start, end]: [Time; 2],
) -> Fallible<(f64, Figures)> {
    let mut run = Simulator::<Ripple>::new(RippleParams { scenario })?;
    run.run_until(start)?;
    let start = Instant::now();
    with_threads(threads, || run.run_until(end))?;
    let (seconds, stats) = (start.elapsed().as_secs_f64(), run.finish()?);
    Ok((seconds, (stats.changes, stats.total, stats.history)))
}

/// `cadmium` has the figures of Cadmium 2, where those are known.
fn compare(side: usize, cadmium: Option<Figures>) -> Fallible<()> {
    let mut costs = [const { Vec::new() }; 3];
    for _ in 0..ROUNDS {
        let span = [Time::ZERO, time!(200s)];
        let sides = [
            by_hand(side, black_box(7), 200),
            run(square(side), 1, span)?,
            run(square(side), 2, span)?,
        ];
        for ((seconds, figures), costs) in sides.into_iter().zip(&mut costs) {
            if figures != cadmium.unwrap_or(sides[0].1) {
                return Err(format!("the figures differ: {sides:?}").into());
            }
            costs.push(seconds * 1e9 / figures.0 as f64);
        }
    }
    let [hand, one, two] = costs.map(median);
    println!(
        "  {side:4}x{side:<4} by hand {hand:5.1}   one thread {one:5.1} ({:.2} times; target 2)   two threads \
         {two:5.1} ({:.2} times as fast; target 1.7 at 1000)",
        one / hand,
        one / two
    );
    Ok(())
}

/// The same cells, with their neighbourhood and weights built in, and the delays as a ring of lists.
#[inline(never)]
fn by_hand(side: usize, modulus: i64, until: usize) -> (f64, Figures) {
    let mut level = vec![0_i32; side * side];
    level[5 * side + 5] = 3;
    let (mut told, mut heard) = (level.clone(), vec![true; side * side]);
    let mut pending = [const { Vec::<(u32, i32)>::new() }; 5];
    let near = |at: usize| {
        [if at == 0 { side - 1 } else { at - 1 }, at, if at + 1 == side { 0 } else { at + 1 }]
    };
    let (start, mut changes, mut history) = (Instant::now(), 0, 0);
    for now in 0..until {
        for (cell, state) in pending[now % 5].drain(..) {
            let (x, y) = ((cell % side as u32) as usize, (cell / side as u32) as usize);
            told[cell as usize] = state;
            for y in near(y) {
                for x in near(x) {
                    heard[y * side + x] = true;
                }
            }
        }
        for y in 0..side {
            let rows = near(y).map(|y| &told[y * side..][..side]);
            for x in (0..side).filter(|x| std::mem::take(&mut heard[y * side + x])) {
                let [left, _, right] = near(x);
                let three =
                    |row: &[i32]| i64::from(row[left]) + i64::from(row[x]) + i64::from(row[right]);
                let sum = three(rows[0]) + three(rows[1]) + three(rows[2]);
                let (cell, new) = (y * side + x, ((1 + sum) % modulus) as i32);
                if std::mem::replace(&mut level[cell], new) != new {
                    pending[(now + 1 + new as usize % 4) % 5].push((cell as u32, new));
                    (changes, history) = (changes + 1, history + now as i64 * i64::from(new));
                }
            }
        }
    }
    (start.elapsed().as_secs_f64(), (changes, level.iter().copied().map(i64::from).sum(), history))
}

/// What two threads gain on this machine if they share nothing.
fn measure_machine() {
    let gains = (0..ROUNDS).map(|_| {
        let run = || by_hand(700, black_box(7), 100).0;
        let (alone, paired) = (run(), thread::scope(|scope| (scope.spawn(run), run()).1));
        2.0 * alone / paired
    });
    println!(
        "Two separate loops by hand on two threads are {:.2} times as fast",
        median(gains.collect())
    );
}

fn measure_memory() -> Fallible<()> {
    let (region, mut most) = (Region::new(ALLOCATOR), 0);
    let mut run = Simulator::<Ripple>::new(RippleParams { scenario: square(500) })?;
    while run.step()? < Some(time!(400s)) {
        most = most.max(region.change().bytes_allocated - region.change().bytes_deallocated);
    }
    let beside = most as f64 / 250_000.0 - size_of::<Water>() as f64;
    println!(
        "At most {beside:.1} bytes a cell beside its state, at 500x500 until 400 s (target: 100)"
    );
    Ok(())
}

/// Nine cells that hear each other, among others that hear nobody.
fn compare_quiet() -> Fallible<()> {
    let still =
        Kind::new(Water { level: 0 }, Depth { modulus: NonZeroU32::new(1_009).ok_or("0")? });
    let lively = still.clone().hears(Neighbours::Moore(1.0), 1);
    println!("Nine active cells in a still grid, in ns a second of model time");
    for (side, threads) in [(10, 1), (1_000, 1), (1_000, 2)] {
        let cells = (0..9).map(|nth| [3 + nth % 3, 3 + nth / 3]);
        let scenario = Scenario::grid(&[side, side], still.clone()).with(lively.clone(), cells);
        let rounds =
            (0..ROUNDS).map(|_| run(scenario.clone(), threads, [time!(10s), time!(100_010s)]));
        let rounds = rounds.collect::<Result<Vec<_>, _>>()?;
        let (cost, changes) =
            (median(rounds.iter().map(|round| round.0 * 1e4).collect()), rounds[0].1.0);
        println!("  {side:4}x{side:<4} on {threads} thread(s) {cost:7.1}   {changes} changes");
    }
    Ok(())
}
