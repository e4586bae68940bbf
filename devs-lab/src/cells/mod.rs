//! Cell-DEVS: spaces of cells that each follow a rule, on a grid or in a graph.
//!
//! ```
//! use devs_core::{Simulator, Time, time};
//! use devs_lab::cells::{Around, Cell, Kind, Neighbours, Scenario, Space, SpaceParams};
//! use serde::{Deserialize, Serialize};
//!
//! #[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
//! struct Field {
//!     is_wet: bool,
//! }
//!
//! impl Cell for Field {
//!     type Config = ();
//!     type Vicinity = ();
//!
//!     fn rule(&self, around: &mut Around<'_, Self>) -> Self {
//!         Self { is_wet: around.neighbours().any(|(field, ())| field.is_wet) }
//!     }
//!
//!     fn delay(&self, _: &mut Around<'_, Self>) -> Time {
//!         time!(1min)
//!     }
//! }
//!
//! let dry = Kind::new(Field { is_wet: false }, ()).hears(Neighbours::VonNeumann(1.0), ());
//! let spring = dry.clone().state(Field { is_wet: true });
//! let scenario = Scenario::grid(&[9, 9], dry).with(spring, [[4, 4]]);
//! let mut flood = Simulator::<Space<Field>>::new(SpaceParams { scenario })?;
//! flood.run_until(time!(90s))?;
//! assert_eq!(flood.finish()?.changes, 4 + 8);
//! # Ok::<(), devs_core::Error>(())
//! ```

mod block;
mod calendar;
mod cell;
mod figures;
mod file;
mod film;
mod frames;
mod lattice;
mod layout;
mod mosaic;
mod player;
mod scenario;
mod space;
mod stencil;
mod stored;
mod threads;
mod view;
mod wiring;

pub use cell::{Around, Cell, Data, Takes, Told};
pub use file::Pixels;
pub use frames::{Frames, FramesError};
pub use layout::Address;
pub(crate) use player::Players;
pub use scenario::{Delay, Kind, Neighbours, Scenario};
pub use space::{
    Cells, Space, SpaceInbox, SpaceInput, SpaceOutbox, SpaceOutput, SpaceParams, SpaceStats,
};
pub use threads::with_threads;
pub(crate) use view::with_space;
