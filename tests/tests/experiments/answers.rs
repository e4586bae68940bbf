//! Replicating to a precision, ending on a condition, and comparing points.

use devs_core::{Config, Simulator, Time, time};
use devs_lab::experiment::{Estimate, Experiment, Results};
use serde_json::{Value, json};

use crate::models::{Clock, Lottery, assert_near};

fn lottery() -> Experiment<'static, Lottery> {
    Experiment::new(Default::default(), Time::INFINITY)
}

fn prize(results: &Results) -> Estimate {
    results.estimates("prize").unwrap()[0]
}

/// A uniform draw has a variance of 1/12, so ± 0.025 takes (1.96 / 0.025)² / 12 = 512 runs.
#[test]
fn it_replicates_as_often_as_the_precision_needs_on_any_number_of_threads() {
    for width in ["0.025", "5%"] {
        let results = lottery().precision("prize", width).threads(1).run().unwrap();
        let found = prize(&results);
        assert!(found.half_width <= 0.0265 && (430..680).contains(&found.count), "{found:?}");
        assert!(!results.to_string().contains("warning"), "{results}");
        let threaded = lottery().precision("prize", width).threads(3).run().unwrap();
        assert_eq!(prize(&threaded), found);
        assert_eq!(prize(&lottery().replications(found.count).run().unwrap()), found);
    }
}

#[test]
fn the_widest_point_decides_and_the_cap_is_a_warning() {
    let swept = lottery().sweep("scale", [0.0, 1.0], |params, scale| params.scale = scale);
    let results = swept.precision("prize", 0.001).replications(30).run().unwrap();
    assert!(results.estimates("prize").unwrap().iter().all(|estimate| estimate.count == 30));
    let warning = "after 30 replications `prize` is not within ± 0.001 at 1 of 2 points";
    assert!(results.to_string().contains(warning), "{results}");
}

#[test]
fn a_results_file_goes_on_to_a_narrower_interval_and_keeps_its_rows_for_a_wider_one() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("runs.csv");
    let stored = |width| lottery().precision("prize", width).results_file(&path).run().unwrap();
    let (wide, narrow) = (stored(0.1), stored(0.05));
    assert_eq!(narrow.resumed() as u64, prize(&wide).count);
    assert_eq!(prize(&narrow), prize(&lottery().precision("prize", 0.05).run().unwrap()));
    assert_eq!(prize(&stored(0.1)), prize(&wide));
    let rows = std::fs::read_to_string(&path).unwrap().lines().count() as u64 - 1;
    assert_eq!(rows, prize(&narrow).count);
}

#[test]
fn a_run_ends_at_the_instant_that_its_condition_holds() {
    let ended = |condition, until, config| {
        let clock = Experiment::<Clock>::new(Default::default(), until).config(config);
        let results = clock.stop_when(condition).run().unwrap();
        ["ticks", "ended_at"].map(|name| results.estimates(name).unwrap()[0].mean)
    };
    assert_eq!(ended("ticks>=1_000", Time::INFINITY, Config::new()), [1000.0, 1000.0]);
    assert_eq!(ended("ticks > 4", time!(5.5s), Config::new()), [5.0, 5.0]);
    assert_eq!(ended("ticks >= 3", time!(1h), Config::new().warm_up(time!(10.5s))), [11.0, 11.0]);
    let [ticks, never] = ended("ticks >= 9", time!(5.5s), Config::new());
    assert!(ticks == 5.0 && never.is_nan());
}

#[test]
fn a_program_can_end_a_run_on_the_statistics_so_far() {
    let config = Config::new().warm_up(time!(2.5s));
    let mut clock = Simulator::<Clock>::with_config(Default::default(), config).unwrap();
    clock.run_while(|clock| clock.stats_so_far().is_none_or(|stats| stats.ticks < 2)).unwrap();
    assert_eq!(clock.now(), time!(3s));
}

/// With shared draws the difference is a tenth of the prize, and so is its interval.
#[test]
fn points_are_compared_by_paired_replications() {
    let swept = lottery().sweep("scale", [1.0, 1.1, 0.5], |params, scale| params.scale = scale);
    let results = swept.replications(20).compare("prize").run().unwrap();
    let points: Vec<_> = results.points().collect();
    let difference = points[1].difference(&points[0], "prize").unwrap();
    assert_near(difference.mean, prize(&results).mean / 10.0, 1e-12);
    assert_near(difference.half_width, prize(&results).half_width / 10.0, 1e-12);

    let json: Value = serde_json::from_str(&results.to_json()).unwrap();
    let first = &json["differences"]["prize"][0];
    assert_eq!([&first["from"], &first["to"]], [&json!({"scale": 1}), &json!({"scale": 1.1})]);
    assert_near(first["mean"].as_f64().unwrap(), difference.mean, 1e-12);
    for text in [results.to_string(), results.to_html()] {
        assert_eq!((text.matches("rises").count(), text.matches("falls").count()), (1, 2));
    }
}

#[test]
fn a_question_that_makes_no_sense_is_refused() {
    for (experiment, words) in [
        (lottery().precision("price", "5%"), "did you mean `prize`?"),
        (lottery().precision("prize", "-1"), "needs a width above zero"),
        (lottery().precision("prize", "NaN%"), "needs a width above zero"),
        (lottery().precision("prize", 1).replications(1), "at least 2 replications"),
        (lottery().compare("prize"), "needs a sweep"),
        (lottery().stop_when("prize"), "compares nothing"),
        (lottery().stop_when("prize > much"), "`much` is no number or time"),
        (lottery().stop_when("prize[0] > 1"), "unknown statistic `prize[0]`"),
        (lottery().stop_when("price > 1"), "did you mean `prize`?"),
    ] {
        let error = experiment.run().unwrap_err().to_string();
        assert!(error.contains(words), "{error}");
    }
}
