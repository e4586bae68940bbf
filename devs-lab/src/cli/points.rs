//! The points of an experiment, and the settings that decide its results.

use devs_core::SimTime;
use encoding_rs::Encoding;

use super::erased::Setting;
use super::error::RunError;
use super::inputs::Recorded;
use super::plan::Plan;
use super::sweep;
use crate::experiment::{self, Axis, Grid, Survey};

/// The parameters of every point, as the user wrote them.
pub(super) struct Points<'a> {
    common: &'a [Setting],
    swept: Vec<Axis>,
    grid: Grid,
}

impl<'a> Points<'a> {
    pub fn new<T>(Plan { args, facts, settings, .. }: &'a Plan<T>) -> Result<Self, RunError> {
        let mut swept = Vec::new();
        for text in args.texts("sweep") {
            swept.push(sweep::parse(text, facts.info).map_err(RunError::Failed)?);
        }
        let grid = Grid::new(swept.clone(), args.count("replications").unwrap_or(1))?;
        Ok(Self { common: settings, swept, grid })
    }

    pub fn at(&self, point: usize) -> Vec<Setting> {
        let mut settings = self.common.to_vec();
        for (axis, at) in self.swept.iter().zip(self.grid.positions(point)) {
            settings.push((axis.name.clone(), axis.values[at].clone()));
        }
        settings
    }
}

/// Reads the parameters of every point, and sums up all that decides the results.
pub(super) fn design<T: SimTime>(
    Plan { args, facts, config, end, .. }: &Plan<T>,
    points: &Points<'_>,
    inputs: &Recorded,
) -> Result<experiment::Plan, RunError> {
    let mut survey = Survey::default();
    for settings in (0..points.grid.points()).map(|point| points.at(point)) {
        (facts.show_params)(&settings, &mut |params| survey.add(params, &settings))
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
    Ok(design)
}
