//! A clock made from a hardware counter that wraps.

use core::time::Duration;

use super::ticks::{duration_of, tick_at};
use super::{Clock, Wake};

/// A microcontroller with a counter, an alarm on that counter, and a source of inputs.
pub trait Board {
    /// The inputs of the top model.
    type Input;
    /// The width of the counter, from 2 to 32. It counts up, and wraps to zero.
    const BITS: u32;
    /// Its ticks in a second.
    const HERTZ: u32;

    /// Reads the counter.
    fn count(&mut self) -> u32;

    /// Asks for an interrupt when the counter gets to `count`, in place of any earlier alarm.
    fn set_alarm(&mut self, count: u32);

    /// Takes the oldest input that has come, if there is one.
    fn take_input(&mut self) -> Option<Self::Input>;

    /// Sleeps until the alarm or an input comes. It must return at once if one has come since the last
    /// [`Self::set_alarm`], and may return early at any time.
    fn sleep(&mut self);
}

/// The [`Clock`] of a [`Board`]. It counts the turns of the counter, so a wrap does not show in time.
///
/// To see every turn, it wakes at least twice in each. So the steps of one instant, and any pause
/// between two runs, must take less than half a turn. An input is dated when it is taken.
#[derive(Debug)]
pub struct BoardClock<B> {
    board: B,
    /// The last count, with the turns before it in the higher bits.
    ticks: u64,
}

impl<B: Board> BoardClock<B> {
    const HIGHEST_COUNT: u32 = {
        assert!(2 <= B::BITS && B::BITS <= 32, "a counter has from 2 to 32 bits");
        assert!(B::HERTZ > 0, "a counter must tick");
        u32::MAX >> (32 - B::BITS)
    };

    /// Takes over a board whose counter is running.
    pub fn new(board: B) -> Self {
        Self { board, ticks: 0 }
    }

    /// The board.
    pub fn board(&mut self) -> &mut B {
        &mut self.board
    }

    fn read(&mut self) -> u64 {
        let passed = self.board.count().wrapping_sub(self.ticks as u32) & Self::HIGHEST_COUNT;
        self.ticks += u64::from(passed);
        self.ticks
    }
}

impl<B: Board> Clock<B::Input> for BoardClock<B> {
    fn now(&mut self) -> Duration {
        duration_of(self.read(), B::HERTZ.into())
    }

    fn wait(&mut self, deadline: Option<Duration>) -> Wake<B::Input> {
        let half_a_turn_on = self.read() + (1 << (B::BITS - 1));
        let alarm =
            deadline.map_or(u64::MAX, |it| tick_at(it, B::HERTZ.into())).min(half_a_turn_on);
        self.board.set_alarm(alarm as u32 & Self::HIGHEST_COUNT);
        // An alarm that was set too late would not come until the next turn.
        let input = self.board.take_input().or_else(|| {
            if self.read() < alarm {
                self.board.sleep();
            }
            self.board.take_input()
        });
        input.map_or(Wake::Deadline, |input| Wake::Input { input, arrived: self.now() })
    }
}
