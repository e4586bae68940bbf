//! Between a counter's ticks and durations. Each conversion is of a whole reading, so rounding never
//! adds up.

use core::time::Duration;

const NANOS_PER_SECOND: u64 = 1_000_000_000;

/// How long so many `ticks` take, rounded down.
#[inline]
pub(super) fn duration_of(ticks: u64, hertz: u64) -> Duration {
    Duration::new(ticks / hertz, (ticks % hertz * NANOS_PER_SECOND / hertz) as u32)
}

/// The first tick that is not before `deadline`.
#[inline]
pub(super) fn tick_at(deadline: Duration, hertz: u64) -> u64 {
    let part = (u64::from(deadline.subsec_nanos()) * hertz).div_ceil(NANOS_PER_SECOND);
    deadline.as_secs().saturating_mul(hertz).saturating_add(part)
}
