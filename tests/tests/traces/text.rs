use devs_core::stats::Tally;
use devs_core::{Atomic, Outcome, Ports, Simulator, Time, atomic, coupled, time};
use devs_lab::trace::{Filter, Format, Trace};

use crate::models::{saying, shop, trace_of};

/// Rings each second.
#[derive(Ports)]
#[output(ring)]
struct Bell {
    rung: u32,
}

impl Atomic for Bell {
    fn time_advance(&self) -> Time {
        time!(1s)
    }

    fn output(&self, outbox: &mut BellOutbox) {
        outbox.ring.push(());
    }

    fn internal(&mut self) -> Outcome {
        self.rung += 1;
        Ok(())
    }

    fn external(&mut self, _: Time, _: &BellInbox) -> Outcome {
        Ok(())
    }
}

#[atomic(confluent = external_first)]
#[input(ring)]
#[output(done)]
#[phase(Washing, after = 3s)]
#[edge(Washing -> continue, ring? / self.thirds.record(1.0 / 3.0))]
#[edge(Washing -> Washing, done!)]
struct Washer {
    thirds: Tally,
}

coupled! {
    #[output(done)]
    struct Yard {
        washer: Washer,
        bell: Bell,
    }

    bell.ring -> washer.ring;
    washer.done -> self.done;
}

fn yard(from: Time, end: Time) -> Vec<String> {
    let text = trace_of::<Yard>(Default::default(), end, Format::Text, &Filter::new().from(from));
    text.lines().map(|line| line.split_whitespace().collect::<Vec<_>>().join(" ")).collect()
}

#[test]
fn a_message_is_sent_before_it_is_received_and_only_changes_are_shown() {
    assert_eq!(
        yard(time!(2s), time!(3.5s)),
        [
            "2s yard.bell ring!",
            "2s yard.washer ring? Washing -> continue \
             {thirds: {count: 2, mean: 0.333333, std_dev: 0, min: 0.333333, max: 0.333333}}",
            "2s yard.bell internal {rung: 2}",
            "3s yard.washer done!",
            "3s yard.bell ring!",
            "3s yard done! output",
            "3s yard.washer ring? Washing -> continue {thirds: {count: 3}}",
            "3s yard.washer Washing -> Washing",
            "3s yard.bell internal {rung: 3}",
        ]
    );
}

#[test]
fn a_line_reads_like_the_edge_that_was_taken() {
    let text = shop(Format::Text, &Filter::new().model("workers[0]"));
    assert_eq!(
        text.lines().map(str::trim).collect::<Vec<_>>(),
        [
            "0s  shop.workers[0]  starts in Idle {debt: 0, half: 0.0}",
            "1s  shop.workers[0]  number?(1)  Idle -> Busy {debt: -1}",
            "2s  shop.workers[0]  number?(2)  ignored",
            "2.5s  shop.workers[0]  done!  Busy -> Idle {half: 0.5}",
        ]
    );
}

#[test]
fn a_message_cannot_command_the_terminal() {
    let text = saying("one\ntwo\u{1b}[2J", Format::Text);
    assert_eq!(text.lines().count(), 2);
    assert!(!text.contains('\u{1b}'));
}

/// Fails after its outputs at 1 s, or at any message.
#[atomic]
#[input(poke)]
#[output(first, second: u8)]
#[phase(Run, after = 1s)]
#[edge(Run -> Run, first!, second!(2) / self.spare.take()?)]
#[edge(Run -> Run, poke? / self.spare.take()?)]
struct Broken {
    spare: Option<()>,
}

#[test]
fn the_messages_of_a_failed_transition_have_a_line() {
    for (pokes, expected) in [
        (false, "1s  broken  first!, second!(2)  unfinished\n"),
        (true, "0s  broken  poke?  unfinished\n"),
    ] {
        let mut text = Vec::new();
        let simulator = Simulator::<Broken>::new(Default::default()).unwrap();
        let trace = Trace::new(&mut text, Format::Text, &simulator, &Filter::new()).unwrap();
        let mut simulator = simulator.with_observer(trace);
        let outcome =
            if pokes { simulator.inject(Time::ZERO, BrokenInput::Poke) } else { simulator.run() };
        assert!(outcome.is_err());
        simulator.into_observer().finish().unwrap();
        let text = String::from_utf8(text).unwrap();
        assert!(text.ends_with(expected), "{text}");
    }
}
