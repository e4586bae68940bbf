//! The ports that no coupling uses.

use std::fmt;

use devs_core::Model;
use devs_core::info::{CoupledInfo, EndInfo, ModelInfo, Shape};

use super::catalog::{Entry, component_path, components, model_types, row_at};

/// A port that no coupling uses. It displays as a sentence.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct UnconnectedPort {
    /// The model that has the port: `farm.meter`, or `farm.servers[*]` for a group.
    pub path: String,
    /// The port's name.
    pub port: &'static str,
    /// Whether it is an input.
    pub is_input: bool,
    /// Whether it lacks a coupling inside its own coupled model, rather than one outside.
    pub inside: bool,
    /// The members of a group whose port is coupled, if only some are.
    pub except: Vec<usize>,
}

impl fmt::Display for UnconnectedPort {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (kind, lack) = match (self.is_input, self.inside) {
            (true, false) => ("input", "receives nothing"),
            (false, false) => ("output", "leads nowhere"),
            (true, true) => ("input", "leads to no component"),
            (false, true) => ("output", "is fed by no component"),
        };
        write!(f, "{kind} `{}.{}` {lack}", self.path, self.port)?;
        match self.except[..] {
            [] => Ok(()),
            [only] => write!(f, ", except in member {only}"),
            _ => write!(f, ", except in members {:?}", self.except),
        }
    }
}

/// The unconnected ports of `M` and of every coupled model in it, outermost first.
///
/// A coupled type that is used in several places is checked once, at its shortest path. A coupling
/// with a computed index or a condition counts as connecting every member of a group.
#[must_use]
pub fn unconnected_ports<M: Model>() -> Vec<UnconnectedPort> {
    unconnected_in(M::INFO)
}

/// Not generic, so that it is compiled once.
fn unconnected_in(top: &'static ModelInfo) -> Vec<UnconnectedPort> {
    let mut found = Vec::new();
    for Entry { info, path } in model_types(top) {
        let Some(coupled) = info.coupled() else { continue };
        let mut owners = vec![(None, info, path.clone(), Shape::Single)];
        for (position, part) in components(info).iter().enumerate() {
            owners.push((Some(position), (part.model)(), component_path(&path, part), part.shape));
        }
        for (component, owner, path, shape) in owners {
            for (position, port) in owner.inputs.iter().chain(owner.outputs).enumerate() {
                if let Some(except) = only_members(&ends_at(coupled, component, port.name), shape) {
                    let (is_input, inside) = (position < owner.inputs.len(), component.is_none());
                    let (path, port) = (path.clone(), port.name);
                    found.push(UnconnectedPort { path, port, is_input, inside, except });
                }
            }
        }
    }
    found
}

/// The ends of couplings at a port. No two ports of a model share a name.
pub(super) fn ends_at(coupled: &CoupledInfo, component: Option<usize>, port: &str) -> Vec<EndInfo> {
    let mut ends = Vec::new();
    for coupling in coupled.couplings {
        ends.extend_from_slice(&[coupling.from, coupling.to]);
    }
    ends.retain(|end| end.component == component && row_at(coupled, *end) == port);
    ends
}

/// The members that `ends` reach, in order, unless they may reach all.
fn only_members(ends: &[EndInfo], shape: Shape) -> Option<Vec<usize>> {
    let mut members = Vec::new();
    for end in ends {
        let member = end.index?.parse().ok()?;
        if let Err(place) = members.binary_search(&member) {
            members.insert(place, member);
        }
    }
    (shape != Shape::Array(members.len())).then_some(members)
}
