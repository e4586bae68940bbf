//! `TIMER0`, as a counter with an alarm.

use nrf_pac::timer::vals::Bitmode;
use nrf_pac::{Interrupt, TIMER0};

/// The width of the counter, which so wraps every 17 seconds.
pub const BITS: u32 = 24;
/// Its ticks in a second.
pub const HERTZ: u32 = 16_000_000 >> PRESCALER;

const PRESCALER: u8 = 4;
const ALARM: usize = 0;
const READING: usize = 1;

/// Starts the counter. The program must have a handler for `TIMER0`, which calls [`acknowledge`].
pub fn start() {
    TIMER0.bitmode().write(|it| it.set_bitmode(Bitmode::_24bit));
    TIMER0.prescaler().write(|it| it.set_prescaler(PRESCALER));
    TIMER0.intenset().write(|it| it.set_compare(ALARM, true));
    TIMER0.tasks_start().write_value(1);
    crate::enable(Interrupt::TIMER0);
}

/// Reads the counter.
pub fn count() -> u32 {
    TIMER0.tasks_capture(READING).write_value(1);
    TIMER0.cc(READING).read()
}

/// Raises the interrupt when the counter gets to `count`.
pub fn set_alarm(count: u32) {
    TIMER0.cc(ALARM).write_value(count);
}

/// Lowers the interrupt.
pub fn acknowledge() {
    TIMER0.events_compare(ALARM).write_value(0);
}
