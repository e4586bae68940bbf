//! Keeps the data of timings for as long as the program runs, so that a `Timing` can be `Copy`.

use alloc::boxed::Box;
use alloc::vec::Vec;

use crate::Time;

/// Each different list is kept once, however many runs read it.
#[cfg(target_has_atomic = "ptr")]
pub(super) fn keep(times: Vec<Time>) -> &'static [Time] {
    use once_cell::race::OnceBox;

    struct Kept(Vec<Time>, OnceBox<Kept>);
    static FIRST: OnceBox<Kept> = OnceBox::new();

    let mut place = &FIRST;
    loop {
        let Kept(kept, next) = place.get_or_init(|| Box::new(Kept(times.clone(), OnceBox::new())));
        if *kept == times {
            return kept;
        }
        place = next;
    }
}

#[cfg(not(target_has_atomic = "ptr"))]
pub(super) fn keep(times: Vec<Time>) -> &'static [Time] {
    Box::leak(times.into_boxed_slice())
}
