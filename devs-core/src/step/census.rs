//! How large a network is, for the limits on models and bytes.

use core::cell::Cell;

use crate::{Config, SimTime};

/// Models that start during a run are numbered on from the others. Past the end of this range the
/// numbers start over, by when only a model that has outlived three billion others can share one.
const LATE_IDS: core::ops::Range<u32> = 0x3000_0000..0xf000_0000;

/// The models in a part of a network, and the bytes that they take on the heap.
#[derive(Clone, Copy, Default)]
pub struct Weight {
    pub(crate) models: u32,
    pub(crate) bytes: u64,
}

impl Weight {
    /// That of one model, without any inside it.
    pub(crate) const ONE: Self = Self { models: 1, bytes: 0 };

    #[inline]
    pub(crate) fn and(self, other: Self) -> Self {
        Self { models: self.models.saturating_add(other.models), ..self.and_bytes(other.bytes) }
    }

    #[inline]
    pub(crate) fn and_bytes(self, bytes: u64) -> Self {
        Self { bytes: self.bytes.saturating_add(bytes), ..self }
    }
}

/// The weight of a whole network, and the number that its next model will get.
#[derive(Clone, Copy, Default)]
pub(crate) struct Population {
    pub weight: Weight,
    pub next_id: u32,
}

/// A run's population and its limits, while it takes steps.
pub(crate) struct Census<'a, T> {
    pub config: &'a Config<T>,
    population: &'a Cell<Population>,
}

impl<'a, T: SimTime> Census<'a, T> {
    #[inline]
    pub fn new(config: &'a Config<T>, population: &'a mut Population) -> Self {
        Self { config, population: Cell::from_mut(population) }
    }

    /// The limit that `count` more models of `bytes_each` would exceed, and its unit.
    #[inline]
    pub fn exceeded_by(&self, count: u64, bytes_each: u64) -> Option<(u64, &'static str)> {
        let (Weight { models, bytes }, config) = (self.population.get().weight, self.config);
        if u64::from(models) + count > config.max_models.into() {
            return Some((config.max_models.into(), "models"));
        }
        (bytes.saturating_add(count * bytes_each) > config.max_bytes)
            .then_some((config.max_bytes, "bytes"))
    }

    /// Takes off a member that has ended.
    #[inline]
    pub fn release(&self, gone: Weight) {
        let mut population = self.population.get();
        population.weight.models = population.weight.models.saturating_sub(gone.models);
        population.weight.bytes = population.weight.bytes.saturating_sub(gone.bytes);
        self.population.set(population);
    }

    /// The population that models which start now are added to.
    #[inline]
    pub fn before_births(&self) -> Population {
        let mut population = self.population.get();
        if population.next_id >= LATE_IDS.end {
            population.next_id = LATE_IDS.start;
        }
        population
    }

    /// Counts them.
    #[inline]
    pub fn after_births(&self, population: Population) {
        self.population.set(population);
    }
}
