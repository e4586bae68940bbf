//! `--verify` and `--replay`.

use serde_json::{Value, json};

use crate::program::Folder;

/// The exit code, `holds` and `time`.
fn verdict(folder: &Folder, line: &str) -> (Option<i32>, Value, Value) {
    let ran = folder.run(&format!("{line} --json"));
    let answer: Value = serde_json::from_str(&ran.stdout).expect(&ran.stderr);
    assert!(answer["states"].is_u64(), "{answer}");
    (ran.code, answer["holds"].clone(), answer["time"].clone())
}

#[test]
fn each_answer_has_its_exit_code_and_its_json() {
    let folder = Folder::new();
    let fischer = |flags| verdict(&folder, &format!("fischer --classic --verify {flags}"));
    assert_eq!(fischer(""), (Some(0), json!(true), json!(null)));
    assert_eq!(fischer("--set wait=2s"), (Some(1), json!(false), json!(6)));
    assert_eq!(fischer("--set wait=2s --until 6s"), (Some(0), json!(true), json!(null)));
    assert_eq!(fischer("--max-states 10"), (Some(3), json!(null), json!(null)));
    assert_eq!(fischer("--reach members.value==3"), (Some(1), json!(false), json!(null)));
    assert_eq!(verdict(&folder, "queue --verify"), (Some(3), json!(null), json!(null)));
}

#[test]
fn a_breach_is_told_traced_reported_saved_and_replayed() {
    let folder = Folder::new();
    let search = "abp-proof --verify --classic --set bug=keeps-bit";
    let ran = folder.run(&format!("{search} --record run.json --trace a.csv --report a.html"));
    let reason = "at 4s, in `abp_proof`: the invariant `sender.acknowledged <= receiver.delivered`";
    assert!(ran.code == Some(1) && ran.stdout.contains(reason), "{}", ran.stdout);
    assert!(ran.stdout.contains("Waiting -> Ready {acknowledged: 2}"), "{}", ran.stdout);
    assert!(folder.read("a.html").contains("This run is broken: at 4s"));

    let again = folder.run("abp-proof --replay run.json --trace b.csv");
    assert_eq!((again.code, &again.stdout), (Some(1), &ran.stdout));
    assert_eq!(folder.read("b.csv"), folder.read("a.csv"));
    assert!(
        folder.output("abp-proof --replay run.json --set bug=none").contains("no longer breaks")
    );

    folder.assert_refused("fischer --replay run.json", 2, "run.json: this is a run of `AbpProof`");
    folder.write("bad.json", &folder.read("run.json").replace("\"set\"", "\"trace\""));
    folder.assert_refused("abp-proof --replay bad.json", 2, "in the note `trace`");
}

#[test]
fn inputs_and_requirements_are_saved_with_the_run() {
    let folder = Folder::new();
    let mut search = folder
        .command("traffic-light --verify --offer command=manual --tick 10s --allow-deadlock --record run.json");
    let rule = "traffic_light is RY -> traffic_light is RG within 3min";
    assert_eq!(search.args(["--respond", rule]).output().unwrap().status.code(), Some(1));
    assert_eq!(
        verdict(&folder, "traffic-light --replay run.json"),
        (Some(1), json!(false), json!(240))
    );
    folder.assert_refused("traffic-light --replay run.json --classic", 2, "under Parallel DEVS");
    let full = "buffer --verify --offer job=1 --offer done --tick 1s --leave-out sent";
    assert_eq!(verdict(&folder, full), (Some(1), json!(false), json!(65)));
}

#[test]
fn the_diagram_shows_what_no_run_reaches() {
    let folder = Folder::new();
    assert!(folder.output("traffic-light --verify --diagram d.svg").contains("phase BB"));
    assert_eq!(folder.read("d.svg").matches("class=\"phase never\"").count(), 1);
}

#[test]
fn wrong_flags_never_pass_for_a_verdict() {
    let folder = Folder::new();
    for (line, cause) in [
        ("tank --verify", "put `verify` last after the model in `run!`"),
        ("fischer --reach x", "--reach needs --verify"),
        ("fischer --verify --seed 1", "--seed does not go with --verify"),
        ("fischer --verify --sweep wait=1s,2s", "--sweep does not go with --verify"),
        ("fischer --verify --set processes=0", "must satisfy `processes >= 1`"),
        ("fischer --verify --offer a --tick 1s", "has no input ports"),
        ("fischer --verify --respond soon", "CONDITION -> CONDITION within TIME"),
        ("fischer --verify --report absent/r.html", "absent/r.html"),
        ("fischer --verify --record absent/r.json", "absent/r.json"),
        ("fischer --replay absent.json", "absent.json: cannot be read"),
        ("traffic-light --verify --offer command=auto", "needs '--tick <TIME>'"),
        ("traffic-light --verify --offer command=off --tick 1s", "--offer: "),
        ("traffic-light --verify --offer comand=auto --tick 1s", "did you mean `command`?"),
    ] {
        folder.assert_refused(line, 2, cause);
    }
}
