//! The driver, on a fake clock.

use std::pin::pin;
use std::task::{Context, Waker};
use std::time::Duration;

use devs_core::realtime::{Clock, RealTime, Wake};
use devs_core::{Cause, Config, Simulator, Time, time};
use devs_examples::peer::{Frame, Peer, PeerInput};

use crate::fake_clock::FakeClock;
use crate::models::TickerInput::{Jam, Poke};
use crate::models::{Gauge, GaugeInput, Log, Ticker, TickerParams};

pub fn ticker(ticks: u32) -> Simulator<Ticker, Log> {
    Simulator::new(TickerParams { period: time!(1s), ticks }).unwrap().with_observer(Log::default())
}

fn millis(count: u64) -> Duration {
    Duration::from_millis(count)
}

#[test]
fn waking_late_neither_shifts_model_time_nor_adds_up() {
    let mut simulator = ticker(1_000);
    let mut live = RealTime::new(&mut simulator, FakeClock::new([]).oversleeping([10, 30]));
    live.run_until(Time::INFINITY).unwrap();

    let lateness = live.lateness();
    assert_eq!(lateness.instants(), 1_000);
    assert_eq!((lateness.mean(), lateness.worst()), (millis(20), millis(30)));
    assert_eq!(live.clock().told, [10, 30].repeat(500));
    assert_eq!(live.clock().waits[999], Some(Duration::from_secs(1_000)));
    let ticks: Vec<_> = (1..=1_000).map(|second| format!("{second}s tick!")).collect();
    assert_eq!(simulator.observer().messages(), ticks);
}

#[test]
fn after_a_stall_it_catches_up_without_skipping() {
    let mut simulator = ticker(5);
    let clock = FakeClock::new([]).oversleeping([2_500, 0, 0, 0, 0]);
    let mut live = RealTime::new(&mut simulator, clock);
    live.run_until(Time::INFINITY).unwrap();
    assert_eq!(live.clock().told, [2_500, 1_500, 500, 0, 0]);
}

#[test]
fn when_nothing_is_due_it_waits_once_for_each_input() {
    let mut simulator = ticker(1);
    let clock = FakeClock::new([(3_601_000, Poke(7))]).oversleeping([20]);
    let mut live = RealTime::new(&mut simulator, clock);
    assert_eq!(live.run_until(Time::INFINITY), Ok(false));
    assert_eq!(live.clock().waits, [Some(millis(1_000)), None, None]);
    assert_eq!(
        simulator.observer().messages(),
        ["1s tick!", "3601s poke?7", "3601s echo!7", "3601s waited!3600s"]
    );
}

#[test]
fn an_input_that_comes_while_the_run_is_behind_keeps_its_place() {
    let mut simulator = ticker(4);
    let clock = FakeClock::new([(2_500, Poke(1))]).oversleeping([5_000, 0, 0, 0, 0, 0]);
    RealTime::new(&mut simulator, clock).run_until(Time::INFINITY).unwrap();
    assert_eq!(
        simulator.observer().messages().join(", "),
        "1s tick!, 2s tick!, 2.5s poke?1, 2.5s echo!1, 2.5s waited!0.5s, 3s tick!, 4s tick!"
    );
}

#[test]
fn an_input_from_before_the_present_is_dated_just_after_it() {
    let mut simulator = ticker(1);
    let clock = FakeClock::new([(1_500, Poke(1)), (1_500, Poke(2)), (200, Poke(3))]);
    RealTime::new(&mut simulator, clock).run_until(Time::INFINITY).unwrap();
    let mut echoes = simulator.observer().messages();
    echoes.retain(|line| line.contains("echo"));
    assert_eq!(echoes, ["1.5s echo!1", "1.500000001s echo!2", "1.500000002s echo!3"]);
}

#[test]
fn inputs_stay_apart_where_a_nanosecond_is_lost_in_rounding() {
    let config = Config::new().start(1e9);
    let simulator = Simulator::<Gauge>::with_config(Default::default(), config).unwrap();
    let mut simulator = simulator.with_observer(Log::default());
    let clock = FakeClock::new([(0, GaugeInput::Level(1.0)), (0, GaugeInput::Level(2.0))]);
    RealTime::new(&mut simulator, clock).run_until(1e9 + 0.05).unwrap();
    let (first, second) = (1e9_f64.next_up(), 1e9_f64.next_up().next_up());
    assert_eq!(
        simulator.observer().messages(),
        [format!("{first} level?1.0"), format!("{second} level?2.0")]
    );
}

#[test]
fn a_run_in_slices_keeps_its_timetable_and_its_inputs() {
    let clock = || FakeClock::new([(2_700, Poke(1)), (4_100, Poke(2))]).oversleeping([900, 0]);
    let (mut whole, mut sliced) = (ticker(9), ticker(9));
    RealTime::new(&mut whole, clock()).run_until(time!(6s)).unwrap();
    let mut live = RealTime::new(&mut sliced, clock());
    for quarter in 0..=24 {
        assert_eq!(live.run_until(time!(250ms) * quarter), Ok(true));
    }
    assert_eq!(live.clock().waits.last(), Some(&Some(millis(6_000))));
    assert_eq!((sliced.now(), sliced.observer()), (time!(6s), whole.observer()));
}

#[test]
fn a_warm_run_goes_live_from_its_present() {
    let mut simulator = ticker(200);
    simulator.run_until(time!(100.25s)).unwrap();
    let mut live = RealTime::new(&mut simulator, FakeClock::new([]));
    live.run_until(time!(102s)).unwrap();
    assert_eq!(live.clock().waits, [Some(millis(750)), Some(millis(1_750))]);
}

#[test]
fn a_stop_brings_the_present_up_to_the_clock() {
    let mut simulator = ticker(9);
    let clock = FakeClock::new([]).stopping_at(2_400);
    assert_eq!(RealTime::new(&mut simulator, clock).run_until(time!(1h)), Ok(false));
    assert_eq!((simulator.now(), simulator.next_event()), (time!(2.4s), time!(3s)));
}

#[test]
fn waking_early_takes_no_event() {
    /// Never sleeps for more than 300 ms.
    struct Restless(Duration);

    impl<I> Clock<I> for Restless {
        fn now(&mut self) -> Duration {
            self.0
        }

        fn wait(&mut self, _: Option<Duration>) -> Wake<I> {
            self.0 += millis(300);
            Wake::Deadline
        }
    }

    let mut simulator = ticker(1);
    let mut live = RealTime::new(&mut simulator, Restless(Duration::ZERO));
    live.run_until(time!(2s)).unwrap();
    assert_eq!((live.lateness().worst(), live.clock().0), (millis(200), millis(2_100)));
}

#[test]
fn a_failed_model_or_a_bad_end_is_an_error_without_any_waiting() {
    let mut simulator = ticker(9);
    let mut live = RealTime::new(&mut simulator, FakeClock::new([(500, Jam)]));
    let refusal = live.run_until(Time::INFINITY - Time::INFINITY).unwrap_err();
    assert!(matches!(refusal.cause(), Cause::InvalidTime { .. }));
    let error = live.run_until(time!(1h)).unwrap_err();
    assert_eq!(error.time(), time!(0.5s));
    assert_eq!(live.run_until(time!(1h)), Err(error));
    assert_eq!(live.clock().waits.len(), 1);
}

#[test]
fn the_async_driver_gives_the_same_run_even_if_it_is_cancelled_again_and_again() {
    let clock = || FakeClock::new([(2_500, Poke(1)), (2_500, Poke(2))]).oversleeping([0, 1_700, 3]);
    let (mut blocking, mut polled) = (ticker(5), ticker(5));
    RealTime::new(&mut blocking, clock()).run_until(time!(9s)).unwrap();

    let mut context = Context::from_waker(Waker::noop());
    let mut live = RealTime::new(&mut polled, clock());
    loop {
        let mut run = pin!(live.run_until_async(time!(9s)));
        if (0..2).any(|_| run.as_mut().poll(&mut context).is_ready()) {
            break;
        }
    }
    assert_eq!(polled.observer().messages().len(), 5 + 2 * 3);
    assert_eq!(polled.observer(), blocking.observer());
}

#[test]
fn timers_wake_it_and_a_reply_leaves_at_once() {
    let mut said = Vec::new();
    let peer = Simulator::<Peer>::new(Default::default()).unwrap();
    let mut peer = peer.on_output(|at, output| said.push(format!("{at} {output:?}")));
    let clock = FakeClock::new([(500, PeerInput::Hear(Frame::Data(4)))]);
    RealTime::new(&mut peer, clock).run_until(time!(2.4s)).unwrap();
    let frames = ["0.5s Say(Ack(4))", "1s Say(Beat)", "2s Say(Data(0))", "2s Say(Beat)"];
    assert_eq!(said, [&frames[..], &["2.3s Say(Data(0))"]].concat());
}
