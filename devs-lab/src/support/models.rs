//! Every model of a simulation, by id.

use std::fmt::Write;
use std::ops::Deref;

use devs_core::info::ModelInfo;
use devs_core::{ModelId, ModelView};

/// `Simulator::inspect`, for code that is not compiled again for each model.
pub(crate) type Inspect<'a, T> = &'a dyn Fn(&mut dyn FnMut(&ModelView<'_, T>));

/// One model of a [`ModelTable`].
#[derive(Clone, Copy, Debug)]
pub(crate) struct ModelEntry {
    pub id: ModelId,
    /// The coupled model around it.
    pub parent: Option<ModelId>,
    /// Its name as a component.
    pub name: &'static str,
    /// Its index, for a member of a group.
    pub index: Option<usize>,
    /// How many coupled models are around it.
    pub depth: u32,
    pub info: &'static ModelInfo,
}

impl ModelEntry {
    /// The last part of its path: `servers[3]`.
    pub(crate) fn label(&self) -> String {
        match self.index {
            Some(index) => format!("{}[{index}]", self.name),
            None => self.name.to_owned(),
        }
    }
}

/// The models of a simulation, as a slice indexed by [`ModelId::index`].
///
/// Paths are made on request: stored, those of a deep network would take quadratic room.
#[derive(Clone, Debug, Default)]
pub(crate) struct ModelTable {
    entries: Vec<ModelEntry>,
    /// The last model added and those around it, outermost first.
    open: Vec<ModelId>,
}

impl ModelTable {
    /// Adds the next model that `Simulator::inspect` shows.
    pub(crate) fn push<T>(&mut self, view: &ModelView<'_, T>) {
        let ModelView { id, path, info, .. } = *view;
        debug_assert_eq!(id.index(), self.entries.len());
        self.open.truncate(path.depth as usize);
        let parent = self.open.last().copied();
        let (name, index, depth) = (path.name, path.index, path.depth);
        self.entries.push(ModelEntry { id, parent, name, index, depth, info });
        self.open.push(id);
    }

    /// Appends the path of a model, such as `farm.servers[3]`, to `path`.
    pub(crate) fn write_path(&self, id: ModelId, path: &mut String) {
        let entry = &self[id.index()];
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
