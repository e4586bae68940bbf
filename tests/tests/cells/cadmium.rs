//! Figures from Cadmium 2.

use devs_core::{Config, Time, time};
use devs_examples::ripple::{Ripple, RippleParams, square};
use devs_examples::sir::Sir;
use serde_json::{Value, json};

use crate::{MODES, stats};

fn ripple(scenario: &Value, config: Config, end: Time) -> Value {
    let scenario = scenario.to_string().parse().unwrap();
    let it = stats::<Ripple>(RippleParams { scenario }, config, end);
    json!({ "cells": it.cells, "changes": it.changes, "total": it.total, "history": it.history })
}

fn cases() -> impl Iterator<Item = (Value, Time, Value)> {
    include_str!("../../data/cells.jsonl").lines().map(|line| {
        let mut case: Value = serde_json::from_str(line).unwrap();
        (
            case["scenario"].take(),
            Time::from_secs(case["until"].as_i64().unwrap()),
            case["expected"].take(),
        )
    })
}

#[test]
fn random_scenarios_give_its_answers_in_both_modes() {
    assert_eq!(cases().count(), 20);
    for ((scenario, end, expected), mode) in
        cases().flat_map(|case| MODES.map(|mode| (case.clone(), mode)))
    {
        assert_eq!(ripple(&scenario, Config::new().mode(mode), end), expected, "{scenario}");
    }
}

#[test]
fn moving_the_origin_changes_no_result() {
    let shift = |cell: &mut Value| {
        (-7..)
            .zip(cell.as_array_mut().unwrap())
            .for_each(|(by, at)| *at = json!(at.as_i64().unwrap() + by));
    };
    for (mut scenario, end, expected) in cases().filter(|case| case.0.get("scenario").is_some()) {
        shift(&mut scenario["scenario"]["origin"]);
        for patch in scenario["cells"].as_object_mut().unwrap().values_mut() {
            patch
                .get_mut("cell_map")
                .into_iter()
                .flat_map(|map| map.as_array_mut().unwrap())
                .for_each(shift);
            let parts = patch
                .get_mut("neighborhood")
                .into_iter()
                .flat_map(|parts| parts.as_array_mut().unwrap());
            let absolute = parts.filter(|part| part["type"] == "absolute");
            absolute.flat_map(|part| part["neighbors"].as_array_mut().unwrap()).for_each(shift);
        }
        assert_eq!(ripple(&scenario, Config::new(), end), expected, "{scenario}");
    }
}

#[test]
fn the_benchmark_gives_its_answers() {
    let it = stats::<Ripple>(RippleParams { scenario: square(100) }, Config::new(), time!(200s));
    assert_eq!((it.changes, it.total, it.history), (1_519_035, 30_224, 488_709_139));
}

#[test]
fn the_epidemic_is_within_a_thousandth() {
    let it = stats::<Sir>(Default::default(), Config::new(), time!(80s));
    for (ours, theirs) in
        [(it.susceptible, 108_227.5), (it.infected, 25_370.5), (it.recovered, 198_902.0)]
    {
        assert!((ours / theirs - 1.0).abs() < 1e-3, "{it:?}");
    }
}
