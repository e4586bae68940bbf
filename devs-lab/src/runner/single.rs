//! One run of a model, from opening its files to printing its statistics.

use devs_core::{Fields, Model, SimTime, Simulator};

use super::drive::Driver;
use super::error::{Ending, RunError, print, survive_panic, tell};
use super::pace::catch_interrupt;
use super::plan::Plan;
use super::snapshots::{Codec, Snapshots};
use super::watchers::Watchers;
use super::{conflicts, feed, summary};
use crate::realtime::cli::Live;
use crate::report::{PendingReport, Recorder};
use crate::support::{in_units, params_from};

pub(super) fn run<M: Model>(
    plan: &Plan<M::Time>,
    codec: Option<Codec<M>>,
) -> Result<Ending, RunError> {
    let args = plan.args;
    let mut inputs = feed::open::<M>(args)?;
    catch_interrupt();
    let (snapshots, restored) = Snapshots::open(plan, codec)?;
    let (mut simulator, report) = match restored {
        Some(simulator) => {
            let params = snapshots.settings().and_then(|texts| params_from::<M>(texts).ok());
            (simulator, open_report::<M>(plan, params.as_ref().map_or(&(), |params| params))?)
        }
        None => {
            let params = plan.params::<M>()?;
            let report = open_report::<M>(plan, &params)?;
            let build = || Ok(Simulator::with_config(params, plan.config)?);
            (survive_panic("a model that was being built", build)?, report)
        }
    };
    if let Some(inputs) = &mut inputs
        && let passed @ 1.. = inputs.drop_while(|time| snapshots.has_passed(time))?
    {
        tell("note", &format_args!("input rows left out as older than the snapshot: {passed}"));
    }
    let live = args.live.open().map_err(RunError::failed)?;
    let echo = live.as_ref().map(|live| live.observer(args.json || args.traces_to_terminal()));
    let recorder = report.as_ref().map(|report| report.recorder(&simulator)).transpose();
    let mut watchers = Watchers::new(plan, &simulator, recorder.map_err(RunError::failed)?, echo)?;

    let mut driver = Driver::new(plan, inputs);
    let ending;
    (simulator, ending) = drive(&mut driver, simulator, &mut watchers, live.as_ref());
    let ending = match ending {
        Err(RunError::StoppedWaiting) => Ok(Ending::Interrupted),
        other => other.map_err(|error| placed(error, &simulator)),
    };

    // From here on one failure must not cost the other results.
    let now = simulator.now();
    let closed = live.and_then(|live| live.close(now, driver.lateness).err());
    let mut errors = Vec::from_iter(closed.map(RunError::failed));
    // What interrupts a run often takes the reader of `--trace -` with it.
    let failure = watchers.failure().filter(|failure| match failure {
        RunError::ClosedPipe => watchers.has_cut_run,
        other => !other.is_unread(),
    });
    if let Some(failure) = failure {
        // The other files would be cut short for no reason of their own, so the old ones stay.
        errors.push(explain_cut(plan, failure));
        errors.extend(ending.err());
        return RunError::last_of(errors).map(|()| Ending::Complete);
    }
    let outcome = ending.and_then(|ending| {
        driver.warn_of_unused_inputs(now);
        errors.extend(snapshots.save(&simulator, driver.last_input).err());
        Ok((ending, {
            let stats = survive_panic("a model", || Ok(simulator.finish()?));
            stats.map_err(|error| placed(error, &simulator))?
        }))
    });
    errors.extend(watchers.finish_traces(now));
    let results = outcome.as_ref().map(|(ending, stats)| (*ending, stats as &dyn Fields));
    errors.extend(present(
        plan,
        (now, simulator.config().warm_up),
        results,
        report.zip(watchers.recorder),
    ));
    let ending = outcome.map(|(ending, _)| ending).map_err(|error| errors.push(error));
    if ending == Ok(Ending::Interrupted) {
        errors.retain(|error| !error.is_unread());
    }
    RunError::last_of(errors).map(|()| ending.unwrap_or(Ending::Complete))
}

/// The simulator knows where and when a model failed, also if that was by a panic.
fn placed<M: Model>(error: RunError, simulator: &Simulator<M>) -> RunError {
    simulator.error().map_or(error, RunError::from)
}

fn open_report<M: Model>(
    plan: &Plan<M::Time>,
    params: &dyn Fields,
) -> Result<Option<PendingReport<M::Time>>, RunError> {
    plan.args.pictures.open_report::<M>(params).map_err(RunError::failed)
}

/// Survives a panic: what led up to it is the part of a trace that the model's author needs most.
fn drive<M: Model>(
    driver: &mut Driver<'_, M>,
    mut simulator: Simulator<M>,
    watchers: &mut Watchers<M>,
    live: Option<&Live>,
) -> (Simulator<M>, Result<Ending, RunError>) {
    if watchers.is_empty() {
        let ending = survive_panic("a model", || driver.run_fast(&mut simulator));
        return (simulator, ending);
    }
    let mut watched = simulator.with_observer(watchers);
    let ending = survive_panic("a model", || match live {
        Some(live) => driver.run_live(&mut watched, live),
        None => driver.run_fast(&mut watched),
    });
    (watched.with_observer(()), ending)
}

/// A closed pipe is a quiet end only if nothing else was asked for.
fn explain_cut<T>(plan: &Plan<T>, failure: RunError) -> RunError {
    match failure {
        RunError::ClosedPipe if conflicts::outputs(plan.args).next().is_some() => {
            RunError::failed("standard output was closed, so the run's files were not written")
        }
        other => other,
    }
}

/// Writes the report and prints the statistics.
fn present<T: SimTime>(
    plan: &Plan<T>,
    (now, warm_up): (T, Option<T>),
    results: Result<(Ending, &dyn Fields), &RunError>,
    report: Option<(PendingReport<T>, Recorder<T>)>,
) -> impl Iterator<Item = RunError> {
    let notice = match results {
        Ok((Ending::Complete, _)) => None,
        Ok((Ending::Interrupted, _)) => {
            Some(format!("The run was interrupted at {}: the results are partial.", in_units(&now)))
        }
        Err(error) => Some(format!("The run failed: {error}")),
    };
    let stats = results.ok().map(|(_, stats)| stats);
    let written = report.map(|(page, events)| page.finish(&events, now, stats, notice.as_deref()));
    let printed =
        results.map(|(ending, stats)| print(&summary::of(plan, ending, now, warm_up, stats)));
    let written = written.and_then(Result::err).map(RunError::failed);
    written.into_iter().chain(printed.ok().and_then(Result::err))
}
