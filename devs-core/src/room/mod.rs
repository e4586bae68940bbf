//! Collections with room for `N` items in place. With `alloc` they move to the heap when that is
//! full, so a run that stays within its room never allocates.

mod list;
mod sorted;

pub use list::List;
pub use sorted::Sorted;

/// The room of a collection for which the model states none.
pub const DEFAULT_ROOM: usize = 16;

/// An item found no room.
#[derive(Debug)]
pub struct Full;
