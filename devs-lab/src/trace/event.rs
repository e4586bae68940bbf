//! What a trace format is told, with the types of the model and its time erased.

use std::io;

use devs_core::{Fields, TransitionKind, Value};

use super::buffer::Buffer;
use crate::support::ModelEntry;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Direction {
    Sent,
    Received,
    Ignored,
    /// It was for a member of a pool that does not live. Its port is then that address.
    Undelivered,
}

/// When and where something happened.
#[derive(Clone, Copy)]
pub(super) struct Place<'a> {
    /// As [`Encoder::time`] wrote it.
    pub time: &'a Buffer,
    pub model: &'a ModelEntry,
    pub path: &'a str,
}

pub(super) struct Message<'a> {
    pub direction: Direction,
    pub port: usize,
    pub port_name: &'a str,
    pub value: Value<'a>,
}

impl Message<'_> {
    pub fn is_outgoing(&self) -> bool {
        matches!(self.direction, Direction::Sent | Direction::Undelivered)
    }

    /// The name of the event, if it leads to no transition and so has a line of its own.
    pub fn lone_kind(&self, at: Place<'_>) -> Option<&'static str> {
        match (self.direction, at.model.info.coupled()) {
            (Direction::Ignored, _) => Some("ignored"),
            (Direction::Undelivered, _) => Some("undelivered"),
            (Direction::Received, Some(_)) => Some("input"),
            (Direction::Sent, Some(_)) => Some("output"),
            (_, None) => None,
        }
    }
}

/// The new state of an atomic model.
pub(super) struct State<'a> {
    /// `None` for the state in which the trace finds it.
    pub kind: Option<TransitionKind>,
    /// Whether this is instead the state in which it ends, with a member of a pool.
    pub is_final: bool,
    /// The edge as written.
    pub edge: Option<&'static str>,
    /// The timer that ran out, and its item if it has items.
    pub timer: Option<(&'static str, Value<'a>)>,
    /// Whether the edge keeps the phase and its schedule.
    pub continues: bool,
    pub previous_phase: Option<&'static str>,
    pub phase: Option<&'static str>,
    pub variables: &'a dyn Fields,
}

impl<'a> State<'a> {
    /// A state that no transition has led to.
    pub fn steady(phase: Option<&'static str>, variables: &'a dyn Fields, is_final: bool) -> Self {
        let (kind, edge, timer, continues, previous_phase) = Default::default();
        Self { kind, is_final, edge, timer, continues, previous_phase, phase, variables }
    }

    pub fn kind_name(&self) -> &'static str {
        match self.kind {
            None if self.is_final => "final",
            None => "initial",
            Some(TransitionKind::Internal) => "internal",
            Some(TransitionKind::External) => "external",
            Some(TransitionKind::Reply) => "reply",
            Some(_) => "confluent",
        }
    }
}

/// One trace format. It hears only of the models and the times that pass the filter.
///
/// It appends to `out`, where a line stays until it has its end.
#[allow(unused_variables)]
pub(super) trait Encoder: Send {
    /// Whether all that [`Self::declare`] writes must stand before [`Self::begin`].
    fn has_heading(&self) -> bool {
        false
    }

    /// Introduces a model, before anything else about it. `state` is `None` for a coupled model, which
    /// is introduced only at the start, and if something inside it is traced.
    fn declare(&mut self, out: &mut Buffer, at: Place<'_>, state: Option<&State<'_>>) {}

    /// The models have been introduced.
    fn begin(&mut self, out: &mut Buffer) {}

    /// A model changed its state before the time window.
    fn catch_up(&mut self, model: &ModelEntry, state: &State<'_>) {}

    /// The run has reached a time within the window. Fails if the format cannot hold that time.
    fn advance(&mut self, out: &mut Buffer, time: Value<'_>) -> io::Result<()> {
        Ok(())
    }

    /// Writes a time to an empty text, once for all its lines.
    fn time(&self, out: &mut Buffer, time: Value<'_>) {}

    /// A message passes a port of an atomic model, or of a coupled model at the top.
    fn message(&mut self, out: &mut Buffer, at: Place<'_>, message: &Message<'_>);

    fn state(&mut self, out: &mut Buffer, at: Place<'_>, state: &State<'_>);

    /// A cell of a space has taken a state, or has it when the trace finds it.
    fn cell(&mut self, out: &mut Buffer, at: Place<'_>, is_initial: bool, state: Value<'_>) {}

    /// The slots of the models that have messages but, as the run failed, no transition for them.
    fn unfinished(&self) -> Vec<usize> {
        Vec::new()
    }

    /// Writes the messages of one such model.
    fn abandon(&mut self, out: &mut Buffer, at: Place<'_>) {}
}
