//! Lists, structs and the like as text.

use std::collections::BTreeMap;

use devs_core::blocks::{Routing, Timing};
use devs_core::{Model, Time, atomic, time};
use serde::Deserialize;
use serde_json::{Value, json};
use strum::EnumString;

#[derive(Clone, Debug, PartialEq, Deserialize)]
pub struct Job {
    pub id: u32,
    pub size: Time,
    pub note: Option<String>,
}

pub fn job(id: u32, size: Time) -> Job {
    Job { id, size, note: None }
}

#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(rename_all = "kebab-case")]
enum Rule {
    RoundRobin,
    Batch(u8),
    Between(Time, Time),
    Timed { every: Timing },
}

#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(tag = "kind")]
enum Tagged {
    Wait { time: Time, then: Timing },
}

#[derive(Clone, Copy, Debug, PartialEq, EnumString)]
enum Colour {
    #[strum(serialize = "r")]
    Red,
    #[strum(serialize = "g")]
    Green,
}

/// Its `FromStr` refuses what its `Deserialize` would take.
#[derive(Clone, Copy, Debug, PartialEq, Deserialize)]
struct Percent(u8);

impl std::str::FromStr for Percent {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        text.strip_suffix('%').and_then(|it| it.parse().ok()).map(Self).ok_or("end it with %")
    }
}

#[derive(Clone, Debug, PartialEq, Deserialize)]
struct Endless(Vec<Endless>);

#[derive(Clone, Debug, PartialEq, Deserialize)]
struct Loop(Option<Box<Loop>>);

/// Reads a text as a message of a type, as generated code does.
macro_rules! read {
    ($ty:ty, $text:expr) => {{
        #[atomic]
        #[input(x: $ty)]
        #[phase(Wait)]
        struct Taker;
        Taker::parse_input(0, $text).map(|TakerInput::X(x)| x).map_err(|error| error.to_string())
    }};
}

#[track_caller]
fn assert_says<T: std::fmt::Debug>(outcome: Result<T, String>, cause: &str) {
    let message = outcome.unwrap_err();
    assert!(message.contains(cause), "{message}");
}

#[test]
fn lists_take_brackets_or_none() {
    for text in ["[1,2.5]", "1, 2.5", " [ 1e0, \"2.5\", ] ", "{1, 2.5}"] {
        assert_eq!(read!(Vec<f64>, text), Ok(vec![1.0, 2.5]), "{text}");
    }
    assert_eq!(read!(Vec<f64>, ""), Ok(vec![]));
    assert_eq!(read!([u16; 2], "1e4, 0x10"), Ok([10_000, 16]));
    assert_eq!(read!((u8, bool, char), "(1, True, 'x')"), Ok((1, true, 'x')));
    assert_eq!(read!(Vec<Vec<u8>>, "[[1], []]"), Ok(vec![vec![1], vec![]]));
    assert_eq!(read!(Vec<(Time, f64)>, "(1.5min, 2)"), Ok(vec![(time!(90s), 2.0)]));
}

#[test]
fn options_maps_and_texts_are_read() {
    for (text, limit) in [("None", None), ("null", None), ("5", Some(5)), ("Some(5)", Some(5))] {
        assert_eq!(read!(Option<u32>, text), Ok(limit));
    }
    let map = BTreeMap::from([(1, time!(2s)), (3, time!(1h))]);
    assert_eq!(read!(BTreeMap<u8, Time>, r#"{"1": 2, 3: 01:00:00}"#), Ok(map));
    let texts = read!(Vec<String>, r#"[it's, "a, \"b\"]", '\u{e9}\n', "\ud83d\ude00", 007]"#);
    assert_eq!(texts.unwrap(), ["it's", "a, \"b\"]", "é\n", "😀", "007"]);
}

#[test]
fn structs_and_enums_are_read_as_typed_as_json_and_as_debug_writes_them() {
    let expected = job(1, time!(3s));
    let debug = format!("{expected:?}");
    for text in ["{id: 1, size: 3s}", "size=3, id=1", r#"{"id": 1, "size": "3s"}"#, &debug] {
        assert_eq!(read!(Job, text).as_ref(), Ok(&expected), "{text}");
    }
    let every = Timing::exponential(time!(3s));
    let rules = vec![
        Rule::RoundRobin,
        Rule::Batch(4),
        Rule::Between(time!(1s), time!(2s)),
        Rule::Timed { every },
    ];
    let json = r#"["round-robin", {"batch": 4}, {"between": [1, 2]}, {"timed": {"every": "exponential(3s)"}}]"#;
    assert_eq!(read!(Vec<Rule>, json).as_ref(), Ok(&rules));
    assert_eq!(read!(Vec<Rule>, &format!("{rules:?}")), Ok(rules));
    assert_eq!(read!((Routing, u8), "random(3), 1"), Ok((Routing::random(3), 1)));
}

#[test]
fn a_number_is_seconds_here_and_nanoseconds_to_other_formats() {
    let exact = Time::from_nanos(1_000_000_000_000_000_001);
    assert_eq!(read!(Job, "{id: 1, size: 1000000000.000000001}"), Ok(job(1, exact)));
    let wait = Tagged::Wait { time: time!(3s), then: Timing::uniform(time!(1s), time!(2s)) };
    assert_eq!(read!(Tagged, "{kind: Wait, time: 3, then: uniform(1s, 2s)}"), Ok(wait));
    let stored: (Time, Timing) = serde_json::from_str(r#"[3, {"Fixed": 4}]"#).unwrap();
    assert_eq!(stored, (Time::from_nanos(3), Timing::fixed(Time::from_nanos(4))));
}

#[test]
fn from_str_keeps_its_meaning() {
    assert_eq!(read!(Vec<Colour>, "r, g"), Ok(vec![Colour::Red, Colour::Green]));
    assert_eq!(read!([Colour; 1], "[g]"), Ok([Colour::Green]));
    assert_eq!(read!(Option<Percent>, "5%"), Ok(Some(Percent(5))));
    assert_says(read!(Percent, "5"), "end it with %");
    assert_says(read!(Vec<Percent>, "5%, 6"), "`x[1]`: end it with %");
    assert_eq!(read!(String, " [a").unwrap(), " [a");
}

#[test]
fn a_type_can_ask_for_the_tree() {
    let tree = json!({"a": [1, -2, 2.5, null, true, "3"], "b": "3s"});
    assert_eq!(read!(Value, "{a: [1, -2, 2.5, null, true, '3'], b: 3s}"), Ok(tree));
}

#[test]
fn a_wrong_part_is_named() {
    for (text, cause) in [
        ("[{id: 1, size: 1}, {id: 2, size: soon}]", "`x[1].size`: expected a time"),
        ("[{id: 1, size: 1, nots: a}]", "`x[0]`: unknown field `nots`"),
        ("[{id: 1}]", "missing field `size`"),
        ("[{id: 1, id: 2}]", "duplicate field `id`"),
        ("[{id: 1, size: 1}", "`[` is never closed"),
        ("[{id: 1, size: 1]}", "`]` was not opened"),
        ("[{note: \"a}]", "a quote is never closed"),
        ("[{note: \"a\" \"b\"}]", "is a comma missing?"),
        ("[3]", "expected `{id: .., ..}`"),
    ] {
        assert_says(read!(Vec<Job>, text), cause);
    }
    assert_says(read!((u8, u8), "1, 2, 3"), "it has 3 values, and takes 2");
    assert_says(read!([u8; 2], "1"), "it has 1 values, and takes 2");
    assert_says(read!(BTreeMap<u8, u8>, "{1: 2, 1: 3}"), "given twice");
    assert_says(read!(Vec<String>, "[a, null]"), "a value is missing");
    assert_says(read!(Rule, "batch"), "expected `batch(..)`");
    assert_says(read!(&'static str, "a"), "borrowed string");
}

#[test]
fn nesting_is_limited() {
    let nested = |depth| "[".repeat(depth) + &"]".repeat(depth);
    assert!(read!(Endless, &nested(64)).is_ok());
    assert_says(read!(Endless, &nested(100_000)), "nested more than 64 deep");
    assert_says(read!(Loop, "1"), "nested too deep");
}
