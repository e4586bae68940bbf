//! Where a model starts, and what it can do while it is built.

use devs_core::{Cause, Config, Simulator, Stream, Time, atomic, coupled};
use rand::RngExt;

use crate::support::{logged_with, secs};

#[atomic]
#[input(toggle)]
#[phase(Off, after = 9s, elapsed = 2s)]
#[phase(On(level: u32), entry = self.entries += level, after = 3s)]
#[phase(Broken)]
#[start(On(self.first), [(1..10).contains(&self.first)] / self.entries = 100)]
#[start(Broken, [self.first >= 9])]
#[edge(Off -> On(1))]
#[edge(On -> Off)]
struct Lamp {
    #[param]
    first: u32,
    entries: u32,
}

#[test]
fn a_parameter_chooses_the_first_phase() {
    for (first, phase, due, entries) in [
        (0, LampPhase::Off, secs(7), 0),
        (4, LampPhase::On, secs(3), 104),
        (10, LampPhase::Broken, Time::INFINITY, 0),
    ] {
        let lamp = logged_with::<Lamp>(LampParams { first }, Config::new());
        assert_eq!((lamp.model().phase(), lamp.next_event()), (phase, due));
        assert_eq!(lamp.model().entries, entries);
    }
}

#[test]
fn a_test_can_choose_the_phase_itself() {
    let start =
        |phase| Simulator::<Lamp>::starting_in(phase, LampParams { first: 4 }, Config::new());
    let lamp = start(LampPhase::Broken).unwrap();
    assert_eq!((lamp.model().phase(), lamp.model().entries), (LampPhase::Broken, 0));
    let error = start(LampPhase::On).unwrap_err();
    assert!(matches!(error.cause(), Cause::NoData { name: "level", .. }), "{error}");
}

#[test]
fn two_starts_that_apply_are_an_error() {
    let config = Config::new().strict(true);
    let error = Simulator::<Lamp>::with_config(LampParams { first: 9 }, config).unwrap_err();
    assert!(matches!(error.cause(), Cause::Ambiguous { .. }), "{error}");
}

#[atomic]
#[phase(Waiting, after = secs(self.random.random_range(1..1000)))]
#[edge(Waiting -> Waiting)]
struct Dice {
    #[init(random.random_range(1..1000))]
    second: i64,
    #[constant(roll(&mut random))]
    first: i64,
    #[random]
    random: Stream,
}

fn roll(random: &mut Stream) -> i64 {
    random.random_range(1..1000)
}

#[atomic]
#[phase(Idle)]
struct Bare {
    #[random]
    random: Stream,
}

#[test]
fn constants_draw_first_then_variables_and_then_after() {
    let config = Config::new().seed(5);
    let mut stream = logged_with::<Bare>(BareParams {}, config).model().random.clone();
    let [first, second, third, fourth] = [(); 4].map(|()| roll(&mut stream));
    let mut dice = logged_with::<Dice>(DiceParams {}, config);
    assert_eq!((dice.model().first, dice.model().second), (first, second));
    assert_eq!(dice.step().unwrap(), Some(secs(third)));
    assert_eq!(dice.step().unwrap(), Some(secs(third + fourth)));
}

#[atomic]
#[phase(Idle, after = secs(i64::from(self.number.checked_sub(self.half + 2)?)))]
#[edge(Idle -> Idle)]
struct Reader {
    #[param]
    text: &'static str,
    #[constant(text.parse()?)]
    number: u32,
    #[init(number.checked_div(number % 10)? / 2)]
    half: u32,
}

coupled! {
    struct Shelf {
        #[param]
        texts: &'static str,
        #[constant(texts.split(',').nth(1)?)]
        text: &'static str,
        reader: Reader = { text },
    }
}

#[test]
fn a_failure_while_building_names_the_model_and_the_field() {
    let build = |texts| Simulator::<Shelf>::new(ShelfParams { texts }).map_err(|it| it.to_string());
    assert_eq!(build(",12").unwrap().next_event(), secs(7));
    for (texts, expected) in [
        ("", "in `shelf`: `text` gets no value: `texts.split(',').nth(1)` gave None"),
        (",x", "in `shelf.reader`: `number` gets no value: invalid digit found in string"),
        (
            ",10",
            "in `shelf.reader`: `half` gets no value: `number.checked_div(number % 10)` gave None",
        ),
        (
            ",1",
            "(phase Idle): an action failed: `self.number.checked_sub(self.half + 2)` gave None",
        ),
    ] {
        let error = build(texts).unwrap_err();
        assert!(error.ends_with(expected), "{error}");
    }
}
