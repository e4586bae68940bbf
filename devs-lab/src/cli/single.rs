//! One run of a model, from opening its files to printing its statistics.

use std::io::{self, IsTerminal};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use devs_core::{Fields, SimTime};

use super::erased::{Built, ModelType, Simulation};
use super::error::{RunError, print, tell, with_advice};
use super::live::Live;
use super::pictures::PendingReport;
use super::plan::Plan;
use super::progress::Progress;
use super::snapshots::Snapshots;
use super::spaces::{Frames, with_threads};
use super::watchers::Watchers;
use super::{conflicts, inputs, signals, summary};
use crate::simulate::{Ending, Failure};
use crate::support::{Inspect, in_units};

pub(super) fn run<T: SimTime>(
    model: &dyn ModelType<T>,
    plan: &Plan<T>,
) -> Result<Ending, RunError> {
    let stop = Arc::default();
    let sources = inputs::checked(model, plan, &stop)?;
    signals::catch(&stop);
    let mut snapshots = Snapshots::open(plan)?;
    let mut report = PendingReport::open(plan.args)?;
    let simulation = &mut *begin(model, plan, &mut snapshots, report.as_mut())?;
    let fed = simulation.feed(sources, &plan.file_options);
    let mut notes = Vec::new();
    match fed.map_err(RunError::from).and_then(|()| skip_past(simulation, &snapshots)) {
        Err(_) if stop.load(Relaxed) => return Ok(Ending::Interrupted),
        fed => fed.map(|()| tell_notes(simulation, &mut notes))?,
    }
    let live = Live::open(plan.args, plan.facts.info, &stop)?;
    let start = simulation.now();
    let inspect: Inspect<'_, T> = &|visit| simulation.inspect(visit);
    let (info, config) = (plan.facts.info, simulation.config());
    let recorder = report.as_ref().map(|report| report.options.start(info, config, start, inspect));
    let recorder = recorder.transpose().map_err(RunError::failed)?;
    let mut watchers = Watchers::new(recorder, live.as_ref(), &stop);
    watchers.frames = Frames::open(plan.args, start, inspect)?;
    watchers.open_traces(plan, start, inspect)?;

    let ending = with_threads(plan.args, || drive(simulation, plan, &mut watchers, &stop));

    // From here on one failure must not cost the other results.
    let (now, warm_up) = (simulation.now(), config.warm_up);
    tell_notes(simulation, &mut notes);
    let mut errors = Vec::from_iter(live.as_ref().and_then(|live| live.close(now).err()));
    if let Some(failure) = watchers.failure() {
        // The other files would be cut short for no reason of their own, so the old ones stay.
        errors.push(explain_cut(plan, failure));
        errors.extend(ending.err());
        return RunError::last_of(errors).map(|()| Ending::Complete);
    }
    let outcome = ending.and_then(|ending| {
        let end = in_units(&now);
        let why = format!("the run ended at {end}, so this row and any after it were not used");
        let unused = simulation.rows().map(|rows| rows.unused(&why));
        unused.unwrap_or_default().iter().for_each(|row| tell("warning", row));
        errors.extend(snapshots.save(simulation).err());
        Ok((ending, simulation.finish()?))
    });
    errors.extend(watchers.finish_traces(now));
    errors.extend(watchers.frames.and_then(|frames| frames.finish().err()));
    if let Some((report, recorder)) = report.zip(watchers.recorder) {
        errors.extend(report.finish(recorder.report(now), now, &outcome).err());
    }
    let ending = outcome.as_ref().map_or(Ending::Complete, |(ending, _)| *ending);
    let printed =
        outcome.and_then(|(_, stats)| print(&summary::of(plan, ending, now, warm_up, stats)));
    errors.extend(printed.err());
    errors.retain(|error| ending != Ending::Interrupted || !error.is_unread());
    RunError::last_of(errors).map(|()| ending)
}

/// Restores the simulation or builds it, and gives the report its parameters.
fn begin<'m, T: SimTime>(
    model: &'m dyn ModelType<T>,
    plan: &Plan<T>,
    snapshots: &mut Snapshots<T>,
    mut report: Option<&mut PendingReport<T>>,
) -> Result<Built<'m, T>, RunError> {
    let show = &mut |params: &dyn Fields| report.iter_mut().for_each(|it| it.show_params(params));
    if let Some(restored) = snapshots.restore(model, plan, show)? {
        return Ok(restored);
    }
    model.build(&plan.settings, plan.config, show).map_err(|failure| match failure {
        Failure::Params(error) => plan.locate(&error),
        other => other.into(),
    })
}

fn skip_past<T: SimTime>(
    simulation: &mut dyn Simulation<T>,
    snapshots: &Snapshots<T>,
) -> Result<(), RunError> {
    if let Some(rows) = simulation.rows()
        && let passed @ 1.. = rows.drop_while(&|time| snapshots.has_passed(time))?
    {
        tell("note", &format_args!("input rows left out as older than the snapshot: {passed}"));
    }
    Ok(())
}

/// Says what has not been `told` yet of how the input files are read.
fn tell_notes<T>(simulation: &mut dyn Simulation<T>, told: &mut Vec<String>) {
    for note in simulation.rows().map(|rows| rows.notes()).unwrap_or_default() {
        if !told.contains(&note) {
            tell("note", &note);
            told.push(note);
        }
    }
}

fn drive<T: SimTime>(
    simulation: &mut dyn Simulation<T>,
    plan: &Plan<T>,
    watchers: &mut Watchers<'_, T>,
    stop: &AtomicBool,
) -> Result<Ending, RunError> {
    let start = simulation.now();
    let length = Some(plan.end.since(start).as_secs_f64()).filter(|length| length.is_finite());
    let traces_to_terminal = plan.args.traces_to_terminal() && io::stdout().is_terminal();
    let mut progress = Progress::new(traces_to_terminal || watchers.live.is_some());
    let watchers = Some(watchers).filter(|watchers| !watchers.is_empty());
    let ending = simulation.drive(plan.end_at(plan.end), watchers, &mut |now| {
        let fraction = length.map(|length| now.since(start).as_secs_f64() / length);
        progress.show(fraction, &|| format!("at {}", in_units(&now)));
        !stop.load(Relaxed)
    });
    match ending {
        // The signal came while the run was waiting for a pipe.
        Err(Failure::Input(_)) if stop.load(Relaxed) => Ok(Ending::Interrupted),
        other => Ok(other.map_err(|failure| with_advice(failure, simulation.cascade_limit()))?),
    }
}

/// A closed pipe is a quiet end only if nothing else was asked for.
fn explain_cut<T>(plan: &Plan<T>, failure: RunError) -> RunError {
    match failure {
        RunError::ClosedPipe if !conflicts::outputs(plan.args).is_empty() => {
            RunError::failed("standard output was closed, so the run's files were not written")
        }
        other => other,
    }
}
