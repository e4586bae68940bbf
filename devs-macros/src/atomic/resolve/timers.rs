//! Gives timers their names and phases.

use super::Resolver;
use crate::atomic::ast::{Timer, WrittenEdge};
use crate::interface::Interface;

impl Resolver<'_> {
    pub(super) fn timer(&mut self, mut timer: Timer) {
        let (name, Interface { inputs, outputs, .. }) = (&timer.name, self.interface);
        let owner = if inputs.iter().chain(outputs).any(|port| port.name == *name) {
            Some("a port")
        } else if self.diagram.timers.iter().any(|other| other.name == *name) {
            Some("a timer")
        } else if self.diagram.data().iter().any(|datum| datum.name == *name) {
            Some("a phase's value")
        } else {
            self.has_field(name).then_some("a field")
        };
        if let Some(owner) = owner {
            let message = format!(
                "there is already {owner} called `{name}`; a timer needs a name of its own, and \
                 brings its own field"
            );
            self.problems.report(name, message);
            self.diagram.incomplete = true;
            // Its edges and calls would all be further errors.
            return self.refused.push(name.clone());
        }
        if !self.is_constant(timer.max.as_ref().or(timer.room.as_ref())) {
            (timer.max, timer.room) = (None, None);
        }
        let phases: Vec<_> = timer.during.iter().map(|name| self.named(name)).collect();
        let phases = phases.into_iter().collect::<Option<Vec<_>>>();
        timer.phases = phases.map(|phases| phases.concat()).filter(|phases| !phases.is_empty());
        self.diagram.timers.push(timer);
    }

    /// Leaves out of an edge's `sources` those in which its timer cannot run out.
    pub(super) fn keep_where_running(
        &mut self,
        timer: usize,
        edge: &WrittenEdge,
        sources: &mut Vec<usize>,
    ) -> Option<()> {
        let Timer { name, phases, .. } = &self.diagram.timers[timer];
        sources.retain(|phase| phases.as_ref().is_none_or(|phases| phases.contains(phase)));
        if sources.is_empty() {
            let from = &edge.from[0].name;
            let message = format!(
                "`{name}` does not run in `{from}`, so this edge is never taken; add that to the \
                 timer's `during`"
            );
            self.problems.report(from, message);
        }
        sources.first().map(drop)
    }
}
