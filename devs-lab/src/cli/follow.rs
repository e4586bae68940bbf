//! `--follow`: reading variables at even instants of a run.

use devs_core::info::Shape;
use devs_core::{Path, SimTime, Time, Value};

use super::erased::Simulation;
use super::plan::Plan;
use crate::experiment::{Cells, INSTANTS, followed_column};
use crate::simulate::{Ending, Failure};
use crate::support::{MOST_PARTS, components, figure, for_each_part, unknown_name};

/// Takes a run to its end, and gives a cell for each followed variable at each instant.
pub(super) fn drive<T: SimTime>(
    simulation: &mut dyn Simulation<T>,
    plan: &Plan<T>,
    go_on: &mut dyn FnMut(T) -> bool,
) -> Result<(Ending, Cells), Failure> {
    let (paths, start, mut cells) = (plan.args.texts("follow"), plan.config.start, Cells::new());
    let length = plan.end.since(start).as_secs_f64();
    for instant in (0..INSTANTS).take_while(|_| !paths.is_empty()) {
        let delay = T::from_time(Time::from_secs_f64(length * instant as f64 / INSTANTS as f64));
        let at = start.checked_add(delay).filter(|at| *at < plan.end).unwrap_or(plan.end);
        match simulation.drive(plan.end_at(at), None, go_on)? {
            Ending::Complete => {}
            early => return Ok((early, cells)),
        }
        for path in &paths {
            let number = read(simulation, path).ok().filter(|number| !number.is_nan());
            let text = number.map(|number| number.to_string()).unwrap_or_default();
            cells.push((followed_column(path, instant), text));
        }
    }
    Ok((simulation.drive(plan.end_at(plan.end), None, go_on)?, cells))
}

/// The variable at a path below the top model, such as `line.length`, or a pool's `calls.alive`.
pub(super) fn read<T>(simulation: &dyn Simulation<T>, wanted: &str) -> Result<f64, String> {
    let (mut found, mut known) = (None, Vec::new());
    let (mut pool, mut members) = (None, 0.0);
    simulation.inspect(&mut |view| {
        if let Some((owner, name)) = &pool {
            let is_member =
                |parent: &Path<'_>| view.path.name == *name && parent.to_string() == *owner;
            members += f64::from(view.path.parent.is_some_and(is_member));
            return;
        }
        if found.is_some() {
            return;
        }
        let path = format!("{}.", view.path);
        let below_top = path.split_once('.').map_or("", |(_, below)| below);
        for own in components(view.info).iter().filter(|it| it.shape == Shape::Pool) {
            let name = format!("{below_top}{}.alive", own.name);
            if name == wanted {
                pool = Some((view.path.to_string(), own.name));
            }
            known.push(name);
        }
        view.variables.for_each_field(&mut |name, value| {
            let name = format!("{below_top}{name}");
            let mut offer = |name: &str, value: Value<'_>| {
                found = found.or((name == wanted).then(|| figure(value)));
            };
            offer(&name, value);
            if wanted.starts_with(&name) {
                for_each_part(&name, value, MOST_PARTS, &mut offer);
            }
            if known.len() < 1000 {
                known.push(name);
            }
        });
    });
    match found {
        _ if pool.is_some() => Ok(members),
        Some(number) => number.ok_or_else(|| format!("`{wanted}` is no number, level or list")),
        None => Err(unknown_name("variable", wanted, known.iter().map(String::as_str))),
    }
}
