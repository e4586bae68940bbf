//! The flags, read with a model's time type and checked against its parameters.

use std::path::Path;

use devs_core::{Config, Mode, SimTime};

use super::args::Args;
use super::conflicts;
use super::error::{RunError, tell};
use super::facts::Facts;
use crate::input::{InputError, Loader, Options, ParamFile};
use crate::settings::{Param, ParamError, Setting};
use crate::simulate::{Condition, End};
use crate::support::{excerpt, has_any, in_units, is_space};
use crate::trace::Filter;

pub(super) struct Plan<'a, T> {
    pub args: &'a Args,
    pub facts: &'a Facts,
    /// Those of `--params`, and then those of `--set`.
    pub settings: Vec<Setting>,
    file: Option<ParamFile>,
    pub file_options: Options,
    pub config: Config<T>,
    /// Infinite for a run that goes on until nothing is due.
    pub end: T,
    pub condition: Option<Condition>,
    trace_from: Option<T>,
    trace_until: Option<T>,
}

impl<'a, T: SimTime> Plan<'a, T> {
    pub fn new(facts: &'a Facts, args: &'a Args) -> Result<Self, RunError> {
        let given = |flag| time::<T>(flag, args.text(flag));
        let mut config = Config::new().strict(args.has("strict"));
        config.mode = if args.has("classic") { Mode::Classic } else { Mode::Parallel };
        config.seed = args.count("seed").unwrap_or(config.seed);
        config.replication = args.count("first-replication").unwrap_or(config.replication);
        config.cascade_limit = args.count("cascade-limit");
        config.start = given("start")?.unwrap_or(config.start);
        config.warm_up = given("warm-up")?;

        let file_options = file_options(args)?;
        let mut loader = Loader::new(&file_options);
        let read = read_settings(facts, args, &mut loader);
        // A note on the encoding may explain a bad value.
        account_for(&loader, args)?;
        let (settings, file) = read?;
        // Whoever types at a live run decides when it ends.
        let default_end = facts
            .until
            .filter(|_| !args.has("realtime") && !args.has("stop-when") && !args.is_search());
        let condition = args.text("stop-when").map(|text| Condition::parse(text, facts.info));
        let refuse = |cause| RunError::Usage(format!("--stop-when: {cause}"));
        let plan = Self {
            args,
            facts,
            settings,
            file,
            file_options,
            config,
            end: time("until", args.text("until").or(default_end))?.unwrap_or(T::INFINITY),
            condition: condition.transpose().map_err(refuse)?,
            trace_from: given("trace-from")?,
            trace_until: given("trace-until")?,
        };
        plan.check_times()?;
        if args.has("input") && facts.info.inputs.is_empty() {
            let name = facts.info.name;
            return Err(RunError::Usage(format!("--input: `{name}` has no input ports")));
        }
        if args.has("threads") && !args.is_experiment() && !has_any(facts.info, &is_space) {
            let cause = "one run takes one thread, unless it has a space of cells; --threads needs --replications or --sweep";
            return Err(RunError::Usage(cause.to_owned()));
        }
        Ok(plan)
    }

    /// Refuses times that would leave a flag without effect.
    fn check_times(&self) -> Result<(), RunError> {
        let (start, end) = (self.config.start, self.end);
        let default = if self.args.has("until") { "" } else { " unless --until says otherwise" };
        let span = format!(
            "the run starts at {}, and ends at {}{default}",
            in_units(&start),
            in_units(&end)
        );
        let refuse = |cause: &str| Err(RunError::Usage(format!("{cause}: {span}")));
        if !start.as_secs_f64().is_finite() {
            refuse("--start must be finite")
        } else if end < start {
            refuse("the end is before the start")
        } else if self.config.warm_up.is_some_and(|at| at < start || at >= end) {
            refuse("--warm-up must lie within the run")
        } else if self.trace_from.is_some_and(|from| from >= end) {
            refuse("--trace-from leaves nothing to trace")
        } else if self.trace_until.is_some_and(|until| until <= start) {
            refuse("--trace-until leaves nothing to trace")
        } else {
            Ok(())
        }
    }

    pub fn end_at(&self, time: T) -> End<'_, T> {
        End { time, condition: self.condition.as_ref() }
    }

    /// Blames a bad parameter on the flag or the line that set it.
    pub fn locate(&self, error: &ParamError) -> RunError {
        match (error.setting, &self.file) {
            (None, _) => RunError::Usage(format!("{error}; give it with --set or --params")),
            (Some(setting), Some(file)) if setting < file.settings.len() => {
                file.locate(error).into()
            }
            (Some(_), _) => RunError::Usage(format!("--set: {error}")),
        }
    }

    pub fn trace_filter(&self) -> Filter<T> {
        let filter = self.args.texts("trace-only").into_iter().fold(Filter::new(), Filter::model);
        let filter = self.trace_from.into_iter().fold(filter, Filter::from);
        self.trace_until.into_iter().fold(filter, Filter::until)
    }
}

/// A value that a later one overrides is not read.
fn read_settings(
    facts: &Facts,
    args: &Args,
    loader: &mut Loader<'_>,
) -> Result<(Vec<Setting>, Option<ParamFile>), RunError> {
    let usage = |cause| RunError::Usage(format!("--set: {cause}"));
    let mut given: Vec<(Param, &str)> = Vec::new();
    for text in args.texts("set") {
        let (path, value) = text.split_once('=').unwrap_or_default();
        let param = Param::find(facts.reader, path).map_err(usage)?;
        given.retain(|(other, _)| other.to_string() != param.to_string());
        given.push((param, value));
    }
    let (mut settings, mut file) = (Vec::new(), None);
    if let Some(path) = args.file("params") {
        let is_overridden = |name: &str| given.iter().any(|(param, _)| param.to_string() == name);
        let read = file.insert(ParamFile::read(path, facts.reader, loader, &is_overridden)?);
        if read.is_empty {
            tell("warning", &format_args!("{} sets no parameters", path.display()));
        }
        settings = read.settings.clone();
    }
    for (param, text) in given {
        settings.push(match loader.load(&param, text, Path::new(""))? {
            Some(setting) => setting,
            None => param.setting(text).map_err(|bad| usage(bad.message))?,
        });
    }
    Ok((settings, file))
}

/// Says how the files of parameters were read, and refuses to write to any of them.
pub(super) fn account_for(loader: &Loader<'_>, args: &Args) -> Result<(), RunError> {
    loader.notes.iter().for_each(|note| tell("note", note));
    conflicts::check_files(args, &loader.files).map_err(RunError::Usage)
}

fn file_options(args: &Args) -> Result<Options, RunError> {
    type Setter = fn(Options, &str) -> Result<Options, InputError>;
    let setters: [(_, Setter); 3] = [
        ("encoding", Options::encoding),
        ("start-date", Options::start_date),
        ("date-order", Options::date_order),
    ];
    setters.into_iter().try_fold(Options::default(), |options, (flag, set)| {
        let Some(text) = args.text(flag) else { return Ok(options) };
        set(options, text).map_err(|error| RunError::Usage(format!("--{flag}: {error}")))
    })
}

pub(super) fn time<T: SimTime>(flag: &str, text: Option<&str>) -> Result<Option<T>, RunError> {
    let Some(text) = text else { return Ok(None) };
    let refuse =
        |reason| RunError::Usage(format!("--{flag}: bad time `{}`: {reason}", excerpt(text)));
    T::parse(text).map(Some).map_err(refuse)
}
