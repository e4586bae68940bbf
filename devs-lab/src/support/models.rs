//! The models of a simulation, and users' paths to them.

use std::collections::HashMap;
use std::fmt::Write;
use std::ops::Deref;

use devs_core::info::{ComponentInfo, ModelInfo, Shape};
use devs_core::{ModelId, ModelView, Path};

/// `Simulator::inspect`, for code that is not compiled again for each model.
pub(crate) type Inspect<'a, T> = &'a dyn Fn(&mut dyn FnMut(&ModelView<'_, T>));

/// One model of a [`ModelTable`].
#[derive(Clone, Copy, Debug)]
pub(crate) struct ModelEntry {
    pub id: ModelId,
    /// Its place in the table.
    pub slot: usize,
    /// That of the coupled model around it.
    pub parent: Option<usize>,
    /// Its name as a component.
    pub name: &'static str,
    /// Its index, for a member of a group.
    pub index: Option<usize>,
    pub info: &'static ModelInfo,
}

/// The models of a simulation, as a slice. A model that ends leaves its slot to a later one.
///
/// Paths are made on request: stored, those of a deep network would take quadratic room.
#[derive(Clone, Debug, Default)]
pub(crate) struct ModelTable {
    entries: Vec<ModelEntry>,
    /// The slots of the last model added and of those around it, outermost first.
    open: Vec<usize>,
    /// The slots that are not their models' ids.
    moved: HashMap<ModelId, usize>,
    free: Vec<usize>,
}

impl ModelTable {
    /// Adds the next model of a walk, and gives its slot.
    pub(crate) fn push(&mut self, id: ModelId, path: &Path<'_>, info: &'static ModelInfo) -> usize {
        self.open.truncate(path.depth as usize);
        let (slot, parent) = (self.free.pop().unwrap_or(self.len()), self.open.last().copied());
        let entry = ModelEntry { id, slot, parent, name: path.name, index: path.index, info };
        match self.entries.get_mut(slot) {
            Some(old) => *old = entry,
            None => self.entries.push(entry),
        }
        if slot != id.index() {
            self.moved.insert(id, slot);
        }
        self.open.push(slot);
        slot
    }

    /// Lets the next walk start at `path`, inside the model `parent`.
    pub(crate) fn enter(&mut self, parent: ModelId, path: &Path<'_>) {
        self.open = vec![self.slot(parent).unwrap_or(0); path.depth as usize];
    }

    pub(crate) fn remove(&mut self, slot: usize) {
        self.moved.remove(&self.entries[slot].id);
        self.free.push(slot);
    }

    #[inline]
    pub(crate) fn slot(&self, id: ModelId) -> Option<usize> {
        let own = self.get(id.index()).filter(|entry| entry.id == id).map(|entry| entry.slot);
        own.or_else(|| self.moved.get(&id).copied())
    }

    /// Appends the path of a model, such as `farm.servers[3]`, to `path`.
    pub(crate) fn write_path(&self, slot: usize, path: &mut String) {
        let entry = &self[slot];
        if let Some(parent) = entry.parent {
            self.write_path(parent, path);
            path.push('.');
        }
        path.push_str(entry.name);
        if let Some(index) = entry.index {
            let _infallible = write!(path, "[{index}]");
        }
    }
}

impl Deref for ModelTable {
    type Target = [ModelEntry];

    fn deref(&self) -> &[ModelEntry] {
        &self.entries
    }
}

/// Whether one part of a user's path, such as `servers[3]`, `servers` or `*`, names a component.
pub(crate) fn segment_matches(segment: &str, name: &str, index: Option<usize>) -> bool {
    match segment.strip_suffix(']').and_then(|rest| rest.split_once('[')) {
        Some((group, member)) => {
            group == name && index.is_some_and(|own| member == "*" || member.parse() == Ok(own))
        }
        None => segment == "*" || segment == name,
    }
}

/// Whether a user's path, with or without the top model's name, leads to `path` or to a model around it.
pub(crate) fn covers(pattern: &str, path: &Path<'_>) -> bool {
    let mut models: Vec<_> = std::iter::successors(Some(path), |path| path.parent).collect();
    models.reverse();
    [&models[..], &models[1..]].into_iter().any(|models| {
        let mut models = models.iter();
        let mut segments = pattern.split('.').map(str::trim);
        segments.all(|segment| {
            models.next().is_some_and(|it| segment_matches(segment, it.name, it.index))
        })
    })
}

/// Whether a user's path leads into a pool, where its model may be yet to start.
pub(crate) fn leads_into_pool(pattern: &str, top: &'static ModelInfo) -> bool {
    fn leads(segments: &[&str], model: &'static ModelInfo, is_inside: bool) -> bool {
        let Some((segment, rest)) = segments.split_first() else { return is_inside };
        let number = segment.split(['[', ']']).nth(1).and_then(|index| index.parse().ok());
        components(model).iter().any(|it| {
            let index = is_group(it).then_some(number.unwrap_or(0));
            segment_matches(segment, it.name, index)
                && leads(rest, (it.model)(), is_inside || it.shape == Shape::Pool)
        })
    }
    let segments: Vec<&str> = pattern.split('.').map(str::trim).collect();
    leads(&segments, top, false)
        || segments[0] == top.root_name && leads(&segments[1..], top, false)
}

/// Whether there is a pool at any level.
pub(crate) fn has_pools(top: &'static ModelInfo) -> bool {
    has_any(top, &|model| components(model).iter().any(|it| it.shape == Shape::Pool))
}

/// Whether a model's type is that of a space of cells, as far as its description tells.
pub(crate) fn is_space(model: &ModelInfo) -> bool {
    model.name == "Space" && model.variables.iter().any(|it| it.type_name.starts_with("Lattice"))
}

/// Whether `top` or a type inside it `is_wanted`.
pub(crate) fn has_any(top: &'static ModelInfo, is_wanted: &dyn Fn(&ModelInfo) -> bool) -> bool {
    all_types(top).into_iter().any(is_wanted)
}

/// The description of `top`, and then each one inside it. A type can have several.
pub(crate) fn all_types(top: &'static ModelInfo) -> Vec<&'static ModelInfo> {
    let (mut found, mut next) = (vec![top], 0);
    while let Some(&model) = found.get(next) {
        for inner in components(model).iter().map(|it| (it.model)()) {
            if !found.iter().any(|known| std::ptr::eq(*known, inner)) {
                found.push(inner);
            }
        }
        next += 1;
    }
    found
}

/// The components of a model, without its tables of links.
pub(crate) fn components(info: &ModelInfo) -> &'static [ComponentInfo] {
    let all = info.coupled().map_or(&[][..], |coupled| coupled.components);
    &all[..all.iter().take_while(|it| it.shape != Shape::Links).count()]
}

pub(crate) fn is_group(component: &ComponentInfo) -> bool {
    matches!(component.shape, Shape::Array(_) | Shape::Vec | Shape::Pool)
}
