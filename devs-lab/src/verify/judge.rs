//! Takes a model through single moves, and tells whether one has broken something.

use devs_core::{Config, SimTime, Time};

use super::comparison::Comparison;
use super::condition::Condition;
use super::key::{StateKey, raw_draw};
use super::script::Script;
use super::subject::Subject;
use super::watch::{Lost, Watch};
use super::{Error, Question};
use crate::simulate::Failure;
use crate::support::in_units;

/// The most models that the report of a deadlock names.
const MOST_NAMED: usize = 8;

/// Why the judging of moves cannot go on.
pub(super) enum Stop {
    /// What has been broken, in words.
    Breach(String),
    /// Why this model cannot be searched.
    Refusal(String),
    Error(Error),
}

pub(super) struct Response {
    pub trigger: Condition,
    pub reply: Condition,
    pub within: Time,
}

pub(super) struct Judge<'a> {
    pub subject: &'a mut dyn Subject,
    pub question: &'a Question,
    pub key: StateKey,
    /// The offers of each port that has some.
    pub ports: Vec<Vec<usize>>,
    pub goals: Vec<Condition>,
    pub responses: Vec<Response>,
    /// Whether the trigger of each has ever held.
    pub triggered: Vec<bool>,
    /// Whether some state was no deadlock only because an input might help at a later time.
    pub has_doubted_deadlock: bool,
}

impl<'a> Judge<'a> {
    pub fn new(subject: &'a mut dyn Subject, question: &'a Question) -> Result<Self, Error> {
        let (info, offers) = (subject.info(), subject.offers());
        let of_port =
            |port| Vec::from_iter((0..offers.len()).filter(|it| offers[*it].port == port));
        let ports: Vec<_> =
            (0..info.inputs.len()).map(of_port).filter(|it| !it.is_empty()).collect();
        let is_length = |time: Time| (Time::ZERO..=Time::MAX).contains(&time);
        if !ports.is_empty() && (!is_length(question.tick) || question.tick == Time::ZERO) {
            return Err(Error(format!(
                "the tick is {}, but must be above zero and finite",
                question.tick
            )));
        } else if !question.until.is_valid() || question.until < question.config.start {
            return Err(Error(format!("the end, {}, is before the start", question.until)));
        }
        let condition = |text: &String| Condition::parse(text, info);
        let goals: Vec<_> = question.reach.iter().map(condition).collect::<Result<_, _>>()?;
        let mut responses = Vec::new();
        for &(ref trigger, ref reply, within) in &question.responses {
            if !is_length(within) {
                return Err(Error(format!("a response cannot come within {within}")));
            }
            responses.push(Response {
                trigger: condition(trigger)?,
                reply: condition(reply)?,
                within,
            });
        }
        let conditions = responses.iter().flat_map(|it| [&it.trigger, &it.reply]).chain(&goals);
        let watched: Vec<_> = conditions.flat_map(Condition::variables).collect();
        let key = StateKey::new(Comparison::new(info, &question.left_out, &watched)?);
        *subject.watch() = Watch::default();
        subject.watch().wants_lost = question.forbids_ignored;
        let triggered = vec![false; responses.len()];
        Ok(Self {
            subject,
            question,
            key,
            ports,
            goals,
            responses,
            triggered,
            has_doubted_deadlock: false,
        })
    }

    pub fn conditions(&self) -> impl Iterator<Item = &Condition> {
        self.responses.iter().flat_map(|it| [&it.trigger, &it.reply]).chain(&self.goals)
    }

    /// Builds the model afresh.
    pub fn start(&mut self, config: Config, script: &mut Script) -> Result<(), Stop> {
        self.subject.watch().lost = None;
        match script.dictate(|| self.subject.build(config)) {
            Ok(()) => Ok(()),
            Err(error @ (Failure::Params(_) | Failure::Refused(_))) => {
                Err(Stop::Error(Error(error.to_string())))
            }
            Err(failure) => Err(Stop::Breach(failure.to_string())),
        }
    }

    /// One message or none for each port.
    pub fn choose_inputs(&self, script: &mut Script) -> Vec<usize> {
        let choose = |offers: &Vec<usize>| {
            Some(offers[(script.choose(offers.len() as u64 + 1) as usize).checked_sub(1)?])
        };
        self.ports.iter().filter_map(choose).collect()
    }

    /// As [`Subject::step`].
    #[inline]
    pub fn step(
        &mut self,
        at: Option<Time>,
        inputs: &[usize],
        script: &mut Script,
    ) -> Result<(), Stop> {
        let outcome = script.dictate(|| self.subject.step(at, inputs));
        let watch = self.subject.watch();
        if let Some(info) = watch.drawer {
            return Err(Stop::Refusal(raw_draw(info)));
        }
        match (outcome, watch.lost.take()) {
            (Ok(()), None) => Ok(()),
            (Ok(()), Some(lost)) => Err(Stop::Breach(self.tell_of(lost))),
            (Err(failure), _) => Err(Stop::Breach(failure.to_string())),
        }
    }

    fn tell_of(&self, lost: Lost) -> String {
        let now = self.subject.now();
        let (model, port, value) = match lost {
            Lost::Ignored { model, port, value } => (model, port, value),
            Lost::Undelivered(to) => {
                return format!("at {now}, a message for `{to}` finds no such member");
            }
        };
        let mut text = format!("at {now}, a member that has then ended ignores a message");
        self.subject.inspect(&mut |view| {
            if view.id == model {
                let (path, port) = (view.path, view.info.inputs[port].name);
                let value = if value.is_empty() { String::new() } else { format!("({value})") };
                text = format!("at {now}, `{path}` ignores `{port}?{value}`: no edge takes it");
            }
        });
        text
    }

    /// Brings up to date when each response is owed.
    #[inline]
    pub fn note_responses(&mut self, deadlines: &mut [Time]) {
        let each = self.responses.iter().zip(&mut self.triggered).zip(deadlines);
        for ((Response { trigger, reply, within }, triggered), deadline) in each {
            let is_triggered = trigger.holds(self.subject);
            *triggered |= is_triggered;
            if reply.holds(self.subject) {
                *deadline = Time::INFINITY;
            } else if is_triggered && *deadline == Time::INFINITY {
                *deadline = self.subject.now().checked_add(*within).unwrap_or(Time::MAX);
            }
        }
    }

    /// The first of `deadlines` that passes before the `next` move, and what that breaks.
    pub fn lateness(&self, deadlines: &[Time], next: Time) -> Option<(Time, String)> {
        let (deadline, response) = deadlines.iter().zip(&self.responses).min_by_key(|it| it.0)?;
        (*deadline < next).then(|| {
            let Response { trigger, reply, within } = response;
            let (trigger, reply, since) = (&trigger.text, &reply.text, *deadline - *within);
            let within = in_units(within);
            (*deadline, format!("at {deadline}, `{reply}` has not followed within {within} of `{trigger}`, which held at {since}"))
        })
    }

    /// Stops at a state in which nothing is due, no input helps, and a model may not rest.
    #[inline]
    pub fn check_deadlock(&mut self) -> Result<(), Stop> {
        if self.question.allows_deadlock || self.subject.next_event() < Time::INFINITY {
            return Ok(());
        }
        let mut stuck = Vec::new();
        self.subject.inspect(&mut |view| {
            let phase = view.info.diagram().zip(view.phase).map(|(it, phase)| &it.phases[phase]);
            if let Some(phase) = phase.filter(|phase| !phase.is_end && stuck.len() <= MOST_NAMED) {
                stuck.push(format!("`{}` in {}", view.path, phase.name));
            }
        });
        if stuck.is_empty() || self.can_be_helped() {
            return Ok(());
        }
        if let Some(rest) = stuck.get_mut(MOST_NAMED) {
            *rest = "more".to_owned();
        }
        let inputs = if self.ports.is_empty() { "" } else { ", no input changes anything" };
        Err(Stop::Breach(format!(
            "at {}, deadlock: nothing is due{inputs}, and these wait for ever: {}. If a model may \
             rest in a phase, mark that: `#[phase(Name, end)]`",
            self.subject.now(),
            stuck.join(", ")
        )))
    }

    fn can_be_helped(&mut self) -> bool {
        if self.ports.is_empty() {
            return false;
        }
        let before = self.key.hash(self.subject, None);
        let (now, slot) = (self.subject.now(), self.subject.save());
        let depends_on_time = self.key.has_timed_phase || self.key.comparison.clock.is_some();
        let (trace, mut script) = (self.subject.trace().take(), Script::NEW);
        let is_helped = loop {
            let inputs = self.choose_inputs(&mut script);
            // An error is no deadlock, and the search comes to it by itself.
            let has_changed = script.dictate(|| self.subject.step(Some(now), &inputs)).is_err()
                || self.key.hash(self.subject, None) != before;
            self.subject.load(slot);
            if has_changed || !script.advance() {
                break has_changed;
            }
        };
        self.subject.free(slot);
        (*self.subject.trace(), self.subject.watch().lost) = (trace, None);
        self.has_doubted_deadlock |= !is_helped && depends_on_time;
        is_helped || depends_on_time
    }
}
