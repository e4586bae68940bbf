//! The model types that a model is made of.

use std::ptr;

use devs_core::info::{ComponentInfo, ModelInfo, Shape};

/// One model type.
#[derive(Clone, Debug)]
pub(crate) struct Entry {
    pub info: &'static ModelInfo,
    /// The shortest path at which it is used: `farm.servers[*]`.
    pub path: String,
}

/// Each type once, outermost first, even if the model contains itself.
pub(crate) fn model_types(top: &'static ModelInfo) -> Vec<Entry> {
    let mut types: Vec<Entry> = Vec::new();
    // Types that look alike may still differ further in, so the walk goes by address.
    let mut found = vec![Entry { info: top, path: top.root_name.to_owned() }];
    let mut next = 0;
    while let Some(entry) = found.get(next).cloned() {
        next += 1;
        for component in components(entry.info) {
            let info = (component.model)();
            if !found.iter().any(|known| ptr::eq(known.info, info)) {
                found.push(Entry { info, path: component_path(&entry.path, component) });
            }
        }
        if !types.iter().any(|known| look_alike(known.info, entry.info)) {
            types.push(entry);
        }
    }
    types
}

/// Whether two descriptions give the same picture. One type's description can have several
/// addresses, since it is a constant.
pub(crate) fn look_alike(a: &ModelInfo, b: &ModelInfo) -> bool {
    ptr::eq(a, b) || (a.name == b.name && looks(a) == looks(b))
}

fn looks(info: &ModelInfo) -> String {
    let parts = components(info).iter();
    let parts: Vec<_> = parts.map(|c| (c.name, c.type_name, c.shape, (c.model)().name)).collect();
    let fields = (info.inputs, info.outputs, info.params, info.variables);
    let couplings = info.coupled().map(|coupled| coupled.couplings);
    format!("{:?}", (info.doc, fields, info.diagram(), parts, couplings))
}

pub(crate) fn components(info: &ModelInfo) -> &'static [ComponentInfo] {
    info.coupled().map_or(&[], |coupled| coupled.components)
}

pub(crate) fn is_group(component: &ComponentInfo) -> bool {
    matches!(component.shape, Shape::Array(_) | Shape::Vec)
}

pub(crate) fn component_path(parent: &str, component: &ComponentInfo) -> String {
    format!("{parent}.{}{}", component.name, if is_group(component) { "[*]" } else { "" })
}
