//! Named timers, and timers for each item.

use devs_core::{Cause, Mode, Time, atomic};

use crate::support::{MODES, logged, secs};

#[atomic]
#[input(snooze: Time, off, sleep, wake)]
#[output(ring: &'static str)]
#[timer(chime, after = 2s, during = Awake)]
#[timer(alarm)]
#[phase(Awake { Early, Late })]
#[phase(Early, after = 4s)]
#[phase(Asleep)]
#[edge(Early  -> Late,     ring!("phase"))]
#[edge(_      -> continue, chime? ring!("chime") / self.chime.restart())]
#[edge(Awake  -> continue, alarm? ring!("alarm"))]
#[edge(_      -> continue, snooze?(delay) / self.alarm.start(*delay))]
#[edge(_      -> continue, off? [self.alarm.is_running()] / self.left = self.alarm.remaining(); self.alarm.stop())]
#[edge(Awake  -> Asleep,   sleep?)]
#[edge(Asleep -> Late,     wake?)]
struct Clock {
    left: Time,
}

fn rings(mode: Mode, inputs: Vec<(i64, ClockInput)>, end: i64) -> Vec<String> {
    let mut clock = logged::<Clock>(mode);
    inputs.into_iter().for_each(|(at, input)| clock.inject(secs(at), input).unwrap());
    clock.run_until(secs(end)).unwrap();
    clock.into_observer().outputs.iter().map(|line| line.replace(" ring", "")).collect()
}

#[test]
fn at_a_tie_the_phase_comes_first_and_then_the_timers_as_declared() {
    for mode in MODES {
        let heard = rings(mode, vec![(1, ClockInput::Snooze(secs(3)))], 7);
        assert_eq!(heard, ["2s chime", "4s phase", "4s chime", "4s alarm", "6s chime"]);
    }
}

#[test]
fn a_timer_runs_only_during_its_phases() {
    for mode in MODES {
        let heard = rings(mode, vec![(3, ClockInput::Sleep), (9, ClockInput::Wake)], 12);
        assert_eq!(heard, ["2s chime", "11s chime"]);
    }
}

#[test]
fn starting_again_replaces_the_deadline_and_stopping_removes_it() {
    use ClockInput::{Off, Snooze};
    let heard = rings(Mode::Parallel, vec![(0, Snooze(secs(3))), (1, Snooze(secs(4)))], 6);
    assert_eq!(heard, ["2s chime", "4s phase", "4s chime", "5s alarm"]);

    let mut clock = logged::<Clock>(Mode::Parallel);
    clock.inject(secs(0), Snooze(secs(8))).unwrap();
    clock.inject(secs(3), Off).unwrap();
    clock.run_until(secs(20)).unwrap();
    assert_eq!(clock.model().left, secs(5));
    assert!(clock.observer().outputs.iter().all(|line| !line.contains("alarm")));
}

#[test]
fn a_timer_that_no_edge_takes_is_an_error() {
    let mut clock = logged::<Clock>(Mode::Parallel);
    clock.inject_all(secs(1), &[ClockInput::Snooze(secs(2)), ClockInput::Sleep]).unwrap();
    let error = clock.run().unwrap_err();
    assert!(matches!(error.cause(), Cause::NoTimerEdge { timer: "alarm", .. }), "{error}");
    assert_eq!((error.time(), error.phase()), (secs(3), Some("Asleep")));
}

#[test]
fn a_delay_that_gives_no_deadline_is_an_error() {
    let snooze = |delay| logged::<Clock>(Mode::Parallel).inject(secs(1), ClockInput::Snooze(delay));
    let error = snooze(secs(-1)).unwrap_err();
    assert!(
        error.to_string().ends_with("`alarm` is started with -1s, but that must be zero or more")
    );
    assert_eq!(snooze(Time::MAX).unwrap_err().cause(), &Cause::TimeOverflow);
    assert!(snooze(Time::INFINITY).is_ok());
}

#[atomic]
#[input(lend: (u32, Time), back: u32, hold: u32)]
#[output(overdue: u32)]
#[timer(loan: u32)]
#[timer(shelf: u32, max = 2)]
#[phase(Open)]
#[edge(Open -> continue, lend?(&(book, span)) / self.loan.start(book, span))]
#[edge(Open -> continue, back?(book) / self.returned += u32::from(self.loan.stop(book)))]
#[edge(Open -> continue, loan?(0))]
#[edge(Open -> continue, loan?(book) [else] overdue!(*book) / self.last = *book)]
#[edge(Open -> continue, hold?(book) / self.shelf.start(*book, 1d))]
#[edge(Open -> continue, shelf?)]
struct Library {
    returned: u32,
    last: u32,
}

#[test]
fn items_run_out_by_deadline_and_then_as_started() {
    use LibraryInput::{Back, Lend};
    for mode in MODES {
        let mut library = logged::<Library>(mode);
        let loans = [(9, 5), (3, 5), (4, 2), (5, 1), (0, 3), (7, 5)];
        library.inject_all(secs(0), &loans.map(|(book, span)| Lend((book, secs(span))))).unwrap();
        library.inject_all(Time::ZERO, &[Lend((9, secs(5))), Back(5), Back(6)]).unwrap();
        assert_eq!(library.model().loan.len(), 5);
        library.run().unwrap();
        let expected = ["2s overdue 4", "5s overdue 3", "5s overdue 7", "5s overdue 9"];
        assert_eq!(library.observer().outputs, expected);
        assert_eq!((library.model().returned, library.model().last), (1, 9));
    }
}

#[test]
fn with_alloc_only_a_stated_max_limits_the_items() {
    let mut library = logged::<Library>(Mode::Parallel);
    let lend = |book: u32| LibraryInput::Lend((book, secs(2000 - i64::from(book))));
    library.inject_all(secs(0), &Vec::from_iter((1..=1000).map(lend))).unwrap();
    library.run().unwrap();
    let expected = (1..=1000).rev().map(|book| format!("{}s overdue {book}", 2000 - book));
    assert_eq!(library.observer().outputs, Vec::from_iter(expected));

    library.inject_all(secs(2000), &[1, 2, 1].map(LibraryInput::Hold)).unwrap();
    let error = library.inject(secs(2001), LibraryInput::Hold(3)).unwrap_err();
    assert!(
        matches!(error.cause(), Cause::TooManyTimers { timer: "shelf", max: 2, .. }),
        "{error}"
    );
}

#[atomic(time = f64, confluent = external_first)]
#[input(poke)]
#[output(bark: u32)]
#[timer(watchdog, after = 2s)]
#[timer(spare)]
#[phase(Watching, after = 10s)]
#[edge(Watching -> continue, poke? bark!(0) / self.pokes += 1)]
#[edge(Watching -> continue, watchdog? bark!(1) / self.seen = self.pokes; self.again())]
#[edge(Watching -> continue, spare?)]
#[edge(Watching -> Watching)]
#[stat(left: (f64, f64) = (remaining, self.watchdog.remaining()))]
struct Dog {
    pokes: u32,
    seen: u32,
}

impl Dog {
    fn again(&mut self) {
        if self.pokes < 2 { self.watchdog.restart() } else { self.spare.restart() }
    }
}

#[test]
fn with_external_first_a_timers_action_waits_for_the_mail() {
    let mut dog = logged::<Dog>(Mode::Parallel);
    dog.inject(2.0, DogInput::Poke).unwrap();
    dog.run_until(3.5).unwrap();
    assert_eq!(
        (&dog.observer().outputs[..], dog.model().seen),
        (&["2 bark 1", "2 bark 0"].map(String::from)[..], 1)
    );
    assert_eq!(dog.finish().unwrap().left, (6.5, 0.5));
}

#[test]
fn a_method_cannot_restart_a_timer_without_after() {
    let mut dog = logged::<Dog>(Mode::Parallel);
    dog.inject_all(1.0, &[DogInput::Poke, DogInput::Poke]).unwrap();
    assert!(matches!(dog.run().unwrap_err().cause(), Cause::NoRestart { timer: "spare", .. }));
}
