//! Gives each model its settings as it is built.

use std::cell::Cell;

use devs_core::__private::Construction;
use devs_core::__private::read::{Lookup, Reader, reader};
use devs_core::{Error, Model, Path, Simulator};

use super::path::{Step, prefix};
use super::top::ParamError;
use super::{Param, Setting};

/// Builds the model with those `settings` that lie at least `depth` below the top. The outer error
/// is for one that no model has taken.
pub(crate) fn construct<M: Model>(
    params: M::Params,
    whole: &mut Construction<M::Time>,
    settings: &[Setting],
    depth: usize,
) -> Result<Result<Simulator<M>, Error<M::Time>>, ParamError> {
    let overrides = Overrides::new(reader::<M>(), settings, depth)?;
    let lookup: Lookup<'_> = &|path, name| overrides.text(path, name);
    let built = Simulator::__construct(params, whole, (!overrides.0.is_empty()).then_some(lookup));
    if let Ok(simulator) = &built {
        overrides.check_use(&|visit| simulator.inspect(|model| visit(model.path)))?;
    }
    Ok(built)
}

struct Override<'a> {
    /// That of its setting.
    position: usize,
    param: Param,
    text: &'a str,
    is_used: Cell<bool>,
}

struct Overrides<'a>(Vec<Override<'a>>);

type Paths<'a> = &'a dyn Fn(&mut dyn FnMut(&Path<'_>));

impl<'a> Overrides<'a> {
    fn new(top: Reader, settings: &'a [Setting], depth: usize) -> Result<Self, ParamError> {
        let mut all = Vec::new();
        for (position, Setting { name, text, .. }) in settings.iter().enumerate() {
            let param = Param::find(top, name)
                .map_err(|message| ParamError { setting: Some(position), message })?;
            if param.steps.len() >= depth {
                all.push(Override { position, param, text, is_used: Cell::new(false) });
            }
        }
        Ok(Self(all))
    }

    /// A path that names a member wins over one for its whole group, whichever was given last.
    fn text(&self, path: &Path<'_>, name: &str) -> Option<&'a str> {
        let indexed =
            |it: &Override<'_>| Vec::from_iter(it.param.steps.iter().map(|s| s.1.is_some()));
        let applying = self
            .0
            .iter()
            .filter(|it| it.param.info.name == name && leads_to(&it.param.steps, path));
        let applying = applying.inspect(|it| it.is_used.set(true));
        applying.max_by(|one, other| indexed(one).cmp(&indexed(other))).map(|it| it.text)
    }

    fn check_use(&self, paths: Paths<'_>) -> Result<(), ParamError> {
        let Some(Override { position, param, .. }) = self.0.iter().find(|it| !it.is_used.get())
        else {
            return Ok(());
        };
        let mut missing =
            (0..param.steps.len()).filter_map(|at| absence(&param.steps[..=at], paths));
        let message = format!("`{param}` names no model: {}", missing.next().unwrap_or_default());
        Err(ParamError { setting: Some(*position), message })
    }
}

fn leads_to(steps: &[Step], path: &Path<'_>) -> bool {
    let models = std::iter::successors(Some(path), |path| path.parent);
    path.depth as usize == steps.len()
        && steps.iter().rev().zip(models).all(|((name, index), model)| {
            model.name == *name && (index.is_none() || model.index == *index)
        })
}

/// Says why the last of `steps` finds no model, if it does not.
fn absence(steps: &[Step], paths: Paths<'_>) -> Option<String> {
    let mut group = steps.to_vec();
    let index = group.last_mut()?.1.take();
    let mut members = 0;
    paths(&mut |path| {
        if leads_to(&group, path) {
            members = members.max(path.index.unwrap_or(0) + 1);
        }
    });
    let name = prefix(&group);
    let name = name.trim_end_matches('.');
    match members {
        0 => Some(format!("with these parameters there is no `{name}`")),
        _ if index >= Some(members) => Some(format!("`{name}` has {members} members, from 0")),
        _ => None,
    }
}
