//! Many runs of a model.

use std::cell::RefCell;
use std::io::{self, IsTerminal, Write};
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use devs_core::SimTime;

use super::erased::ModelType;
use super::error::{RunError, print, tell, with_advice};
use super::inputs::Recorded;
use super::plan::Plan;
use super::points::{Points, design};
use super::progress::Progress;
use super::{follow, signals};
use crate::experiment::{Cluster, Error, Execution, Finished, Results, cells, ended_at};
use crate::simulate::{Ending, Failure};
use crate::support::Replacement;

impl From<Error> for RunError {
    fn from(error: Error) -> Self {
        Self::failed(error)
    }
}

pub(super) fn run<T: SimTime>(
    model: &dyn ModelType<T>,
    plan: &Plan<T>,
) -> Result<Ending, RunError> {
    let Plan { args, facts, config, file_options, .. } = plan;
    let inputs = Recorded::read(plan)?;
    let stop = Arc::default();
    signals::catch(&stop);
    let points = Points::new(plan)?;
    let design = design(plan, &points, &inputs)?;
    let remarks = check_inputs(model, plan, &inputs)?;

    for path in args.texts("follow") {
        let first = model.build(&points.at(0), *config, &mut |_| {})?;
        follow::read(&*first, path).map_err(|why| RunError::Usage(format!("--follow: {why}")))?;
    }

    let cluster = &Cluster::join()?;
    let report = args.file("report").filter(|_| cluster.is_first());
    let page = report.map(|path| Replacement::create(path).map_err(blame(path))).transpose()?;
    let simulate = |point, replication, halt: &AtomicBool| -> Result<_, Failure> {
        let config = config.replication(replication);
        let mut simulation = model.build(&points.at(point), config, &mut |_| {})?;
        simulation.feed(inputs.sources(), file_options)?;
        let driven = follow::drive(&mut *simulation, plan, &mut |_| !halt.load(Relaxed));
        let (ending, followed) =
            driven.map_err(|failure| with_advice(failure, simulation.cascade_limit()))?;
        if ending == Ending::Interrupted {
            return Ok(None);
        }
        let ended = plan.condition.as_ref().map(|_| ended_at(ending, simulation.now().as_value()));
        Ok(Some(cells(simulation.finish()?).into_iter().chain(ended).chain(followed).collect()))
    };
    let bar = RefCell::new(Progress::new(false));
    let execution = Execution {
        simulate: &simulate,
        threads: args.count("threads").unwrap_or(0) as usize,
        file: args.file("results"),
        meaning: &|name, text| facts.value_of(name, text),
        cluster,
        stop: &stop,
        progress: &|done, total| {
            let fraction = Some(done as f64 / total as f64);
            bar.borrow_mut().show(fraction, &|| format!("{done} of {total} runs"));
        },
    };
    let Some(Finished { results, unstored }) = execution.run(design)? else {
        return Ok(Ending::Complete);
    };
    drop(bar);

    let mut errors = Vec::from_iter(unstored);
    if let Some((path, mut page)) = report.zip(page) {
        let written = page.write_all(results.to_html().as_bytes()).and_then(|()| page.commit());
        errors.extend(written.map_err(blame(path)).err());
    }
    let is_json = args.has("json");
    let printed = print(&if is_json { results.to_json() + "\n" } else { results.to_string() });
    remarks.iter().for_each(|(label, remark)| tell(label, remark));
    // The table ends with these, and on a terminal once is enough.
    if is_json || !io::stdout().is_terminal() {
        results.warnings().iter().for_each(|warning| tell("warning", warning));
    }
    let notes = notes(&results, args.file("results"));
    errors.extend(results.complete().err());
    errors.iter().for_each(|error| tell("error", error));
    notes.iter().for_each(|note| tell("note", note));
    match printed {
        Err(error @ RunError::Failed(_)) => Err(error),
        _ if errors.is_empty() => Ok(Ending::Complete),
        _ if stop.load(Relaxed) => Ok(Ending::Interrupted),
        _ => Err(RunError::Told),
    }
}

/// Finds a bad row before any run does. Gives the warnings and notes about the files.
fn check_inputs<T: SimTime>(
    model: &dyn ModelType<T>,
    plan: &Plan<T>,
    inputs: &Recorded,
) -> Result<Vec<(&'static str, String)>, RunError> {
    let Some(mut rows) = model.rows(inputs.sources(), &plan.file_options)? else {
        return Ok(Vec::new());
    };
    rows.next_time(plan.config.start)?;
    rows.drop_while(&|time| time < plan.end)?;
    let unused = rows.unused("the runs end before this row, so it and those after it are not used");
    rows.drop_while(&|_| true)?;
    let mut remarks: Vec<_> = rows.notes().iter().map(|note| ("note", note.clone())).collect();
    unused.iter().for_each(|warning| remarks.push(("warning", warning.to_string())));
    Ok(remarks)
}

fn blame(path: &Path) -> impl Fn(io::Error) -> Error {
    move |error| Error::File { path: path.to_owned(), problem: error.into() }
}

fn notes(results: &Results, file: Option<&Path>) -> Vec<String> {
    let mut notes = Vec::new();
    if let Some(file) = file.filter(|_| results.resumed() > 0) {
        let (resumed, total) = (results.resumed(), results.plan.runs());
        notes.push(format!("{resumed} of {total} runs were already in {}", file.display()));
    }
    if results.unfinished() > 0 {
        notes.push(match file {
            Some(file) => format!("the same command goes on from {}", file.display()),
            None => "with `--results FILE`, an experiment that is stopped can go on".to_owned(),
        });
    }
    if let Some(failure) = results.failures().next() {
        notes.push(format!(
            "to repeat a failed run alone, set its parameters, and give `--seed {} \
             --first-replication {}` in place of `--replications`, `--sweep` and `--results`",
            failure.seed, failure.replication
        ));
    }
    notes
}
