//! The examples, against verdicts that follow from their protocols.

use devs_core::{Cause, Config, Time, time};
use devs_examples::abp::{AlternatingBit, AlternatingBitParams};
use devs_examples::abp_proof::{AbpProof, AbpProofParams, Bug};
use devs_examples::fischer::{Fischer, FischerParams};
use devs_examples::gpt::Gpt;
use devs_examples::philosophers::{Philosophers, PhilosophersParams};
use devs_examples::queue::QueueSystem;
use devs_examples::traffic_light::{Command, TrafficLight, TrafficLightInput};
use devs_lab::diagram::Format;
use devs_lab::verify::{Run, Search};

use crate::{assert_broken, assert_undecided, classic, search};

fn fischer(processes: u32, write: i64, wait: i64) -> Search<'static, Fischer> {
    let [write, wait] = [write, wait].map(Time::from_secs);
    Search::new(FischerParams { processes, write, wait }).config(classic())
}

#[test]
fn fischer_is_safe_exactly_when_the_wait_is_longer_than_the_write() {
    for (processes, write, wait) in
        (2..=3).flat_map(|n| (0..16).map(move |it| (n, 1 + it / 4, 1 + it % 4)))
    {
        let answer = fischer(processes, write, wait).run().unwrap();
        assert_eq!(answer.holds(), Some(wait > write), "{processes} {write} {wait}: {answer}");
    }
    assert_broken(&fischer(2, 2, 2).run().unwrap(), time!(6s), "Critical");
    assert_broken(&fischer(3, 4, 1).run().unwrap(), time!(4s), "Critical");
}

#[test]
#[ignore = "it takes seconds in a debug build"]
fn fischer_has_as_many_states_as_in_spin_and_stateright() {
    let answer = fischer(6, 3, 4).run().unwrap();
    assert_eq!((answer.holds(), answer.states()), (Some(true), 423_260));
}

#[test]
fn a_saved_run_gives_an_ordinary_simulator_the_same_error() {
    let (answer, folder) = (fischer(3, 2, 2).run().unwrap(), tempfile::tempdir().unwrap());
    let path = folder.path().join("run.json");
    answer.breach().unwrap().save(&path).unwrap();
    let run = Run::load(&path).unwrap();
    let error = fischer(3, 2, 2).replay(&run, |_| ()).unwrap().error().unwrap();
    assert!(matches!(error.cause(), Cause::CoupledInvariant { .. }));
    assert_eq!(Some(&*error.to_string()), answer.reason());

    let misfit = fischer(3, 2, 3).replay(&run, |_| ()).unwrap_err().to_string();
    assert!(misfit.contains("departs from the saved run at step"), "{misfit}");
    let other = search::<Gpt>().replay(&run, |_| ()).unwrap_err().to_string();
    assert_eq!(other, "this is a run of `Fischer`, and not of `Gpt`");
}

#[test]
fn a_damaged_run_is_refused_with_its_place() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("run.json");
    fischer(2, 2, 2).run().unwrap().breach().unwrap().save(&path).unwrap();
    let good = std::fs::read_to_string(&path).unwrap();
    for (from, to, words) in [
        ("\"version\": 1", "\"version\": 2", "version 2, and this release reads version 1"),
        ("\"time\": \"1s\"", "\"time\": \"soon\"", "in step 1, `time` cannot be `\"soon\"`"),
        ("\"steps\"", "\"moves\"", "`steps` is missing"),
        ("devs run", "other", "this is no saved run"),
        ("]\n}", "", "EOF while parsing a list at line"),
    ] {
        std::fs::write(&path, good.replace(from, to)).unwrap();
        let error = Run::load(&path).unwrap_err().to_string();
        assert!(error.contains("run.json: ") && error.contains(words), "{error}");
    }
}

#[test]
fn the_alternating_bit_is_right_under_any_loss() {
    for (config, timeout) in
        [Config::new(), classic()].into_iter().flat_map(|it| [(it, 1), (it, 3), (it, 5)])
    {
        let params = AbpProofParams { timeout: Time::from_secs(timeout), ..Default::default() };
        let mut search =
            Search::<AbpProof>::new(params).config(config).reach("receiver.delivered == 3");
        search.run().unwrap().assert_holds();
    }
    let params = AlternatingBitParams { packets: 2, ..Default::default() };
    let answer = Search::<AlternatingBit>::new(params).until(time!(1s)).run().unwrap();
    assert!(answer.to_string().contains("holds in every run before 1s"), "{answer}");
}

#[test]
fn each_planted_bug_is_found_as_early_as_it_can_show() {
    for (bug, time, words) in [
        // Two round trips of 2s each.
        (Bug::KeepsBit, time!(4s), "sender.acknowledged <= receiver.delivered"),
        // The first repeat leaves at 3s, and its acknowledgement is back 2s later.
        (Bug::TakesAnyAck, time!(5s), "sender.acknowledged <= receiver.delivered"),
        // That repeat arrives.
        (Bug::TakesRepeats, time!(4s), "frame.packet == self.delivered"),
    ] {
        let params = AbpProofParams { bug, ..Default::default() };
        assert_broken(&Search::<AbpProof>::new(params).run().unwrap(), time, words);
    }
}

#[test]
fn philosophers_deadlock_unless_one_is_left_handed() {
    for config in [Config::new(), classic()] {
        // Each thinks for 1s, and reaches for the second fork for 1s.
        let answer = search::<Philosophers>().config(config).run().unwrap();
        assert_broken(&answer, time!(2s), "`philosophers.diners[2]` in WantsSecond");
        let params = PhilosophersParams { left_handed: true, ..Default::default() };
        Search::<Philosophers>::new(params).config(config).run().unwrap().assert_holds();
    }
}

fn commanded() -> Search<'static, TrafficLight> {
    search().offer(time!(10s), [Command::Manual, Command::Auto].map(TrafficLightInput::Command))
}

#[test]
fn the_traffic_light_is_searched_under_all_commands() {
    for config in [Config::new(), classic()] {
        let answer = commanded().config(config).reach("traffic_light is BB").run().unwrap();
        answer.assert_holds();
        assert_eq!(answer.unreached(), [""; 0]);
    }
    let ignoring = commanded().forbid_ignored().run().unwrap();
    assert_broken(&ignoring, time!(0s), "`traffic_light` ignores `command?(Auto)`");
    // The officer can keep it blinking.
    let late = commanded().respond("traffic_light is RY", "traffic_light is GR", time!(1h));
    assert_broken(&{ late }.run().unwrap(), time!(3610s), "which held at 10s");
}

#[test]
fn what_no_run_reaches_is_listed_and_drawn() {
    let answer = search::<TrafficLight>().run().unwrap();
    assert_eq!((answer.holds(), answer.states()), (Some(true), 4));
    let unreached = answer.unreached();
    assert_eq!(unreached.len(), 3);
    assert_eq!(unreached[0], "TrafficLight: phase BB");
    assert_eq!(unreached[2], "TrafficLight: edge BB -> RY, command?(Auto)");
    for format in [Format::Svg, Format::Dot, Format::Mermaid] {
        let picture = answer.diagram().render(format);
        assert_eq!(["NEVER REACHED", "NEVER TAKEN"].map(|it| picture.matches(it).count()), [1, 2]);
    }
}

#[test]
fn a_model_that_ends_needs_no_horizon_and_one_that_draws_is_refused() {
    search::<Gpt>().run().unwrap().assert_holds();
    assert_undecided(&search::<QueueSystem>().run().unwrap(), "`Source` draws a random number");
}
