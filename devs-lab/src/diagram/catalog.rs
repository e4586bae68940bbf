//! The model types that a model is made of.

use std::ptr;

use devs_core::info::{ComponentInfo, CoupledInfo, CouplingInfo, EndInfo, ModelInfo, Shape};

pub(crate) use crate::support::{components, is_group};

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

/// The names on the input side of a component's box: its ports, and what can be asked of a pool.
pub(crate) fn input_rows(component: &ComponentInfo) -> Vec<String> {
    let ports = (component.model)().inputs.iter().map(|port| port.name.to_owned());
    let requests: &[_] = if component.shape == Shape::Pool { &["new", "end"] } else { &[] };
    ports.chain(requests.iter().map(|name| format!("({name})"))).collect()
}

/// The name of the row at which a coupling starts or ends.
pub(crate) fn row_at(coupled: &CoupledInfo, end: EndInfo) -> String {
    let is_pool = end.component.is_some_and(|it| coupled.components[it].shape == Shape::Pool);
    if is_pool && end.index.is_none() { format!("({})", end.port) } else { end.port.to_owned() }
}

/// Whether a coupling is one of several from a component to itself. Graphviz lays the labels of those
/// over each other, and Mermaid draws only one.
pub(crate) fn is_crowded_loop(coupled: &CoupledInfo, coupling: &CouplingInfo) -> bool {
    let component = coupling.from.component;
    let is_loop =
        |it: &CouplingInfo| it.from.component == component && it.to.component == component;
    is_loop(coupling) && coupled.couplings.iter().filter(|it| is_loop(it)).count() > 1
}

pub(crate) fn component_path(parent: &str, component: &ComponentInfo) -> String {
    format!("{parent}.{}{}", component.name, if is_group(component) { "[*]" } else { "" })
}
