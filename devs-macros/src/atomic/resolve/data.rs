//! Matches the data of phases with what edges take from them and give them.

use quote::quote;

use super::Resolver;
use crate::atomic::ast::{Binding, Datum, Source, WrittenEdge};
use crate::syntax::tokens::{mentions, same};
use crate::syntax::units::needs_unit;
use crate::syntax::{names, pattern, source};

/// `Busy(job, left)`
fn signature(phase: &syn::Ident, data: &[Datum]) -> String {
    let names: Vec<_> = data.iter().map(|datum| names::plain(&datum.name)).collect();
    format!("{phase}({})", names.join(", "))
}

impl Resolver<'_> {
    /// Sees to it that each name in the phases' data can be one field.
    pub(super) fn data(&mut self) {
        let mut phases = std::mem::take(&mut self.diagram.phases);
        let mut seen: Vec<(usize, Datum)> = Vec::new();
        for (position, phase) in phases.iter_mut().enumerate() {
            for datum in &mut phase.settings.data {
                let name = &datum.name;
                let twin = seen.iter().rfind(|(_, other)| other.name == *name);
                let problem = match twin {
                    Some((phase, _)) if *phase == position => {
                        "this phase already holds a".to_owned()
                    }
                    Some((_, other)) if !same(&other.ty, &datum.ty) => {
                        let ty = source::text(&other.ty);
                        format!("one name has one type, and another phase holds a `{ty}` as its")
                    }
                    _ if self.has_field(name) => {
                        "a phase's data needs no field, but the struct has the field".to_owned()
                    }
                    _ => {
                        seen.push((position, datum.clone()));
                        continue;
                    }
                };
                self.problems
                    .report_once(name, format!("{problem} `{name}`; rename or remove one"));
                self.refused.push(phase.name.clone());
                self.diagram.incomplete = true;
            }
        }
        // The code of such a phase would only give further errors.
        for phase in phases.iter_mut().filter(|phase| self.refused.contains(&phase.name)) {
            phase.settings = Default::default();
        }
        self.diagram.phases = phases;
    }

    /// The variables that an edge makes of the data of the phases that it leaves.
    pub(super) fn bindings(&mut self, edge: &WrittenEdge) -> Option<Vec<Binding>> {
        let lists: Vec<_> = edge.from.iter().map(|from| self.bound_by(from)).collect();
        let mut lists = lists.into_iter().collect::<Option<Vec<_>>>()?.into_iter();
        let first = lists.next().unwrap_or_default();
        let agrees =
            |a: &Binding, b: &Binding| a.variable == b.variable && a.datum.name == b.datum.name;
        for (list, from) in lists.zip(edge.from.iter().skip(1)) {
            if list.len() != first.len() || !list.iter().all(|a| first.iter().any(|b| agrees(a, b)))
            {
                let message = "the phases of one edge must give the same names to the same values; \
                               otherwise write an edge for each";
                self.problems.report(&from.name, message);
                return None;
            }
        }
        let mut taken = edge.pattern.as_ref().map(pattern::variables).unwrap_or_default();
        for Binding { variable, .. } in &first {
            if taken.contains(&variable) {
                self.problems.report(
                    variable,
                    format!("this edge calls two things `{variable}`; rename one"),
                );
                return None;
            }
            taken.push(variable);
        }
        Some(first)
    }

    fn bound_by(&mut self, Source { name, bindings }: &Source) -> Option<Vec<Binding>> {
        let phase = self.diagram.phases.iter().find(|phase| phase.name == *name);
        let data = phase.map_or(&[][..], |phase| &phase.settings.data);
        if bindings.is_empty() || bindings.len() == data.len() {
            let named = bindings.iter().zip(data).filter(|(variable, _)| *variable != "_");
            let bind = |(variable, datum): (&syn::Ident, &Datum)| Binding {
                variable: variable.clone(),
                datum: datum.clone(),
            };
            return Some(named.map(bind).collect());
        }
        let message = match (phase, data) {
            (None, _) => {
                "only a single phase has data to name; list them: `A(x) | B(x) -> ..`".to_owned()
            }
            (_, []) => {
                format!("`{name}` holds no data; declare it: `#[phase({name}(name: Type))]`")
            }
            _ => {
                format!("this phase is `{}`; give each value a name, or `_`", signature(name, data))
            }
        };
        if !mentions(&self.broken_phases, &names::plain(name)) {
            self.problems.report(name, message);
        }
        None
    }

    /// Checks the data that an edge gives its target.
    pub(super) fn arguments(
        &mut self,
        edge: &mut WrittenEdge,
        target: Option<usize>,
    ) -> Option<()> {
        let (to, given) = (&edge.to, edge.arguments.len());
        let data = target.map_or(&[][..], |phase| &self.diagram.phases[phase].settings.data);
        let message = match data.iter().skip(given).find(|datum| datum.default.is_none()) {
            Some(Datum { name, .. }) => format!(
                "`{to}` needs its `{name}`: write `{}`, or give that a default in the `#[phase]`",
                signature(to, data)
            ),
            None if given <= data.len() => {
                for (argument, datum) in edge.arguments.iter_mut().zip(data) {
                    if same(&datum.ty, quote!(Time)) {
                        needs_unit(argument, self.problems);
                    }
                }
                return Some(());
            }
            None if target.is_none() => "`continue` keeps the phase's data; to change a value, name it before the arrow and assign to it in the action".to_owned(),
            None if data.is_empty() => format!("`{to}` holds no data; declare it: `#[phase({to}(name: Type))]`"),
            None => format!("this phase is `{}`, but is given {given} values", signature(to, data)),
        };
        if !mentions(&self.broken_phases, &names::plain(to)) {
            self.problems.report(to, message);
        }
        None
    }
}
