//! Takes a simulator to the end of its run, with the inputs of `--input` on the way.

use std::io::{self, IsTerminal};
use std::sync::atomic::Ordering;

use devs_core::realtime::Lateness;
use devs_core::{Model, Observer, SimTime, Simulator};

use super::error::{Ending, RunError, tell};
use super::pace::{Progress, STOP, Slices};
use super::plan::Plan;
use crate::input::Inputs;
use crate::realtime::cli::Live;
use crate::support::in_units;

pub(super) struct Driver<'a, M: Model> {
    plan: &'a Plan<'a, M::Time>,
    inputs: Option<Inputs<M>>,
    /// The time of the last input from a file.
    pub last_input: Option<M::Time>,
    pub lateness: Lateness,
}

impl<'a, M: Model> Driver<'a, M> {
    pub fn new(plan: &'a Plan<'a, M::Time>, inputs: Option<Inputs<M>>) -> Self {
        Self { plan, inputs, last_input: None, lateness: Lateness::default() }
    }

    pub fn run_fast<O: Observer<M>>(
        &mut self,
        simulator: &mut Simulator<M, O>,
    ) -> Result<Ending, RunError> {
        let (start, end) = (simulator.now(), self.plan.end);
        let length = Some(end.since(start).as_secs_f64()).filter(|length| length.is_finite());
        let is_quiet = self.plan.args.traces_to_terminal() && io::stdout().is_terminal();
        let (mut slices, mut progress) = (Slices::new(), Progress::new(is_quiet));
        while !STOP.load(Ordering::Relaxed) {
            let input = self.next_input(simulator.now())?;
            if simulator.run_steps(input.unwrap_or(end), slices.begin())? {
                let Some(time) = input else { return Ok(Ending::Complete) };
                self.inject(simulator, time)?;
            }
            let now = simulator.now();
            let fraction = length.map(|length| now.since(start).as_secs_f64() / length);
            progress.show(fraction, &std::fmt::from_fn(|f| write!(f, "at {}", in_units(&now))));
        }
        Ok(Ending::Interrupted)
    }

    pub fn run_live<O: Observer<M>>(
        &mut self,
        simulator: &mut Simulator<M, O>,
        live: &Live,
    ) -> Result<Ending, RunError> {
        let mut paced = live.start(simulator, &STOP).map_err(RunError::failed)?;
        loop {
            let input = self.next_input(paced.simulator().now())?;
            let arrived = paced.run_until(input.unwrap_or(self.plan.end));
            self.lateness = paced.lateness();
            match (arrived?, input) {
                (true, Some(time)) => self.inject(paced.simulator(), time)?,
                (false, _) if STOP.load(Ordering::Relaxed) => return Ok(Ending::Interrupted),
                _ => return Ok(Ending::Complete),
            }
        }
    }

    /// The time of the next input, if that is before the end.
    fn next_input(&mut self, now: M::Time) -> Result<Option<M::Time>, RunError> {
        let Some(inputs) = &mut self.inputs else { return Ok(None) };
        Ok(inputs.next_time(now)?.filter(|time| *time < self.plan.end))
    }

    fn inject<O: Observer<M>>(
        &mut self,
        simulator: &mut Simulator<M, O>,
        time: M::Time,
    ) -> Result<(), RunError> {
        let Some(inputs) = &mut self.inputs else { return Ok(()) };
        simulator.inject_all(time, &inputs.take_all_at(time)?)?;
        self.last_input = Some(time);
        Ok(())
    }

    pub fn warn_of_unused_inputs(&self, now: M::Time) {
        let now = in_units(&now);
        let why = format!("the run ended at {now}, so this row and any after it were not used");
        for unused in self.inputs.iter().flat_map(|inputs| inputs.unused(&why)) {
            tell("warning", &unused);
        }
    }
}
