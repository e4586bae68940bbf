//! Looks up the names in a diagram, and leaves out what cannot be expanded.

mod data;
mod edges;
mod phases;
mod timers;

use proc_macro2::TokenStream;
use syn::Ident;

use super::ast::{Diagram, Written};
use crate::interface::Interface;
use crate::syntax::problems::Problems;

pub fn diagram(written: Written, interface: &Interface, problems: &mut Problems) -> Diagram {
    let Written { declarations, finish, external_first, broken_phases, incomplete, .. } = written;
    let (phases, groups, timers, edges, starts) = Default::default();
    let diagram =
        Diagram { phases, groups, timers, edges, starts, finish, external_first, incomplete };
    let before = problems.count();
    let mut resolver = Resolver {
        interface,
        problems,
        diagram,
        broken_phases,
        has_all_afters: true,
        refused: Vec::new(),
    };
    resolver.phases(&declarations);
    resolver.has_all_afters =
        resolver.problems.count() == before && resolver.broken_phases.is_empty();
    resolver.diagram.incomplete |= !resolver.has_all_afters;
    resolver.data();
    written.timers.into_iter().for_each(|timer| resolver.timer(timer));
    // With no phases, each name in each edge would be a further error.
    for edge in written.edges.into_iter().chain(written.starts).filter(|_| !declarations.is_empty())
    {
        match resolver.edge(edge) {
            Some(edge) if edge.sources.is_empty() => resolver.diagram.starts.push(edge),
            Some(edge) => resolver.diagram.edges.push(edge),
            None => resolver.diagram.incomplete = true,
        }
    }
    resolver.diagram
}

struct Resolver<'a> {
    interface: &'a Interface,
    problems: &'a mut Problems,
    diagram: Diagram,
    broken_phases: TokenStream,
    /// Whether a phase that has no `after` was also written without one.
    has_all_afters: bool,
    /// The timers and phases that were spoilt by a clash of names. Their edges are left out.
    refused: Vec<Ident>,
}

impl Resolver<'_> {
    fn has_field(&self, name: &Ident) -> bool {
        self.interface.fields.iter().any(|field| field.name == *name)
    }
}
