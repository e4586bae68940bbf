//! The flags, read with a model's time type and checked against its parameters.

use devs_core::info::ModelInfo;
use devs_core::{Config, Mode, Model, SimTime};

use super::Entry;
use super::args::Args;
use super::error::{RunError, tell};
use crate::input::Settings;
use crate::support::{ParamError, excerpt, in_units, params_from};
use crate::trace::Filter;

pub(super) struct Plan<'a, T> {
    pub args: &'a Args,
    pub info: &'static ModelInfo,
    /// Those of `--params`, and then those of `--set`.
    pub settings: Vec<(String, String)>,
    file: Option<Settings>,
    pub config: Config<T>,
    /// Infinite for a run that goes on until nothing is due.
    pub end: T,
    pub trace_from: Option<T>,
    pub trace_until: Option<T>,
}

impl<'a, T: SimTime> Plan<'a, T> {
    pub fn new(entry: &Entry, args: &'a Args) -> Result<Self, RunError> {
        let mut config =
            Config::new().strict(args.strict).replication(args.experiment.first_replication);
        config.mode = if args.classic { Mode::Classic } else { Mode::Parallel };
        config.seed = args.seed.unwrap_or(config.seed);
        config.cascade_limit = args.cascade_limit;
        config.start = time("--start", args.start.as_deref())?.unwrap_or(config.start);
        config.warm_up = time("--warm-up", args.warm_up.as_deref())?;

        let file = args
            .params
            .as_deref()
            .map(|path| Settings::read(path, entry.info, &crate::input::Options::default()))
            .transpose()?;
        if let Some((path, _)) =
            args.params.as_ref().zip(file.as_ref()).filter(|(_, file)| file.texts.is_empty())
        {
            tell("warning", &format_args!("{} sets no parameters", path.display()));
        }
        let from_file = file.iter().flat_map(|file| &file.texts);
        // Whoever types at a live run decides when it ends.
        let default_end = entry.until.filter(|_| !args.has("realtime"));
        let plan = Self {
            args,
            info: entry.info,
            settings: from_file.chain(&args.set).cloned().collect(),
            file,
            config,
            end: time("--until", args.until.as_deref().or(default_end))?.unwrap_or(T::INFINITY),
            trace_from: time("--trace-from", args.trace_from.as_deref())?,
            trace_until: time("--trace-until", args.trace_until.as_deref())?,
        };
        plan.check_times()?;
        Ok(plan)
    }

    /// Refuses times that would leave a flag without effect.
    fn check_times(&self) -> Result<(), RunError> {
        let (start, end) = (self.config.start, self.end);
        let default = if self.args.until.is_none() { " unless --until says otherwise" } else { "" };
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

    pub fn params<M: Model>(&self) -> Result<M::Params, RunError> {
        params_from::<M>(&self.settings).map_err(|error| self.locate(&error))
    }

    /// Checks the settings that are given, where a sweep may supply the rest.
    pub fn check_settings<M: Model>(&self) -> Result<(), RunError> {
        match params_from::<M>(&self.settings) {
            Err(error) if error.setting.is_some() => Err(self.locate(&error)),
            _ => Ok(()),
        }
    }

    fn locate(&self, error: &ParamError) -> RunError {
        match (error.setting, &self.file) {
            (None, _) => RunError::Usage(format!("{error}; give it with --set or --params")),
            (Some(setting), Some(file)) if setting < file.texts.len() => file.locate(error).into(),
            (Some(_), _) => RunError::Usage(format!("--set: {error}")),
        }
    }

    pub fn trace_filter(&self) -> Filter<T> {
        let filter = self.args.trace_only.iter().fold(Filter::new(), Filter::model);
        let filter = self.trace_from.into_iter().fold(filter, Filter::from);
        self.trace_until.into_iter().fold(filter, Filter::until)
    }
}

fn time<T: SimTime>(flag: &str, text: Option<&str>) -> Result<Option<T>, RunError> {
    let Some(text) = text else { return Ok(None) };
    let refuse =
        |reason| RunError::Usage(format!("{flag}: bad time `{}`: {reason}", excerpt(text)));
    T::parse(text).map(Some).map_err(refuse)
}
