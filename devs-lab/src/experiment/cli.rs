//! Experiments from the command line.

use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};
use std::sync::atomic::AtomicBool;

use devs_core::info::ModelInfo;
use devs_core::{Cause, Config, Model, SimTime};

pub(crate) use super::cluster::launched_as;
use super::execute::{Execution, Finished, Simulate};
use super::plan::{Axis, Grid, Meaning, Plan};
pub(crate) use super::recorded::Recorded;
use super::settings::Survey;
use super::{Cluster, Error, Results, recorded, sweep, trial};
use crate::support::{Replacement, params_from, shown_param};

/// The flags of experiments.
#[derive(Clone, Debug, clap::Args)]
#[group(id = "experiment")]
#[command(next_help_heading = "Experiments")]
pub(crate) struct Args {
    /// Makes N independent runs, and gives each statistic's mean with its 95% interval
    #[arg(long, value_name = "N")]
    replications: Option<u64>,
    /// Tries each value of a parameter: servers=1,2,4 or servers=1..=8 or
    /// rate=0.1..=0.9:0.2. Several sweeps make a grid, of at most 1000000 runs in all
    #[arg(long, value_name = "NAME=VALUES")]
    sweep: Vec<String>,
    /// Writes one CSV row for each run. After an interruption, the same command resumes from it
    #[arg(long, value_name = "FILE")]
    results: Option<PathBuf>,
    /// How many runs are made at once; the results do not depend on it [default: one for each core]
    #[arg(long, value_name = "N")]
    threads: Option<usize>,
    /// The number of the first replication. Alone, it repeats that run of an experiment
    #[arg(long, value_name = "N", default_value_t = 0)]
    pub first_replication: u64,
}

impl Args {
    /// Whether the command asks for an experiment, and not for a single run.
    pub(crate) fn is_experiment(&self) -> bool {
        self.replications.is_some() || !self.sweep.is_empty() || self.results.is_some()
    }
}

/// What the runner's own flags say, and how it follows the work.
pub(crate) struct Request<'a> {
    /// The parameters as names and texts. A sweep overrides them.
    pub settings: &'a [(String, String)],
    pub inputs: &'a [Recorded],
    pub json: bool,
    pub report: Option<&'a Path>,
    pub stop: &'a AtomicBool,
    /// Is told how many runs have ended, and of how many.
    pub progress: &'a dyn Fn(u64, u64),
}

/// What is left to say. All of it is empty in every process of a cluster but the first.
#[derive(Default)]
pub(crate) struct Summary {
    /// For standard output.
    pub output: String,
    /// For standard error, a line each.
    pub warnings: Vec<String>,
    pub notes: Vec<String>,
    /// Why the command fails, although it has output.
    pub errors: Vec<Error>,
}

/// Carries out the experiment that `args` describe.
pub(crate) fn run<M: Model>(
    args: &Args,
    request: &Request<'_>,
    config: Config<M::Time>,
    until: M::Time,
) -> Result<Summary, Error> {
    let config = config.replication(args.first_replication);
    trial::check_times(&config, until)?;
    let texts = Texts::new(args, request.settings, M::INFO)?;
    let mut survey = Survey::default();
    for point in 0..texts.grid.points() {
        let texts = texts.at(point);
        survey.add(&params_from::<M>(&texts).map_err(Error::invalid)?, &texts);
    }
    let inputs = request.inputs;
    let warnings = recorded::check::<M>(inputs, config.start, until).map_err(Error::invalid)?;
    let mut plan = Plan::new(M::INFO, texts.grid.clone(), survey, Vec::new(), (&config, until));
    if let Some(digest) = recorded::digest(inputs) {
        plan.add_setting("input files", &digest.text());
    }
    let meaning = |name: &str, text: &str| {
        let settings = [texts.at(0), vec![(name, text)]].concat();
        shown_param(&params_from::<M>(&settings).ok()?, name)
    };
    carry_out(args, request, plan, warnings, &meaning, &|point, replication, halt| {
        let params = params_from::<M>(&texts.at(point)).map_err(|error| error.message)?;
        let stats = trial::simulate::<M>(
            params,
            config.replication(replication),
            until,
            halt,
            with_advice,
            |run| recorded::feed(inputs, run, until, halt).map_err(|error| error.to_string()),
        )?;
        Ok(stats.map(|stats| trial::cells(&stats)))
    })
}

/// The error, and the flag that can help.
pub(crate) fn with_advice<T: SimTime>(error: &devs_core::Error<T>) -> String {
    match error.cause() {
        Cause::ZeroTimeLoop { .. } => format!("{error} (--cascade-limit N sets the limit)"),
        _ => error.to_string(),
    }
}

/// The parameters of every point, as the user wrote them.
struct Texts<'a> {
    common: &'a [(String, String)],
    swept: Vec<Axis>,
    grid: Grid,
}

impl<'a> Texts<'a> {
    fn new(args: &Args, common: &'a [(String, String)], info: &ModelInfo) -> Result<Self, Error> {
        let swept: Vec<Axis> =
            args.sweep.iter().map(|text| sweep::parse(text, info)).collect::<Result<_, _>>()?;
        let grid = Grid::new(swept.clone(), args.replications.unwrap_or(1))?;
        Ok(Self { common, swept, grid })
    }

    fn at(&self, point: usize) -> Vec<(&str, &str)> {
        let swept = self.swept.iter().zip(self.grid.positions(point));
        (self.common.iter().map(|(name, text)| (name, text)))
            .chain(swept.map(|(axis, position)| (&axis.name, &axis.values[position])))
            .map(|(name, text)| (name.as_str(), text.as_str()))
            .collect()
    }
}

fn carry_out(
    args: &Args,
    request: &Request<'_>,
    plan: Plan,
    mut warnings: Vec<String>,
    meaning: &Meaning<'_>,
    simulate: &Simulate<'_>,
) -> Result<Summary, Error> {
    let file = args.results.as_deref();
    let cluster = &Cluster::join()?;
    let report = request.report.filter(|_| cluster.is_first());
    let page = report.map(|path| Replacement::create(path).map_err(blame(path))).transpose()?;

    let (threads, stop, progress) = (args.threads.unwrap_or(0), request.stop, request.progress);
    let execution = Execution { simulate, threads, file, meaning, cluster, stop, progress };
    let Some(Finished { results, unstored }) = execution.run(plan)? else {
        return Ok(Summary::default());
    };

    let output = if request.json { results.to_json() + "\n" } else { results.to_string() };
    // The table ends with these, and on a terminal once is enough.
    if request.json || !io::stdout().is_terminal() {
        warnings.extend(results.warnings());
    }
    let mut summary = Summary {
        output,
        warnings,
        notes: notes(&results, file),
        errors: Vec::from_iter(unstored),
    };
    if let Some((path, mut page)) = report.zip(page) {
        let written = page.write_all(results.to_html().as_bytes()).and_then(|()| page.commit());
        summary.errors.extend(written.map_err(blame(path)).err());
    }
    summary.errors.extend(results.complete().err());
    Ok(summary)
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
