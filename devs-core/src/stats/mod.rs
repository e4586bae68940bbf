//! Collectors that sum up a run in fixed memory.
//!
//! Make one a field of an atomic model, alone or in a list, map, tuple, `Box` or `Option`, and it
//! forgets what it gathered when the warm-up ends. Mark it `#[stat]` to report all its figures.
//!
//! A figure that does not exist, such as the mean of nothing, is NaN. Experiments leave it out.

pub(crate) mod collector;
mod histogram;
mod stored;
mod tally;
mod time_weighted;

pub use collector::Collector;
pub(crate) use collector::{Holds, Listener, Milestone, Notice};
pub use devs_macros::Collector;
pub use histogram::Histogram;
pub use tally::Tally;
pub use time_weighted::TimeWeighted;

use crate::{SimTime, Time, Value};

/// What a collector can record: a number, a `bool` (0 or 1), or a [`Time`] (in seconds).
#[diagnostic::on_unimplemented(
    message = "a collector records numbers, `bool`s and times, and this is `{Self}`"
)]
pub trait Sample {
    /// The number that it counts as.
    fn to_f64(self) -> f64;
}

macro_rules! samples {
    ($($source:ty),* => |$this:ident| $number:expr) => {$(
        impl Sample for $source {
            #[inline]
            fn to_f64(self) -> f64 {
                let $this = self;
                $number
            }
        }
    )*};
}
samples!(u8, u16, u32, u64, usize, i8, i16, i32, i64, isize, f32 => |number| number as f64);
samples!(f64 => |number| number);
samples!(bool => |flag| f64::from(flag));
samples!(Time => |time| time.as_secs_f64());

/// Messages are lent, so `size?(n) / self.sizes.record(n)` passes a reference.
impl<S: Sample + Copy> Sample for &S {
    #[inline]
    fn to_f64(self) -> f64 {
        S::to_f64(*self)
    }
}

/// The seconds from one instant of a run to a later one. Instants are finite, so exact times need
/// none of the checks for infinity that their own arithmetic makes.
#[inline(always)]
pub(crate) fn seconds_between<T: SimTime>(from: T, to: T) -> f64 {
    if let (Value::Time(from), Value::Time(to)) = (from.as_value(), to.as_value())
        && let Some(nanos) = to.0.checked_sub(from.0)
    {
        return nanos as f64 / 1e9;
    }
    to.since(from).as_secs_f64()
}

fn figure(number: f64) -> Value<'static> {
    if number.is_nan() { Value::Missing } else { Value::Float(number) }
}
