use std::fs::{self, File};

use serde_json::json;

use crate::program::{Folder, Ran};

fn has_line(text: &str, words: &str) -> bool {
    text.lines()
        .any(|line| line.split_whitespace().collect::<Vec<_>>().join(" ").starts_with(words))
}

#[test]
fn json_is_one_object_keyed_by_the_statistics() {
    let folder = Folder::new();
    for model in ["gpt", "efp"] {
        let line = format!("{model} --set period=3s --set processing=7s --set observe=1000s");
        assert_eq!(
            folder.json(&line),
            json!({"generated": 334, "processed": 111, "mean_turnaround": 7, "throughput": 0.111})
        );
    }
}

#[test]
fn the_table_has_a_row_for_each_statistic() {
    let table = Folder::new().output("gpt");
    for row in ["generated 34 Jobs", "processed 33", "mean_turnaround 1s", "throughput 0.33"] {
        assert!(has_line(&table, row), "{table}");
    }
}

#[test]
fn help_lists_parameters_ports_statistics_and_the_default_end() {
    let folder = Folder::new();
    let help = folder.output("buffer --help");
    for line in [
        "send_time: Time How long it takes to hand one job over. [default: 2s]",
        "job: Job",
        "out: Job",
        "sent: u64 Jobs handed over.",
    ] {
        assert!(has_line(&help, line), "{help}");
    }
    assert!(folder.output("tank --help").contains("10s]"));
    assert!(has_line(&folder.output("--help"), "buffer Holds jobs"));
}

#[test]
fn the_defaults_in_the_help_can_be_set() {
    let folder = Folder::new();
    for (model, name, default) in [("devstone", "kind", "Hi"), ("life", "pattern", ".#./..#/###")] {
        assert!(
            folder.output(&format!("{model} --help")).contains(&format!("[default: {default}]"))
        );
        let line = format!("{model} --until 2");
        assert_eq!(folder.json(&format!("{line} --set {name}={default}")), folder.json(&line));
    }
}

#[test]
fn a_model_that_never_stops_has_a_default_end() {
    let folder = Folder::new();
    assert_eq!(folder.json("tank")["level"], 20.0);
    assert_eq!(folder.json("tank --until 1min")["level"], 120.0);
    assert_eq!(folder.json("tank --start -5")["level"], 30.0);
}

#[test]
fn a_warm_up_discards_what_came_before() {
    // A cycle ends every 130 s.
    let folder = Folder::new();
    assert_eq!(folder.json("traffic-light --until 400")["cycles"], 3);
    assert_eq!(folder.json("traffic-light --until 400 --warm-up 200")["cycles"], 2);
    let heading = "TrafficLight ran until 400s, after a warm-up until 200s\n";
    assert!(folder.output("traffic-light --until 400 --warm-up 200").starts_with(heading));
    folder.output("traffic-light --until 300 --warm-up 200 --save s.snap");
    assert!(folder.output("traffic-light --until 400 --restore s.snap").starts_with(heading));
}

#[test]
fn the_seed_alone_decides_the_draws() {
    let folder = Folder::new();
    let [one, again, other] =
        [1, 1, 2].map(|seed| folder.json(&format!("queue --until 100 --seed {seed}")));
    assert_eq!(one, again);
    assert_ne!(one, other);
}

#[test]
fn a_diagram_alone_makes_no_run() {
    let folder = Folder::new();
    assert_eq!(folder.output("gpt --diagram gpt.dot"), "");
    assert!(folder.read("gpt.dot").contains("digraph"));
    assert_eq!(folder.json("gpt --diagram gpt.dot --until 200")["generated"], 34);
}

#[test]
fn wrong_flags_are_refused_with_the_cause() {
    let folder = Folder::new();
    for (line, cause) in [
        ("gtp", "unknown model `gtp`; did you mean `gpt`?"),
        ("gpt --set peroid=1s", "did you mean `period`?"),
        ("gpt --set period=soon", "bad value `soon` for parameter `period`"),
        ("gpt --set period", "NAME=VALUE"),
        ("", "Models:"),
        ("gpt --untill 5", "did you mean '--until'?"),
        ("gpt -x", "unexpected argument '-x'"),
        ("gpt --trace --json", "a value is required for '--trace <FILE>'"),
        ("gpt --trace=", "a value is required"),
        ("gpt --json=yes", "it takes none"),
        ("gpt --seed -1", "invalid value '-1' for '--seed <N>'"),
        ("gpt --seed=1 --seed 2", "cannot be used multiple times"),
        ("gpt --realtime -2", "above zero"),
        ("gpt --until 3weeks", "--until: bad time `3weeks`"),
        ("gpt --until -1", "the end is before the start"),
        ("gpt --start inf", "must be finite"),
        ("tank --start 20", "unless --until says otherwise"),
        ("gpt --until 5 --warm-up 5", "--warm-up must lie within the run"),
        ("gpt --trace-from 5", "--trace <FILE>"),
        ("tank --trace t.csv --trace-from 10", "nothing to trace"),
        ("gpt --trace t.csv --trace-only procesor", "did you mean `processor`?"),
        ("gpt --trace t.xml", ".csv, .jsonl, .vcd"),
        ("gpt --trace - --json", "both need standard output"),
        ("gpt --input buffer.csv", "no input ports"),
        ("buffer --input - --realtime", "standard input"),
        ("gpt --save -", "needs a file"),
        ("gpt --replications 2 --trace t.csv", "--trace does not go with --replications"),
        ("gpt --threads 2", "--threads needs"),
    ] {
        folder.assert_refused(line, 2, cause);
    }
}

#[test]
fn no_output_may_be_an_input_or_another_output() {
    let folder = Folder::new();
    let before = folder.read("buffer.csv");
    for line in [
        "buffer --input buffer.csv --trace ./buffer.csv",
        "buffer --input job=buffer-jobs.txt --trace buffer-jobs.txt",
        "buffer --input buffer.csv --realtime --record buffer.csv",
        "gpt --params gpt.toml --save gpt.toml",
        "gpt --params gpt.toml --results gpt.toml",
        "gpt --trace new.csv --save new.csv",
    ] {
        folder.assert_refused(line, 2, "would overwrite");
    }
    assert_eq!(folder.read("buffer.csv"), before);
}

#[cfg(unix)]
#[test]
fn a_file_is_known_under_any_name_and_behind_a_redirection() {
    let folder = Folder::new();
    let (path, before) = (folder.path("buffer.csv"), folder.read("buffer.csv"));
    fs::hard_link(&path, folder.path("link.csv")).unwrap();
    folder.assert_refused("buffer --input buffer.csv --trace link.csv", 2, "would overwrite");
    for (line, is_read, cause) in [
        ("buffer --input - --trace buffer.csv", true, "also given to --input"),
        ("buffer --input /dev/stdin --results link.csv", true, "also given to --input"),
        ("buffer --realtime --record link.csv", true, "also standard input"),
        ("buffer --trace link.csv", false, "also standard output"),
        ("buffer --input link.csv", false, "the file that --input reads"),
    ] {
        let file = File::options().read(true).append(true).open(&path).unwrap();
        let mut command = folder.command(line);
        let command = if is_read { command.stdin(file) } else { command.stdout(file) };
        let ran: Ran = command.output().unwrap().into();
        assert!(ran.code == Some(2) && ran.stderr.contains(cause), "{line}: {}", ran.stderr);
        assert_eq!(folder.read("buffer.csv"), before);
    }
    let page = File::create(folder.path("page")).unwrap();
    assert!(folder.command("buffer --report /dev/stdout").stdout(page).status().unwrap().success());
    assert!(folder.read("page").starts_with("<!doctype html>"));
}

#[test]
fn a_whole_number_may_be_spelt_as_in_a_parameter_file() {
    let folder = Folder::new();
    for ten in ["1e1", "1_0", "10.0", "0xa"] {
        assert_eq!(folder.json(&format!("abp --set packets={ten}"))["delivered"], 10);
    }
    let swept = folder.json("abp --sweep packets=1e1,0x14");
    assert_eq!([0, 1].map(|point| swept["delivered"][point]["mean"].clone()), [10.0, 20.0]);
    folder.assert_refused("abp --set packets=1.5", 2, "bad value `1.5`");
    folder.assert_refused("abp --set packets=1e30", 2, "too large");
}

#[test]
fn settings_are_compared_by_their_values() {
    let folder = Folder::new();
    folder.output("gpt --set observe=61 --until 10s --save g.snap");
    // Jobs come at 0, 3 and so on, up to 60.
    let restored = folder.json("gpt --restore g.snap --set period=3s --set observe=00:01:01");
    assert_eq!(restored["generated"], 21);
    folder.assert_refused("gpt --restore g.snap --set period=4s", 1, "`period=4s` is not");

    folder.output("gpt --sweep period=2,60 --results r.csv");
    let ran = folder.run("gpt --sweep period=2s,1min --set processing=1000ms --results r.csv");
    assert!(ran.stderr.contains("2 of 2 runs were already in r.csv"), "{}", ran.stderr);
    folder.assert_refused("gpt --sweep period=2s,2min --results r.csv", 1, "different settings");
}

#[test]
fn headings_give_long_times_in_long_units() {
    let line = "traffic-light --start 27d --warm-up 660h --until 28d";
    let heading = "TrafficLight ran until 28d, after a warm-up until 660h\n";
    assert!(Folder::new().output(line).starts_with(heading));
}

#[test]
fn of_several_ranks_only_the_first_makes_a_single_run() {
    let folder = Folder::new();
    let printed = ["0", "1"].map(|rank| {
        let ranks = [("OMPI_COMM_WORLD_SIZE", "2"), ("OMPI_COMM_WORLD_RANK", rank)];
        let ran: Ran = folder.command("gpt").envs(ranks).output().unwrap().into();
        assert_eq!(ran.code, Some(0));
        ran.stdout
    });
    assert_eq!(printed, [folder.output("gpt"), String::new()]);
}
