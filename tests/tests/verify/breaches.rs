//! Each kind of breach, found at its earliest time and replayed.

use std::time::Duration;

use devs_core::{Cause, Stream, Time, atomic, coupled, time};
use devs_lab::verify::Search;

use crate::{assert_broken, assert_undecided, classic, search};

/// Goes wrong in one way, after a first wait of 2s to 4s and then 1s or 3s.
#[atomic]
#[output(out: u8)]
#[phase(First, after = 1s * self.random.pick([4, 2, 3]))]
#[phase(Second, after = 1s * self.random.pick([3, 1]))]
#[phase(Spinning, after = 0s)]
#[phase(Counting, after = 0s)]
#[phase(Stuck)]
#[edge(First -> Second)]
#[edge(Second -> First, [self.how == 0 || self.how == 1])]
#[edge(Second -> Stuck, [self.how == 1 || self.how == 6])]
#[edge(Second -> First, [self.how == 3] out!(each [1, 2], max = 1))]
#[edge(Second -> First, [self.how == 4] / assert!(self.random.chance(0.5), "unlucky"))]
#[edge(Second -> Spinning, [self.how == 5])]
#[edge(Second -> Counting, [self.how == 7])]
#[edge(Spinning -> First, [self.random.chance(0.5)])]
#[edge(Spinning -> Spinning, [else] / self.count = (self.count + 1) % 3)]
#[edge(Counting -> Counting, / self.count += 1)]
#[derive(Clone)]
struct Faulty {
    #[param]
    how: u8,
    count: u32,
    #[random]
    random: Stream,
}

fn faulty(how: u8) -> Search<'static, Faulty> {
    Search::new(FaultyParams { how }).config(classic().cascade_limit(50))
}

#[test]
fn every_run_time_error_is_found_and_repeats_in_an_ordinary_simulator() {
    faulty(0).run().unwrap().assert_holds();
    for (how, words) in [
        (1, "both apply"),
        (2, "no internal edge applies"),
        (3, "more than 1 messages"),
        (4, "a panic stopped the run: unlucky"),
        (5, "zero-time loop"),
        (7, "zero-time loop"),
    ] {
        let answer = faulty(how).run().unwrap();
        assert_broken(&answer, time!(3s), words);
        let error = faulty(how).replay(answer.breach().unwrap(), |_| ()).unwrap().error().unwrap();
        assert!(answer.reason().unwrap().starts_with(&error.to_string()), "{error}: {answer}");
    }
}

#[test]
fn a_deadlock_can_be_allowed() {
    assert_broken(
        &faulty(6).run().unwrap(),
        time!(3s),
        "deadlock: nothing is due, and these wait for ever: `faulty` in Stuck",
    );
    faulty(6).allow_deadlock().run().unwrap().assert_holds();
}

#[atomic]
#[input(push, key: u8, knock)]
#[phase(Locked)]
#[phase(Usable { Shut, Open }, end)]
#[phase(Open, after = 5s)]
#[edge(Locked -> Shut, key?(7))]
#[edge(Shut -> Open, push?)]
#[edge(Open -> Shut)]
#[edge(_ -> continue, knock? / self.knocks += 1)]
#[derive(Clone)]
struct Door {
    #[stat]
    knocks: u64,
}

fn door(key: u8) -> Search<'static, Door> {
    search().offer(time!(2s), [DoorInput::Push, DoorInput::Key(key), DoorInput::Knock])
}

#[test]
fn a_state_is_no_deadlock_if_an_input_changes_it() {
    door(7).run().unwrap().assert_holds();
    assert_broken(&door(8).run().unwrap(), time!(0s), "no input changes anything");
}

#[test]
fn a_response_may_take_its_whole_time_and_no_more() {
    door(7).respond("door is Open", "door is Shut", time!(5s)).run().unwrap().assert_holds();
    // The key comes at 0s, after the push of that tick.
    let answer = door(7).respond("door is Open", "not door is Open", time!(4.5s)).run().unwrap();
    assert_broken(
        &answer,
        time!(6.5s),
        "has not followed within 4.5s of `door is Open`, which held at 2s",
    );
    let replayed = door(7).replay(answer.breach().unwrap(), |_| ()).unwrap();
    assert_eq!((replayed.model().phase(), replayed.now()), (DoorPhase::Open, time!(2s)));
    let early = door(7).respond("door is Open", "door is Shut", time!(4.5s)).until(time!(6s)).run();
    assert!(early.unwrap().to_string().contains("holds in every run before 6s"));
    let unseen =
        door(7).respond("door is Open", "door is Locked", time!(20s)).until(time!(10s)).run();
    assert_undecided(&unseen.unwrap(), "could be overdue");
}

#[atomic]
#[phase(Still, end)]
#[derive(Clone)]
struct Shelf {
    #[init(u64::MAX - 1)]
    big: u64,
    #[init(Time::MAX - time!(1ns))]
    late: Time,
    #[init(Some(3))]
    some: Option<u8>,
    none: Option<u8>,
    #[init("a b".to_owned())]
    label: String,
}

#[test]
fn a_comparison_is_exact() {
    let (big, late) = (format!("big == {}", u64::MAX), format!("late == {}", Time::MAX));
    for (condition, holds) in [
        (&*big, false),
        (&*late, false),
        ("big == 18446744073709551614", true),
        ("some == Some(3) and some == 3 and some != None", true),
        ("none == None and none != 3", true),
        ("none < 3 or none >= 3", false),
        ("label == \"a b\" and label == a b", true),
    ] {
        let answer = search::<Shelf>().reach(condition).run().unwrap();
        assert_eq!(answer.holds(), Some(holds), "{condition}: {answer}");
    }
    let slip = search::<Shelf>().reach("label != ab").run().unwrap();
    assert!(slip.to_string().contains("`label` is never `ab`"), "{slip}");
}

#[test]
fn a_condition_must_be_reachable() {
    let answer = door(7).reach("door is Usable and not door is Shut").run().unwrap();
    assert!(answer.holds() == Some(true) && answer.to_string().contains("first be reached at 2s"));
    let never = door(8).allow_deadlock().reach("door is Open or door is Shut").run().unwrap();
    assert_eq!((never.holds(), never.time()), (Some(false), None));
    assert_undecided(&door(7).reach("door is Open").until(time!(1s)).run().unwrap(), "before 1s");
}

#[test]
fn a_wrong_question_is_refused() {
    for (mut search, words) in [
        (door(7).reach("door is Opne"), "unknown phase `Opne`; did you mean `Open`?"),
        (door(7).reach("knock > 1"), "unknown variable `knock`; did you mean `knocks`?"),
        (door(7).reach("gate is Open"), "unknown component `gate`"),
        (door(7).reach("knocks > many"), "`many` is no number or time"),
        (door(7).reach("knocks != two").until(time!(3s)), "one side is a number"),
        (door(7).respond("door is Open", "knocks == two", time!(1s)), "one side is a number"),
        (door(7).reach("knocks != door.knocks"), "`door.knocks` is a variable"),
        (door(7).reach("door == Open"), "with `is`"),
        (door(7).reach("door is not Open"), "`not door is Open`"),
        (door(7).reach("door is Open && knocks > 1"), "with `and` and `or`"),
        (door(7).reach("not knocks.size == 1").until(time!(3s)), "could never be tested"),
        (door(7).reach("open"), "write `model is Phase`"),
        (door(7).reach("knocks.size == 1").until(time!(3s)), "could never be tested"),
        (door(7).leave_out("knock"), "did you mean `Door.knocks`?"),
        (door(7).offer(time!(0s), []), "the tick is 0s"),
    ] {
        let error = search.run().unwrap_err().to_string();
        assert!(error.contains(words), "{error}");
    }
}

#[atomic]
#[output(name: u8)]
#[phase(Ready, after = 1s)]
#[phase(Done, end)]
#[edge(Ready -> Done, name!(self.name))]
#[derive(Clone)]
struct Racer {
    #[param]
    name: u8,
}

#[atomic]
#[input(name: u8)]
#[phase(Waiting)]
#[phase(Decided(winner: u8), invariant = winner == 1, end)]
#[edge(Waiting -> Decided(*name), name?(name))]
#[derive(Clone)]
struct Referee;

macro_rules! race {
    ($name:ident $($select:tt)*) => {
        coupled! {
            $($select)*
            #[derive(Clone)]
            struct $name { racers: [Racer; 2] = |i| { name: i as u8 }, referee: Referee }
            racers[*].name -> referee.name;
        }
    };
}
race!(Open);
race!(Rigged #[select(|due| due.last())]);

#[test]
fn ties_are_tried_in_every_order_unless_a_select_decides() {
    assert_broken(&search::<Open>().config(classic()).run().unwrap(), time!(1s), "winner == 1");
    search::<Rigged>().config(classic()).run().unwrap().assert_holds();
}

#[atomic]
#[phase(Counting, after = 1s)]
#[edge(Counting -> Counting, / self.total += 1; self.digit = (self.digit + 1) % 10)]
#[derive(Clone)]
struct Counter {
    digit: u8,
    total: u64,
}

#[test]
fn a_limit_decides_nothing_and_names_what_grows() {
    let answer = search::<Counter>().max_states(5000).run().unwrap();
    assert_undecided(
        &answer,
        "No run breaks anything before 5000s.\n`Counter.total` kept taking new values",
    );
    assert!(answer.states() == 5000 && !answer.to_string().contains("digit"), "{answer}");
    assert_undecided(&search::<Counter>().max_bytes(1 << 20).run().unwrap(), "1 MiB of memory");
    assert_undecided(&search::<Counter>().max_time(Duration::ZERO).run().unwrap(), "--max-time");
    let answer = search::<Counter>().leave_out("Counter.total").run().unwrap();
    assert_eq!((answer.holds(), answer.states()), (Some(true), 10));
}

#[atomic]
#[phase(Born, invariant = self.size < 3, after = 1s)]
#[edge(Born -> Born)]
#[derive(Clone)]
struct Seed {
    #[constant(random.pick(1..=3))]
    size: u8,
    #[random]
    random: Stream,
}

#[test]
fn choices_are_tried_while_a_model_is_built() {
    let answer = search::<Seed>().run().unwrap();
    assert_broken(&answer, time!(1s), "self.size < 3");
    let replayed = search::<Seed>().replay(answer.breach().unwrap(), |_| ()).unwrap();
    assert!(matches!(replayed.error().unwrap().cause(), Cause::Invariant { .. }));
}
