//! Refuses an experiment that makes no sense.

use devs_core::{Config, SimTime};

use super::Error;
use super::plan::{Axis, Grid, MAX_RUNS};
use crate::support::{excerpt, in_units, one_line, sorted_positions};

impl Grid {
    pub(crate) fn new(mut axes: Vec<Axis>, replications: u64) -> Result<Self, Error> {
        if replications == 0 {
            return Err(Error::invalid("an experiment needs at least one replication"));
        }
        let runs = axes
            .iter()
            .fold(replications, |runs, axis| runs.saturating_mul(axis.values.len() as u64));
        if runs > MAX_RUNS as u64 {
            let sizes = axes.iter().map(|axis| (axis.values.len(), excerpt(&axis.name)));
            let sizes: String = sizes
                .map(|(size, name)| match size {
                    0..=MAX_RUNS => format!("{size} values of `{name}` times "),
                    _ => format!("over {MAX_RUNS} values of `{name}` times "),
                })
                .collect();
            let plural = if replications == 1 { "" } else { "s" };
            let factors = format!("{sizes}{replications} replication{plural}");
            return Err(Error::TooManyRuns { factors });
        }
        for axis in &mut axes {
            *axis = checked(axis)?;
        }
        let names: Vec<String> = axes.iter().map(|axis| axis.name.clone()).collect();
        if let Some(name) = first_repeat(&names) {
            return Err(Error::invalid(format_args!(
                "`{name}` is swept twice; give all its values in one sweep"
            )));
        }
        Ok(Self { axes, replications: replications as usize })
    }
}

fn checked(axis: &Axis) -> Result<Axis, Error> {
    let name = one_line(&axis.name);
    let values: Vec<String> = axis.values.iter().map(|value| one_line(value)).collect();
    if values.is_empty() {
        return Err(Error::invalid(format_args!("the sweep of `{name}` has no values")));
    }
    if let Some(value) = first_repeat(&values) {
        let value = excerpt(value);
        return Err(Error::invalid(format_args!("the sweep of `{name}` has `{value}` twice")));
    }
    Ok(Axis { name, values })
}

pub(super) fn first_repeat(texts: &[String]) -> Option<&String> {
    let order = sorted_positions(texts.len(), &|a, b| texts[a].cmp(&texts[b]));
    let repeats = order.windows(2).filter(|pair| texts[pair[0]] == texts[pair[1]]);
    repeats.map(|pair| pair[1]).min().map(|position| &texts[position])
}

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
