//! Replications and sweeps from the command line.

use std::fs;
use std::path::Path;
use std::process::{Child, Command, Output, Stdio};
use std::time::Duration;

use serde_json::{Value, json};

fn queue(folder: &Path, arguments: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_devs-examples"));
    command.current_dir(folder).arg("queue").args(arguments.split_whitespace());
    command
}

fn finish(folder: &Path, arguments: &str) -> (bool, String, String) {
    let Output { status, stdout, stderr } = queue(folder, arguments).output().unwrap();
    (status.success(), String::from_utf8(stdout).unwrap(), String::from_utf8(stderr).unwrap())
}

#[track_caller]
fn succeed(folder: &Path, arguments: &str) -> String {
    let (success, stdout, stderr) = finish(folder, arguments);
    assert!(success, "{arguments}: {stderr}");
    stdout
}

fn parse(json: &str) -> Value {
    serde_json::from_str(json).unwrap()
}

#[test]
fn replications_give_an_interval_that_agrees_with_theory() {
    let arguments = "--set arrival_rate=2.4 --set service_rate=1 --set servers=3 \
                     --until 5000s --warm-up 100s --replications 10 --json";
    let wait = &parse(&succeed(Path::new("."), arguments))["mean_wait"];
    let [mean, half_width] = ["mean", "half_width"].map(|name| wait[name].as_f64().unwrap());
    assert!(half_width < 0.2 && (mean - 1.0787).abs() < 1.5 * half_width, "{wait}");
    assert_eq!(wait["count"], 10);
}

#[test]
fn a_grid_gives_the_same_output_and_files_on_any_number_of_threads() {
    let folder = tempfile::tempdir().unwrap();
    let [one, five] = [1, 5].map(|threads| {
        let arguments = format!(
            "--sweep servers=1..=3 --sweep arrival_rate=0.5,0.7 --replications 4 --until 200s \
             --json --threads {threads} --results {threads}.csv --report {threads}.html"
        );
        let json = succeed(folder.path(), &arguments);
        let read =
            |kind| fs::read_to_string(folder.path().join(format!("{threads}.{kind}"))).unwrap();
        (json, read("csv"), read("html"))
    });
    assert_eq!(one, five);
    let (json, csv, page) = one;
    assert_eq!(parse(&json)["mean_wait"][3]["params"], json!({"servers": 2, "arrival_rate": 0.7}));
    assert!(csv.starts_with("servers,arrival_rate,replication,seed,mean_wait,"));
    assert_eq!(csv.lines().count(), 1 + 3 * 2 * 4);
    assert!(page.contains("mean_wait against servers") && page.contains("arrival_rate=0.7"));
}

#[test]
fn one_run_of_an_experiment_can_be_repeated_alone() {
    let folder = tempfile::tempdir().unwrap();
    succeed(folder.path(), "--until 100s --seed 7 --replications 3 --results all.csv");
    let rows = fs::read_to_string(folder.path().join("all.csv")).unwrap();
    let alone = |arguments| parse(&succeed(folder.path(), arguments))["mean_wait"].clone();
    let wait = alone("--until 100s --seed 7 --first-replication 2 --json");
    assert!(rows.contains(&format!("\n2,7,{wait},")), "{wait} in {rows}");
    assert_ne!(wait, alone("--until 100s --seed 8 --first-replication 2 --json"));
}

#[test]
fn a_failed_run_is_reported_and_the_others_are_shown() {
    let arguments = "--sweep servers=0,1 --replications 2 --seed 3 --until 50s --json";
    let (success, stdout, stderr) = finish(Path::new("."), arguments);
    assert!(!success);
    assert!(stderr.contains("seed 3, replication 1 (servers=0, arrival_rate=0.8"), "{stderr}");
    assert!(stderr.contains("parameter `servers` is 0"), "{stderr}");
    let waits = &parse(&stdout)["mean_wait"];
    assert_eq!((&waits[0]["mean"], &waits[1]["count"]), (&Value::Null, &json!(2)));
}

#[test]
fn runs_that_measured_nothing_are_warned_of() {
    let (success, _, stderr) =
        finish(Path::new("."), "--sweep arrival_rate=0,1 --until 50s --json");
    assert!(success && stderr.contains("`mean_wait` has no value in 1 of 2 runs"), "{stderr}");
}

#[test]
fn every_run_gets_the_recorded_inputs_and_the_results_file_knows_them() {
    let folder = tempfile::tempdir().unwrap();
    let buffer = |rows: &str| {
        fs::write(folder.path().join("day.csv"), format!("time,port,value\n{rows}")).unwrap();
        let arguments = "buffer --input day.csv --sweep send_time=2s,6s,20s --replications 2 \
                         --until 10s --results runs.csv --json";
        let mut command = Command::new(env!("CARGO_BIN_EXE_devs-examples"));
        let output =
            command.current_dir(&folder).args(arguments.split_whitespace()).output().unwrap();
        [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap())
    };
    let [stdout, stderr] = buffer("0,job,1\n1,job,2\n7,done,\n30,job,3\n");
    // Jobs leave at 2 and 9, at 6 and 13, or from 20 on.
    let sent = [0, 1, 2].map(|point| parse(&stdout)["sent"][point]["mean"].as_f64().unwrap());
    assert_eq!(sent, [2.0, 1.0, 0.0]);
    assert!(stderr.contains("day.csv") && stderr.contains("not used"), "{stderr}");

    for (rows, reason) in [("0,job,1\n", "`input files="), ("0,job,1\n99,jbo,2\n", "`jbo`")] {
        let [stdout, stderr] = buffer(rows);
        assert!(stdout.is_empty() && stderr.contains(reason), "{stderr}");
    }
}

/// Starts an experiment, and waits until `file` has two rows.
fn under_way(folder: &Path, arguments: &str, file: &str) -> Child {
    let mut command = queue(folder, arguments);
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    while fs::read_to_string(folder.join(file)).unwrap_or_default().lines().count() < 3 {
        assert_eq!(child.try_wait().unwrap(), None, "it ended before it had written two rows");
        std::thread::sleep(Duration::from_millis(2));
    }
    child
}

#[test]
fn after_a_kill_the_same_command_ends_as_an_unbroken_one_does() {
    let folder = tempfile::tempdir().unwrap();
    let arguments = |file| format!("--until 2000s --replications 40 --threads 1 --results {file}");
    let mut child = under_way(folder.path(), &arguments("killed.csv"), "killed.csv");
    child.kill().and_then(|()| child.wait()).unwrap();

    let (success, resumed, notes) = finish(folder.path(), &arguments("killed.csv"));
    assert!(success && notes.contains("runs were already in killed.csv"), "{notes}");
    assert_eq!(resumed, succeed(folder.path(), &arguments("whole.csv")));
    let read = |file| fs::read(folder.path().join(file)).unwrap();
    assert_eq!(read("killed.csv"), read("whole.csv"));
}

#[cfg(unix)]
#[test]
fn a_signal_stops_even_an_endless_run_and_shows_what_has_ended() {
    let folder = tempfile::tempdir().unwrap();
    let arguments =
        "--until inf --sweep arrival_rate=0,1 --replications 2 --threads 1 --results r.csv --json";
    let child = under_way(folder.path(), arguments, "r.csv");
    let signal = format!("kill -TERM {}", child.id());
    assert!(Command::new("sh").args(["-c", &signal]).status().unwrap().success());
    let Output { status, stdout, stderr } = child.wait_with_output().unwrap();
    let (summary, notes) =
        (parse(str::from_utf8(&stdout).unwrap()), String::from_utf8(stderr).unwrap());
    assert_eq!(status.code(), Some(130));
    assert_eq!((&summary["partial"], &summary["served"][0]["count"]), (&json!(true), &json!(2)));
    assert!(notes.contains("2 of 4 runs left") && notes.contains("goes on from r.csv"), "{notes}");
}

#[test]
fn bad_commands_are_refused_at_once_and_touch_no_file() {
    let folder = tempfile::tempdir().unwrap();
    succeed(folder.path(), "--until 10s --replications 2 --results old.csv");
    let old = fs::read(folder.path().join("old.csv")).unwrap();
    for (arguments, reason) in [
        ("--sweep servers=1..1000 --sweep capacity=0..1000 --results new.csv", "limit of 1000000"),
        ("--sweep servers=1..99999999999999", "limited to 1000000 runs"),
        ("--sweep server=1,2", "did you mean `servers`?"),
        ("--sweep servers", "expected `NAME=A,B,C`"),
        ("--sweep servers=1,two --results new.csv", "bad value `two` for parameter `servers`"),
        ("--replications 0", "at least one replication"),
        ("--replications 2 --until 10s --warm-up 20s", "warm-up"),
        ("--replications 2 --results missing/new.csv", "missing/new.csv"),
        ("--replications 2 --report missing/new.html --results new.csv", "missing/new.html"),
        ("--until 10s --replications 2 --results old.csv --report old.csv", "--report"),
        ("--until 10s --replications 2 --results old.csv --set servers=2", "`servers=1`"),
        ("--replications 2 --trace new.csv", "--trace"),
    ] {
        let (success, stdout, stderr) = finish(folder.path(), arguments);
        assert!(!success && stdout.is_empty() && stderr.contains(reason), "{arguments}: {stderr}");
        assert_eq!(fs::read_dir(&folder).unwrap().count(), 1, "{arguments}");
        assert_eq!(fs::read(folder.path().join("old.csv")).unwrap(), old);
    }
}
