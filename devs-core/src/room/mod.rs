//! Collections with room for `N` items in place. With `alloc` they move to the heap when that is
//! full, so a run that stays within its room never allocates.

#[cfg(feature = "blocks")]
mod fifo;
mod list;
mod sorted;
#[cfg(any(feature = "serde", feature = "shapes"))]
pub(crate) mod stored;

#[cfg(feature = "blocks")]
pub(crate) use fifo::Fifo;
pub use list::List;
pub use sorted::Sorted;

/// The room of a collection for which the model states none.
pub const DEFAULT_ROOM: usize = 16;

/// An item found no room.
#[derive(Debug)]
pub struct Full;
