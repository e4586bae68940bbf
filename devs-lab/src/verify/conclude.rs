//! From a question to its answer, which claims no more than was searched.

use devs_core::__private::search::Use;
use devs_core::{Mode, Time};

use super::answer::{Answer, Verdict};
use super::comparison::TypePlan;
use super::condition::Condition;
use super::explore::{End, Explorer, Status};
use super::judge::{Judge, Stop};
use super::{Error, Question, Run, Subject, breach};
use crate::diagram::Diagram;
use crate::support::in_units;

const UNREPEATABLE: &str = "a run broke something, and did not do so again when it was repeated; \
    the model depends on something outside itself, or shares a variable between its copies";

/// Searches every run. `go_on` is told how far that has got, and can interrupt it.
pub(crate) fn answer(
    subject: &mut dyn Subject,
    question: &Question,
    go_on: &mut dyn FnMut(Status) -> bool,
) -> Result<Answer, Error> {
    let judge = &mut Judge::new(subject, question)?;
    let mut explorer = Explorer::new(judge, go_on);
    let end = explorer.run();
    let Explorer { trail, time, reached, is_cut, growth, .. } = explorer;
    judge.subject.free_all();
    judge.conditions().try_for_each(Condition::check_kinds)?;
    let (mut answer, states) = (blank(judge), trail.len() as u64);
    let repeated = |breach: Option<_>| {
        breach.map_or(Verdict::Undecided(UNREPEATABLE.to_owned()), Verdict::Broken)
    };
    answer.states = states;
    answer.verdict = match end {
        Ok(()) => {
            judge.subject.watch().mark(&mut answer.diagram);
            answer.until = Some(question.until).filter(|_| is_cut);
            complete(judge, &reached, &mut answer)?
        }
        Err(End::Breach(link)) => repeated(breach::at(judge, &trail, link)),
        Err(End::Loop(link, again)) => repeated(breach::in_loop(judge, &trail, link, again)),
        Err(End::Stop(Stop::Error(error))) => return Err(error),
        Err(End::Stop(Stop::Refusal(reason) | Stop::Breach(reason))) => {
            return Ok(Answer { verdict: Verdict::Undecided(reason), ..answer });
        }
        Err(end) => {
            let comparison = &judge.key.comparison;
            answer.notes = vec![format!("No run breaks anything before {}.", in_units(&time))];
            if let Some(clock) = comparison.clock.as_ref().filter(|_| !question.until.is_finite()) {
                answer.notes.push(format!(
                    "{clock}, so no state comes twice. End the search at some time (--until) or, \
                     if the time of day changes nothing, leave it out (--leave-out now)."
                ));
            }
            answer.notes.extend(growth.suspects(states, comparison));
            Verdict::Undecided(if let End::Limit(limit) = end {
                limit
            } else {
                "the search was interrupted".to_owned()
            })
        }
    };
    answer.assumptions = assumptions(judge, &answer);
    Ok(answer)
}

/// Judges one run alone. Gives nothing if that breaks nothing.
pub(crate) fn answer_for(
    subject: &mut dyn Subject,
    question: &Question,
    run: Run,
) -> Result<Option<Answer>, Error> {
    let judge = &mut Judge::new(subject, question)?;
    Ok(breach::judged(judge, run)?.map(|breach| {
        let states = breach.run.moves.len() as u64 + 1;
        Answer { verdict: Verdict::Broken(breach), states, ..blank(judge) }
    }))
}

fn blank(judge: &Judge<'_>) -> Answer {
    let (info, (states, until, notes, assumptions)) = (judge.subject.info(), Default::default());
    let (name, diagram) = (info.name, Diagram::from(info));
    Answer { name, verdict: Verdict::Holds, states, until, notes, assumptions, diagram }
}

/// The verdict of a search that has seen every state, and no breach.
fn complete(
    judge: &Judge<'_>,
    reached: &[Option<Time>],
    answer: &mut Answer,
) -> Result<Verdict, Error> {
    judge.conditions().try_for_each(Condition::check_applied)?;
    let missed = judge.goals.iter().zip(reached).filter(|it| it.1.is_none()).map(|it| it.0);
    for (goal, time) in judge.goals.iter().zip(reached) {
        answer.notes.extend(
            time.map(|time| {
                format!("`{}` can first be reached at {}.", goal.text, in_units(&time))
            }),
        );
    }
    let mut untested = None;
    for (response, is_triggered) in judge.responses.iter().zip(&judge.triggered) {
        let (trigger, reply, within) =
            (&response.trigger.text, &response.reply.text, in_units(&response.within));
        answer.notes.push(match (is_triggered, answer.until) {
            (true, None) => format!("`{reply}` always follows within {within} of `{trigger}`."),
            (true, Some(until)) if until - judge.question.config.start <= response.within => {
                untested = Some(format!("the search ends before `{reply}` could be overdue"));
                continue;
            }
            (true, Some(_)) => format!(
                "Until then, `{reply}` is never more than {within} later than `{trigger}`. It may \
                 still be owed at the end."
            ),
            (false, None) => format!("`{trigger}` never holds, so `{reply}` is never owed."),
            (false, Some(_)) => format!("Until then `{trigger}` never holds, so nothing is owed."),
        });
        if response.trigger.is_about_a_group() && response.reply.is_about_a_group() {
            answer.notes.push(
                "The two sides may hold for different members. To pair them, write a rule for each."
                    .to_owned(),
            );
        }
    }
    answer.notes.extend(judge.conditions().flat_map(Condition::doubts));
    Ok(match (missed.map(|goal| &goal.text).next(), answer.until) {
        (None, _) => untested.map_or(Verdict::Holds, Verdict::Undecided),
        (Some(goal), None) => Verdict::Unreachable(format!("no run reaches `{goal}`")),
        (Some(goal), Some(until)) => Verdict::Undecided(format!(
            "no run reaches `{goal}` before {}, but some go on",
            in_units(&until)
        )),
    })
}

fn assumptions(judge: &Judge<'_>, answer: &Answer) -> Vec<String> {
    let (question, offers) = (judge.question, judge.subject.offers());
    let mut all = vec![match question.config.mode {
        Mode::Classic => "The model runs under Classic DEVS. At a tie any model can act first, unless a `select` decides.",
        _ => "The model runs under Parallel DEVS, so those that are due together act together.",
    }
    .to_owned()];
    let mut listed = |start: &str, items: Vec<String>, end: &str| {
        all.extend((!items.is_empty()).then(|| format!("{start}`{}`{end}", items.join("`, `"))));
    };
    let tick = format!(
        " can come at the start and then every {}: one at most on each port, and before what is due then.",
        in_units(&question.tick)
    );
    listed("The inputs ", offers.iter().map(|offer| offer.label.clone()).collect(), &tick);
    let ports = judge.subject.info().inputs.iter().enumerate();
    let silent = ports.filter(|(port, _)| offers.iter().all(|offer| offer.port != *port));
    listed(
        "No input ever comes on ",
        silent.map(|(_, port)| port.name.to_owned()).collect(),
        " (--offer).",
    );
    listed("Nothing depends on ", question.left_out.clone(), ", on your word.");
    let types = &judge.key.comparison.types;
    let fields = |is_listed: &dyn Fn(usize, &TypePlan, usize) -> bool| {
        let mut names = Vec::new();
        for (owner, plan) in types.iter().enumerate() {
            let own = (0..plan.wanted.len()).filter(|field| is_listed(owner, plan, *field));
            names.extend(own.map(|field| plan.name_of(field)));
        }
        names.sort();
        names.dedup();
        names
    };
    let is_statistic = |plan: &TypePlan, field: usize| plan.outline.fields[field].1 == Use::Written;
    let unread = fields(&|_, plan, field| is_statistic(plan, field) && !plan.wanted[field]);
    listed(
        "No sum or difference overflows on its way into these statistics, which are not compared: ",
        unread,
        ".",
    );
    let texts = fields(&|owner, _, field| judge.key.findings.texts.contains(&(owner, field)));
    listed("`Debug` shows all of ", texts, ", for want of `Hash`.");
    if question.allows_deadlock {
        all.push("A deadlock is no fault.".to_owned());
    } else {
        all.push("It is a deadlock only if no model has anything due. Blocks and hand-written models may always rest.".to_owned());
    }
    if judge.has_doubted_deadlock {
        all.push(
            "Some states where nothing is due and no input helps at once are no deadlocks: the \
                  model reads `now` or `elapsed`, so an input might help later."
                .to_owned(),
        );
    }
    let chance = (answer.states as f64).powi(2) / 2.0_f64.powi(65);
    all.push(format!(
        "Each `Hash` covers all of its value, and no two states have the same 64-bit hash. The chance \
         that two do is {chance:.0e}."
    ));
    all
}
