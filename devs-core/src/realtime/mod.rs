//! Running a model against a clock, with inputs from outside.
//!
//! Hand [`RealTime`] a clock: [`BoardClock`] on a bare microcontroller, `EmbassyClock` under the
//! feature `embassy`, or that of `devs_lab::realtime` in an ordinary program. Elsewhere, implement
//! [`Clock`] or [`AsyncClock`]. Nothing here allocates or needs an executor.
//!
//! ```
//! use core::time::Duration;
//! use devs_core::realtime::{Clock, RealTime, Wake};
//! use devs_core::{Simulator, atomic, time};
//!
//! #[atomic]
//! #[output(toggle)]
//! #[phase(Run, after = 500ms)]
//! #[edge(Run -> Run, toggle!)]
//! struct Blinker;
//!
//! /// A clock for tests: it jumps to each deadline, and overshoots by a millisecond.
//! struct Sluggish(Duration);
//!
//! impl<I> Clock<I> for Sluggish {
//!     fn now(&mut self) -> Duration {
//!         self.0
//!     }
//!
//!     fn wait(&mut self, deadline: Option<Duration>) -> Wake<I> {
//!         let Some(deadline) = deadline else { return Wake::Stop };
//!         self.0 = self.0.max(deadline + Duration::from_millis(1));
//!         Wake::Deadline
//!     }
//! }
//!
//! let mut times = Vec::new();
//! let mut blinker = Simulator::<Blinker>::new(Default::default())?.on_output(|at, _| times.push(at));
//! let mut live = RealTime::new(&mut blinker, Sluggish(Duration::ZERO));
//! live.run_until(time!(1.2s))?;
//!
//! assert_eq!(live.lateness().worst(), Duration::from_millis(1));
//! assert_eq!(times, [time!(0.5s), time!(1s)]);
//! # Ok::<(), devs_core::Error>(())
//! ```

mod board;
mod clock;
mod driver;
#[cfg(feature = "embassy")]
mod embassy;
mod lateness;
mod ticks;

pub use board::{Board, BoardClock};
pub use clock::{AsyncClock, Clock, Wake};
pub use driver::RealTime;
#[cfg(feature = "embassy")]
pub use embassy::EmbassyClock;
pub use lateness::Lateness;
