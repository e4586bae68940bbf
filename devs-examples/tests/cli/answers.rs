//! Ending on a condition, following a variable, and timers in traces.

use crate::program::Folder;

#[test]
fn a_single_run_ends_on_its_condition_or_warns() {
    let folder = Folder::new();
    assert_eq!(folder.json("call-centre --stop-when served>=1000")["served"], 1000);
    let heading = folder.output("call-centre --stop-when served>=3");
    assert!(heading.starts_with("CallCentre ran until served >= 3, at "), "{heading}");
    let cut = folder.run("call-centre --stop-when served>=1000 --until 5s");
    assert!(cut.stderr.contains("the run ended before `served >= 1000` held"), "{}", cut.stderr);
    folder.assert_refused("call-centre --stop-when serve>1", 2, "did you mean `served`?");
    folder.assert_refused("call-centre --stop-when served>1 --realtime", 2, "does not go with");
}

/// With a server for everyone, the mean number at work is λ/μ × (1 − e^(−μt)).
#[test]
fn a_followed_variable_warms_up_as_theory_says() {
    let folder = Folder::new();
    let line = "call-centre --set servers=100 --until 20s --replications 200 --report page.html";
    let table = folder.output(&format!("{line} --follow agents.busy --results runs.csv"));
    assert!(!table.contains("over time"), "{table}");
    assert!(folder.read("page.html").contains("<h3>agents.busy over time</h3>"));
    for (instant, seconds) in [(0, 0.0), (10, 1.0), (40, 4.0), (190, 19.0)] {
        let mut runs = csv::Reader::from_path(folder.path("runs.csv")).unwrap();
        let name = format!("over time.agents.busy[{instant}]");
        let column = runs.headers().unwrap().iter().position(|it| it == name).unwrap();
        let sum: f64 = runs.records().map(|row| row.unwrap()[column].parse::<f64>().unwrap()).sum();
        let expected = 4.0 * (1.0 - f64::exp(-0.25 * seconds));
        assert!((sum / 200.0 - expected).abs() <= 4.0 * (expected / 200.0).sqrt(), "{name}: {sum}");
    }
    assert_eq!(folder.output(line), table);
    folder.assert_refused(&format!("{line} --follow agents.bussy"), 2, "`agents.busy`?");
    folder.assert_refused(&format!("{line} --follow agents.crew"), 2, "is no number");
}

#[test]
fn traces_name_timers_and_replies() {
    let folder = Folder::new();
    let text = folder.output("peer --set loss=0 --until 3s --trace - --trace peer.jsonl");
    for words in ["say!(Beat)  heartbeat?  ", "arrival?((1, Beat))  ", "say!(Ack(0))  reply"] {
        assert!(text.contains(words), "{words}: {text}");
    }
    let lines = folder.read("peer.jsonl");
    assert!(lines.contains(r#""inputs":[{"timer":"arrival","value":[1,"Beat"]}]"#), "{lines}");
    assert!(lines.contains(r#""kind":"reply""#) && lines.contains(r#"{"Ack":0}"#), "{lines}");
}

#[test]
fn a_pool_can_be_followed_and_is_named_in_errors() {
    let folder = Folder::new();
    let line = "colony --set founders=7 --until 1s --replications 2";
    folder.output(&format!("{line} --follow members.alive --report a.html --results runs.csv"));
    let mut runs = csv::Reader::from_path(folder.path("runs.csv")).unwrap();
    let column = runs.headers().unwrap().iter().position(|it| it == "over time.members.alive[0]");
    assert_eq!(&runs.records().next().unwrap().unwrap()[column.unwrap()], "7");
    let empty = "colony --set founders=0 --until 1s --trace - --trace-only member";
    assert!(folder.run(empty).stderr.contains("`members`"));
}
