//! What the two programs need of a BBC micro:bit: a timer, and the crossing's messages on the UART.
#![no_std]

pub mod console;
pub mod timer;

use cortex_m::peripheral::NVIC;
use nrf_pac::Interrupt;

fn enable(interrupt: Interrupt) {
    // SAFETY: no critical section here relies on a single interrupt being masked.
    unsafe { NVIC::unmask(interrupt) }
}
