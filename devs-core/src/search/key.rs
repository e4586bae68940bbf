//! How a model writes down its state, for a search to compare with others.

use core::any::type_name;
use core::fmt::Debug;
use core::hash::{Hash, Hasher};

use crate::macro_support::detect::{Subject, alternative};
use crate::{SimTime, Stream, Timer, Timers};

/// A model, as its part of a key begins.
pub struct Entered<T> {
    /// The position of its component in the model around it.
    pub position: usize,
    /// The position of its phase; 0 if it has none.
    pub phase: usize,
    /// When it last took an edge, and when its time advance runs out, if it is atomic.
    pub clock: Option<(T, T)>,
}

/// The state of a whole network, as bytes.
pub trait Key: Hasher {
    /// What it needs to go on with the model around another.
    type Outer;

    /// Begins a model. Its fields follow, and then its components.
    fn enter(&mut self, model: Entered<impl SimTime>) -> Self::Outer;
    /// Ends it.
    fn leave(&mut self, outer: Self::Outer);
    /// Whether the field at this position in the model's `Outline` is to be written next.
    fn wants(&mut self, field: usize) -> bool;
    /// Writes an instant, as the time from the present.
    fn instant(&mut self, at: impl SimTime);
    /// Writes a value that has no `Hash`; perhaps not even `Debug`.
    fn text(&mut self, value: Option<&dyn Debug>, type_name: &'static str);
    /// Is shown the model's stream.
    fn stream(&mut self, stream: &Stream);
    /// Writes how many members the pool at `position` has started.
    fn started(&mut self, position: usize, members: u64);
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
