//! Parameters of any shape in parameter files, and in files of their own.

use std::fs;

use devs_core::blocks::Timing;
use devs_core::{Time, atomic, time};
use devs_lab::input::{InputError, read_params};
use serde::Deserialize;

use crate::models::{assert_refused, utf16};

#[derive(Clone, Debug, PartialEq, Deserialize)]
pub struct Station {
    name: String,
    rate: f64,
    setup: Time,
    spare: Option<u32>,
}

/// Takes whatever it is given.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Raw(String);

impl std::str::FromStr for Raw {
    type Err = ();

    fn from_str(text: &str) -> Result<Self, ()> {
        Ok(Self(text.to_owned()))
    }
}

#[atomic]
#[phase(Wait)]
#[allow(dead_code, reason = "only its parameters are read")]
pub struct Line {
    #[param(default = Vec::new())]
    stations: Vec<Station>,
    #[param(default = Vec::new())]
    rates: Vec<f64>,
    #[param(default = Vec::new())]
    arrivals: Vec<(Time, f64)>,
    #[param(default = Vec::new())]
    timings: Vec<Timing>,
    #[param(default = Vec::new())]
    matrix: Vec<Vec<u8>>,
    #[param(default = Some(1))]
    limit: Option<u32>,
    #[param(default = serde_json::Value::Null)]
    tree: serde_json::Value,
    #[param(default = String::new())]
    owner: String,
    #[param(default = Raw::default())]
    raw: Raw,
}

/// The first of `files` is the parameter file.
fn read(files: &[(&str, &[u8])]) -> Result<LineParams, InputError> {
    let folder = tempfile::tempdir().unwrap();
    for (name, contents) in files {
        fs::write(folder.path().join(name), contents).unwrap();
    }
    read_params::<Line>(folder.path().join(files[0].0))
}

fn load(param: &str, name: &str, file: impl AsRef<[u8]>) -> Result<LineParams, InputError> {
    read(&[("p.toml", format!("{param} = '@{name}'").as_bytes()), (name, file.as_ref())])
}

fn stations() -> Vec<Station> {
    vec![
        Station { name: "007".into(), rate: 1.5, setup: time!(2min), spare: None },
        Station { name: "1,5".into(), rate: 1234.5, setup: time!(30s), spare: Some(2) },
    ]
}

const TOML: &str = "[[stations]]\nname = '007'\nrate = 1.5\nsetup = '2min'\n\n\
                    [[stations]]\nname = '1,5'\nrate = 1_234.5\nsetup = 30\nspare = 2\n";
const JSON: &str = r#"[{"name": "007", "rate": 1.5, "setup": "2min", "spare": null}, // One.
                       {"name": "1,5", "rate": 1234.5, "setup": 30, "spare": 2,},]"#;
const CSV: &str = "name,rate,setup,spare\n007,1.5,2min,\n\"1,5\",1234.5,30,2\n";

#[test]
fn every_kind_of_file_gives_the_same_list() {
    let european = "Stations\n\nSetup (min);Name;Rate;Spare\n2;007;1,5;NA\n0,5;1,5;1.234,5;2\n";
    for (name, file) in [
        ("s.toml", TOML.into()),
        ("s.json", JSON.into()),
        ("s.csv", CSV.into()),
        ("s.csv", utf16(european, u16::to_le_bytes)),
    ] {
        assert_eq!(load("stations", name, file).unwrap().stations, stations(), "{name}");
    }
    assert_eq!(read(&[("p.toml", TOML.as_bytes())]).unwrap().stations, stations());
    let json = format!("{{\"limit\": null, \"stations\": {JSON}}}");
    let params = read(&[("p.json", json.as_bytes())]).unwrap();
    assert_eq!((params.stations, params.limit), (stations(), None));
}

#[test]
fn a_table_gives_numbers_and_tuples_with_or_without_a_header() {
    for file in ["1.5\n2\n", "rate\n1,5\n2\n", ",0\n0,1.5\n1,2\n", "rate,\n1.5,\n2,\n"] {
        assert_eq!(load("rates", "r.csv", file).unwrap().rates, [1.5, 2.0], "{file}");
    }
    for file in ["0,2\n90,0.5\n", "time (min);rate\n0;2\n1,5;0,5\n", "at rate\n0 2\n1.5min .5\n"] {
        let arrivals = load("arrivals", "a.csv", file).unwrap().arrivals;
        assert_eq!(arrivals, [(time!(0s), 2.0), (time!(90s), 0.5)], "{file}");
    }
    let timings = load("timings", "t.csv", "uniform(1s, 2s)\n3\n").unwrap().timings;
    assert_eq!(timings, [Timing::uniform(time!(1s), time!(2s)), Timing::fixed(time!(3s))]);
    assert_eq!(load("matrix", "m.csv", "1,2\n3,4\n").unwrap().matrix, [[1, 2], [3, 4]]);
}

#[test]
fn a_long_line_of_json_is_read_as_a_tree() {
    let tree = serde_json::json!({ "samples": vec![123_456; 200_000] });
    assert_eq!(load("tree", "t.json", tree.to_string()).unwrap().tree, tree);
}

#[test]
fn from_str_is_given_what_was_written() {
    let params = read(&[("p.toml", b"owner = '@ada.csv'\nraw = ['a',1]")]).unwrap();
    assert_eq!((&*params.owner, &*params.raw.0), ("@ada.csv", "['a',1]"));
}

#[test]
fn a_wrong_value_is_named_with_its_line_and_field() {
    let cause = "for `stations[1].rate`";
    assert_refused(load("stations", "s.csv", CSV.replace("1234.5", "x")), 3, cause);
    assert_refused(load("stations", "s.json", JSON.replace("1234.5", "true")), 2, cause);
    assert_refused(load("stations", "s.toml", TOML.replace("1_234.5", "'x'")), 8, cause);
    let misspelt = TOML.replace("spare", "spar");
    assert_refused(read(&[("p.toml", misspelt.as_bytes())]), 10, "unknown field `spar`");
    assert_refused(load("stations", "s.csv", "1,2\n"), 1, "no header with the fields `name`");
    assert_refused(load("rates", "r.csv", "a,b\n1,2\n"), 2, "beyond the 1 columns");
    assert_refused(load("rates", "r.csv", "1x\n2\n"), 1, "for `rates[0]`");
    assert_refused(load("rates", "r.csv", "rate\nabout 1\n2\n"), 2, "for `rates[0]`");
    assert_refused(load("arrivals", "a.csv", "at,rate\nNaN,1\n2,3\n"), 2, "for `arrivals[0][0]`");
    assert_refused(load("rates", "r.csv", "# A\n1\n#DIV/0!\n"), 3, "for `rates[1]`");
    assert_refused(load("rates", "r.json", "[1,\n2 3]"), 2, "not valid JSON");
    let error = load("limit", "l.csv", "1\n").unwrap_err().to_string();
    assert!(error.ends_with("a table gives a list, and `limit` is a `Option<u32>`"), "{error}");
}

#[test]
fn deep_nesting_is_refused() {
    let deep = "[".repeat(100_000) + &"]".repeat(100_000);
    assert_refused(load("tree", "t.json", &deep), 1, "nested more than 64 deep");
    assert_refused(load("tree", "t.toml", format!("a = {deep}")), 1, "not valid TOML");
    assert_refused(load("tree", "t.toml", "a.".repeat(100_000) + "a = 1"), 1, "not valid TOML");
}
