//! What a diagram with timers or replies waits for. Its time advance is the least of these.

use super::timer::Request;
use super::{Diagram, Moment, Phase, Position};
use crate::info::TimerInfo;
use crate::time::earlier;
use crate::{Cause, Failure, Outcome, SimTime, Text};

#[inline]
pub(super) const fn timers<M: Diagram>() -> &'static [TimerInfo] {
    const {
        match M::INFO.diagram() {
            Some(diagram) => diagram.timers,
            None => &[],
        }
    }
}

#[inline]
pub(super) fn set_now<M: Diagram>(model: &mut M, now: M::Time) {
    for position in 0..timers::<M>().len() {
        model.__timer(position).set_now(now);
    }
}

/// Has the first of the timers that are due run out, and gives its position. The phase's own timeout
/// comes before them all.
#[inline]
pub(super) fn expire<M: Diagram>(model: &mut M, now: M::Time) -> Option<Position> {
    if model.__timeout() > now {
        for position in 0..timers::<M>().len() {
            let timer = model.__timer(position);
            if timer.due() <= now {
                timer.expire();
                return Some(position as Position);
            }
        }
    }
    None
}

/// When a model that is not in the middle of an edge is next due.
#[inline]
pub(super) fn due<M: Diagram>(model: &mut M, now: M::Time) -> M::Time {
    if model.__has_replies() {
        return now;
    }
    let mut due = model.__timeout();
    for position in 0..timers::<M>().len() {
        due = earlier(due, model.__timer(position).due());
    }
    due
}

/// Starts and stops the timers at the end of an edge. At the start of the run it comes `from` nowhere.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn wind<M: Diagram>(
    model: &mut M,
    (from, to): (Option<M::Phase>, M::Phase),
    at: Moment<M::Time>,
) -> Outcome {
    let mut is_concerned = const { has_limits(timers::<M>()) } || from.is_none();
    for position in 0..timers::<M>().len() {
        is_concerned |= model.__timer(position).has_request();
    }
    if is_concerned { wind_all(model, (from, to), at) } else { Ok(()) }
}

fn wind_all<M: Diagram>(
    model: &mut M,
    phases: (Option<M::Phase>, M::Phase),
    at: Moment<M::Time>,
) -> Outcome {
    for position in 0..timers::<M>().len() {
        wind_one(model, position, phases, at)?;
    }
    Ok(())
}

const fn has_limits(timers: &[TimerInfo]) -> bool {
    matches!(timers, [first, rest @ ..] if first.during.is_some() || first.max.is_some() || has_limits(rest))
}

#[inline]
fn runs_in(info: &TimerInfo, phase: impl Phase) -> bool {
    info.during.is_none_or(|phases| phases.contains(&phase.index()))
}

#[inline]
fn wind_one<M: Diagram>(
    model: &mut M,
    position: usize,
    (from, to): (Option<M::Phase>, M::Phase),
    at: Moment<M::Time>,
) -> Outcome {
    let (info, timer) = (&timers::<M>()[position], model.__timer(position));
    let mut request = timer.take_request();
    let begins = !from.is_some_and(|from| runs_in(info, from)) && timer.due() == M::Time::INFINITY;
    if !runs_in(info, to) {
        timer.clear();
        request.take_if(|request| *request == Request::Restart);
    } else if info.after.is_some() && request.map_or(begins, |it| it == Request::Restart) {
        let delay = model.__timer_after(position, at)?;
        let timer = model.__timer(position);
        timer.rewind(delay);
        request = timer.take_request();
    } else if let Some(max) = info.max.filter(|max| timer.items() > *max) {
        request = Some(Request::Full(max));
    }
    request.map_or(Ok(()), |request| Err(refuse(request, info)))
}

#[cold]
#[inline(never)]
fn refuse<T: SimTime>(request: Request<T>, info: &TimerInfo) -> Failure {
    let timer = info.name;
    Failure(match request {
        Request::Restart => Cause::NoRestart { timer },
        Request::BadDelay(delay) if delay >= T::ZERO || delay.is_overflow() => Cause::TimeOverflow,
        Request::BadDelay(delay) => Cause::TimerDelay { timer, value: Text::of(&delay) },
        Request::Full(max) => Cause::TooManyTimers { timer, max },
    })
}
