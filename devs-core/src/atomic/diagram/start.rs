//! How a phase diagram starts.

use super::choice::{self, Among, offers};
use super::{Diagram, DiagramState, Moment, Phase, Postponed, agenda};
use crate::builder::Builder;
use crate::step::{Flow, Halt};
use crate::{SimTime, Single};

/// Builds the model in the phase that is `chosen`, or else in the one that its diagram starts in.
#[inline]
pub(crate) fn build<M: Diagram>(
    params: M::Params,
    chosen: Option<M::Phase>,
    id: u32,
    builder: &mut Builder<'_, '_, M::Time>,
    place: &mut Option<Single<M>>,
) -> Flow {
    let mut built = M::new(params, builder);
    let Ok(model) = &mut built else { return Err(Halt) };
    crate::atomic::start_run(model, builder)?;
    let at = Moment { now: builder.start(), elapsed: M::Time::ZERO, __timeout: M::Time::INFINITY };
    if M::HAS_AGENDA {
        agenda::set_now(model, at.now);
    }
    let phase = match chosen {
        Some(phase) => phase,
        None if const { has_starts::<M>() } => take_start(model, at, builder)?,
        None => M::Phase::ALL[0],
    };
    let name = choice::phase_name(M::INFO, phase.index());
    builder.attempt(name, model.__enter(phase, at))?;
    let choice = offers!(builder.strict(), model.__afters(phase, at));
    let delay = match builder.decide(name, choice, Among::Afters(M::INFO, phase.index()))? {
        Some(clause) => builder.attempt(name, model.__after(phase, clause, at))?,
        None => M::Time::INFINITY,
    };
    let elapsed = if phase.index() == 0 { model.__head_start() } else { M::Time::ZERO };
    let (last, mut due) = builder.schedule(name, elapsed, delay)?;
    if M::HAS_AGENDA {
        model.__set_timeout(due);
        builder.attempt(name, agenda::wind(model, (None, phase), at))?;
        due = agenda::due(model, at.now);
    }
    let state = DiagramState { phase, postponed: M::Postponed::NONE };
    built.map(|model| Single::put(place, model, state, (last, due), id))
}

const fn has_starts<M: Diagram>() -> bool {
    matches!(M::INFO.diagram(), Some(diagram) if !diagram.starts.is_empty())
}

fn take_start<M: Diagram>(
    model: &mut M,
    at: Moment<M::Time>,
    builder: &mut Builder<'_, '_, M::Time>,
) -> Result<M::Phase, Halt> {
    let choice = offers!(builder.strict(), model.__starts(at));
    let target = match builder.decide(None, choice, Among::Starts(M::INFO))? {
        Some(start) => builder.attempt(None, model.__start(start, at))?,
        None => None,
    };
    Ok(target.unwrap_or(M::Phase::ALL[0]))
}
