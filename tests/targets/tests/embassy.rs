//! The clock of Embassy, on a time driver that the test moves.

use std::pin::pin;
use std::task::{Context, Poll, Waker};

use devs_core::realtime::{EmbassyClock, RealTime};
use devs_core::{Simulator, Time, atomic, time};
use embassy_sync::blocking_mutex::raw::NoopRawMutex;
use embassy_sync::channel::Channel;
use embassy_time::{Duration, MockDriver};

#[atomic]
#[input(wind)]
#[output(ring)]
#[phase(Running, after = 1.0000005s)]
#[phase(Still)]
#[edge(Running -> Still, ring!)]
#[edge(_ -> Running, wind?)]
struct Alarm;

/// Runs until `end`, a millisecond at a time. Gives the model time of each ring, and the millisecond
/// in which the run returned, with its answer.
fn run(
    clock: EmbassyClock<'_, AlarmInput>,
    end: Time,
    mut at_each_millisecond: impl FnMut(u64),
) -> (Vec<Time>, u64, bool) {
    let mut rings = Vec::new();
    let mut alarm =
        Simulator::<Alarm>::new(AlarmParams {}).unwrap().on_output(|at, _| rings.push(at));
    let mut live = RealTime::new(&mut alarm, clock);
    let (millisecond, has_reached) = {
        let mut running = pin!(live.run_until_async(end));
        let returned = (0..10_000).find_map(|millisecond| {
            at_each_millisecond(millisecond);
            let poll = running.as_mut().poll(&mut Context::from_waker(Waker::noop()));
            MockDriver::get().advance(Duration::from_millis(1));
            let Poll::Ready(outcome) = poll else { return None };
            Some((millisecond, outcome.unwrap()))
        });
        returned.expect("the run returns")
    };
    (rings, millisecond, has_reached)
}

/// One test, since there is one driver.
#[test]
fn it_waits_for_deadlines_and_inputs() {
    let alone = run(EmbassyClock::without_inputs(), Time::INFINITY, |_| {});
    assert_eq!(alone, (vec![time!(1.0000005s)], 1_001, false));

    let channel = Channel::<NoopRawMutex, AlarmInput, 1>::new();
    let wound = run(EmbassyClock::new(channel.receiver()), time!(5s), |millisecond| {
        if [400, 3_000].contains(&millisecond) {
            channel.try_send(AlarmInput::Wind).unwrap();
        }
    });
    assert_eq!(wound, (vec![time!(1.4000005s), time!(4.0000005s)], 5_000, true));
}
