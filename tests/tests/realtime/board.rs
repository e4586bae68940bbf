//! A counter that wraps, against the true time of a simulated board.

use std::cell::Cell;
use std::collections::VecDeque;
use std::time::Duration;

use devs_core::realtime::{Board, BoardClock, Clock, RealTime};
use devs_core::{Simulator, Time, time};

use crate::models::{Ticker, TickerInput, TickerOutput, TickerParams};

struct Chip<'a, const BITS: u32, const HERTZ: u32> {
    /// Ticks since the reset, which never wrap.
    truth: &'a Cell<u64>,
    /// How many ticks pass before a new alarm takes effect.
    delay: u64,
    /// The tick at which the alarm will come.
    alarm: u64,
    pokes: VecDeque<u64>,
    sleeps: u64,
}

impl<'a, const BITS: u32, const HERTZ: u32> Chip<'a, BITS, HERTZ> {
    const TURN: u64 = 1 << BITS;

    fn new(truth: &'a Cell<u64>) -> Self {
        Self { truth, delay: 0, alarm: 0, pokes: VecDeque::new(), sleeps: 0 }
    }
}

impl<const BITS: u32, const HERTZ: u32> Board for Chip<'_, BITS, HERTZ> {
    type Input = TickerInput;
    const BITS: u32 = BITS;
    const HERTZ: u32 = HERTZ;

    fn count(&mut self) -> u32 {
        (self.truth.get() % Self::TURN) as u32
    }

    fn set_alarm(&mut self, count: u32) {
        assert!(u64::from(count) < Self::TURN);
        self.truth.update(|ticks| ticks + self.delay);
        // As in hardware, an alarm for the present count comes only after a whole turn.
        let next = self.truth.get() + 1;
        self.alarm = next + u64::from(count).wrapping_sub(next) % Self::TURN;
    }

    fn take_input(&mut self) -> Option<TickerInput> {
        self.pokes.pop_front_if(|at| *at <= self.truth.get()).map(|_| TickerInput::Poke(0))
    }

    fn sleep(&mut self) {
        self.sleeps += 1;
        self.truth.set(self.pokes.front().map_or(self.alarm, |poke| self.alarm.min(*poke)));
    }
}

/// Runs a ticker until `end`. Gives the model time and the true tick of each tick and echo, and how
/// often the chip slept.
fn run<const BITS: u32, const HERTZ: u32>(
    chip: Chip<'_, BITS, HERTZ>,
    params: TickerParams,
    end: Time,
) -> (Vec<(Time, u64)>, u64) {
    let (truth, start, mut seen) = (chip.truth, chip.truth.get(), Vec::new());
    let mut ticker = Simulator::<Ticker>::new(params).unwrap().on_output(|at, output| {
        if !matches!(output, TickerOutput::Waited(_)) {
            seen.push((at, truth.get() - start));
        }
    });
    let mut live = RealTime::new(&mut ticker, BoardClock::new(chip));
    assert!(live.run_until(end).unwrap());
    let sleeps = live.clock().board().sleeps;
    (seen, sleeps)
}

#[test]
fn events_many_turns_apart_come_at_their_ticks() {
    let truth = Cell::new(250);
    let params = TickerParams { period: time!(10s), ticks: 3 };
    let (seen, sleeps) = run(Chip::<8, 1_000>::new(&truth), params, time!(40s));
    assert_eq!(seen, [(time!(10s), 10_000), (time!(20s), 20_000), (time!(30s), 30_000)]);
    assert_eq!(sleeps, 4 * 10_000_u64.div_ceil(128));
}

#[test]
fn a_counter_of_32_bits_wraps_too() {
    let truth = Cell::new(u64::from(u32::MAX) - 63);
    let params = TickerParams { period: time!(1h), ticks: 2 };
    let (seen, _) = run(Chip::<32, 64_000_000>::new(&truth), params, time!(3h));
    assert_eq!(seen, [(time!(1h), 230_400_000_000), (time!(2h), 460_800_000_000)]);
}

#[test]
fn a_period_that_is_no_whole_number_of_ticks_does_not_drift() {
    let truth = Cell::new(0);
    let params = TickerParams { period: time!(10ms), ticks: 10_000 };
    let (seen, _) = run(Chip::<16, 32_768>::new(&truth), params, time!(101s));
    let expected = (1..=10_000_u64).map(|nth| (time!(10ms) * nth, (nth * 32_768).div_ceil(100)));
    assert_eq!(seen, Vec::from_iter(expected));
}

#[test]
fn an_input_after_a_long_idle_time_is_dated_truly() {
    let truth = Cell::new(0);
    let chip = Chip::<8, 1_000> { pokes: [123_456].into(), ..Chip::new(&truth) };
    let (seen, _) = run(chip, TickerParams { period: time!(1s), ticks: 0 }, time!(200s));
    assert_eq!(seen, [(time!(123.456s), 123_456)]);
}

#[test]
fn an_alarm_that_is_set_too_late_costs_no_turn() {
    let truth = Cell::new(0);
    let chip = Chip::<8, 1_000> { delay: 3, ..Chip::new(&truth) };
    let (seen, _) = run(chip, TickerParams { period: time!(130ms), ticks: 1 }, time!(1s));
    // The second wait starts at 128, and its alarm for 130 takes effect at 131.
    assert_eq!(seen, [(time!(130ms), 131)]);
}

#[test]
fn the_furthest_deadline_wakes_after_half_a_turn() {
    let truth = Cell::new(0);
    let mut clock = BoardClock::new(Chip::<8, 1_000>::new(&truth));
    clock.wait(Some(Duration::MAX));
    assert_eq!(clock.now(), Duration::from_millis(128));
}
