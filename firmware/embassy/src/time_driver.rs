//! Embassy's time, from `TIMER0`. On a real board, take the driver of your HAL in place of this file.
//! That of `embassy-nrf` needs the chip's real-time counter, which QEMU lacks.

use core::cell::RefCell;
use core::task::Waker;

use critical_section::Mutex;
use embassy_time_driver::{Driver, TICK_HZ, time_driver_impl};
use embassy_time_queue_utils::Queue;
use microbit::timer;
use nrf_pac::interrupt;

const TURN: u64 = 1 << timer::BITS;
const _: () = assert!(TICK_HZ == timer::HERTZ as u64);

struct Timekeeper {
    /// The last count, with the turns before it in the higher bits.
    ticks: u64,
    sleepers: Queue,
}

impl Timekeeper {
    fn now(&mut self) -> u64 {
        self.ticks += u64::from(timer::count()).wrapping_sub(self.ticks) % TURN;
        self.ticks
    }

    /// Wakes the tasks that are due, and sets the alarm: soon enough to see every turn.
    fn wake_due(&mut self) {
        loop {
            let now = self.now();
            let alarm = self.sleepers.next_expiration(now).min(now + TURN / 2);
            timer::set_alarm((alarm % TURN) as u32);
            if self.now() < alarm {
                return;
            }
        }
    }
}

struct TimerDriver(Mutex<RefCell<Timekeeper>>);

impl TimerDriver {
    fn with<R>(&self, act: impl FnOnce(&mut Timekeeper) -> R) -> R {
        critical_section::with(|section| act(&mut self.0.borrow_ref_mut(section)))
    }
}

impl Driver for TimerDriver {
    fn now(&self) -> u64 {
        self.with(Timekeeper::now)
    }

    fn schedule_wake(&self, at: u64, waker: &Waker) {
        self.with(|keeper| {
            if keeper.sleepers.schedule_wake(at, waker) {
                keeper.wake_due();
            }
        });
    }
}

time_driver_impl!(static DRIVER: TimerDriver =
    TimerDriver(Mutex::new(RefCell::new(Timekeeper { ticks: 0, sleepers: Queue::new() }))));

pub fn start() {
    timer::start();
    DRIVER.with(Timekeeper::wake_due);
}

#[interrupt]
fn TIMER0() {
    timer::acknowledge();
    DRIVER.with(Timekeeper::wake_due);
}
