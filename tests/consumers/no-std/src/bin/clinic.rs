//! Timers, replies, phase data and the blocks that use them, with only the room that they state.
#![no_std]
#![no_main]

use devs_core::blocks::{Job, Join, Part, Sink, Source, Split, Station, Timing};
use devs_core::{Cause, Config, Error, Mode, Simulator, Time, coupled, time};

coupled! {
    #[stat(served: u64 = exit.received)]
    struct Clinic {
        #[param]
        interval: Time,
        door: Source<Job> = { interval, limit: 50 },
        split: Split<Job, 2>,
        rooms: [Station<Part<Job>, 8>; 2] = {
            service: Timing::empirical(const { &[time!(1min), time!(3min)] }),
            shifts: [(1h, 2), (5min, 0)].into(),
        },
        join: Join<Job, 16>,
        exit: Sink<Job>,
    }

    door.out -> split.job;
    split.out(part) -> rooms[part.lane].job;
    rooms[*].out -> join.part;
    join.out -> exit.job;
}

no_std_consumer::entry!(run(Mode::Parallel).and_then(|fine| Ok(fine && run(Mode::Classic)?)));

fn run(mode: Mode) -> Result<bool, Error> {
    let build = |interval| {
        Simulator::<Clinic>::with_config(ClinicParams { interval }, Config::new().mode(mode))
    };
    let (mut calm, mut crowded) = (build(time!(2min))?, build(time!(1s))?);
    calm.run_until(time!(1d))?;
    let is_full = |error: Error| matches!(error.cause(), Cause::Action { reason, .. } if reason.as_str().contains("room for 8"));
    Ok(calm.finish()?.served == 50 && crowded.run_until(time!(1d)).is_err_and(is_full))
}
