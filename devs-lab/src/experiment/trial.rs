//! One run. This is all that is compiled anew for each model.

use std::any::Any;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::atomic::{AtomicBool, Ordering};

use devs_core::{Config, Fields, Model, SimTime, Simulator};

use super::Error;
use super::table::{Cells, flatten};
use crate::support::in_units;

/// Steps between two looks at the flag that stops a run.
const SLICE: u64 = 4096;

/// Refuses times with which no run would gather anything.
pub(super) fn check_times<T: SimTime>(config: &Config<T>, until: T) -> Result<(), Error> {
    let (start, end) = (in_units(&config.start), in_units(&until));
    match config.warm_up {
        _ if !until.is_valid() || until < config.start => Err(Error::invalid(format_args!(
            "the runs start at {start}, so they cannot end at {end}"
        ))),
        Some(at) if at >= until => Err(Error::invalid(format_args!(
            "the warm-up lasts until {} and the runs end at {end}, so nothing would be measured",
            in_units(&at)
        ))),
        _ => Ok(()),
    }
}

/// The statistics of one run, or `None` if `halt` cut it short. `feed` gives it its inputs, and
/// says whether it got through them.
pub(super) fn simulate<M: Model>(
    params: M::Params,
    config: Config<M::Time>,
    until: M::Time,
    halt: &AtomicBool,
    explain: fn(&devs_core::Error<M::Time>) -> String,
    feed: impl FnOnce(&mut Simulator<M>) -> Result<bool, String>,
) -> Result<Option<M::Stats>, String> {
    let explain = |error| explain(&error);
    let mut simulator = Simulator::<M>::with_config(params, config).map_err(explain)?;
    let outcome = catch_unwind(AssertUnwindSafe(|| {
        if feed(&mut simulator)? && advance(&mut simulator, until, halt).map_err(explain)? {
            simulator.finish().map(Some).map_err(explain)
        } else {
            Ok(None)
        }
    }));
    match (outcome, simulator.error()) {
        (Err(panic), Some(error)) => Err(format!("{error}: {}", panic_message(&*panic))),
        (Err(panic), None) => resume_unwind(panic),
        (Ok(outcome), error) => error.map(explain).map_or(outcome, Err),
    }
}

pub(super) fn panic_message(panic: &(dyn Any + Send)) -> &str {
    let owned = panic.downcast_ref::<String>().map(String::as_str);
    owned.or(panic.downcast_ref::<&str>().copied()).unwrap_or("no message")
}

/// Runs until `end`. Returns `false` if `halt` cut that short.
pub(super) fn advance<M: Model>(
    simulator: &mut Simulator<M>,
    end: M::Time,
    halt: &AtomicBool,
) -> Result<bool, devs_core::Error<M::Time>> {
    while !simulator.run_steps(end, SLICE)? {
        if halt.load(Ordering::Relaxed) {
            return Ok(false);
        }
    }
    Ok(true)
}

pub(super) fn cells(stats: &dyn Fields) -> Cells {
    let mut cells = Cells::new();
    stats.for_each_field(&mut |name, value| flatten(name, value, &mut cells));
    cells
}
