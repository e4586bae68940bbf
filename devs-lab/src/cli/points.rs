//! The points of an experiment, and the settings that decide its results.

use std::collections::BTreeMap;
use std::path::Path;

use devs_core::SimTime;
use encoding_rs::Encoding;

use super::error::RunError;
use super::inputs::Recorded;
use super::plan::{Plan, account_for};
use super::sweep;
use crate::experiment::{self, Axis, DEFAULT_CAP, Digest, Grid, Survey};
use crate::input::Loader;
use crate::settings::{Param, Setting};

/// The settings of every point.
pub(super) struct Points<'a> {
    common: &'a [Setting],
    /// For each sweep, one for each of its values.
    swept: Vec<Vec<Setting>>,
    grid: Grid,
}

impl<'a> Points<'a> {
    pub fn new<T>(plan: &'a Plan<T>) -> Result<Self, RunError> {
        let Plan { args, facts, settings, file_options, .. } = plan;
        let sweeps = args.texts("sweep").into_iter().map(|text| sweep::parse(text, facts.reader));
        let sweeps: Vec<_> = sweeps.collect::<Result<_, _>>().map_err(RunError::Failed)?;
        let axis = |(param, values): &(Param, Vec<_>)| Axis {
            name: param.to_string(),
            values: values.clone(),
        };
        let replications = args.count("replications");
        let replications =
            replications.unwrap_or(if args.has("precision") { DEFAULT_CAP } else { 1 });
        let grid = Grid::new(sweeps.iter().map(axis).collect(), replications)?;
        let (mut loader, mut swept) = (Loader::new(file_options), Vec::new());
        for (param, values) in &sweeps {
            let setting = |text: &String| match loader.load(param, text, Path::new(""))? {
                Some(setting) => Ok(setting),
                None => param.setting(text).map_err(|bad| RunError::Failed(bad.message)),
            };
            swept.push(values.iter().map(setting).collect::<Result<_, _>>()?);
        }
        account_for(&loader, args)?;
        Ok(Self { common: settings, swept, grid })
    }

    pub fn at(&self, point: usize) -> Vec<Setting> {
        let swept = self.swept.iter().zip(self.grid.positions(point));
        swept.fold(self.common.to_vec(), |all, (values, at)| values[at].clone().added_to(all))
    }

    /// Stands for the contents of each parameter's files.
    fn digests(&self) -> Vec<(String, String)> {
        let is_swept = |name: &str| self.grid.axes.iter().any(|axis| axis.name == name);
        let common = self.common.iter().filter(|it| !is_swept(&it.name));
        let mut digests = BTreeMap::new();
        for setting in common.chain(self.swept.iter().flatten()) {
            if setting.file.is_some() {
                let digest = digests.entry(&setting.name).or_insert(Digest::EMPTY);
                *digest = digest.and(&*setting.text);
            }
        }
        digests.into_iter().map(|(name, it)| (format!("contents of {name}"), it.text())).collect()
    }
}

/// Reads the parameters of every point, and sums up all that decides the results.
pub(super) fn design<T: SimTime>(
    Plan { args, facts, config, end, condition, .. }: &Plan<T>,
    points: &Points<'_>,
    inputs: &Recorded,
) -> Result<experiment::Plan, RunError> {
    let mut survey = Survey::default();
    for settings in (0..points.grid.points()).map(|point| points.at(point)) {
        let texts = Vec::from_iter(settings.iter().map(|it| (it.name.clone(), it.label().into())));
        (facts.show_params)(&settings, &mut |params| survey.add(params, &texts))
            .map_err(RunError::failed)?;
    }
    let grid = points.grid.clone();
    let mut design = experiment::Plan::new(facts.info, grid, survey, Vec::new(), (config, *end));
    let encoding = args.text("encoding").and_then(|name| Encoding::for_label(name.as_bytes()));
    for (name, value) in [
        ("input files", inputs.digest().as_deref()),
        ("encoding", encoding.map(Encoding::name)),
        ("start date", args.text("start-date")),
        ("date order", args.text("date-order")),
    ] {
        value.into_iter().for_each(|value| design.add_setting(name, &value.to_lowercase()));
    }
    points.digests().iter().for_each(|(name, digest)| design.add_setting(name, digest));
    condition.iter().try_for_each(|condition| design.stop_when(condition))?;
    args.texts("precision").iter().try_for_each(|text| design.add_precision(text))?;
    args.texts("compare").iter().try_for_each(|name| design.compare(name))?;
    let span = [config.start, *end].map(T::as_secs_f64);
    args.texts("follow").iter().try_for_each(|path| design.follow(path, span))?;
    Ok(design)
}
