//! The micro:bit as a [`Board`].

use core::cell::RefCell;
use core::sync::atomic::{AtomicBool, Ordering::Relaxed};

use critical_section::Mutex;
use crossing::CrossingInput;
use devs_core::realtime::Board;
use heapless::Deque;
use microbit::{console, timer};
use nrf_pac::interrupt;

static INPUTS: Mutex<RefCell<Deque<CrossingInput, 8>>> = Mutex::new(RefCell::new(Deque::new()));
static WAS_INTERRUPTED: AtomicBool = AtomicBool::new(false);

pub struct Microbit(());

impl Microbit {
    pub fn start() -> Self {
        timer::start();
        console::start();
        Self(())
    }
}

impl Board for Microbit {
    type Input = CrossingInput;
    const BITS: u32 = timer::BITS;
    const HERTZ: u32 = timer::HERTZ;

    fn count(&mut self) -> u32 {
        timer::count()
    }

    fn set_alarm(&mut self, count: u32) {
        WAS_INTERRUPTED.store(false, Relaxed);
        timer::set_alarm(count);
    }

    fn take_input(&mut self) -> Option<CrossingInput> {
        critical_section::with(|section| INPUTS.borrow_ref_mut(section).pop_front())
    }

    fn sleep(&mut self) {
        // A masked interrupt still ends `wfi`, so none can slip in between the test and the sleep.
        critical_section::with(|_| {
            if !WAS_INTERRUPTED.load(Relaxed) {
                cortex_m::asm::wfi();
            }
        });
    }
}

#[interrupt]
fn TIMER0() {
    timer::acknowledge();
    WAS_INTERRUPTED.store(true, Relaxed);
}

#[interrupt]
fn UART0() {
    if let Some(input) = console::receive() {
        // A press that finds the queue full would add nothing to those in it.
        let _ = critical_section::with(|section| INPUTS.borrow_ref_mut(section).push_back(input));
        WAS_INTERRUPTED.store(true, Relaxed);
    }
}
