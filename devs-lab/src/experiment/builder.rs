//! The typed way to set up an experiment.

use std::fmt::{self, Display};
use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use devs_core::__private::read::{Reader, reader};
use devs_core::stats::Sample;
use devs_core::{Config, Model, SimTime, Simulator, Value};

use super::checks::{check_times, first_repeat};
use super::execute::Execution;
use super::plan::{Axis, Grid, Plan};
use super::settings::Survey;
use super::table::{cells, flatten};
use super::{Cluster, DEFAULT_CAP, Error, MAX_RUNS, Results, ended_at};
use crate::settings::{Setting, Shown};
use crate::simulate::{Condition, End, Ending, Failure, build, build_with, drive, finish};
use crate::support::one_line;

/// Puts the value at a position of its sweep into the parameters.
type Setter<'a, M> = Box<dyn Fn(&mut <M as Model>::Params, usize) + Sync + 'a>;
type Measure<'a, M> = Box<dyn Fn(&<M as Model>::Stats) -> f64 + Sync + 'a>;
type Build<M> = fn(
    <M as Model>::Params,
    Config<<M as Model>::Time>,
    &[Setting],
) -> Result<Simulator<M>, Failure>;

/// Many runs of the model `M`: some replications at each point of a grid.
///
/// Replication `n` has the same random streams at every point, so that the points differ by their
/// parameters and not by their luck.
///
/// ```
/// use devs_core::{Time, atomic, time};
/// use devs_lab::experiment::Experiment;
///
/// #[atomic]
/// #[phase(Run, after = self.period)]
/// #[edge(Run -> Run, / self.ticks += 1)]
/// pub struct Clock {
///     #[param(default = 1s)]
///     period: Time,
///     #[stat]
///     ticks: u32,
/// }
///
/// let results = Experiment::<Clock>::new(ClockParams::default(), time!(13s))
///     .sweep("period", [time!(2s), time!(3s)], |params, period| params.period = period)
///     .replications(5)
///     .run()?;
/// assert_eq!(results.estimates("ticks")?[1].mean, 4.0);
/// # Ok::<(), devs_lab::experiment::Error>(())
/// ```
#[must_use = "an experiment does nothing until it is run"]
pub struct Experiment<'a, M: Model> {
    params: M::Params,
    until: M::Time,
    config: Config<M::Time>,
    replications: Option<u64>,
    precisions: Vec<String>,
    compared: Vec<String>,
    condition: Option<String>,
    sweeps: Vec<(Axis, Setter<'a, M>)>,
    /// The paths of components' parameters, each with a text or the position of its sweep.
    paths: Vec<(String, Source)>,
    /// Set by the first path, so that an experiment without any compiles no code to read them.
    reading: Option<(Reader, Build<M>)>,
    measures: Vec<(String, Measure<'a, M>)>,
    threads: usize,
    file: Option<PathBuf>,
}

enum Source {
    Text(String),
    Sweep(usize),
}

impl<'a, M: Model<Params: Clone + Sync>> Experiment<'a, M> {
    /// One replication with these parameters. Each run ends at `until` or, if that is infinite,
    /// when nothing is due.
    pub fn new(params: M::Params, until: M::Time) -> Self {
        let (sweeps, measures, config) = (Vec::new(), Vec::new(), Config::new());
        let (paths, reading) = (Vec::new(), None);
        Self {
            params,
            until,
            config,
            replications: None,
            precisions: Vec::new(),
            compared: Vec::new(),
            condition: None,
            sweeps,
            paths,
            reading,
            measures,
            threads: 0,
            file: None,
        }
    }

    /// Sets the seed, warm-up and mode of every run. Replications count up from the one in `config`.
    pub fn config(self, config: Config<M::Time>) -> Self {
        Self { config, ..self }
    }

    /// Sets how many independent runs are made at each point.
    pub fn replications(self, replications: u64) -> Self {
        Self { replications: Some(replications), ..self }
    }

    /// Replicates until the interval of `statistic` is this narrow on each side at every point: a
    /// share of the mean such as `"5%"`, a number, or a time. [`Self::replications`] is then the
    /// cap, 1,000 by default.
    pub fn precision(mut self, statistic: &str, half_width: impl Display) -> Self {
        self.precisions.push(format!("{statistic}={half_width}"));
        self
    }

    /// Ends each run once a condition such as `"served >= 1000"` holds, and reports that time as
    /// the statistic `ended_at`.
    pub fn stop_when(self, condition: &str) -> Self {
        Self { condition: Some(condition.to_owned()), ..self }
    }

    /// Adds the differences in `statistic` between the points to the table, the JSON and the page.
    pub fn compare(mut self, statistic: &str) -> Self {
        self.compared.push(statistic.to_owned());
        self
    }

    fn count(&self) -> u64 {
        self.replications.unwrap_or(if self.precisions.is_empty() { 1 } else { DEFAULT_CAP })
    }

    /// Tries each of `values`, which `set` puts into the parameters. Several sweeps make a grid.
    pub fn sweep<V: Clone + Display + Sync + 'a>(
        mut self,
        name: &str,
        values: impl IntoIterator<Item = V>,
        set: impl Fn(&mut M::Params, V) + Sync + 'a,
    ) -> Self {
        let values: Vec<V> = values.into_iter().take(MAX_RUNS + 1).collect();
        let axis =
            Axis { name: name.to_owned(), values: values.iter().map(V::to_string).collect() };
        let setter = move |params: &mut _, position: usize| set(params, values[position].clone());
        self.sweeps.push((axis, Box::new(setter)));
        self
    }

    /// Sets a component's parameter by its path, as `--set machines.life=8h` does.
    pub fn set_path(self, path: &str, value: impl Display) -> Self {
        self.with_path(path, Source::Text(value.to_string()))
    }

    /// Tries each of `values` for a component's parameter. They are read as `--set` reads them.
    pub fn sweep_path<V: Clone + Display + Sync + 'a>(
        self,
        path: &str,
        values: impl IntoIterator<Item = V>,
    ) -> Self {
        let source = Source::Sweep(self.sweeps.len());
        self.sweep(path, values, |_, _| {}).with_path(path, source)
    }

    fn with_path(mut self, path: &str, source: Source) -> Self {
        self.paths.push((path.to_owned(), source));
        Self { reading: Some((reader::<M>(), build_with::<M>)), ..self }
    }

    /// Adds a statistic that is computed from the model's own after each run.
    pub fn measure<S: Sample>(
        mut self,
        name: &str,
        of: impl Fn(&M::Stats) -> S + Sync + 'a,
    ) -> Self {
        self.measures.push((one_line(name), Box::new(move |stats| of(stats).to_f64())));
        self
    }

    /// Sets the number of threads. Zero, the default, means one for each core.
    pub fn threads(self, threads: usize) -> Self {
        Self { threads, ..self }
    }

    /// Writes one CSV row to `path` as each run ends, and skips the runs that it already has.
    pub fn results_file(self, path: impl Into<PathBuf>) -> Self {
        Self { file: Some(path.into()), ..self }
    }

    /// Makes the runs in this process.
    ///
    /// # Errors
    /// At once, if the settings or the results file are refused. If any run fails, the others still
    /// finish, and [`Error::Incomplete`] holds their results.
    pub fn run(&self) -> Result<Results, Error> {
        let results = self.run_on(&Cluster::alone())?;
        results.ok_or_else(|| Error::invalid("a lone process was given no results"))
    }

    /// Shares the runs among the processes of `cluster`, which must all make this same call. The
    /// first gets the results, and the others `None`.
    ///
    /// # Errors
    /// As [`Self::run`].
    pub fn run_on(&self, cluster: &Cluster) -> Result<Option<Results>, Error> {
        let mut plan = self.plan()?;
        let condition = self.condition.as_ref().map(|text| Condition::parse(text, M::INFO));
        let condition = condition.transpose().map_err(Error::invalid)?;
        condition.iter().try_for_each(|condition| plan.stop_when(condition))?;
        self.precisions.iter().try_for_each(|text| plan.add_precision(text))?;
        self.compared.iter().try_for_each(|name| plan.compare(name))?;
        let end = End { time: self.until, condition: condition.as_ref() };
        let grid = plan.grid.clone();
        let simulate = |point, replication, halt: &AtomicBool| {
            let config = self.config.replication(replication);
            let params = self.params_at(&grid, point);
            let mut simulator = match self.reading {
                Some((top, build)) => build(
                    params,
                    config,
                    &self.settings_at(top, &grid, point).map_err(Failure::Model)?,
                )?,
                None => build::<M>(params, config)?,
            };
            let ending = drive(&mut simulator, end, &mut |_| !halt.load(Relaxed))?;
            if ending == Ending::Interrupted {
                return Ok(None);
            }
            let stats = finish(&mut simulator)?;
            let mut cells = cells(&stats);
            for (name, measure) in &self.measures {
                flatten(name, Value::Float(measure(&stats)), &mut cells);
            }
            cells.extend(end.condition.map(|_| ended_at(ending, simulator.now().as_value())));
            Ok(Some(cells))
        };
        let execution = Execution {
            simulate: &simulate,
            threads: self.threads,
            file: self.file.as_deref(),
            meaning: &|_, _| None,
            cluster,
            stop: &AtomicBool::new(false),
            progress: &|_, _| {},
        };
        let Some(finished) = execution.run(plan)? else { return Ok(None) };
        finished.unstored.map_or_else(|| finished.results.complete().map(Some), Err)
    }

    fn plan(&self) -> Result<Plan, Error> {
        check_times(&self.config, self.until)?;
        let axes = self.sweeps.iter().map(|(axis, _)| axis.clone()).collect();
        let grid = Grid::new(axes, self.count())?;
        let mut survey = Survey::default();
        for point in 0..grid.points() {
            let params = &self.params_at(&grid, point);
            let Some((top, _)) = self.reading else {
                survey.add(params, &[]);
                continue;
            };
            let settings = &self.settings_at(top, &grid, point).map_err(Error::invalid)?;
            let texts =
                Vec::from_iter(settings.iter().map(|it| (it.name.clone(), it.label().into())));
            survey.add(&Shown { top, params, settings }, &texts);
        }
        let measures = self.measures.iter().map(|(name, _)| name.clone()).collect();
        let plan = Plan::new(M::INFO, grid, survey, measures, (&self.config, self.until));
        match first_repeat(&plan.statistics) {
            Some(name) => Err(Error::invalid(format_args!(
                "there are two statistics called `{name}`; give the measure another name"
            ))),
            None => Ok(plan),
        }
    }

    /// A sweep comes last, so that it counts in place of a setting of its path.
    fn settings_at(&self, top: Reader, grid: &Grid, point: usize) -> Result<Vec<Setting>, String> {
        let (positions, mut texts) = (grid.positions(point), Vec::new());
        let mut swept = Vec::new();
        for (path, source) in &self.paths {
            match source {
                Source::Text(text) => texts.push((&**path, &**text)),
                Source::Sweep(at) => swept.push((&**path, &*grid.axes[*at].values[positions[*at]])),
            }
        }
        let settings = Setting::all(top, &[texts, swept].concat())?;
        match settings.iter().find(|it| !it.is_inner()) {
            Some(own) => {
                Err(format!("`{}` is the top model's; set it in its parameters", own.name))
            }
            None => Ok(settings),
        }
    }

    fn params_at(&self, grid: &Grid, point: usize) -> M::Params {
        let mut params = self.params.clone();
        for ((_, set), position) in self.sweeps.iter().zip(grid.positions(point)) {
            set(&mut params, position);
        }
        params
    }
}

impl<M: Model> fmt::Debug for Experiment<'_, M> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Experiment")
            .field("model", &M::INFO.name)
            .field("until", &self.until)
            .field("replications", &self.replications.unwrap_or(1))
            .finish_non_exhaustive()
    }
}
