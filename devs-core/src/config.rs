//! The settings of one run.

use crate::{SimTime, Time};

/// What happens when several models are due at one instant.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Mode {
    /// They all act in one step.
    #[default]
    Parallel,
    /// One acts per step, chosen by component order or by `select`.
    Classic,
}

/// The settings of one run. Start from [`Config::new`] and chain the methods.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
#[must_use]
pub struct Config<T = Time> {
    /// Parallel (the default) or Classic DEVS.
    pub mode: Mode,
    /// The time at which the run starts; zero by default.
    pub start: T,
    /// The instant at which statistics start afresh, if any.
    pub warm_up: Option<T>,
    /// The seed of all random streams; 0 by default.
    pub seed: u64,
    /// Which of the seed's independent runs this is; 0 by default.
    pub replication: u64,
    /// Whether a release build checks invariants, and that at most one guard holds. A debug build
    /// always does.
    pub strict: bool,
    /// The most timeouts at one instant before the run is stopped as an endless loop.
    ///
    /// By default this is a million, plus 2,000 for each model. So that a small loop in a large
    /// network is caught as quickly, the default also allows only a million steps, plus four for
    /// each model.
    pub cascade_limit: Option<u64>,
    /// The most models in the network at any one time; 20 million by default.
    pub max_models: u32,
    /// The most bytes for groups sized at run time, and for pools; 4 GiB by default.
    pub max_bytes: u64,
    /// The deepest nesting; 1,000 by default. Each level is allowed 1,750 bytes of stack, so that
    /// a new thread's 2 MiB are enough. A model with larger levels, as in a debug build, is refused
    /// sooner.
    pub max_depth: u32,
}

macro_rules! setters {
    ($($field:ident: $ty:ty),*) => {$(
        #[doc = concat!("Sets [`", stringify!($field), "`](#structfield.", stringify!($field), ").")]
        pub fn $field(mut self, $field: $ty) -> Self {
            self.$field = $field.into();
            self
        }
    )*};
}

impl<T: SimTime> Config<T> {
    /// The default settings.
    pub const fn new() -> Self {
        Self {
            mode: Mode::Parallel,
            start: T::ZERO,
            warm_up: None,
            seed: 0,
            replication: 0,
            strict: false,
            cascade_limit: None,
            max_models: 20_000_000,
            max_bytes: 4 << 30,
            max_depth: 1_000,
        }
    }

    setters! {
        mode: Mode, start: T, warm_up: T, seed: u64, replication: u64, strict: bool,
        cascade_limit: u64, max_models: u32, max_bytes: u64, max_depth: u32
    }
}

impl<T: SimTime> Default for Config<T> {
    fn default() -> Self {
        Self::new()
    }
}
