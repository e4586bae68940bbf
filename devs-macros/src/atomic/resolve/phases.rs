//! Sorts the declarations into phases and groups.

use proc_macro2::Span;
use syn::Ident;

use super::Resolver;
use crate::atomic::ast::{Declaration, Diagram, Group, Phase, Settings};
use crate::syntax::source::Docs;

impl Resolver<'_> {
    pub(super) fn phases(&mut self, declarations: &[Declaration]) {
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
        for &(declaration, parent) in &all {
            if defined.iter().all(|other| other.name != declaration.name) {
                defined.push(declaration);
            } else if let Some(datum) = declaration.settings.data.first()
                && parent.is_some()
                && declaration.members.is_none()
            {
                let message = format!(
                    "`{}` has a `#[phase]` of its own; declare its data there",
                    declaration.name
                );
                self.problems.report(&datum.name, message);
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
        } else if let Some(datum) = settings.data.first() {
            let message = "a group holds no data; give it to each of its phases, under one name";
            self.problems.report(&datum.name, message);
        } else if !settings.afters.is_empty()
            || settings.entry.is_some()
            || settings.head_start.is_some()
        {
            self.problems.report(
                &name,
                "a group takes only an `invariant` and `end`; give `after`, `entry` or `elapsed` \
                 to its phases",
            );
        }
        self.diagram.groups.push(Group {
            docs,
            name,
            parent: None,
            invariant: settings.invariant,
            is_end: settings.is_end,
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
