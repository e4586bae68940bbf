//! Maps, tuples, structs and long lists as statistics, state and messages.

use std::collections::HashMap;

use devs_core::blocks::Timing;
use devs_core::stats::{Histogram, Tally, TimeWeighted};
use devs_core::{Shaped, Simulator, Stream, Time, Value, atomic, time};
use devs_lab::experiment::{Experiment, Results};
use devs_lab::report::ReportOptions;
use devs_lab::trace::{Filter, Trace};
use rand::RngExt;
use serde::Serialize;
use serde_json::json;

#[derive(Clone, Debug, Serialize)]
struct Order {
    due: Time,
    size: Size,
    service: Timing,
}

#[derive(Clone, Debug, Serialize)]
enum Size {
    Small,
    Crates(u32),
}

#[derive(Clone, Debug)]
struct Plain;

#[atomic]
#[output(order: Order)]
#[phase(Busy, after = 2s)]
#[phase(Done)]
#[edge(Busy -> Done, order!(Order { due: 1.5s, size: Size::Crates(3), service: Timing::rate(2.0) }) / self.work())]
#[stat(plain: Plain = Plain, small: Size = Size::Small, none: Vec<u8> = Vec::new())]
#[stat(ramp: Vec<u32> = (0..500).collect())]
struct Depot {
    #[random]
    random: Stream,
    #[stat]
    pair: (u32, Time),
    #[stat]
    waits: HashMap<i32, Tally>,
}

impl Depot {
    fn work(&mut self) {
        self.pair = (7, time!(90s));
        for key in [10, -1, self.random.random_range(2..5)] {
            self.waits.entry(key).or_default().record(4.0);
        }
    }
}

fn depot(threads: usize) -> Results {
    let depot = Experiment::<Depot>::new(Default::default(), time!(1min));
    depot.replications(30).threads(threads).run().unwrap()
}

#[test]
fn parts_are_figures_and_keys_are_in_order_whichever_run_had_them_first() {
    let results = depot(3);
    let means: Vec<_> = results.statistics().filter(|name| name.ends_with(".mean")).collect();
    assert_eq!(means, [-1, 2, 3, 4, 10].map(|key| format!("waits[{key}].mean")));
    let mean = |name| results.estimates(name).unwrap()[0].mean;
    assert_eq!([mean("pair[0]"), mean("pair[1]"), mean("waits[10].mean")], [7.0, 90.0, 4.0]);
}

#[test]
fn what_has_no_row_is_named_and_a_long_list_is_one_curve() {
    let results = depot(1);
    let (table, page) = (results.to_string(), results.to_html());
    for text in [&table, &page] {
        assert!(text.contains("`Serialize`): `plain`, `small`"), "{text}");
        assert!(text.contains("left out as empty in every run: `none`"), "{text}");
    }
    assert!(table.contains("`ramp[*]` has 500 items"), "{table}");
    assert_eq!(table.lines().filter(|line| line.starts_with("ramp[")).count(), 4);
    assert_eq!(page.matches("<h3>ramp").count(), 1);
    assert!(results.to_json().contains("\"ramp[250]\""));
}

#[test]
fn a_trace_has_structure_and_a_report_can_plot_the_parts() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("depot.jsonl");
    let depot = Simulator::<Depot>::new(Default::default()).unwrap();
    let trace = Trace::create(&path, &depot, &Filter::new()).unwrap();
    let recorder = ReportOptions::new().recorder(&depot).unwrap();
    let mut depot = depot.with_observer((trace, recorder));
    depot.run().unwrap();
    let (trace, recorder) = depot.into_observer();
    trace.finish().unwrap();

    let text = std::fs::read_to_string(path).unwrap();
    let line: serde_json::Value = serde_json::from_str(text.lines().nth(1).unwrap()).unwrap();
    let order = json!({"due": 1.5, "size": {"Crates": 3}, "service": "exponential(0.5s)"});
    assert_eq!(line["outputs"][0]["value"], order);
    assert_eq!(line["state"]["pair"], json!([7, 90]));
    assert_eq!(line["state"]["waits"]["-1"]["mean"], 4.0);
    let page = recorder.report(time!(2s)).to_html();
    assert!(page.contains(r#"["pair[0]",0]"#) && page.contains(r#""waits[10].mean""#));
}

fn apart(value: &dyn Shaped, most_parts: usize) -> Option<String> {
    let mut text = None;
    value.take_apart(most_parts, &mut |parts| {
        text = (!matches!(parts, Value::Debug(_))).then(|| parts.to_string());
    });
    text
}

#[test]
fn a_collector_inside_a_value_shows_its_figures() {
    let (mut level, mut spread) = (TimeWeighted::<Time>::new(0), Histogram::<2>::new(0, 4));
    [(0, 1), (1, 5), (4, 0)].into_iter().for_each(|(at, to)| level.set(Time::from_secs(at), to));
    spread.record(3);
    let text = apart(&(level, spread.clone()), 1000).unwrap();
    let spread = devs_core::ToValue::to_value(&spread);
    assert_eq!(text, format!("[{{level: 0.0, mean: 4.0, min: 1.0, max: 5.0}}, {spread}]"));
}

#[test]
fn a_value_that_is_too_large_or_too_deep_stays_text() {
    assert_eq!((apart(&(1, 2), 2).as_deref(), apart(&(1, 2, 3), 2)), (Some("[1, 2]"), None));
    let nested = |depth| (0..depth).fold(json!(1), |inner, _| json!([inner]));
    assert!(apart(&nested(64), 1000).is_some() && apart(&nested(65), 1000).is_none());
}
