//! The run behind a breach: retraced from the search's trail, and then judged from its start.

use std::io::{self, Write};
use std::sync::{Arc, Mutex, PoisonError};

use devs_core::Time;

use super::Error;
use super::explore::{Link, UNBUILT};
use super::identity::Clocks;
use super::judge::{Judge, Stop};
use super::run::{Move, Run};
use super::script::Script;
use super::ways::towards;
use crate::trace::{Filter, Format, Sink, Trace};

/// A longer trace keeps only its end.
const MOST_LINES: usize = 200;

#[derive(Clone)]
pub(super) struct Breach {
    pub time: Time,
    pub reason: String,
    pub run: Run,
    pub trace: String,
}

/// The run that ends with the move `last`, and how many of its moves come before the state `mark`.
fn retrace(judge: &mut Judge<'_>, trail: &[Link], last: Link, mark: Option<u32>) -> (Run, usize) {
    let earlier = |(state, _): &Link| (*state != UNBUILT).then(|| trail[*state as usize]);
    let mut links: Vec<_> = std::iter::successors(Some(last), earlier).collect();
    let (config, mut script) = (judge.question.config, Script::NEW);
    for _ in 0..links.pop().map_or(0, |(_, way)| way) {
        let _known = judge.start(config, &mut script);
        script.advance();
    }
    let _known = judge.start(config, &mut script);
    let (model, first) = (judge.subject.info().name.to_owned(), script.taken());
    let mut run = Run { model, config, first, moves: Vec::new(), notes: Vec::new() };
    let (mut clocks, mut marked) = (Clocks::at_start(judge), None);
    for (state, way) in links.into_iter().rev() {
        marked = marked.or((Some(state) == mark).then_some(run.moves.len()));
        let (mut script, earlier) = towards(way);
        let slot = (earlier > 0).then(|| judge.subject.save());
        for _ in 0..earlier {
            let _known = clocks.clone().make_move(judge, &mut script);
            script.advance();
            slot.into_iter().for_each(|slot| judge.subject.load(slot));
        }
        slot.into_iter().for_each(|slot| judge.subject.free(slot));
        judge.subject.forget_cascade();
        let (inputs, _known) = clocks.make_move(judge, &mut script);
        // A tick's first choices are those of its inputs, and without any it is no step.
        let choices = script.taken().split_off(inputs.as_ref().map_or(0, |_| judge.ports.len()));
        if inputs.as_ref().is_none_or(|inputs| !inputs.is_empty()) {
            let label = |input: usize| judge.subject.offers()[input].label.clone();
            let inputs = inputs.into_iter().flatten().map(label).collect();
            run.moves.push(Move { time: judge.subject.now(), inputs, choices });
        }
    }
    let marked = marked.unwrap_or(run.moves.len());
    (run, marked)
}

/// What the move `last` has broken, if it does so again.
pub(super) fn at(judge: &mut Judge<'_>, trail: &[Link], last: Link) -> Option<Breach> {
    let (run, _) = retrace(judge, trail, last, None);
    judged(judge, run).ok()?
}

/// A run that goes round from the state `again` until an ordinary simulator calls that endless.
pub(super) fn in_loop(
    judge: &mut Judge<'_>,
    trail: &[Link],
    last: Link,
    again: Option<u32>,
) -> Option<Breach> {
    let (once, marked) = retrace(judge, trail, last, again);
    let (round, time) = (&once.moves[marked..], once.moves.last()?.time);
    let steps = once.moves.iter().rev().take_while(|step| step.time == time).count();
    let mut limit =
        if round.is_empty() { steps.saturating_sub(1) } else { steps + round.len() }.max(1);
    // The limit counts timeouts. It must let every earlier instant pass, and show the whole loop.
    while limit < usize::MAX / 2 {
        let mut run = once.clone();
        run.config.cascade_limit = Some(limit as u64);
        run.moves.extend(round.iter().cycle().take(limit).cloned());
        let breach = judged(judge, run).ok()??;
        if breach.time == time && (round.is_empty() || breach.run.moves.len() >= once.moves.len()) {
            return Some(breach);
        }
        limit *= 2;
    }
    None
}

/// Follows `run` from its start, as far as the first thing that it breaks.
pub(super) fn judged(judge: &mut Judge<'_>, mut run: Run) -> Result<Option<Breach>, Error> {
    let (tail, mut made) = (Tail::default(), 0);
    let found = follow(judge, &run, &tail, &mut made);
    let _infallible = judge.subject.trace().take().map(Trace::finish);
    run.moves.truncate(made);
    let (time, reason) = match found {
        Ok(None) => return Ok(None),
        Ok(Some(late)) => late,
        Err(Stop::Breach(reason)) => (run.end(), reason),
        Err(Stop::Refusal(reason)) => return Err(Error(reason)),
        Err(Stop::Error(error)) => return Err(error),
    };
    Ok(Some(Breach { time, reason, run, trace: tail.text() }))
}

/// Gives a deadline that the run misses. `made` counts its moves.
fn follow(
    judge: &mut Judge<'_>,
    run: &Run,
    tail: &Tail,
    made: &mut usize,
) -> Result<Option<(Time, String)>, Stop> {
    let mut script = Script::of(&run.first);
    judge.start(run.config, &mut script)?;
    let (sink, subject) = (Sink::stream_to(Box::new(tail.clone())), &mut *judge.subject);
    *subject.trace() =
        Trace::start(sink, Format::Text, subject.now(), &|it| subject.inspect(it), &Filter::new())
            .ok();
    let (mut deadlines, mut taken) = (Clocks::at_start(judge).deadlines, &run.first);
    loop {
        if !script.fitted(taken) {
            return Err(Stop::Error(run.misfit(*made)));
        }
        judge.note_responses(&mut deadlines);
        judge.check_deadlock()?;
        let (step, times) =
            (run.moves.get(*made), (judge.subject.now(), judge.subject.next_event()));
        let late = judge.lateness(&deadlines, step.map_or(times.1, |step| step.time.min(times.1)));
        let (Some(step), None) = (step, &late) else { return Ok(late) };
        *made += 1;
        let misfit = || Stop::Error(run.misfit(*made));
        let (at, inputs) = step.resolve(judge.subject.offers(), times).ok_or_else(misfit)?;
        (script, taken) = (Script::of(&step.choices), &step.choices);
        judge.step(at, &inputs, &mut script)?;
    }
}

/// The last lines that were written, and how many came before them.
#[derive(Clone, Default)]
struct Tail(Arc<Mutex<(Vec<u8>, usize)>>);

impl Tail {
    fn text(&self) -> String {
        let (bytes, dropped) = &*self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let note = format!("({dropped} earlier lines are left out; --trace writes them all)\n");
        (if *dropped > 0 { note } else { String::new() }) + &String::from_utf8_lossy(bytes)
    }
}

impl Write for Tail {
    fn write(&mut self, more: &[u8]) -> io::Result<usize> {
        let (bytes, dropped) = &mut *self.0.lock().unwrap_or_else(PoisonError::into_inner);
        bytes.extend_from_slice(more);
        let mut ends = (0..bytes.len()).rev().filter(|position| bytes[*position] == b'\n');
        if let Some(end) = ends.nth(MOST_LINES) {
            *dropped += 1 + ends.count();
            bytes.drain(..=end);
        }
        Ok(more.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
