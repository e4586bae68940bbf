//! Running a model against the wall clock, with inputs from other threads.
//!
//! ```
//! use devs_core::{Simulator, Time, atomic};
//! use devs_lab::realtime::{RealTime, Speed, WallClock};
//!
//! #[atomic]
//! #[input(press)]
//! #[output(ring)]
//! #[phase(Quiet)]
//! #[phase(Pressed, after = 2s)]
//! #[edge(Quiet -> Pressed, press?)]
//! #[edge(Pressed -> Quiet, ring!)]
//! struct Bell;
//!
//! let mut bell = Simulator::<Bell>::new(Default::default())?
//!     .on_output(|time, _| println!("ring at {time}"));
//! let (clock, remote) = WallClock::new(Speed::new(100.0)?);
//! std::thread::spawn(move || remote.send(BellInput::Press));
//!
//! // This returns when the remote is gone and nothing is due.
//! RealTime::new(&mut bell, clock).run_until(Time::INFINITY)?;
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod recorder;
mod wall_clock;

pub use devs_core::realtime::RealTime;
pub(crate) use recorder::text_of;
pub use recorder::{RecordError, Recorder};
pub use wall_clock::{Ended, InvalidSpeed, Remote, Speed, WallClock};
