//! Today's crates give the figures that the first release gave, and open the files that it wrote.

use std::fs;
use std::process::Command;

use devs_core::{Config, Fields, Mode, Model, Simulator, Time, Value, time};
use devs_examples::zoo::{Pond, Zoo};
use devs_examples::{abp, buffer, devstone, efp, gpt, life, queue, scatter, tank, traffic_light};
use devs_lab::snapshot;
use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::Value as Json;

/// A command line, and what the release printed for it with `--json`.
#[derive(Deserialize)]
struct Run {
    program: String,
    args: String,
    figures: Json,
}

fn runs(file: &str) -> Vec<Run> {
    let text = fs::read_to_string(format!("recorded/{file}.jsonl")).unwrap();
    text.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

fn recorded(file: &str, args: &str) -> Json {
    runs(file).into_iter().find(|run| run.args == args).expect(args).figures
}

/// Later releases may add figures, and round the last digits of a float differently.
fn assert_holds(found: &Json, expected: &Json, place: &str) {
    match (found, expected) {
        (Json::Object(found), Json::Object(expected)) => {
            for (name, expected) in expected {
                let place = format!("{place}: {name}");
                assert_holds(found.get(name).expect(&place), expected, &place);
            }
        }
        (Json::Array(found), Json::Array(expected)) => {
            assert_eq!(found.len(), expected.len(), "{place}");
            for (index, (found, expected)) in found.iter().zip(expected).enumerate() {
                assert_holds(found, expected, &format!("{place}[{index}]"));
            }
        }
        (Json::Number(found), Json::Number(expected)) if found.is_f64() || expected.is_f64() => {
            let (found, expected) = (found.as_f64().unwrap(), expected.as_f64().unwrap());
            let is_close = (found - expected).abs() <= 1e-9 * expected.abs();
            assert!(is_close, "{place}: {found}, and the release gave {expected}");
        }
        _ => assert_eq!(found, expected, "{place}"),
    }
}

/// Runs in a folder with copies of the files, since some flags write.
fn assert_figures(program: &str, args: &str, expected: &Json) {
    let folder = tempfile::tempdir().unwrap();
    for source in ["data", "recorded"] {
        for file in fs::read_dir(source).unwrap().map(Result::unwrap) {
            fs::copy(file.path(), folder.path().join(file.file_name())).unwrap();
        }
    }
    let output = Command::new(env!("CARGO_BIN_EXE_release-1"))
        .current_dir(&folder)
        .env("PROGRAM", program)
        .env_remove("RECORDING")
        .args(args.split_whitespace())
        .arg("--json")
        .output()
        .unwrap();
    assert!(output.status.success(), "{args}: {}", String::from_utf8_lossy(&output.stderr));
    assert_holds(&serde_json::from_slice(&output.stdout).expect(args), expected, args);
}

fn assert_runs(file: &str, count: usize) {
    let runs = runs(file);
    assert_eq!(runs.len(), count);
    for run in runs {
        assert_figures(&run.program, &run.args, &run.figures);
    }
}

/// Compares the statistics that are single numbers, and says how many there were.
fn compare_numbers(stats: &dyn Fields, expected: &Json, place: &str) -> usize {
    let mut compared = 0;
    stats.for_each_field(&mut |name, value| {
        if expected[name].is_number() {
            let found = match value {
                Value::Time(time) => time.as_secs_f64(),
                _ => value.to_string().parse().expect(name),
            };
            assert_holds(&found.into(), &expected[name], &format!("{place}: {name}"));
            compared += 1;
        }
    });
    compared
}

#[test]
fn the_examples_give_the_same_figures_through_their_flags() {
    assert_runs("examples", 49);
}

#[test]
fn so_do_the_programs_of_the_manual() {
    assert_runs("manual", 14);
}

#[test]
fn so_does_every_block_and_collector() {
    assert_runs("zoo", 14);
}

/// The statistic `recorded` shows how many runs were taken from the file.
#[test]
fn results_files_are_read_and_resumed() {
    assert_runs("results", 4);
}

#[test]
fn the_examples_give_the_same_figures_as_a_library() {
    fn check<M: Model<Time = Time, Params: Default>>(name: &str, end: Time) {
        for (mode, flag) in [(Mode::Parallel, ""), (Mode::Classic, " --classic")] {
            let config = Config::new().mode(mode).seed(7);
            let mut simulator = Simulator::<M>::with_config(Default::default(), config).unwrap();
            simulator.run_until(end).unwrap();
            let args = format!("{name} --seed 7 --until {end}{flag}");
            let (stats, expected) = (simulator.finish().unwrap(), recorded("examples", &args));
            assert!(compare_numbers(&stats, &expected, &args) > 0, "{args}");
        }
    }
    check::<traffic_light::TrafficLight>("traffic-light", time!(300s));
    check::<buffer::Buffer>("buffer", time!(10s));
    check::<tank::Tank>("tank", time!(10s));
    check::<gpt::Gpt>("gpt", time!(500s));
    check::<efp::Efp>("efp", time!(500s));
    check::<queue::QueueSystem>("queue", time!(500s));
    check::<abp::AlternatingBit>("abp", time!(10s));
    check::<life::Life>("life", time!(10s));
    check::<devstone::Devstone>("devstone", time!(10s));
    check::<scatter::Scatter>("scatter", time!(0.001s));
}

/// Each file is named for the second at which it was saved. The warm-up ends at 50 s.
#[test]
fn snapshots_run_on_to_the_figures_of_an_unbroken_run() {
    fn check<M: Model<Time: DeserializeOwned> + DeserializeOwned>(name: &str, end: M::Time) {
        for (mode, flag) in [("parallel", ""), ("classic", " --classic")] {
            let expected = recorded("zoo", &format!("{name} --seed 7 --warm-up 50{flag}"));
            for saved in ["30-code", "40-flag", "90-code", "90-flag"] {
                let file = format!("{name}-{mode}-{saved}.snap");
                assert_figures("zoo", &format!("{name} --restore {file}"), &expected);

                let mut simulator = snapshot::restore::<M>(format!("recorded/{file}")).unwrap();
                simulator.run_until(end).unwrap();
                assert!(compare_numbers(&simulator.finish().unwrap(), &expected, &file) > 1);
            }
        }
    }
    check::<Zoo>("zoo", time!(200s));
    check::<Pond>("pond", 200.0);
}
