//! Results files: resuming from them, and refusing those that cannot be trusted.

use std::fs;
use std::path::PathBuf;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use devs_core::{Config, Mode, time};
use devs_lab::experiment::Experiment;
use tempfile::TempDir;

use crate::models::{Clock, ClockParams, Lottery, LotteryParams};
use crate::runs::{lottery, shapes};

/// Version 1 of the format. Users have such files, so this one must never be changed.
const VERSION_1: &str = include_str!("results-v1.csv");

fn scratch() -> (TempDir, PathBuf) {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("results.csv");
    (folder, path)
}

/// The experiment of [`VERSION_1`].
fn clocks<'a>() -> Experiment<'a, Clock> {
    Experiment::<Clock>::new(ClockParams::default(), time!(13s))
        .sweep("period", [time!(2s), time!(3s)], |params, period| params.period = period)
        .replications(2)
}

#[test]
fn the_first_format_is_written_and_read() {
    let (folder, path) = scratch();
    for resumed in [0, 4] {
        let results = clocks().results_file(&path).run().unwrap();
        assert_eq!(results.resumed(), resumed);
        assert_eq!(results.estimates("ticks").unwrap()[1].mean, 4.0);
        assert_eq!(fs::read_to_string(&path).unwrap(), VERSION_1);
    }
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 1);
}

#[test]
fn a_file_cut_anywhere_resumes_to_the_same_results_and_the_same_file() {
    let (_folder, path) = scratch();
    let experiment = shapes().results_file(&path);
    let unbroken = experiment.run().unwrap().to_json();
    let whole = fs::read(&path).unwrap();
    let header = whole.iter().position(|byte| *byte == b'\n').unwrap();
    let accent = whole.iter().position(|byte| !byte.is_ascii()).unwrap();
    let cuts = (header..whole.len()).step_by(29).chain(whole.len() - 3..whole.len());
    for cut in cuts.chain([0, accent + 1]) {
        fs::write(&path, &whole[..cut]).unwrap();
        let results = experiment.run().unwrap_or_else(|error| panic!("cut at {cut}: {error}"));
        let lines = whole[..=cut].iter().filter(|byte| **byte == b'\n').count();
        assert_eq!(results.resumed(), lines.saturating_sub(1), "cut at {cut}");
        assert_eq!(
            (results.to_json(), fs::read(&path).unwrap()),
            (unbroken.clone(), whole.clone())
        );
    }
}

#[test]
fn only_the_missing_and_the_failed_runs_are_made_again() {
    let (_folder, path) = scratch();
    let made = AtomicUsize::new(0);
    let experiment = lottery(6).threads(1).results_file(&path).measure("twice", |stats| {
        assert!(made.fetch_add(1, Relaxed) != 4, "a passing fault");
        2.0 * stats.prize
    });
    experiment.run().unwrap_err();
    let text = fs::read_to_string(&path).unwrap();
    assert!(text.contains("4,0,,,the model panicked: a passing fault,"), "{text}");
    let kept: Vec<&str> = text.lines().filter(|line| !line.starts_with("1,")).collect();
    fs::write(&path, kept.join("\n")).unwrap();

    let results = experiment.run().unwrap();
    assert_eq!((results.resumed(), made.load(Relaxed)), (4, 8));
    assert_eq!(
        results.estimates("prize").unwrap(),
        lottery(6).run().unwrap().estimates("prize").unwrap()
    );
}

#[test]
fn names_stay_distinct_and_text_stays_text_in_a_spreadsheet() {
    let (_folder, path) = scratch();
    shapes().results_file(&path).run().unwrap();
    let rows: Vec<std::collections::HashMap<String, String>> =
        csv::Reader::from_path(&path).unwrap().deserialize().map(Result::unwrap).collect();
    let cells =
        ["size", "seed", "statistic:seed", "error", "statistic:error", "list[10]", "remark"];
    assert_eq!(
        cells.map(|name| &rows[1][name]),
        ["11", "0", "true", "", "1.5", "10", "'=1+1, \"x\"\\n<b>é"]
    );
}

#[test]
fn a_file_from_different_settings_is_refused_and_kept() {
    let (_folder, path) = scratch();
    lottery(2).results_file(&path).run().unwrap();
    let before = fs::read(&path).unwrap();
    let with = |params, until| Experiment::<Lottery>::new(params, until).replications(2);
    for (other, difference) in [
        (lottery(3), "it has `replications=2`, and this experiment has `replications=3`"),
        (lottery(2).config(Config::new().seed(1)), "`seed=1`"),
        (lottery(2).config(Config::new().replication(1)), "it has no `first_replication`"),
        (lottery(2).config(Config::new().mode(Mode::Classic)), "`mode=classic`"),
        (lottery(2).config(Config::new().warm_up(time!(1s))), "`warm_up=1s`"),
        (lottery(2).config(Config::new().start(time!(1s))), "`start=1s`"),
        (lottery(2).sweep("scale", [1.0], |p, scale| p.scale = scale), "scale"),
        (lottery(2).measure("extra", |_| 1), "names of statistics"),
        (with(LotteryParams::default(), time!(9s)), "`until=9s`"),
        (with(LotteryParams { scale: 2.0, fate: 0 }, devs_core::Time::INFINITY), "`scale=2.0`"),
    ] {
        let message = other.results_file(&path).run().unwrap_err().to_string();
        assert!(
            message.contains("different settings") && message.contains(difference),
            "{message}"
        );
        assert_eq!(fs::read(&path).unwrap(), before);
    }
    assert!(clocks().results_file(&path).run().unwrap_err().to_string().contains("`model=Clock`"));
}

#[test]
fn an_altered_or_foreign_file_is_refused_and_kept() {
    let (folder, path) = scratch();
    let utf16 = "\u{feff}a,b".encode_utf16().flat_map(u16::to_le_bytes).collect();
    let altered = VERSION_1.replace("3s,1,0,4,", "3s,1,0,5,");
    for (contents, reason) in [
        (altered.clone().into_bytes(), "line 5 has changed"),
        (altered.trim_end().replace('\n', "\r\n").into_bytes(), "line 5 has changed"),
        (VERSION_1.trim_end().replacen("2s,1,", "\"2s,1,", 1).into_bytes(), "line 3 has changed"),
        (VERSION_1.replace("ticks", "tocks").into_bytes(), "line 2 has changed"),
        (VERSION_1.replace("_v1", "_v2").into_bytes(), "version 2"),
        (VERSION_1.replace(',', ";").into_bytes(), "not separated by commas"),
        (utf16, "UTF-16"),
        (b"my thesis".to_vec(), "not a results file"),
    ] {
        fs::write(&path, &contents).unwrap();
        let message = clocks().results_file(&path).run().unwrap_err().to_string();
        assert!(message.contains("results.csv") && message.contains(reason), "{message}");
        assert_eq!(fs::read(&path).unwrap(), contents);
    }
    let message = clocks().results_file(folder.path()).run().unwrap_err().to_string();
    assert!(message.contains("an ordinary file"), "{message}");
}

#[test]
fn a_file_that_an_editor_saved_again_still_counts() {
    let (_folder, path) = scratch();
    let mut lines: Vec<&str> = VERSION_1.lines().collect();
    lines[1..].reverse();
    for contents in [format!("\u{feff}{}", lines.join("\r\n")), lines.join("\n\n") + "\n,,,\n"] {
        fs::write(&path, contents).unwrap();
        assert_eq!(clocks().results_file(&path).run().unwrap().resumed(), 4);
    }
}

#[test]
fn two_experiments_cannot_write_one_file() {
    let (_folder, path) = scratch();
    let is_refused = |_: &_| {
        lottery(1).results_file(&path).run().unwrap_err().to_string().contains("another experiment")
    };
    let results = lottery(1).results_file(&path).measure("refused", is_refused).run().unwrap();
    assert_eq!(results.estimates("refused").unwrap()[0].mean, 1.0);
}

#[cfg(unix)]
#[test]
fn a_file_that_cannot_be_copied_at_the_end_costs_no_results() {
    let (folder, _) = scratch();
    let [here, there] = ["here", "there"].map(|name| folder.path().join(name));
    fs::create_dir(&here).unwrap();
    let path = here.join("results.csv");
    lottery(2).results_file(&path).measure("one", |_| 1).run().unwrap();
    let whole = fs::read_to_string(&path).unwrap();
    fs::write(&path, whole.split_inclusive('\n').take(2).collect::<String>()).unwrap();

    // The open file takes the last row, but there is no place for a second copy.
    let move_away = |_: &_| fs::rename(&here, &there).map_or(0, |()| 1);
    let results = lottery(2).results_file(&path).measure("one", move_away).run().unwrap();
    assert_eq!(results.estimates("one").unwrap()[0].count, 2);
    assert!(results.to_string().contains("has every row, but cannot be put in order"));
    assert_eq!(fs::read_to_string(there.join("results.csv")).unwrap(), whole);
}
