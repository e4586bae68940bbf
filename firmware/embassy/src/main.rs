//! The crossing as a task of Embassy. It logs its trace and its errors through defmt.
#![no_std]
#![no_main]

mod time_driver;

use crossing::{Crossing, CrossingInput, CrossingOutput, CrossingParams};
use defmt_semihosting as _;
use devs_core::realtime::{EmbassyClock, RealTime};
use devs_core::{DefmtTrace, Error, Observer, Simulator, Time};
use embassy_executor::Spawner;
use embassy_sync::blocking_mutex::raw::CriticalSectionRawMutex;
use embassy_sync::channel::Channel;
use microbit::console;
use nrf_pac::interrupt;

static INPUTS: Channel<CriticalSectionRawMutex, CrossingInput, 8> = Channel::new();

struct Lights;

impl Observer<Crossing> for Lights {
    fn output(&mut self, at: Time, output: CrossingOutput<'_>) {
        console::show(at, output);
    }
}

async fn run() -> Result<bool, Error> {
    let crossing = Simulator::<Crossing>::new(CrossingParams::default())?;
    let trace = DefmtTrace::<1>::new(&crossing);
    let mut crossing = crossing.with_observer((trace, Lights));
    let clock = EmbassyClock::new(INPUTS.receiver());
    RealTime::new(&mut crossing, clock).run_until_async(Time::INFINITY).await
}

#[embassy_executor::main]
async fn main(_spawner: Spawner) {
    time_driver::start();
    console::start();
    if let Err(error) = run().await {
        defmt::error!("{}", error);
    }
}

#[interrupt]
fn UART0() {
    if let Some(input) = console::receive() {
        // A press that finds the channel full would add nothing to those in it.
        let _ = INPUTS.try_send(input);
    }
}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo<'_>) -> ! {
    console::send("out of order\r\n");
    loop {
        cortex_m::asm::wfi();
    }
}
