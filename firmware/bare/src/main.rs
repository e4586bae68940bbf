//! The crossing with no executor. It sleeps until the timer or the UART interrupts.
#![no_std]
#![no_main]

mod board;

use board::Microbit;
use crossing::{Crossing, CrossingParams};
use devs_core::realtime::{BoardClock, RealTime};
use devs_core::{Error, Simulator, Time};
use microbit::console;

fn run() -> Result<bool, Error> {
    let clock = BoardClock::new(Microbit::start());
    let mut crossing =
        Simulator::<Crossing>::new(CrossingParams::default())?.on_output(console::show);
    RealTime::new(&mut crossing, clock).run_until(Time::INFINITY)
}

#[cortex_m_rt::entry]
fn main() -> ! {
    // An endless run returns only if the model fails.
    let _failed = run();
    halt()
}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo<'_>) -> ! {
    halt()
}

fn halt() -> ! {
    console::send("out of order\r\n");
    loop {
        cortex_m::asm::wfi();
    }
}
