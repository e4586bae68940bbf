//! Prints the results of seeded runs, to the bit. Every target must print what the host does.
#![no_std]
#![no_main]

mod digest;
mod models;

use core::fmt::Write;

use devs_core::blocks::{Job, Routing};
use devs_core::stats::Tally;
use devs_core::{Cause, Config, Error, Mode, Observer, Simulator, Time, time};
use devs_targets::Console;
use digest::Digest;
use models::{
    Office, OfficeInput, OfficeOutput, OfficeParams, OfficeStats, Repeater, RepeaterParams, timings,
};

macro_rules! println {
    ($($argument:tt)*) => { writeln!(Console, $($argument)*).unwrap() };
}

/// Hashes the outputs alone, so that the run takes the loop for unobserved steps.
#[inline(never)]
fn unobserved(params: OfficeParams, config: Config) -> Result<(), Error> {
    let mut digest = Digest::EMPTY;
    let add =
        |at, OfficeOutput::Done(job): OfficeOutput<'_>| digest.add(at, format_args!("{job:?}"));
    let stats = run(&mut Simulator::<Office>::with_config(params, config)?.on_output(add))?;
    print(&stats, &digest);
    Ok(())
}

#[inline(never)]
fn observed(params: OfficeParams, config: Config) -> Result<(), Error> {
    let mut digest = Digest::EMPTY;
    let stats =
        run(&mut Simulator::<Office>::with_config(params, config)?.with_observer(&mut digest))?;
    print(&stats, &digest);
    Ok(())
}

fn run(office: &mut Simulator<Office, impl Observer<Office>>) -> Result<OfficeStats, Error> {
    for number in 1..20 {
        // Every second one comes at the very instant of a timeout.
        office.run_until(time!(3min) * number)?;
        let at = if number % 2 == 0 { office.next_event() } else { office.now() };
        office.inject(at, OfficeInput::WalkIn(Job::new(1_000 + number, at)))?;
    }
    office.run_until(time!(2h))?;
    office.finish()
}

fn print(stats: &OfficeStats, digest: &Digest) {
    let OfficeStats { wait, busy, reneged, talked, refused, stay } = stats;
    println!(
        "  {:016x} busy {:016x}, {reneged} reneged, {refused} refused",
        digest.0,
        busy.to_bits()
    );
    for tally in [wait, talked, stay] {
        let bits = [Tally::mean, Tally::std_dev, Tally::max].map(|figure| figure(tally).to_bits());
        assert!(tally.count() > 50);
        println!("  {} {bits:016x?}", tally.count());
    }
}

fn print_failure(delay: Time, most: u32, config: Config) {
    let mut turns = 0;
    let built = Simulator::<Repeater>::with_config(RepeaterParams { delay, most }, config);
    let outcome = built.and_then(|mut repeater| {
        let outcome = repeater.run();
        turns = repeater.model().turns;
        outcome
    });
    let error = outcome.unwrap_err();
    let kind = core::mem::discriminant(error.cause());
    println!("fails at {} after {turns} turns, with {kind:?}", error.time());
    println!("text: {error}");
}

fn print_all() -> Result<(), Error> {
    let routings =
        [Routing::random(3), Routing::weighted([0.5, 0.3, 0.2]), Routing::round_robin(3)];
    for mode in [Mode::Parallel, Mode::Classic] {
        let config = Config::new().mode(mode);
        for (seed, (timing, routing)) in
            (1 << 40..).zip(timings().iter().zip(routings.iter().cycle()))
        {
            println!("{mode:?}, {timing}, {routing}");
            let params = || OfficeParams { timing: *timing, routing: routing.clone() };
            let config = config.seed(seed).warm_up(time!(5min));
            unobserved(params(), config)?;
            observed(params(), config)?;
        }
        print_failure(time!(7s), 9, config);
        print_failure(time!(-1s), 9, config);
        print_failure(Time::MAX, 9, config);
        print_failure(time!(1s), 9, config.start(time!(-5s)).strict(true));
        print_failure(Time::ZERO, u32::MAX, config.cascade_limit(500));
    }
    let endless = RepeaterParams { delay: Time::ZERO, most: u32::MAX };
    let error = Simulator::<Repeater>::new(endless)?.run().unwrap_err();
    assert!(matches!(error.cause(), Cause::ZeroTimeLoop { .. }));
    Ok(())
}

devs_targets::entry!(print_all().inspect_err(|error| println!("{error}")).is_ok());
