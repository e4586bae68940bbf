//! Write discrete-event (DEVS) models as annotated structs, and run them without allocating.
//!
//! An **atomic model** is a struct whose attributes are its phase diagram. It stays in a phase until
//! the time given by `after` is up or it receives (`?`), and can send (`!`) as it leaves.
//!
//! ```
//! use devs_core::{Simulator, Time, atomic, coupled, time};
//!
//! /// Ticks steadily.
//! #[atomic]
//! #[output(tick)]
//! #[phase(Running, after = self.period)]
//! #[edge(Running -> Running, tick!)]
//! struct Clock {
//!     #[param(default = 1s)]
//!     period: Time,
//! }
//!
//! /// Rings on every third tick.
//! #[atomic]
//! #[input(tick)]
//! #[output(ring: u32)]
//! #[phase(Counting(ticks: u32 = 0))]
//! #[edge(Counting(n) -> Counting(n + 1), tick? [n < 2])]
//! #[edge(Counting    -> Counting,        tick? [else] ring!(self.rings + 1) / self.rings += 1)]
//! struct Bell {
//!     #[stat]
//!     rings: u32,
//! }
//!
//! // A coupled model wires ports together. Both ends must have the same type.
//! coupled! {
//!     #[output(ring: u32)]
//!     #[stat(rings: u32 = bell.rings)]
//!     struct Tower {
//!         clock: Clock = { period: 20min },
//!         bell: Bell,
//!     }
//!
//!     clock.tick -> bell.tick;
//!     bell.ring  -> self.ring;
//! }
//!
//! // The macros have made `TowerParams`, `TowerOutput` and `TowerStats`.
//! let mut tower = Simulator::<Tower>::new(TowerParams::default())?
//!     .on_output(|time, TowerOutput::Ring(count)| assert_eq!(time, time!(1h) * *count));
//! tower.run_until(time!(12.5h))?;
//! assert_eq!(tower.finish()?.rings, 12);
//! # Ok::<(), devs_core::Error>(())
//! ```
//!
//! # Where to go next
//!
//! | to | see |
//! |---|---|
//! | write a model | [`notation`]; [`Atomic`] for one that is no phase diagram |
//! | run or test it | [`Simulator`], [`Config`], [`Error`] |
//! | watch it | [`Observer`], [`Simulator::inspect`], [`info`] |
//! | draw random numbers and gather statistics | [`Stream`], [`stats`] |
//! | run it against a clock | [`realtime`] |
//! | get a command line, traces, diagrams and experiments | the crate `devs-lab` |
//!
//! # Features
//!
//! The crate is `no_std`, and has no feature on by default. `alloc` adds components sized at run
//! time, `blocks` ready-made queues and stations, and `serde` saving and restoring. `shapes` reads
//! and shows values through serde. For firmware, `embassy` adds a clock, `defmt` logs errors and
//! traces, and `small` saves flash and RAM by leaving out the text of errors. `devs-lab`
//! turns on `verify` for its search of every run.
#![no_std]
#![forbid(unsafe_code)]
#![cfg_attr(small, allow(clippy::clone_on_copy, reason = "a cause is `Copy` only here"))]

#[cfg(feature = "alloc")]
extern crate alloc;
// Lets the macros be used in this crate too.
extern crate self as devs_core;

mod atomic;
#[cfg(feature = "blocks")]
pub mod blocks;
mod builder;
mod component;
mod config;
mod coupled;
mod error;
mod event;
pub mod info;
mod inspect;
#[cfg(feature = "defmt")]
mod logging;
mod macro_support;
mod model;
#[cfg(doc)]
#[doc = include_str!("../notation.md")]
pub mod notation {}
mod observer;
#[cfg(feature = "serde")]
mod persist;
mod pool;
mod random;
#[cfg(feature = "shapes")]
mod reading;
pub mod realtime;
mod room;
mod simulator;
pub mod stats;
mod step;
mod text;
mod time;
mod value;

/// Whether size comes before speed and the text of errors. What handles errors is then inlined, so
/// that the compiler drops whatever the program does not read of them.
const SMALL: bool = cfg!(small);

pub use atomic::diagram::{Timer, Timers};
pub use atomic::{Atomic, Bag, Ports};
pub use component::{Group, MemberStats};
pub use config::{Config, Mode};
pub use coupled::select::Due;
pub use devs_macros::{Ports, atomic, coupled};
pub use error::{Cause, Error, Failure, Outcome, ParseError};
pub use event::{MemberEvent, ModelId, PortEvent, Transition, TransitionKind, Undelivered};
pub use inspect::{ModelView, Path};
#[cfg(feature = "defmt")]
pub use logging::DefmtTrace;
#[doc(hidden)]
pub use macro_support::in_errors as __in_errors;
pub use model::{Instance, Message, Model, Output, Single};
pub use observer::{Observer, OnOutput};
pub use pool::{Handle, Links, Pool, PoolStats};
pub use random::Stream;
pub use simulator::Simulator;
pub use text::Text;
pub use time::{ParseTimeError, SimTime, Time};
pub use value::{Fields, Items, Shaped, ToValue, Value};

/// A [`Time`] from a literal, outside the model macros: `time!(1.5ms)`.
///
/// The units are `ns`, `us`, `ms`, `s`, `min`, `h` and `d`. The result is a constant.
#[macro_export]
macro_rules! time {
    ($literal:literal) => {
        $crate::Time::from_nanos($crate::__private::nanos!($literal))
    };
}

/// What generated code calls. It is no part of the public interface, and changes without notice.
#[doc(hidden)]
pub mod __private {
    pub use devs_macros::{nanos, ports};

    pub use crate::atomic::{Atom, bags, diagram};
    pub use crate::builder::{Builder, Construction, take_built};
    pub use crate::component::{Component, Fixed};
    pub use crate::coupled::*;
    pub use crate::macro_support::*;
    pub use crate::model::{Delivers, Ending, Lend, ModelMut, Period, Sends, Sink};
    pub use crate::pool::{NamesMember, Request, Table, both_ends};
    pub use crate::room::{DEFAULT_ROOM, List};
    pub use crate::stats::collector::{Holds, Milestone, Notice};
    pub use crate::step::{Flow, Halt, Pass, Step};
}
