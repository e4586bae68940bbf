//! The traits of `erased`, for each model. Keep this thin: every build of a model pays for it.

use std::path::Path;

use devs_core::__private::read::reader;
use devs_core::realtime::RealTime;
use devs_core::{Config, Error, Fields, Model, ModelView, Simulator};

use super::erased::{Built, ModelType, Notes, Rows, Simulation, Source};
use super::error::RunError;
use super::facts::Show;
use super::live::Typist;
use super::watchers::Watchers;
use crate::input::{InputError, Inputs, Options};
use crate::settings::{Setting, Shown, params_from};
use crate::simulate::{self, End, Ending, Failure, Reached, Run};

type Encode<M> = fn(&Simulator<M>, Notes) -> Result<Vec<u8>, String>;
type Restore<M> = fn(&Path, bool) -> Result<(Simulator<M>, Notes), RunError>;

/// Proof that `M` can be saved and restored, for code that is generic over every model.
pub struct Codec<M: Model> {
    pub(super) encode: Encode<M>,
    pub(super) restore: Restore<M>,
}

pub(super) struct Shim<M: Model>(pub Option<Codec<M>>);

impl<M: Model> Shim<M> {
    /// A test of this keeps the code for inputs out of a model that has no input ports.
    const HAS_INPUTS: bool = !M::INFO.inputs.is_empty();

    fn codec(&self) -> &Codec<M> {
        self.0.as_ref().expect("snapshots are refused for a model without a codec")
    }

    fn open(sources: Vec<Source>, options: &Options) -> Result<Option<Inputs<M>>, InputError> {
        let mut merged: Option<Inputs<M>> = None;
        if Self::HAS_INPUTS {
            for Source { name, port, stream } in sources {
                let next = Inputs::read_with(name, stream, port.as_deref(), options)?;
                merged = Some(if let Some(first) = merged { first.merge(next) } else { next });
            }
        }
        Ok(merged)
    }

    fn hold(&self, simulator: Simulator<M>) -> Built<'_, M::Time> {
        let (simulator, feed) = (Some(simulator), Feed { inputs: None, last: None });
        Box::new(Held { model: self, simulator, feed, stats: None })
    }
}

impl<M: Model> ModelType<M::Time> for Shim<M> {
    fn build(
        &self,
        settings: &[Setting],
        config: Config<M::Time>,
        show: Show<'_>,
    ) -> Result<Built<'_, M::Time>, Failure> {
        let params = params_from::<M>(settings)?;
        show(&Shown { top: reader::<M>(), params: &params, settings });
        Ok(self.hold(simulate::build_with(params, config, settings)?))
    }

    fn restore(&self, path: &Path, strict: bool) -> Result<(Built<'_, M::Time>, Notes), RunError> {
        let (simulator, notes) = (self.codec().restore)(path, strict)?;
        Ok((self.hold(simulator), notes))
    }

    fn rows(
        &self,
        sources: Vec<Source>,
        options: &Options,
    ) -> Result<Option<Box<dyn Rows<M::Time> + '_>>, InputError> {
        if Self::HAS_INPUTS
            && let Some(inputs) = Self::open(sources, options)?
        {
            return Ok(Some(Box::new(inputs)));
        }
        Ok(None)
    }
}

struct Held<'m, M: Model> {
    model: &'m Shim<M>,
    /// Is away only while it is driven with an observer.
    simulator: Option<Simulator<M>>,
    feed: Feed<M>,
    stats: Option<M::Stats>,
}

const AWAY: &str = "a drive puts the simulator back";

struct Feed<M: Model> {
    inputs: Option<Inputs<M>>,
    last: Option<M::Time>,
}

impl<M: Model> Held<'_, M> {
    fn simulator(&self) -> &Simulator<M> {
        self.simulator.as_ref().expect(AWAY)
    }
}

impl<M: Model> Simulation<M::Time> for Held<'_, M> {
    fn now(&self) -> M::Time {
        self.simulator().now()
    }

    fn config(&self) -> Config<M::Time> {
        *self.simulator().config()
    }

    fn cascade_limit(&self) -> u64 {
        self.simulator().cascade_limit()
    }

    fn feed(&mut self, sources: Vec<Source>, options: &Options) -> Result<(), InputError> {
        Shim::open(sources, options).map(|inputs| self.feed.inputs = inputs)
    }

    fn rows(&mut self) -> Option<&mut dyn Rows<M::Time>> {
        if Shim::<M>::HAS_INPUTS { Some(self.feed.inputs.as_mut()?) } else { None }
    }

    fn inspect(&self, visit: &mut dyn FnMut(&ModelView<'_, M::Time>)) {
        self.simulator().inspect(visit);
    }

    fn drive(
        &mut self,
        end: End<'_, M::Time>,
        watchers: Option<&mut Watchers<'_, M::Time>>,
        go_on: &mut dyn FnMut(M::Time) -> bool,
    ) -> Result<Ending, Failure> {
        let feed = &mut self.feed;
        let Some(watchers) = watchers else {
            let driver = Driver::Unwatched(self.simulator.as_mut().expect(AWAY));
            return simulate::drive(&mut Fed { driver, feed }, end, go_on);
        };
        let live = watchers.live;
        let mut watched = self.simulator.take().expect(AWAY).with_observer(watchers);
        let driver = match live {
            Some(live) => Driver::Live(RealTime::new(&mut watched, Typist::new(live))),
            None => Driver::Watched(&mut watched),
        };
        let ending = simulate::drive(&mut Fed { driver, feed }, end, go_on);
        self.simulator = Some(watched.with_observer(()));
        ending
    }

    fn last_input(&self) -> Option<M::Time> {
        self.feed.last
    }

    fn encode(&self, notes: Notes) -> Result<Vec<u8>, String> {
        (self.model.codec().encode)(self.simulator(), notes)
    }

    fn finish(&mut self) -> Result<&dyn Fields, Failure> {
        Ok(self.stats.insert(simulate::finish(self.simulator.as_mut().expect(AWAY))?))
    }
}

enum Driver<'a, 'w, 'l, M: Model> {
    Unwatched(&'a mut Simulator<M>),
    Watched(&'a mut Simulator<M, &'w mut Watchers<'l, M::Time>>),
    Live(RealTime<'a, M, &'w mut Watchers<'l, M::Time>, Typist<'l, M>>),
}

struct Fed<'a, 'w, 'l, M: Model> {
    driver: Driver<'a, 'w, 'l, M>,
    feed: &'a mut Feed<M>,
}

/// Makes the same call on the simulator of any driver.
macro_rules! simulator {
    ($fed:ident.$($call:tt)*) => {
        match &mut $fed.driver {
            Driver::Unwatched(simulator) => simulator.$($call)*,
            Driver::Watched(simulator) => simulator.$($call)*,
            Driver::Live(paced) => paced.simulator().$($call)*,
        }
    };
}

impl<M: Model> Run<M::Time> for Fed<'_, '_, '_, M> {
    fn present(&mut self) -> M::Time {
        simulator!(self.present())
    }

    fn failure(&mut self) -> Option<Error<M::Time>> {
        simulator!(self.failure())
    }

    fn next_due(&mut self) -> M::Time {
        simulator!(self.next_due())
    }

    fn show_stats(&mut self, show: Show<'_>) {
        simulator!(self.show_stats(show));
    }

    fn advance(&mut self, goal: M::Time, steps: u64) -> Result<Reached, Failure> {
        let Driver::Live(paced) = &mut self.driver else {
            return simulator!(self.advance(goal, steps));
        };
        let arrived = paced.run_until(goal);
        let lateness = paced.lateness();
        paced.clock().live.lateness.set(lateness);
        Ok(if arrived? { Reached::Goal } else { Reached::Stop })
    }

    fn next_input(&mut self) -> Result<Option<M::Time>, Failure> {
        let now = self.present();
        if Shim::<M>::HAS_INPUTS
            && let Some(inputs) = &mut self.feed.inputs
        {
            return Ok(inputs.next_time(now)?);
        }
        Ok(None)
    }

    fn inject(&mut self, at: M::Time) -> Result<(), Failure> {
        if Shim::<M>::HAS_INPUTS
            && let Some(inputs) = &mut self.feed.inputs
        {
            let messages = inputs.take_all_at(at)?;
            simulator!(self.inject_all(at, &messages))?;
            self.feed.last = Some(at);
        }
        Ok(())
    }
}

impl<M: Model> Rows<M::Time> for Inputs<M> {
    fn next_time(&mut self, now: M::Time) -> Result<Option<M::Time>, InputError> {
        self.next_time(now)
    }

    fn drop_while(&mut self, has_passed: &dyn Fn(M::Time) -> bool) -> Result<u64, InputError> {
        self.drop_while(has_passed)
    }

    fn unused(&self, why: &str) -> Vec<InputError> {
        self.unused(why).collect()
    }

    fn notes(&self) -> Vec<String> {
        self.notes()
    }
}
