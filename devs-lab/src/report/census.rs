//! What is counted for every model and over the whole run, by model type.

use std::collections::HashMap;

use devs_core::ModelId;
use devs_core::info::ModelInfo;

use crate::diagram::catalog::{look_alike, model_types};
use crate::support::has_pools;

#[derive(Clone, Debug)]
pub(super) struct TypeCounts {
    pub info: &'static ModelInfo,
    pub models: u64,
    /// How often each edge was taken.
    pub edges: Vec<u64>,
    /// How many messages were ignored on each input port.
    pub ignored: Vec<u64>,
}

#[derive(Clone, Debug)]
pub(super) struct Census {
    /// The top model's type comes first.
    pub types: Vec<TypeCounts>,
    /// The first id and the type of each run of models of one type; a group of atomics is one run.
    runs: Vec<(u32, u32)>,
    /// In their place, for a network with pools: the type of each atomic model that lives.
    living: Option<HashMap<ModelId, u32>>,
    /// The type at each address of a description.
    known: HashMap<usize, usize>,
}

impl Census {
    pub(super) fn new(top: &'static ModelInfo) -> Self {
        let types = model_types(top).into_iter().map(|entry| TypeCounts::new(entry.info));
        let living = has_pools(top).then(HashMap::new);
        Self { types: types.collect(), runs: Vec::new(), living, known: HashMap::new() }
    }

    /// The position of a type.
    pub(super) fn kind(&mut self, info: &'static ModelInfo) -> usize {
        let types = &mut self.types;
        *self.known.entry(std::ptr::from_ref(info).addr()).or_insert_with(|| {
            types.iter().position(|known| look_alike(known.info, info)).unwrap_or_else(|| {
                types.push(TypeCounts::new(info));
                types.len() - 1
            })
        })
    }

    /// Counts the next model, and gives the position of its type.
    pub(super) fn enrol(&mut self, id: ModelId, info: &'static ModelInfo) -> usize {
        let kind = self.kind(info);
        self.types[kind].models += 1;
        // Only atomic models have events, so a coupled one need not break a run.
        if info.coupled().is_some() {
            return kind;
        } else if let Some(living) = &mut self.living {
            living.insert(id, kind as u32);
        } else if self.runs.last().is_none_or(|run| run.1 != kind as u32) {
            self.runs.push((id.index() as u32, kind as u32));
        }
        kind
    }

    pub(super) fn forget(&mut self, id: ModelId) {
        self.living.iter_mut().for_each(|living| _ = living.remove(&id));
    }

    /// The counts for the type of an atomic model.
    pub(super) fn of(&mut self, id: ModelId) -> Option<&mut TypeCounts> {
        if let Some(living) = &self.living {
            return self.types.get_mut(*living.get(&id)? as usize);
        }
        let after = self.runs.partition_point(|run| run.0 as usize <= id.index());
        self.types.get_mut(self.runs[..after].last()?.1 as usize)
    }

    pub(super) fn atomics(&self) -> u64 {
        self.types.iter().filter(|t| t.info.coupled().is_none()).map(|t| t.models).sum()
    }
}

impl TypeCounts {
    fn new(info: &'static ModelInfo) -> Self {
        let edges = vec![0; info.diagram().map_or(0, |diagram| diagram.edges.len())];
        Self { info, models: 0, edges, ignored: vec![0; info.inputs.len()] }
    }
}
