//! Which models and times a trace covers.

use devs_core::info::Shape;
use devs_core::{SimTime, Time};

use super::error::TraceError;
use crate::support::{
    ModelEntry, ModelTable, components, excerpt, leads_into_pool, segment_matches, unknown_name,
};

/// Which models and times a trace covers: all of them, until a method narrows it.
#[derive(Clone, Debug)]
#[must_use]
pub struct Filter<T = Time> {
    pub(super) paths: Vec<String>,
    from: Option<T>,
    until: T,
}

impl<T: SimTime> Filter<T> {
    /// Lets everything through.
    pub fn new() -> Self {
        Self { paths: Vec::new(), from: None, until: T::INFINITY }
    }

    /// Keeps the model at `path` and all inside it. Each call adds to the models kept.
    ///
    /// The top model's name may be left out of `farm.servers[3]`. `servers` and `servers[*]` are
    /// the whole group, and `*` is any one component. A member of a pool need not have started yet.
    pub fn model(mut self, path: impl Into<String>) -> Self {
        self.paths.push(path.into());
        self
    }

    /// Leaves out what happens before `time`.
    pub fn from(mut self, time: T) -> Self {
        self.from = Some(time);
        self
    }

    /// Leaves out what happens at `time` and later.
    pub fn until(mut self, time: T) -> Self {
        self.until = time;
        self
    }

    pub(super) fn window(&self) -> Result<(Option<T>, T), TraceError> {
        match self.from {
            Some(from) if from.partial_cmp(&self.until).is_none_or(|order| order.is_ge()) => {
                let (from, until) = (from.to_string(), self.until.to_string());
                Err(TraceError::EmptyWindow { from, until })
            }
            from => Ok((from, self.until)),
        }
    }

    /// For each model, whether it is kept.
    pub(super) fn choose(&self, models: &ModelTable) -> Result<Vec<bool>, TraceError> {
        choose(&self.paths, models)
    }
}

impl<T: SimTime> Default for Filter<T> {
    fn default() -> Self {
        Self::new()
    }
}

fn choose(paths: &[String], models: &ModelTable) -> Result<Vec<bool>, TraceError> {
    let mut chosen = vec![paths.is_empty(); models.len()];
    for path in paths {
        let found = find(path, models)
            .or_else(|reason| leads_into_pool(path, models[0].info).then(Vec::new).ok_or(reason))
            .map_err(|reason| TraceError::UnknownModel { pattern: excerpt(path), reason })?;
        found.into_iter().for_each(|id| chosen[id] = true);
    }
    for model in models.iter() {
        chosen[model.slot] |= model.parent.is_some_and(|parent| chosen[parent]);
    }
    Ok(chosen)
}

/// The slots of the models at `path`, in order.
fn find(path: &str, models: &ModelTable) -> Result<Vec<usize>, String> {
    let segments: Vec<&str> = path.split('.').map(str::trim).collect();
    match segments.split_first() {
        Some((top, rest)) if *top == models[0].name => {
            descend(rest, models).or_else(|reason| descend(&segments, models).or(Err(reason)))
        }
        _ => descend(&segments, models),
    }
}

fn descend(segments: &[&str], models: &ModelTable) -> Result<Vec<usize>, String> {
    let mut found = vec![0];
    for segment in segments {
        let is_found = |id: usize| found.binary_search(&id).is_ok();
        let inside = models.iter().filter(|model| model.parent.is_some_and(is_found));
        let matching =
            inside.clone().filter(|model| segment_matches(segment, model.name, model.index));
        let matching: Vec<usize> = matching.map(|model| model.slot).collect();
        if matching.is_empty() {
            let declared = found.iter().flat_map(|slot| components(models[*slot].info));
            let pools = declared.filter(|it| it.shape == Shape::Pool).map(|it| it.name);
            return Err(explain(segment, inside, pools));
        }
        found = matching;
    }
    Ok(found)
}

fn explain<'a>(
    segment: &str,
    inside: impl Iterator<Item = &'a ModelEntry> + Clone,
    pools: impl Iterator<Item = &'static str>,
) -> String {
    let name = segment.split('[').next().unwrap_or(segment);
    match inside.clone().filter(|model| model.name == name).map(|model| model.index).max() {
        Some(Some(last)) => format!("the members of `{name}` are numbered from 0 to {last}"),
        Some(None) => format!("`{name}` is one model, and takes no index"),
        None => {
            let mut names = Vec::new();
            for name in inside.map(|model| model.name).chain(pools) {
                names.extend((!names.contains(&name)).then_some(name));
            }
            unknown_name("component", name, names)
        }
    }
}
