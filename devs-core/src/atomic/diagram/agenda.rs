//! What a diagram with timers or replies waits for. Its time advance is the least of these.

use super::timer::Request;
use super::{Diagram, Moment, Phase, Position};
use crate::info::TimerInfo;
use crate::time::earlier;
use crate::{Cause, Failure, Outcome, SimTime, Text};

#[inline]
pub(super) fn timers<M: Diagram>() -> &'static [TimerInfo] {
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
#[inline]
pub(super) fn wind<M: Diagram>(
    model: &mut M,
    (from, to): (Option<M::Phase>, M::Phase),
    at: Moment<M::Time>,
) -> Outcome {
    for (position, info) in timers::<M>().iter().enumerate() {
        let runs_in = |phase: M::Phase| info.during.is_none_or(|it| it.contains(&phase.index()));
        let timer = model.__timer(position);
        let mut request = timer.take_request();
        let begins = !from.is_some_and(runs_in) && timer.due() == M::Time::INFINITY;
        if !runs_in(to) {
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
        if let Some(request) = request {
            return Err(refuse(request, info));
        }
    }
    Ok(())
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
