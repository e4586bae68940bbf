//! A space as a component: its ports, statistics, errors, random numbers and threads.

use devs_core::{Config, Simulator, Time, atomic, coupled, time};
use devs_examples::ripple::{Ripple, RippleParams, square};
use devs_lab::cells::*;
use serde::{Deserialize, Serialize};

use crate::fire::{Ground, Spark, Wood, avenue, forest};
use crate::{MODES, stats};

#[atomic]
#[output(strike)]
#[phase(Brewing, after = 10s)]
#[phase(Over)]
#[edge(Brewing -> Over, strike!)]
#[derive(Serialize, Deserialize)]
struct Storm;

#[atomic]
#[input(seen: Told<Wood>)]
#[phase(Watching)]
#[edge(Watching -> continue, seen?(told) / self.log.push(format!("{now} {:?} {:.5}", told.cell, format!("{:?}", told.state))))]
#[derive(Serialize, Deserialize)]
struct Tower {
    #[stat]
    log: Vec<String>,
}

coupled! {
    #[stat(log: Vec<String> = tower.log, changes: u64 = land.changes, ash: usize = land.cells.sum(|it| usize::from(*it == Wood::Ash)))]
    #[derive(Serialize, Deserialize)]
    struct Valley {
        #[param]
        target: Address,
        storm: Storm,
        land: Space<Wood, Spark> = { scenario: avenue() },
        tower: Tower,
    }

    storm.strike -> land.to via |()| (target.clone(), Spark);
    land.told(told) -> tower.seen if told.output == "tower";
}

#[test]
fn ordinary_models_drive_a_space_and_measure_it() {
    for (mode, target) in MODES.into_iter().zip(["edge".into(), [0, 0].into()]) {
        let stats = stats::<Valley>(ValleyParams { target }, Config::new().mode(mode), time!(40s));
        // Lit at 10 s, the first tree tells at 11 s, and each further one a second later.
        let log = [
            "0s [3, 0] Green",
            "0s [4, 0] Green",
            "14s [3, 0] Burni",
            "15s [3, 0] Ash",
            "15s [4, 0] Burni",
            "16s [4, 0] Ash",
        ];
        assert_eq!((stats.log, stats.changes, stats.ash), (log.map(String::from).to_vec(), 10, 5));
    }
}

#[test]
fn a_warm_up_forgets_the_changes_in_it() {
    let config = Config::new().warm_up(time!(14s));
    assert_eq!(
        stats::<Valley>(ValleyParams { target: "edge".into() }, config, time!(60s)).changes,
        3
    );
}

#[test]
fn a_wrong_address_is_an_error() {
    for (target, cause) in [
        ("edges".into(), "unknown input `edges`; did you mean `edge`?"),
        ([5, 0].into(), "[5, 0] lies outside the grid, which runs from [0, 0] to [4, 0]"),
    ] {
        let error = Simulator::<Valley>::new(ValleyParams { target }).unwrap().run().unwrap_err();
        assert_eq!(
            error.to_string(),
            format!("at 10s, in `valley.land`: an action failed: {cause}")
        );
    }
}

/// Counts down, and then waits as its configuration says.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct Fuse(u32);

impl Cell for Fuse {
    type Config = Time;
    type Vicinity = ();

    fn rule(&self, around: &mut Around<'_, Self>) -> Self {
        assert!(self.0 != 13, "unlucky among {:?}", Vec::from_iter(around.addresses()));
        Self(self.0.saturating_sub(1))
    }

    fn delay(&self, around: &mut Around<'_, Self>) -> Time {
        *around.config
    }
}

fn fuses(first: u32, delay: Time) -> Simulator<Space<Fuse>> {
    let cell =
        |length| Kind::new(Fuse(length), delay).hears(Neighbours::absolute(["long one"]), ());
    Simulator::new(SpaceParams {
        scenario: Scenario::graph([("short", cell(0)), ("long one", cell(first))]),
    })
    .unwrap()
}

#[test]
fn a_failure_names_its_cell() {
    let error = fuses(15, time!(1s)).run().unwrap_err().to_string();
    assert!(
        error.starts_with("at 2s")
            && error
                .ends_with(r#"in cell "long one", its code panicked: unlucky among ["long one"]"#),
        "{error}"
    );
    let error = fuses(5, Time::ZERO - time!(1s)).run().unwrap_err().to_string();
    assert!(error.contains(r#"in cell "long one", its delay is -1s"#), "{error}");
}

#[test]
fn with_no_delay_a_cell_tells_in_the_next_step() {
    let mut run = fuses(5, Time::ZERO);
    run.run().unwrap();
    assert_eq!((run.now(), run.finish().unwrap().changes), (Time::ZERO, 5));
}

#[test]
fn a_dropped_telling_is_no_event() {
    let slow = Kind::new(Wood::Green, Ground::Forest { chance: 1.0, burns_for: time!(9s) });
    let lake = Kind::new(Fuse(0), Time::INFINITY);
    let mut wood =
        Simulator::<Space<Wood>>::new(SpaceParams { scenario: Scenario::grid(&[1], slow) })
            .unwrap();
    wood.inject(time!(1s), SpaceInput::To(([0].into(), Wood::Ash))).unwrap();
    wood.inject(time!(2s), SpaceInput::To(([0].into(), Wood::Green))).unwrap();
    assert_eq!(wood.next_event(), time!(11s));
    let mut mute =
        Simulator::<Space<Fuse>>::new(SpaceParams { scenario: Scenario::grid(&[1], lake) })
            .unwrap();
    mute.inject(time!(1s), SpaceInput::To(([0].into(), Fuse(1)))).unwrap();
    assert_eq!(mute.next_event(), Time::INFINITY);
}

#[test]
fn a_mistake_in_code_is_an_error_when_the_space_is_built() {
    let refusal =
        |scenario| Simulator::<Space<Wood>>::new(SpaceParams { scenario }).unwrap_err().to_string();
    assert!(
        refusal(avenue().with(forest(0.0), [[3, 0]]))
            .ends_with("in `kind 3`: [3, 0] is a cell of `kind 2` too")
    );
    assert!(
        refusal(Scenario::grid(&[usize::MAX, 9], forest(0.0)).first_states(|_| Wood::Ash))
            .contains("limit of 25000000 cells")
    );
    assert!(
        refusal(Scenario::graph([("a", forest(0.0))]))
            .ends_with("in a graph, a cell names its neighbours")
    );
}

/// Every other tree of a wide forest burns at first.
fn blaze(seed: u64, threads: usize) -> (u64, u64, Vec<Wood>) {
    let first = |at: &[i32]| {
        if (at[0] + at[1]) % 2 == 0 { Wood::Burning { heat: 0.0 } } else { Wood::Green }
    };
    let scenario = Scenario::grid(&[200, 200], forest(0.3)).wrapped().first_states(first);
    let mut run =
        Simulator::<Space<Wood>>::with_config(SpaceParams { scenario }, Config::new().seed(seed))
            .unwrap();
    with_threads(threads, || run.run_until(time!(1s))).unwrap();
    let stats = run.finish().unwrap();
    (stats.changes, stats.sums[0].to_bits(), stats.cells.to_vec())
}

#[test]
fn each_cell_draws_on_its_own_and_threads_change_nothing() {
    let (changes, heat, cells) = blaze(1, 1);
    // 20,000 burn out, and each of the others catches fire with a chance of 0.3: 6,000 ± 65.
    assert!((changes - 20_000).abs_diff(6_000) < 260, "{changes}");
    assert!((f64::from_bits(heat) / (changes - 20_000) as f64 - 0.5).abs() < 0.015);
    assert!(blaze(2, 1).2 != cells);
    for threads in [2, 5] {
        assert!(blaze(1, threads) == (changes, heat, cells.clone()));
    }
    let ripple = |threads| {
        let it = with_threads(threads, || {
            stats::<Ripple>(RippleParams { scenario: square(330) }, Config::new(), time!(9s))
        });
        (it.changes, it.total, it.history)
    };
    assert_eq!(ripple(1), ripple(3));
}
