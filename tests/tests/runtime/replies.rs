//! Outputs on external edges.

use devs_core::{Cause, Mode, Time, atomic, coupled};

use crate::support::{MODES, Shot, Sink, logged, run, secs};

#[atomic]
#[input(ask: u32, list: u32)]
#[output(answer: u32, thanks, tick: Time)]
#[phase(Open, after = 5s)]
#[phase(Closed)]
#[edge(Open -> continue, ask?(n) answer!(n + self.asked), thanks! / self.asked += 100)]
#[edge(Open -> continue, list?(n) answer!(each self.numbers(*n), max = 3))]
#[edge(Open -> Closed, tick!(elapsed))]
struct Desk {
    asked: u32,
}

impl Desk {
    fn numbers(&self, count: u32) -> impl Iterator<Item = u32> {
        (0..count).map(|number| number + self.asked)
    }
}

#[test]
fn a_reply_leaves_in_the_next_step_and_changes_nothing() {
    for mode in MODES {
        let mut desk = logged::<Desk>(mode);
        desk.inject(secs(2), DeskInput::Ask(1)).unwrap();
        assert_eq!((desk.observer().outputs.len(), desk.next_event()), (0, secs(2)));
        desk.step().unwrap();
        assert_eq!(desk.observer().outputs, ["2s answer 1", "2s thanks"]);
        desk.run().unwrap();
        assert_eq!(desk.observer().outputs[2..], ["5s tick 3s"]);
    }
}

#[test]
fn replies_keep_their_order_and_their_values() {
    for mode in MODES {
        let mut desk = logged::<Desk>(mode);
        desk.inject_all(secs(1), &[DeskInput::Ask(1), DeskInput::List(2)]).unwrap();
        desk.step().unwrap();
        let expected = ["1s answer 1", "1s thanks", "1s answer 100", "1s answer 101"];
        assert_eq!(desk.observer().outputs, expected);

        let error = desk.inject(secs(2), DeskInput::List(4)).unwrap_err();
        assert!(matches!(error.cause(), Cause::TooManyOutputs { max: 3, .. }), "{error}");
    }
}

#[test]
fn a_reply_comes_before_a_timeout_of_its_instant() {
    let mut desk = logged::<Desk>(Mode::Classic);
    desk.inject(secs(5), DeskInput::Ask(1)).unwrap();
    desk.run().unwrap();
    assert_eq!(desk.observer().outputs, ["5s answer 1", "5s thanks", "5s tick 0s"]);
}

#[atomic]
#[input(ask: u32)]
#[output(answer: u32)]
#[phase(Open)]
#[edge(Open -> continue, ask?(n) answer!(*n))]
struct Echo;

coupled! {
    struct Crowd {
        askers: Vec<Shot> = for value in 0..1000 { value },
        echo: Echo,
        sink: Sink,
    }
    askers[*].out -> echo.ask;
    echo.answer -> sink.first;
}

#[test]
fn with_alloc_any_number_of_replies_can_wait() {
    for mode in MODES {
        let heard = run::<Crowd>(mode);
        let heard: Vec<_> =
            heard.deliveries().into_iter().filter(|it| it.starts_with("sink")).collect();
        assert_eq!(heard, Vec::from_iter((0..1000).map(|n| format!("sink.first?{n}"))));
    }
}

#[atomic(replies = 2)]
#[input(ask)]
#[output(answer)]
#[phase(Open)]
#[edge(Open -> Open, ask? answer!)]
struct Terse;

#[test]
fn a_stated_room_for_replies_is_a_limit() {
    let mut terse = logged::<Terse>(Mode::Parallel);
    terse.inject_all(secs(1), &[TerseInput::Ask, TerseInput::Ask]).unwrap();
    let error = terse.inject_all(secs(2), &[(); 3].map(|()| TerseInput::Ask)).unwrap_err();
    assert!(matches!(error.cause(), Cause::TooManyReplies { max: 2, .. }), "{error}");
    assert_eq!(terse.observer().outputs, ["1s answer", "1s answer"]);
}

coupled! {
    struct Argument {
        first: Shot,
        left: Echo,
        right: Echo,
    }
    first.out -> left.ask;
    left.answer -> right.ask;
    right.answer -> left.ask;
}

#[test]
fn endless_replies_are_a_zero_time_loop() {
    let config = devs_core::Config::new().cascade_limit(500);
    let mut argument = crate::support::logged_with::<Argument>(ArgumentParams {}, config);
    assert!(matches!(argument.run().unwrap_err().cause(), Cause::ZeroTimeLoop { .. }));
}
