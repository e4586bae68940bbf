//! Traces, frames and the data of a report's player.

use std::fs::{self, File};
use std::io::BufReader;

use devs_core::{Observer, Simulator, Time, time};
use devs_lab::cells::{Frames, Kind, Neighbours, Scenario, Space, SpaceParams};
use devs_lab::report::ReportOptions;
use devs_lab::trace::{Filter, Format, Trace};
use serde_json::{Value, json};

use crate::fire::{Ground, Wood, forest};

type Land = Space<Wood>;

/// A row of trees, the first of which burns. One more does each second.
fn row(length: usize) -> Simulator<Land> {
    let lit = forest(1.0).state(Wood::Burning { heat: 1.0 });
    let scenario = Scenario::grid(&[length, 1], forest(1.0)).origin(&[-1, 0]).with(lit, [[-1, 0]]);
    Simulator::new(SpaceParams { scenario }).unwrap()
}

fn watch<O: Observer<Land>>(run: Simulator<Land>, observer: O, end: Time) -> O {
    let mut run = run.with_observer(observer);
    run.run_until(end).unwrap();
    run.into_observer()
}

fn trace(run: Simulator<Land>, format: Format) -> String {
    let mut text = Vec::new();
    let trace = Trace::new(&mut text, format, &run, &Filter::new()).unwrap();
    watch(run, trace, time!(9s)).finish().unwrap();
    String::from_utf8(text).unwrap()
}

#[test]
fn a_trace_has_a_line_for_each_cell_that_changes() {
    let text = trace(row(2), Format::JsonLines);
    let lines = text.lines().map(|line| serde_json::from_str::<Value>(line).unwrap());
    let cells = lines.filter(|line| line["model"] != "space");
    let cells = Vec::from_iter(
        cells.map(|it| json!([it["time"], it["model"], it["kind"], it["state"].as_str()])),
    );
    assert_eq!(
        json!(cells),
        json!([
            [0, "space[-1][0]", "initial", null],
            [0, "space[0][0]", "initial", "Green"],
            [0, "space[-1][0]", "cell", "Ash"],
            [0, "space[0][0]", "cell", null],
            [1, "space[0][0]", "cell", "Ash"],
        ])
    );
    assert!(trace(row(2), Format::Text).contains("space[0][0]  becomes Ash"));
    assert!(trace(row(2), Format::Csv).contains("\n1,0,space[0][0],,Ash\n"));
}

fn rude() -> Simulator<Land> {
    let lake = Kind::new(Wood::Green, Ground::Lake).hears(Neighbours::absolute(["b"]), ());
    let scenario = Scenario::graph([("=\",\n</script>", lake.clone()), ("b", lake)]);
    Simulator::new(SpaceParams { scenario }).unwrap()
}

#[test]
fn the_name_of_a_cell_stays_text() {
    assert!(trace(rude(), Format::Csv).contains("space[%3D%22%2C%0A%3C%2Fscript%3E],,Green"));
    let data = player(rude());
    assert_eq!((&data["names"][0], &data["links"]), (&json!("=\",\n</script>"), &json!([[1, 0]])));
}

fn player(run: Simulator<Land>) -> Value {
    let recorder = ReportOptions::new().recorder(&run).unwrap();
    let page = watch(run, recorder, time!(1h)).report(time!(1h)).to_html();
    let data = page
        .split("<script type=\"application/json\">")
        .nth(1)
        .unwrap()
        .split("</script>")
        .next()
        .unwrap();
    serde_json::from_str(data).unwrap()
}

#[test]
fn a_report_keeps_a_bounded_number_of_frames_from_the_first_states_to_the_last() {
    let data = player(row(1_000));
    let frames = data["frames"].as_array().unwrap();
    assert!((100..=240).contains(&frames.len()) && data["isThinned"] == true, "{}", frames.len());
    assert_eq!(data["variables"][0]["labels"], json!(["Green", "Burning", "Ash"]));
    assert_eq!((&frames[0]["totals"][0][0], &frames[0]["time"]), (&json!(999.0), &json!("0s")));
    for frame in &frames[1..] {
        assert_eq!(frame["totals"][0][2], frame["seconds"].as_f64().unwrap() + 1.0);
    }
    assert_eq!(frames.last().unwrap()["time"], "999s");
}

#[test]
fn frames_are_an_animation_or_a_folder_of_pictures() {
    let folder = tempfile::tempdir().unwrap();
    let save = |variable, name| {
        let run = row(4);
        let frames = Frames::new(&run, variable)?;
        watch(run, frames, time!(1h)).save(folder.path().join(name))
    };
    assert!(save(None, "fire.png").unwrap().starts_with("5 frames of `state`: Green #"));
    let mut reader =
        png::Decoder::new(BufReader::new(File::open(folder.path().join("fire.png")).unwrap()))
            .read_info()
            .unwrap();
    let mut pixels = vec![0; reader.output_buffer_size().unwrap()];
    let zoom = reader.info().width as usize / 4;
    for expected in [[1, 0, 0, 0], [2, 1, 0, 0], [2, 2, 1, 0], [2, 2, 2, 1], [2, 2, 2, 2]] {
        reader.next_frame(&mut pixels).unwrap();
        assert_eq!([0, 1, 2, 3].map(|cell| pixels[cell * zoom]), expected);
    }
    save(Some("heat"), "stills").unwrap();
    assert_eq!(fs::read_dir(folder.path().join("stills")).unwrap().count(), 5);
    assert!(save(Some("hat"), "x.png").unwrap_err().to_string().contains("did you mean `heat`?"));
    assert!(save(Some("sea:heat"), "x.png").unwrap_err().to_string().contains("no space at `sea`"));
    assert!(save(None, "x.gif").unwrap_err().to_string().contains("an animation ends in .png"));
}
