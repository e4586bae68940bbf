//! Choosing among guarded alternatives. Little here is generic in the model, which keeps builds
//! quick.

use super::{Diagram, Position};
use crate::builder::Builder;
use crate::info::ModelInfo;
use crate::step::{Halt, Step};
use crate::{Cause, SimTime, Stream};

/// Collects the alternatives whose guards hold.
pub struct Choice {
    strict: bool,
    first: Option<Position>,
    second: Option<Position>,
    /// A copy of the model's, for guards that choose: they cannot change the model itself.
    stream: Option<Stream>,
}

impl Choice {
    #[inline]
    pub(super) fn new(strict: bool) -> Self {
        Self { strict, first: None, second: None, stream: None }
    }

    /// Takes a copy of the model's stream before its guards run, and puts that back after them.
    #[inline]
    pub(super) fn pass_stream<M: Diagram>(&mut self, model: &mut M) {
        match (model.__guards_stream(), self.stream.take()) {
            (Some(own), Some(used)) => *own = used,
            (own, _) => self.stream = own.cloned(),
        }
    }

    /// What a guard's choice is made with.
    #[inline]
    pub fn stream(&mut self) -> &mut Stream {
        self.stream.as_mut().expect("guards that choose are lent the stream")
    }

    /// Whether a further guard needs to be evaluated.
    #[inline]
    #[must_use]
    pub fn is_open(&self) -> bool {
        self.first.is_none() || self.strict
    }

    /// Whether nothing has applied so far, so that `else` does.
    #[inline]
    #[must_use]
    pub fn is_empty(&self) -> bool {
        self.first.is_none()
    }

    /// Notes an alternative that applies.
    #[inline]
    pub fn offer(&mut self, position: Position) {
        if self.first.is_none() {
            self.first = Some(position)
        } else {
            self.second = Some(position)
        }
    }
}

/// The [`Choice`] that a model's method makes of the alternatives. As a macro, it adds no code to a
/// model whose guards do not choose.
macro_rules! offers {
    ($strict:expr, $model:ident.$method:ident($($argument:expr),*)) => {{
        let mut choice = $crate::atomic::diagram::Choice::new($strict);
        if M::GUARDS_CHOOSE {
            choice.pass_stream($model);
        }
        $model.$method($($argument,)* &mut choice);
        if M::GUARDS_CHOOSE {
            choice.pass_stream($model);
        }
        choice
    }};
}
pub(super) use offers;

/// What a [`Choice`] was among.
#[derive(Clone, Copy)]
pub(super) enum Among {
    Edges(&'static ModelInfo),
    Starts(&'static ModelInfo),
    /// The `after` clauses of one phase.
    Afters(&'static ModelInfo, usize),
}

impl Among {
    fn text(self, position: usize) -> &'static str {
        let text = || match self {
            Self::Edges(info) => Some(info.diagram()?.edges.get(position)?.text),
            Self::Starts(info) => Some(info.diagram()?.starts.get(position)?.text),
            Self::Afters(info, phase) => {
                info.diagram()?.phases.get(phase)?.after.get(position).copied()
            }
        };
        if crate::SMALL { "?" } else { text().unwrap_or_default() }
    }

    #[cold]
    #[inline(never)]
    fn ambiguous(self, first: Position, second: Position) -> Cause {
        Cause::Ambiguous { first: self.text(first.into()), second: self.text(second.into()) }
    }
}

#[cold]
#[inline(never)]
pub(super) fn broken(invariant: &'static str, info: &'static ModelInfo, edge: usize) -> Cause {
    Cause::Invariant { invariant, edge: Among::Edges(info).text(edge) }
}

#[inline]
pub(super) fn phase_name(info: &ModelInfo, phase: usize) -> Option<&'static str> {
    if crate::SMALL { None } else { Some(info.diagram()?.phases.get(phase)?.name) }
}

impl<T: SimTime> Step<'_, T> {
    /// The one alternative that applies, if any.
    #[inline]
    pub(super) fn decide(
        &mut self,
        id: u32,
        choice: Choice,
        among: Among,
    ) -> Result<Option<Position>, Halt> {
        match (choice.first, choice.second) {
            (Some(first), Some(second)) => {
                Err(self.fault.record(id, among.ambiguous(first, second)))
            }
            (first, _) => Ok(first),
        }
    }

    /// The one internal edge that applies.
    #[inline]
    pub(super) fn decide_timeout(
        &mut self,
        id: u32,
        choice: Choice,
        info: &'static ModelInfo,
    ) -> Result<Position, Halt> {
        match self.decide(id, choice, Among::Edges(info))? {
            Some(edge) => Ok(edge),
            None => Err(self.fault.record(id, Cause::NoEdge)),
        }
    }
}

impl<T: SimTime> Builder<'_, '_, T> {
    /// The one alternative that applies as a model starts, if any.
    #[inline]
    pub(super) fn decide(
        &mut self,
        phase: Option<&'static str>,
        choice: Choice,
        among: Among,
    ) -> Result<Option<Position>, Halt> {
        match choice.first.zip(choice.second) {
            Some((first, second)) => Err(self.fail(phase, among.ambiguous(first, second))),
            None => Ok(choice.first),
        }
    }
}
