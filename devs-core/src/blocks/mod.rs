//! Ready-made models for queueing networks, generic in the message that they pass on.
//!
//! Most blocks take jobs on their port `job` and pass them on through `out`. None needs an allocator.
//!
//! ```
//! use devs_core::blocks::{Job, Sink, Source, Station, Timing};
//! use devs_core::{Simulator, coupled, time};
//!
//! coupled! {
//!     #[stat(served: u64 = exit.received)]
//!     pub struct Shop {
//!         door: Source<Job> = { interval: Timing::exponential(2min), limit: 100 },
//!         till: Station<Job> = { service: Timing::uniform(30s, 2min) },
//!         exit: Sink<Job>,
//!     }
//!
//!     door.out -> till.job;
//!     till.out -> exit.job;
//! }
//!
//! let mut shop = Simulator::<Shop>::new(ShopParams::default())?;
//! shop.run()?;
//! assert_eq!(shop.finish()?.served, 100);
//! # Ok::<(), devs_core::Error>(())
//! ```

mod arrivals;
mod call;
mod customer;
#[cfg(feature = "alloc")]
mod data;
mod delay;
mod line;
mod message;
mod queue;
mod resource;
mod router;
mod routing;
mod server;
mod shortest;
mod sink;
mod source;
mod spelt;
mod split;
mod station;
mod table;
mod timing;

pub use arrivals::*;
pub use customer::{Classed, Customer, Offer, Ticket};
pub use delay::*;
pub use line::{Discipline, ParseDisciplineError};
pub use message::{Generate, Job, Routed, Timestamped};
pub use queue::*;
pub use resource::*;
pub use router::*;
pub use routing::{ParseRoutingError, Routing};
pub use server::*;
pub use shortest::*;
pub use sink::*;
pub use source::*;
pub use split::*;
pub use station::*;
pub use table::Table;
pub use timing::{ParseTimingError, Timing};

/// Why a block stops the run rather than lose a job.
#[derive(Debug, thiserror::Error)]
enum Trouble {
    #[error("it has room for {room} jobs {which}; give it more, as in `{block}<_, {}>`", 2 * room.max(&1))]
    NoRoom { block: &'static str, which: &'static str, room: usize },
    #[error(
        "a job arrived while it was busy; put a `Queue` in front, with `capacity: 0` to turn such jobs away"
    )]
    Busy,
    #[error(
        "server {0} is ready, but this queue gave it no job; couple each server's `ready` to its own queue, once"
    )]
    NotBusy(usize),
    #[error("a job of class {0} has no service time; give the station a `service`")]
    NoService(usize),
    #[error("a job has the class {class}, but classes count from 0 and stay below {limit}")]
    Class { class: usize, limit: usize },
    #[error("a ticket came back twice; couple each `taken` to this station's `unblock` once")]
    NotBlocked,
    #[error(
        "a job gives back a unit, but none is held; only jobs from `granted` may pass `release`"
    )]
    NotHeld,
    #[error(
        "a job has left lane {0}, which holds none; tell `left` once of each job that was sent"
    )]
    NotSent(usize),
    #[error("job {0} of its table has no time")]
    Undated(usize),
    #[error("job {0} of its table is due at {1}, before the run starts")]
    BeforeStart(usize, crate::Time),
    #[error("job {0} of its table is due at {1}, before the job above it; sort the table")]
    OutOfOrder(usize, crate::Time),
    #[error("an arriving job has a service or patience of {0}, and neither can be negative")]
    Negative(crate::Time),
    #[error("its state lacks a job that it should hold")]
    Missing,
}
