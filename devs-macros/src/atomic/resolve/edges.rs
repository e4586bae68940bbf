//! Finds the phases, ports and timers that an edge names.

use syn::Ident;

use super::Resolver;
use crate::atomic::ast::{Diagram, Edge, Send, Trigger, WrittenEdge};
use crate::interface::{Interface, Port};
use crate::syntax::names;
use crate::syntax::tokens::{mentions, same};

impl Resolver<'_> {
    pub(super) fn edge(&mut self, mut written: WrittenEdge) -> Option<Edge> {
        if self.refused.iter().any(|timer| mentions(&written.tokens, &names::plain(timer))) {
            return None;
        }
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
        let trigger = self.trigger(&written);
        let outputs: Vec<_> = written.sends.iter().map(|send| self.output(send)).collect();
        // `job!` for `job?` makes an edge internal, which is no second mistake.
        let times_out = is_internal && outputs.iter().all(Option::is_some);
        let sources: Vec<_> =
            written.from.iter().map(|from| self.sources(&from.name, times_out)).collect();
        let mut sources: Vec<_> = sources.into_iter().collect::<Option<Vec<_>>>()?.concat();
        sources.sort_unstable();
        sources.dedup();
        let (trigger, target) = (trigger?, target?);
        if let Trigger::Timer(timer) = trigger {
            self.keep_where_running(timer, &written, &mut sources)?;
        }
        let outputs = outputs.into_iter().collect::<Option<_>>()?;
        let bindings = self.bindings(&written)?;
        self.arguments(&mut written, target)?;
        Some(Edge { sources, target, trigger, bindings, outputs, written })
    }

    fn trigger(&mut self, edge: &WrittenEdge) -> Option<Trigger> {
        let Some(name) = &edge.input else {
            return Some(if edge.from.is_empty() { Trigger::Start } else { Trigger::Timeout });
        };
        let timers = &self.diagram.timers;
        let Some(timer) = timers.iter().position(|timer| timer.name == *name) else {
            return self.port(name, true).map(Trigger::Input);
        };
        if edge.pattern.is_some() && timers[timer].item.is_none() {
            let message = format!(
                "`{name}` is one timer, with no item: write `{name}?`, or declare a timer for each \
                 item, as in `#[timer({name}: u64)]`"
            );
            self.problems.report(&edge.pattern, message);
            return None;
        }
        Some(Trigger::Timer(timer))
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

    pub(super) fn named(&mut self, name: &Ident) -> Option<Vec<usize>> {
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
        if !self.is_constant(max.as_ref()) {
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

    /// Reports a `max` that is not known when compiling.
    pub(super) fn is_constant(&mut self, max: Option<&syn::Expr>) -> bool {
        let varies =
            mentions(max, "self") || self.interface.fields.iter().any(|it| same(&it.name, max));
        if varies {
            let message = "`max` is fixed when compiling: write a number, or the name of a `const`";
            self.problems.report(max, message);
        }
        !varies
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
            let timers = if is_input { &self.diagram.timers[..] } else { &[] };
            let kind = match (is_input, timers) {
                (false, _) => "output port",
                (true, []) => "input port",
                (true, _) => "input port or timer",
            };
            let known = ports.iter().map(|port| &port.name).chain(timers.iter().map(|it| &it.name));
            self.problems.unknown(name, model, kind, known);
        }
        found
    }
}
