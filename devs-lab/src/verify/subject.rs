//! The model that is searched, without its type. Only this part is compiled for each model.

use devs_core::__private::search::Saved;
use devs_core::info::ModelInfo;
use devs_core::{Config, Instance, Message, Model, ModelView, Observer, Simulator, Time};

use super::key::StateKey;
use super::watch::Watch;
use crate::simulate::{Failure, catch_panic};
use crate::support::has_pools;
use crate::trace::Trace;

/// A message that can come from outside.
#[derive(Clone)]
pub(crate) struct Offer {
    pub port: usize,
    /// As in an edge: `command?(Manual)`. No two offers share one.
    pub label: String,
}

/// Where a saved state is kept.
pub(super) type Slot = usize;

/// A simulator that can go back to earlier states. All but the first five methods need it built.
pub(crate) trait Subject {
    fn info(&self) -> &'static ModelInfo;
    fn offers(&self) -> &[Offer];
    fn watch(&mut self) -> &mut Watch;
    /// What follows the steps from here on.
    fn trace(&mut self) -> &mut Option<Trace<'static>>;
    fn build(&mut self, config: Config) -> Result<(), Failure>;

    fn now(&self) -> Time;
    fn next_event(&self) -> Time;
    fn cascade_limit(&self) -> u64;
    /// A bit for each of the top model's members that could act next in Classic DEVS; perhaps none.
    fn tied(&self) -> u64;
    fn inspect(&self, visit: &mut dyn FnMut(&ModelView<'_, Time>));
    fn write_key(&self, key: &mut StateKey, has_clocks: bool);
    /// Shows the state to whoever asked for each.
    fn show(&mut self);

    /// Takes the next step, or else one `at` a time with the `inputs`, which are positions of offers.
    fn step(&mut self, at: Option<Time>, inputs: &[usize]) -> Result<(), Failure>;
    fn forget_cascade(&mut self);
    fn save(&mut self) -> Slot;
    fn load(&mut self, slot: Slot);
    fn free(&mut self, slot: Slot);
    fn free_all(&mut self);
    /// How many states are saved, and about how large each is.
    fn saved(&self) -> (u64, u64);
}

pub(crate) type Build<'a, M> = Box<dyn Fn(Config) -> Result<Simulator<M>, Failure> + 'a>;
pub(super) type Show<'a, M> = Box<dyn FnMut(&Instance<M>) + 'a>;

pub(super) struct Typed<'a, M: Model<Time = Time>> {
    pub build: Build<'a, M>,
    pub inputs: Inputs<M>,
    pub show: Option<Show<'a, M>>,
    /// Holds the observers once it is built.
    simulator: Option<Simulator<M, Observers>>,
    idle: Observers,
    has_pools: bool,
    slots: Vec<Option<Saved<M>>>,
    free: Vec<Slot>,
}

type Observers = (Watch, Option<Trace<'static>>);

/// The messages on offer. They need not be `Clone`, so a step takes them out and puts them back.
pub(super) struct Inputs<M: Model> {
    pub offers: Vec<Offer>,
    messages: Vec<Option<M::Input>>,
}

impl<M: Model<Time = Time>> Inputs<M> {
    pub fn add(&mut self, message: M::Input) {
        let (port, value) = (message.port(), message.value().to_string());
        let name = M::INFO.inputs[port].name;
        let mut label =
            if value.is_empty() { format!("{name}?") } else { format!("{name}?({value})") };
        if self.offers.iter().any(|offer| offer.label == label) {
            label += &format!(" #{}", self.offers.len() + 1);
        }
        self.offers.push(Offer { port, label });
        self.messages.push(Some(message));
    }

    /// As [`Subject::step`].
    #[inline]
    pub fn step<O: Observer<M>>(
        &mut self,
        simulator: &mut Simulator<M, O>,
        at: Option<Time>,
        inputs: &[usize],
    ) -> Result<(), Failure> {
        struct Lent<'a, I>(Vec<I>, &'a [usize], &'a mut [Option<I>]);
        impl<I> Drop for Lent<'_, I> {
            fn drop(&mut self) {
                self.0.drain(..).zip(self.1).for_each(|(it, home)| self.2[*home] = Some(it));
            }
        }
        let outcome = catch_panic(|| {
            let Some(at) = at else { return Ok(simulator.step().map(drop)?) };
            let messages = inputs.iter().filter_map(|input| self.messages[*input].take()).collect();
            Ok(simulator.inject_all(at, &Lent(messages, inputs, &mut self.messages).0)?)
        });
        outcome.map_err(|failure: Failure| failure.placed(simulator.error()))
    }
}

const UNBUILT: &str = "a search builds the model first";

impl<'a, M: Model<Time = Time>> Typed<'a, M> {
    pub fn new(build: Build<'a, M>) -> Self {
        let inputs = Inputs { offers: Vec::new(), messages: Vec::new() };
        let (show, simulator, idle, slots, free) = Default::default();
        Self { build, inputs, show, simulator, idle, has_pools: has_pools(M::INFO), slots, free }
    }

    fn simulator(&self) -> &Simulator<M, Observers> {
        self.simulator.as_ref().expect(UNBUILT)
    }

    fn observers(&mut self) -> &mut Observers {
        self.simulator.as_mut().map_or(&mut self.idle, Simulator::observer_mut)
    }
}

impl<M: Model<Time = Time> + Clone> Subject for Typed<'_, M> {
    fn info(&self) -> &'static ModelInfo {
        M::INFO
    }

    fn offers(&self) -> &[Offer] {
        &self.inputs.offers
    }

    fn watch(&mut self) -> &mut Watch {
        &mut self.observers().0
    }

    fn trace(&mut self) -> &mut Option<Trace<'static>> {
        &mut self.observers().1
    }

    fn build(&mut self, config: Config) -> Result<(), Failure> {
        let observers = |this: &mut Self| std::mem::take(this.observers());
        self.simulator = Some((self.build)(config)?.with_observer(observers(self)));
        Ok(())
    }

    fn now(&self) -> Time {
        self.simulator().now()
    }

    fn next_event(&self) -> Time {
        self.simulator().next_event()
    }

    fn tied(&self) -> u64 {
        self.simulator().__tied()
    }

    fn cascade_limit(&self) -> u64 {
        self.simulator().cascade_limit()
    }

    fn inspect(&self, visit: &mut dyn FnMut(&ModelView<'_, Time>)) {
        self.simulator().inspect(visit);
    }

    fn write_key(&self, key: &mut StateKey, has_clocks: bool) {
        let simulator = self.simulator();
        if key.needs_care() {
            key.write::<true>(simulator.now(), has_clocks, |writer| simulator.__add_state(writer));
        } else {
            key.write::<false>(simulator.now(), has_clocks, |writer| simulator.__add_state(writer));
        }
    }

    fn show(&mut self) {
        if let Some((show, simulator)) = self.show.as_mut().zip(self.simulator.as_ref()) {
            show(simulator.model());
        }
    }

    fn step(&mut self, at: Option<Time>, inputs: &[usize]) -> Result<(), Failure> {
        self.inputs.step(self.simulator.as_mut().expect(UNBUILT), at, inputs)
    }

    fn forget_cascade(&mut self) {
        self.simulator.as_mut().expect(UNBUILT).__forget_cascade();
    }

    fn save(&mut self) -> Slot {
        let slot = self.free.pop().unwrap_or(self.slots.len());
        if slot == self.slots.len() {
            self.slots.push(None);
        }
        self.slots[slot] = Some(self.simulator().__save());
        slot
    }

    fn load(&mut self, slot: Slot) {
        let saved = self.slots[slot].as_ref().expect("a state is loaded before it is freed");
        self.simulator.as_mut().expect(UNBUILT).__load(saved, self.has_pools);
    }

    fn free(&mut self, slot: Slot) {
        self.slots[slot] = None;
        self.free.push(slot);
    }

    fn free_all(&mut self) {
        (self.slots, self.free) = Default::default();
    }

    fn saved(&self) -> (u64, u64) {
        ((self.slots.len() - self.free.len()) as u64, self.simulator().__saved_bytes())
    }
}
