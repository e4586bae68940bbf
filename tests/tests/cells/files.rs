//! Scenario files that are wrong or say too much, and first states from tables and pictures.

use std::fs;
use std::path::Path;

use devs_core::{Simulator, time};
use devs_examples::ripple::{Water, square};
use devs_lab::cells::{Cell, Pixels, Scenario, Space, SpaceParams};

use crate::fire::Wood;

const SOUND: &str = r#"{
  "scenario": {"shape": [3, 2], "origin": [-1, 0]},
  "cells": {
    "default": {
      "state": {"level": 1},
      "config": {"modulus": 7},
      "neighborhood": [{"type": "moore", "range": 1, "vicinity": 1}]
    },
    "hill": {"state": {"level": 2.0}, "cell_map": [[0, 1]]}
  }
}"#;

fn read<C: Cell>(text: &str, beside: &[(&str, &[u8])]) -> Result<Scenario<C>, String> {
    let folder = tempfile::tempdir().unwrap();
    for (name, contents) in beside.iter().chain(&[("s.json", text.as_bytes())]) {
        fs::write(folder.path().join(name), contents).unwrap();
    }
    Scenario::read(folder.path().join("s.json")).map_err(|error| without_folder(&error.to_string()))
}

fn without_folder(text: &str) -> String {
    let (file, rest) = text.split_at(text.find([',', ':']).unwrap());
    format!("{}{rest}", Path::new(file).file_name().unwrap().display())
}

fn first<C: Cell>(scenario: Scenario<C>) -> Vec<C> {
    Simulator::<Space<C>>::new(SpaceParams { scenario }).unwrap().model().cells().to_vec()
}

fn levels(scenario: Scenario<Water>) -> Vec<i32> {
    first(scenario).iter().map(|water| water.level).collect()
}

#[test]
fn a_wrong_file_names_the_place_and_the_cause() {
    assert_eq!(levels(read(SOUND, &[]).unwrap()), [1, 1, 1, 1, 2, 1]);
    for (right, wrong, line, place, cause) in [
        ("[3, 2]", "[3, 0]", 2, "scenario.shape", "at least one cell"),
        ("[3, 2]", "[3, -2]", 2, "scenario.shape[1]", ""),
        (
            "[3, 2]",
            "[4000000000, 4000000000, 4000000000]",
            2,
            "scenario.shape",
            "limit of 25000000 cells",
        ),
        ("\"shape\"", "\"shap\"", 2, "scenario", "`shape` is missing; is `shap` meant for it?"),
        ("[-1, 0]", "[0]", 2, "scenario.origin", "1 coordinates, but the grid has 2 axes"),
        ("[-1, 0]", "[2147483647, 0]", 2, "scenario.origin", "32 bits"),
        ("\"level\": 1", "\"level\": \"high\"", 5, "cells.default.state.level", ""),
        ("{\"level\": 1}", "{}", 5, "cells.default.state", "missing field `level`"),
        ("7}", "0}", 6, "cells.default.config.modulus", "nonzero"),
        ("\"config\"", "\"konfig\"", 4, "cells.default.config", "missing"),
        ("moore", "more", 7, "cells.default.neighborhood[0].type", "did you mean `moore`?"),
        ("moore", "minkowski", 7, "cells.default.neighborhood[0]", "`p` is missing"),
        (
            "\"range\": 1",
            "\"range\": 1e9",
            7,
            "cells.default.neighborhood[0]",
            "a range is from 0 to 10000",
        ),
        ("\"range\": 1", "\"range\": -1", 7, "cells.default.neighborhood[0]", "a range is from 0"),
        ("\"vicinity\": 1", "\"vicinity\": 0.5", 7, "cells.default.neighborhood[0].vicinity", ""),
        (
            "\"moore\", \"range\": 1",
            "\"absolute\", \"neighbors\": [[0, 0], [9, 9]]",
            7,
            "cells.default.neighborhood[0].neighbors[1]",
            "outside the grid",
        ),
        ("\"state\": {\"level\": 2.0}", "\"delay\": \"slow\"", 9, "cells.hill.delay", "inertial"),
        (
            "[[0, 1]]",
            "[[0, 1], [2, 1]]",
            9,
            "cells.hill.cell_map[1]",
            "runs from [-1, 0] to [1, 1]",
        ),
        ("[[0, 1]]", "[[0]]", 9, "cells.hill.cell_map[0]", "1 coordinates"),
        (
            "\"hill\":",
            "\"dale\": {\"cell_map\": [[0, 1]]}, \"hill\":",
            9,
            "cells.hill.cell_map[0]",
            "is a cell of `dale` too",
        ),
        (
            "\"scenario\"",
            "\"senario\"",
            7,
            "cells.default.neighborhood",
            "without `scenario` the cells are a graph",
        ),
    ] {
        let error = read::<Water>(&SOUND.replace(right, wrong), &[]).unwrap_err();
        assert!(
            error.starts_with(&format!("s.json, line {line}: in `{place}`: "))
                && error.contains(cause),
            "{wrong}: {error}"
        );
    }
    let wide = SOUND.replace("[3, 2]", "[2000, 2000]");
    for (range, cause) in [("500", "over 100000 neighbours"), ("50", "neighbours in all")] {
        assert!(
            read::<Water>(&wide.replace("\"range\": 1", &format!("\"range\": {range}")), &[])
                .unwrap_err()
                .contains(cause)
        );
    }
    for broken in ["", "[]", "{", "{\"cells\": 3}", "{\"cells\": {}}", &"[".repeat(9_000)] {
        assert!(read::<Water>(broken, &[]).unwrap_err().starts_with("s.json"));
    }
    let graph = r#"{"cells": {"default": {"state": {"level": 0}, "config": {"modulus": 2}}, "a": {"neighborhood": {"b": 1}}}}"#;
    assert!(
        read::<Water>(graph, &[])
            .unwrap_err()
            .contains("in `cells.a.neighborhood`: unknown cell `b`")
    );
}

#[test]
fn what_is_not_used_gets_a_note() {
    assert!(read::<Water>(SOUND, &[]).unwrap().notes().is_empty());
    let wordy = SOUND
        .replace("\"origin\"", "\"wraped\": true, \"origin\"")
        .replace("\"config\": {", "\"cell_type\": \"x\", \"config\": {\"modulos\": 1, ")
        .replace(", \"vicinity\": 1", "")
        .replace("\"hill\":", "\"idle\": {}, \"hill\":");
    assert_eq!(
        Vec::from_iter(
            read::<Water>(&wordy, &[]).unwrap().notes().iter().map(|note| without_folder(note))
        ),
        [
            "s.json, line 2: `scenario.wraped` is not used; did you mean `wrapped`?",
            "s.json, line 6: `cells.default.cell_type` is not used",
            "s.json, line 6: `cells.default.config.modulos` is not used; did you mean `modulus`?",
            "s.json, line 7: `cells.default.neighborhood[0]` has no `vicinity`, so that is 0",
            "s.json, line 9: `cells.idle` is not used: it has no cells in its `cell_map`",
        ]
    );
}

#[test]
fn each_distance_has_its_neighbours() {
    // The lattice points within a distance of 2, and of 5.
    for (part, count) in [
        (r#""chessboard", "range": 2"#, 25),
        (r#""taxicab", "range": 2"#, 13),
        (r#""euclidean", "range": 5"#, 81),
        (r#""minkowski", "p": 2, "range": 5"#, 81),
        (r#""minkowski", "p": 0.5, "range": 2"#, 9),
        (r#""snake", "range": 0"#, 1),
        (r#""moore", "range": 900"#, 13 * 13),
    ] {
        let text = SOUND
            .replace("[3, 2]", "[13, 13], \"wrapped\": true")
            .replace("2.0", "1")
            .replace("7}", "999}");
        let scenario = read::<Water>(&text.replace(r#""moore", "range": 1"#, part), &[]).unwrap();
        let mut run = Simulator::<Space<Water>>::new(SpaceParams { scenario }).unwrap();
        run.step().unwrap();
        assert!(run.model().cells().iter().all(|water| water.level == 1 + count), "{part}");
    }
}

fn picture(width: u32, colour: png::ColorType, pixels: &[u8]) -> Vec<u8> {
    let mut bytes = Vec::new();
    let mut encoder =
        png::Encoder::new(&mut bytes, width, (pixels.len() / colour.samples()) as u32 / width);
    encoder.set_color(colour);
    encoder.write_header().unwrap().write_image_data(pixels).unwrap();
    bytes
}

fn starting_from(file: &str, more: &str, contents: &[u8]) -> Result<Vec<i32>, String> {
    let text = SOUND.replace(
        "\"cells\"",
        &format!("\"first_states\": {{\"file\": \"{file}\"{more}}}, \"cells\""),
    );
    read(&text, &[(file, contents)]).map(levels)
}

#[test]
fn first_states_come_from_a_table_or_a_picture() {
    assert_eq!(starting_from("t.csv", "", b"4,5,6,\n7,,9,\n").unwrap(), [4, 5, 6, 7, 2, 9]);
    assert_eq!(
        starting_from("t.csv", "", b"\xef\xbb\xbfY;X;Level;remark\r\n1.0;-1;8;a\r\n0;1;3;b\r\n")
            .unwrap(),
        [1, 1, 3, 8, 2, 1]
    );
    let grey = picture(
        3,
        png::ColorType::GrayscaleAlpha,
        &[0, 255, 51, 255, 255, 255, 9, 0, 9, 0, 102, 255],
    );
    assert_eq!(starting_from("p.png", ", \"scale\": [0, 10]", &grey).unwrap(), [0, 2, 10, 1, 2, 4]);

    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("t.csv"), "x,y,level\n0,0,6\n").unwrap();
    let built = levels(
        square(6).first_states_from(folder.path().join("t.csv"), &Pixels::default()).unwrap(),
    );
    assert_eq!((built[0], built[35], built.iter().sum()), (6, 3, 9));

    for (file, contents, expected) in [
        (
            "t.csv",
            &b"4,5,6\n7,8\n"[..],
            "t.csv, line 2: this is 2 across and 2 down, but the grid is 3 across and 2 down",
        ),
        (
            "t.csv",
            b"4,5,6\n7,8,high\n",
            "t.csv, line 2: bad value for `level` of cell [1, 1]: cannot read \"high\"",
        ),
        ("t.csv", b"Depths,,\nx,y,level\n", "t.csv, line 2: this header must be the first row"),
        ("t.csv", b"x,y,level\n0,0,1\n0,2,1\n", "t.csv, line 3: [0, 2] lies outside"),
        ("t.csv", b"x,y,level\n0,0,1\n0,0,2\n", "t.csv, line 3: cell [0, 0] has had a row already"),
        ("t.csv", b"x,level\n0,1\n", "t.csv, line 1: there is no column `y`"),
        (
            "t.csv",
            b"x,y,height\n0,0,1\n",
            "t.csv, line 1: no column is a variable of the cells: `level`",
        ),
        (
            "p.png",
            &picture(2, png::ColorType::Grayscale, &[0; 6]),
            "p.png: this is 2 across and 3 down",
        ),
        ("p.png", &grey[..50], "p.png: this is no sound PNG"),
    ] {
        let error = starting_from(file, "", contents).unwrap_err();
        assert!(error.starts_with(expected), "{error}");
    }
}

#[test]
fn a_model_names_a_kind_of_cell_and_a_colour_can_place_it() {
    let text = r##"{
      "scenario": {"shape": [4, 1]},
      "first_states": {"file": "map.png", "colours": {"#00FF00": "default", "#0000ff": "pond"}},
      "cells": {
        "default": {"model": "forest", "state": "Green", "config": {"chance": 1, "burns_for": "2min"},
                    "neighborhood": [{"type": "moore"}], "eoc": ["all"]},
        "pond": {"model": "lake"},
        "start": {"state": {"Burning": {"heat": 1}}, "cell_map": [[0, 0]], "eic": [["match", "in"]]}
      }
    }"##;
    let map = picture(4, png::ColorType::Rgb, &[0, 255, 0, 0, 255, 0, 0, 0, 255, 0, 255, 0]);
    let scenario = read::<Wood>(text, &[("map.png", &map)]).unwrap();
    assert!(scenario.notes().is_empty(), "{:?}", scenario.notes());
    let mut run = Simulator::<Space<Wood>>::new(SpaceParams { scenario }).unwrap();
    run.run().unwrap();
    assert_eq!(
        (run.now(), &*run.model().cells()),
        (time!(4min), &[Wood::Ash, Wood::Ash, Wood::Green, Wood::Green][..])
    );

    let error =
        read::<Wood>(&text.replace("\"lake\"", "\"sea\""), &[("map.png", &map)]).unwrap_err();
    assert!(error.contains("in `cells.pond.model`: unknown model `sea`"), "{error}");
    let error =
        read::<Wood>(&text.replace("#0000ff", "#0000fe"), &[("map.png", &map)]).unwrap_err();
    assert_eq!(error, "map.png: cell [2, 0] is #0000ff, which is not among the `colours`");
}
