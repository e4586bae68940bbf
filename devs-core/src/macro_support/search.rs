//! What generated code and `devs-lab` need for a search of every run.

use core::any::type_name;
use core::fmt::Debug;
use core::hash::Hash;

use super::detect::{Subject, alternative};
pub use crate::info::{Outline, Use};
pub use crate::model::{Entered, Key};
pub use crate::random::CHOOSER;
use crate::random::StreamKey;
pub use crate::simulator::Saved;
use crate::{SimTime, Stream, Timer, Timers};

/// What every stream in a search is, until it gives a number that is no choice.
#[must_use]
pub fn undrawn() -> Stream {
    StreamKey::SEARCHED.stream()
}

/// Brings the methods into scope.
pub mod prelude {
    pub use super::{AddFloat as _, AddHash as _, AddOpaque as _, AddText as _};
}

alternative!(AddHash<> [T: Hash] for &&&Subject<&T> {
    fn __add(&self, key: &mut impl Key) -> () { self.0.hash(key) }
});
alternative!(AddFloat<> [T: Copy + Into<f64>] for &&Subject<&T> where [T: Float] {
    fn __add(&self, key: &mut impl Key) -> () { key.write_u64((*self.0).into().to_bits()) }
});
alternative!(AddText<> [T: Debug] for &Subject<&T> {
    fn __add(&self, key: &mut impl Key) -> () { key.text(Some(self.0), type_name::<T>()) }
});
alternative!(AddOpaque<> [T] for Subject<&T> {
    fn __add(&self, key: &mut impl Key) -> () { key.text(None, type_name::<T>()) }
});

/// A number that has no `Hash`.
pub trait Float {}

impl Float for f32 {}
impl Float for f64 {}

/// Writes a named timer.
#[inline]
pub fn add_timer<T: SimTime>(timer: &Timer<T>, key: &mut impl Key) {
    key.instant(timer.due);
}

/// Writes the timers of items, in the order that they run out.
#[inline]
pub fn add_timers<I, T: SimTime, K: Key, const ROOM: usize>(
    timers: &Timers<I, T, ROOM>,
    key: &mut K,
    add_item: impl Fn(&I, &mut K),
) {
    key.write_usize(timers.by_turn.len());
    for (turn, item) in timers.by_turn.iter() {
        key.instant(turn.due);
        add_item(item, key);
    }
}
