//! Looks up the names in a diagram, and leaves out what cannot be expanded.

use proc_macro2::{Span, TokenStream};
use syn::Ident;

use super::ast::{Declaration, Diagram, Edge, Group, Phase, Send, Settings, Written, WrittenEdge};
use crate::interface::{Interface, Port};
use crate::syntax::names;
use crate::syntax::problems::Problems;
use crate::syntax::source::Docs;
use crate::syntax::tokens::{mentions, same};

pub fn diagram(written: Written, interface: &Interface, problems: &mut Problems) -> Diagram {
    let Written { declarations, edges, finish, external_first, broken_phases, incomplete } =
        written;
    let (phases, groups) = (Vec::new(), Vec::new());
    let diagram = Diagram { phases, groups, edges: Vec::new(), finish, external_first, incomplete };
    let before = problems.count();
    let mut resolver =
        Resolver { interface, problems, diagram, broken_phases, has_all_afters: true };
    resolver.phases(&declarations);
    resolver.has_all_afters =
        resolver.problems.count() == before && resolver.broken_phases.is_empty();
    resolver.diagram.incomplete |= !resolver.has_all_afters;
    // With no phases, each name in each edge would be a further error.
    for edge in edges.into_iter().filter(|_| !declarations.is_empty()) {
        match resolver.edge(edge) {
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
}

impl Resolver<'_> {
    fn phases(&mut self, declarations: &[Declaration]) {
        let mut all = Vec::new();
        flatten(declarations, None, &mut all);
        let mut defined: Vec<&Declaration> = Vec::new();
        for &(declaration, _) in
            all.iter().filter(|(it, parent)| parent.is_none() || it.members.is_some())
        {
            let name = &declaration.name;
            let is_group = |(other, _): &Placed| other.name == *name && other.members.is_some();
            if declaration.members.is_none() && all.iter().any(is_group) {
                let message = format!(
                    "`{name}` is a group; each of its phases has its own `#[phase]` and `after`, \
                     and its `invariant` goes where its members are listed"
                );
                self.problems.report(name, message);
            } else if defined.iter().any(|other| other.name == *name) {
                self.problems
                    .report(name, format!("there is already a phase or group called `{name}`"));
            } else {
                defined.push(declaration);
            }
        }
        // A name that appears only inside a group is a phase that waits forever.
        for &(declaration, _) in &all {
            if defined.iter().all(|other| other.name != declaration.name) {
                defined.push(declaration);
            }
        }
        for declaration in defined {
            self.define(declaration);
        }
        for (member, parent) in &all {
            if let Some(parent) = parent {
                self.place(&member.name, parent);
            }
        }
        let first = declarations.first().map(|first| &first.name);
        self.start_with(
            first.and_then(|first| leaves(first, &all, &mut Vec::new()).first().copied()),
        );
        for group in &mut self.diagram.groups {
            let position =
                |name: &&Ident| self.diagram.phases.iter().position(|phase| phase.name == **name);
            group.phases =
                leaves(&group.name, &all, &mut Vec::new()).iter().filter_map(position).collect();
        }
    }

    fn define(&mut self, Declaration { docs, name, members, settings }: &Declaration) {
        let (docs, name, settings) = (docs.clone(), name.clone(), settings.clone());
        let Some(members) = members else {
            return self.diagram.phases.push(Phase { docs, name, group: None, settings });
        };
        if members.is_empty() {
            self.problems.report(&name, "a group needs at least one phase");
        } else if !settings.afters.is_empty()
            || settings.entry.is_some()
            || settings.head_start.is_some()
        {
            self.problems.report(
                &name,
                "a group takes only an `invariant`; give `after`, `entry` or `elapsed` to its \
                 phases",
            );
        }
        self.diagram.groups.push(Group {
            docs,
            name,
            parent: None,
            invariant: settings.invariant,
            phases: Vec::new(),
        });
    }

    fn place(&mut self, member: &Ident, parent: &Ident) {
        let Diagram { phases, groups, .. } = &mut self.diagram;
        let index = groups.iter().position(|group| group.name == *parent);
        if std::iter::successors(index, |&group| groups[group].parent)
            .any(|group| groups[group].name == *member)
        {
            return self
                .problems
                .report(member, format!("the group `{member}` cannot be inside itself"));
        }
        let in_phases =
            phases.iter_mut().find(|phase| phase.name == *member).map(|phase| &mut phase.group);
        let slot = in_phases.or_else(|| {
            groups.iter_mut().find(|group| group.name == *member).map(|group| &mut group.parent)
        });
        match slot {
            Some(slot @ None) => *slot = index,
            _ => self.problems.report(
                member,
                format!(
                    "`{member}` is already in a group; for any other set of phases, write \
                     `A | B -> ..` on the edge"
                ),
            ),
        }
    }

    fn start_with(&mut self, initial: Option<&Ident>) {
        let phases = &mut self.diagram.phases;
        if let Some(position) = phases.iter().position(|phase| Some(&phase.name) == initial) {
            phases[..=position].rotate_right(1);
        }
        if phases.is_empty() {
            if self.broken_phases.is_empty() && self.diagram.groups.is_empty() {
                self.problems.report(
                    &self.interface.name,
                    "a model needs at least one phase; add `#[phase(Idle)]`",
                );
            }
            let name = Ident::new("Missing", Span::call_site());
            phases.push(Phase {
                docs: Docs::default(),
                name,
                group: None,
                settings: Settings::default(),
            });
        }
        for phase in &mut phases[1..] {
            if let Some(elapsed) = phase.settings.head_start.take() {
                self.problems.report(
                    elapsed,
                    "a model starts in its first phase, so only that one takes `elapsed`",
                );
            }
        }
    }

    fn edge(&mut self, written: WrittenEdge) -> Option<Edge> {
        let is_internal = written.input.is_none();
        let target = if written.to != "continue" {
            self.named(&written.to).and_then(|phases| phases.first().copied()).map(Some)
        } else if is_internal {
            self.problems.report(
                &written.to,
                "an internal edge is taken when the time is up, so there is no schedule to \
                 `continue`; name a phase, perhaps the same one",
            );
            return None;
        } else {
            Some(None)
        };
        let input = written.input.as_ref().map(|name| self.port(name, true));
        let outputs: Vec<_> = written.sends.iter().map(|send| self.output(send)).collect();
        // `job!` for `job?` makes an edge internal, which is no second mistake.
        let times_out = is_internal && outputs.iter().all(Option::is_some);
        let sources: Vec<_> =
            written.from.iter().map(|name| self.sources(name, times_out)).collect();
        if let Some(Send { port, .. }) = written.sends.first().filter(|_| !is_internal) {
            self.problems.report(port, written.misplaced_output(port));
            return None;
        }
        let mut sources: Vec<_> = sources.into_iter().collect::<Option<Vec<_>>>()?.concat();
        sources.sort_unstable();
        sources.dedup();
        let input = input.map_or(Some(None), |port| port.map(Some))?;
        let outputs = outputs.into_iter().collect::<Option<_>>()?;
        Some(Edge { sources, target: target?, input, outputs, written })
    }

    /// The phases that an edge from `name` leaves. Only a phase with `after` times out.
    fn sources(&mut self, name: &Ident, times_out: bool) -> Option<Vec<usize>> {
        let mut phases =
            if name == "_" { (0..self.diagram.phases.len()).collect() } else { self.named(name)? };
        if times_out {
            phases.retain(|&phase| !self.diagram.phases[phase].settings.afters.is_empty());
        }
        if phases.is_empty() && self.has_all_afters {
            let message = format!(
                "`{name}` has no `after`, so it waits forever and this internal edge is never \
                 taken; add `after = ..` to the phase, or a trigger `port?` to the edge"
            );
            self.problems.report_once(name, message);
        }
        Some(phases).filter(|phases| !phases.is_empty())
    }

    fn named(&mut self, name: &Ident) -> Option<Vec<usize>> {
        let Diagram { phases, groups, .. } = &self.diagram;
        let phase = phases.iter().position(|phase| phase.name == *name).map(|phase| vec![phase]);
        let found = phase.or_else(|| {
            groups.iter().find(|group| group.name == *name).map(|group| group.phases.clone())
        });
        if found.is_none() && !mentions(&self.broken_phases, &names::plain(name)) {
            let known = phases.iter().map(|it| &it.name).chain(groups.iter().map(|it| &it.name));
            self.problems.unknown(name, &self.interface.name, "phase", known);
        }
        found
    }

    fn output(&mut self, Send { port: name, value, max }: &Send) -> Option<usize> {
        let port = self.port(name, false)?;
        if mentions(max, "self") || self.interface.fields.iter().any(|it| same(&it.name, max)) {
            let message = "`max` is fixed when compiling: write a number, or the name of a `const`";
            self.problems.report(max, message);
            return None;
        }
        let is_unit =
            |value: &syn::Expr| matches!(value, syn::Expr::Tuple(it) if it.elems.is_empty());
        match (value, self.interface.outputs[port].is_signal) {
            (None, false) => {
                self.problems
                    .report(name, format!("`{name}` carries a value: write `{name}!(value)`"));
            }
            (Some(value), true) if max.is_none() && !is_unit(value) => {
                let message = format!(
                    "`{name}` is a bare signal: write `{name}!`, or give the port a type, as in \
                     `#[output({name}: u32)]`"
                );
                self.problems.report(value, message);
            }
            _ => return Some(port),
        }
        None
    }

    fn port(&mut self, name: &Ident, is_input: bool) -> Option<usize> {
        let Interface { inputs, outputs, name: model, .. } = self.interface;
        let (ports, opposite) = if is_input { (inputs, outputs) } else { (outputs, inputs) };
        let is_named = |port: &Port| port.name == *name;
        let found = ports.iter().position(is_named);
        if found.is_none() && opposite.iter().any(is_named) {
            let message = if is_input {
                format!("`{name}` is an output, so nothing arrives on it; `{name}!(..)` sends")
            } else {
                format!("`{name}` is an input, so nothing is sent on it; `{name}?(..)` receives")
            };
            self.problems.report_once(name, message);
        } else if found.is_none() {
            let kind = if is_input { "input port" } else { "output port" };
            self.problems.unknown(name, model, kind, ports.iter().map(|port| &port.name));
        }
        found
    }
}

type Placed<'a> = (&'a Declaration, Option<&'a Ident>);

fn flatten<'a>(
    declarations: &'a [Declaration],
    parent: Option<&'a Ident>,
    all: &mut Vec<Placed<'a>>,
) {
    for declaration in declarations {
        all.push((declaration, parent));
        flatten(declaration.members.as_deref().unwrap_or_default(), Some(&declaration.name), all);
    }
}

/// The phases that `name` stands for, in the order written.
fn leaves<'a>(name: &'a Ident, all: &[Placed<'a>], visited: &mut Vec<&'a Ident>) -> Vec<&'a Ident> {
    if visited.contains(&name) {
        return Vec::new();
    }
    visited.push(name);
    match all.iter().filter(|(it, _)| it.name == *name).find_map(|(it, _)| it.members.as_ref()) {
        Some(members) => {
            members.iter().flat_map(|member| leaves(&member.name, all, visited)).collect()
        }
        None => vec![name],
    }
}
