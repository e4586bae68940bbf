//! The typed way to set up a search.

use std::fmt;
use std::time::Duration;

use devs_core::{Config, Instance, Model, Observer, Simulator, Time};

use super::script::Script;
use super::subject::{Build, Typed};
use super::watch::Watch;
use super::{Answer, Error, Question, Run, Subject, answer};
use crate::simulate::build;

/// A search of every run of the model `M`, which must be `Clone` and count in [`Time`].
///
/// It tries each outcome of each choice, each input, and in Classic DEVS each order at a tie. By
/// default it looks for run-time errors, broken invariants and deadlocks.
///
/// A condition is text: `door is Open`, `tank.level >= 3` or `lights[*].colour == Red`, joined by
/// `and`, `or` and a leading `not`. Each part holds if it does for any model at its path.
#[must_use = "a search does nothing until it is run"]
pub struct Search<'a, M: Model<Time = Time>> {
    subject: Typed<'a, M>,
    question: Question,
}

impl<'a, M: Model<Time = Time> + Clone + 'a> Search<'a, M> {
    /// A search of the model with these parameters.
    pub fn new(params: M::Params) -> Self
    where
        M::Params: Clone,
    {
        Self::built_by(Box::new(move |config| build(params.clone(), config)))
    }

    pub(crate) fn built_by(build: Build<'a, M>) -> Self {
        Self { subject: Typed::new(build), question: Question::default() }.config(Config::new())
    }

    /// Sets the mode, the start and the limits of the model. A search is always strict, and has no
    /// seed or warm-up.
    pub fn config(mut self, config: Config) -> Self {
        self.question.config = config.strict(true);
        self.question.config.warm_up = None;
        self
    }

    /// Searches only the events before `end`.
    pub fn until(mut self, end: Time) -> Self {
        self.question.until = end;
        self
    }

    /// Lets these messages come at the start and then at every `tick`, or never. At one tick each
    /// port gets at most one. A second call adds messages, and its tick counts for all.
    pub fn offer(mut self, tick: Time, messages: impl IntoIterator<Item = M::Input>) -> Self {
        self.question.tick = tick;
        messages.into_iter().for_each(|message| self.subject.inputs.add(message));
        self
    }

    /// Requires that some run reaches a state in which `condition` holds.
    pub fn reach(mut self, condition: &str) -> Self {
        self.question.reach.push(condition.to_owned());
        self
    }

    /// Requires that whenever `trigger` holds, `reply` does so then or at most `within` later.
    pub fn respond(mut self, trigger: &str, reply: &str, within: Time) -> Self {
        self.question.responses.push((trigger.to_owned(), reply.to_owned(), within));
        self
    }

    /// Counts it as a fault if no edge takes a message, or its member has ended.
    pub fn forbid_ignored(mut self) -> Self {
        self.question.forbids_ignored = true;
        self
    }

    /// Lets the models come to rest in any phase.
    pub fn allow_deadlock(mut self) -> Self {
        self.question.allows_deadlock = true;
        self
    }

    /// Takes your word that nothing depends on a variable, such as `Sender.tries`, or on `now` or
    /// `elapsed`. Without the name of a type, that is for every model.
    pub fn leave_out(mut self, name: &str) -> Self {
        self.question.left_out.push(name.to_owned());
        self
    }

    /// Gives up after so many states; 20 million by default.
    pub fn max_states(mut self, states: u64) -> Self {
        self.question.max_states = states;
        self
    }

    /// Gives up when the states take about so much memory; 4 GiB by default.
    pub fn max_bytes(mut self, bytes: u64) -> Self {
        self.question.max_bytes = bytes;
        self
    }

    /// Gives up after so long; five minutes by default.
    pub fn max_time(mut self, time: Duration) -> Self {
        self.question.max_time = time;
        self
    }

    /// Shows `visit` each state once. What is not compared has its value from the earliest run there.
    pub fn on_state(mut self, visit: impl FnMut(&Instance<M>) + 'a) -> Self {
        self.subject.show = Some(Box::new(visit));
        self
    }

    /// Searches.
    ///
    /// # Errors
    /// If a parameter fails its check, or a condition, a name or a time is wrong.
    pub fn run(&mut self) -> Result<Answer, Error> {
        answer(&mut self.subject, &self.question, &mut |_| true)
    }

    /// Takes an ordinary simulator through `run`, watched by the observer that `observe` makes for it.
    /// If the run ends in a run-time error, [`Simulator::error`] has that.
    ///
    /// # Errors
    /// If the model cannot be built, or does not do what it did when the run was found.
    pub fn replay<O: Observer<M>>(
        &mut self,
        run: &Run,
        observe: impl FnOnce(&Simulator<M>) -> O,
    ) -> Result<Simulator<M, O>, Error> {
        let simulator = self.start(run)?;
        let mut observer = observe(&simulator);
        Ok(self.play(run, simulator, &mut observer)?.with_observer(observer))
    }

    pub(crate) fn start(&self, run: &Run) -> Result<Simulator<M>, Error> {
        run.check_model(M::INFO.name)?;
        let mut script = Script::of(&run.first);
        let simulator = script.dictate(|| (self.subject.build)(run.config));
        let simulator = simulator.map_err(|failure| Error(failure.to_string()))?;
        script.fitted(&run.first).then_some(simulator).ok_or_else(|| run.misfit(0))
    }

    pub(crate) fn play(
        &mut self,
        run: &Run,
        simulator: Simulator<M>,
        observer: &mut impl Observer<M>,
    ) -> Result<Simulator<M>, Error> {
        // Only a run that is watched asks who acts first.
        let mut simulator = simulator.with_observer((Watch::default(), observer));
        for (step, number) in run.moves.iter().zip(1..) {
            let (offered, times) =
                (&mut self.subject.inputs, (simulator.now(), simulator.next_event()));
            let (at, inputs) =
                step.resolve(&offered.offers, times).ok_or_else(|| run.misfit(number))?;
            let mut script = Script::of(&step.choices);
            if script.dictate(|| offered.step(&mut simulator, at, &inputs)).is_err() {
                break;
            } else if !script.fitted(&step.choices) {
                return Err(run.misfit(number));
            }
        }
        Ok(simulator.with_observer(()))
    }

    pub(crate) fn subject(&mut self) -> &mut dyn Subject {
        &mut self.subject
    }
}

impl<M: Model<Time = Time>> fmt::Debug for Search<'_, M> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Search").field("model", &M::INFO.name).finish_non_exhaustive()
    }
}
