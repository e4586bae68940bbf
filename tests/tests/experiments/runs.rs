//! Grids, threads, failures and the ways of showing results.

use std::sync::{Condvar, Mutex};
use std::time::Duration;

use devs_core::stats::{Histogram, Tally};
use devs_core::{Config, Time, atomic, time};
use devs_lab::experiment::{Error, Experiment, MAX_RUNS};
use serde_json::json;

use crate::models::{Clock, ClockParams, Lottery, LotteryParams, run};

pub fn lottery<'a>(replications: u64) -> Experiment<'a, Lottery> {
    Experiment::new(LotteryParams::default(), Time::INFINITY).replications(replications)
}

#[test]
fn every_point_uses_the_streams_of_the_single_runs() {
    let config = Config::new().seed(9).replication(100);
    let experiment =
        lottery(5).config(config).sweep("scale", [1.0, 2.0], |p, scale| p.scale = scale);
    let single =
        |number| run::<Lottery>(LotteryParams::default(), config.replication(number), time!(1s));
    for (point, scale) in experiment.run().unwrap().points().zip([1.0, 2.0]) {
        let expected: Vec<f64> = (100..105).map(|number| scale * single(number).prize).collect();
        assert_eq!(point.samples("prize").unwrap(), expected);
    }
}

#[test]
fn results_are_the_same_bits_on_any_number_of_threads() {
    let on = |threads| lottery(500).threads(threads).run().unwrap().estimates("prize").unwrap();
    let alone = on(1);
    assert!((alone[0].mean - 0.5).abs() < 2.0 * alone[0].half_width);
    for threads in [0, 2, 7] {
        assert_eq!(on(threads), alone);
    }
}

#[test]
fn about_95_in_100_intervals_hold_the_true_mean() {
    let results = lottery(10 * 400).run().unwrap();
    let samples = results.points().next().unwrap().samples("prize").unwrap();
    let estimates = samples.chunks(10).map(|ten| devs_lab::experiment::Estimate::of(ten.to_vec()));
    let hits = estimates.filter(|estimate| estimate.contains(0.5)).count();
    assert!((365..=393).contains(&hits), "{hits} of 400");
}

#[test]
fn failed_runs_are_named_and_the_others_finish() {
    let experiment =
        lottery(2).config(Config::new().seed(5)).sweep("fate", [1, 0, 2], |p, n| p.fate = n);
    let error = experiment.run().unwrap_err();
    let message = error.to_string();
    assert!(message.starts_with("4 of 6 runs failed"), "{message}");
    assert!(message.contains("seed 5, replication 1 (fate=1, scale=1.0): at 0s, in `lottery`"));
    assert!(message.contains("replication 0 (fate=2, scale=1.0): at 0s, in `lottery`"));
    assert!(message.contains("a panic stopped the run: the drum broke"), "{message}");

    let Error::Incomplete { results, .. } = error else { panic!("{message}") };
    let counts: Vec<u64> = results.estimates("prize").unwrap().iter().map(|e| e.count).collect();
    assert_eq!((counts, results.failures().count()), (vec![0, 2, 0], 4));
    assert!(results.to_html().contains("the drum broke"));
}

#[test]
fn senseless_experiments_are_refused_before_any_run() {
    let scales = |experiment: Experiment<'static, Lottery>, values: &[f64]| {
        experiment.sweep("scale", values.to_vec(), |p, scale| p.scale = scale)
    };
    for (experiment, reason) in [
        (lottery(0), "at least one replication"),
        (lottery(MAX_RUNS as u64 + 1), "more than the limit of 1000000 runs"),
        (scales(lottery(u64::MAX), &[1.0, 2.0]), "2 values of `scale` times"),
        (lottery(1).sweep("endless", 0_u64.., |_, _| {}), "over 1000000 values of `endless`"),
        (scales(lottery(1), &[]), "has no values"),
        (scales(lottery(1), &[1.0, 1.0]), "has `1` twice"),
        (scales(scales(lottery(1), &[1.0]), &[2.0]), "swept twice"),
        (lottery(1).measure("prize", |stats| stats.prize), "two statistics called `prize`"),
        (lottery(1).threads(usize::MAX), "the limit is 1024"),
        (lottery(1).config(Config::new().warm_up(Time::INFINITY)), "nothing would be measured"),
    ] {
        let message = experiment.run().unwrap_err().to_string();
        assert!(message.contains(reason), "{message}");
    }
    let misspelt = lottery(1).run().unwrap().estimates("prise").unwrap_err();
    assert!(misspelt.to_string().contains("did you mean `prize`?"));
}

#[test]
fn a_grid_is_shown_with_its_last_sweep_changing_fastest() {
    let results = Experiment::<Clock>::new(ClockParams::default(), time!(13s))
        .sweep("period", [time!(1s), time!(2s)], |params, period| params.period = period)
        .sweep("times", [1, 3], |params, times| params.period = params.period * times)
        .replications(2)
        .run()
        .unwrap();
    let table = "Clock: 2 replications at each of 4 points, seed 0

statistic  period  times  mean  ±  95% low  95% high  runs
ticks          1s      1    12  0       12        12     2
ticks          1s      3     4  0        4         4     2
ticks          2s      1     6  0        6         6     2
ticks          2s      3     2  0        2         2     2
";
    assert_eq!(results.to_string(), table);
    let json: serde_json::Value = serde_json::from_str(&results.to_json()).unwrap();
    let second = json!({"params": {"period": 1, "times": 3},
        "mean": 4.0, "half_width": 0.0, "low": 4.0, "high": 4.0, "std_dev": 0.0, "count": 2});
    assert_eq!(json["ticks"][1], second);
}

/// Reports a statistic of every shape, some under names that a results file has uses for.
#[atomic]
#[phase(Still, entry = self.tally.record(self.size))]
#[stat(list: Vec<usize> = (0..self.size).collect())]
#[stat(error: Option<Time> = (self.size > 1).then_some(1.5s))]
#[stat(seed: bool = true)]
#[stat(remark: String = self.label.clone())]
pub struct Shapes {
    #[param(default = 1)]
    size: usize,
    #[param(default = String::from("=1+1, \"x\"\n<b>é"))]
    label: String,
    #[stat]
    tally: Tally,
}

pub fn shapes<'a>() -> Experiment<'a, Shapes> {
    Experiment::new(ShapesParams::default(), Time::ZERO).sweep(
        "size",
        [1, 11, 2],
        |p: &mut ShapesParams, n| p.size = n,
    )
}

#[test]
fn every_number_in_the_statistics_gets_a_name_and_text_gets_none() {
    let results = shapes().run().unwrap();
    let names: Vec<&str> = results.statistics().collect();
    let lists: Vec<&str> = names.iter().copied().filter(|name| name.starts_with("list")).collect();
    assert_eq!(lists[8..], ["list[8]", "list[9]", "list[10]"]);
    assert!(!names.contains(&"remark"));
    let parts = names.iter().filter_map(|name| name.strip_prefix("tally."));
    assert!(parts.eq(["count", "mean", "std_dev", "min", "max"]), "{names:?}");
    let means = |name| {
        format!("{:?}", results.estimates(name).unwrap().iter().map(|e| e.mean).collect::<Vec<_>>())
    };
    assert_eq!(means("tally.mean"), "[1.0, 11.0, 2.0]");
    assert_eq!(means("list[1]"), "[NaN, 1.0, 1.0]");
    assert_eq!(means("error"), "[NaN, 1.5, 1.5]");
    assert_eq!(means("seed"), "[1.0, 1.0, 1.0]");
}

#[test]
fn the_page_plots_each_mean_and_keeps_text_as_text() {
    let page = lottery(4)
        .sweep("scale", [3.0, 1.0, 2.0], |params, scale| params.scale = scale)
        .sweep("<i>", ["</svg><script>", "\"&"], |_, _| {})
        .run()
        .unwrap()
        .to_html();
    assert!(!page.contains("<script>") && !page.contains("<i>"));
    let svg = &page[page.find("<svg").unwrap()..page.find("</svg>").unwrap() + 6];
    let svg = roxmltree::Document::parse(svg).unwrap();
    let dots: Vec<[f64; 2]> = (svg.descendants().filter(|node| node.has_tag_name("circle")))
        .map(|dot| ["cx", "cy"].map(|name| dot.attribute(name).unwrap().parse().unwrap()))
        .collect();
    // The mean is proportional to the scale, so the dots rise evenly from left to right.
    let [a, b, c, _, _, _] = dots[..] else { panic!("{dots:?}") };
    assert!(a[0] < b[0] && a[1] > b[1] && (a[1] + c[1] - 2.0 * b[1]).abs() < 0.3, "{dots:?}");
    let bars = svg.descendants().find(|node| node.attribute("class") == Some("intervals")).unwrap();
    assert_eq!(bars.attribute("d").unwrap().matches('V').count(), 3);
}

#[test]
fn extreme_numbers_do_not_break_the_page() {
    let extremes = [0.0, 1e-320, 1e-20, 1e20, f64::MAX, f64::INFINITY, f64::NAN];
    let sweeps = extremes.map(|scale| vec![scale]).into_iter().chain([extremes.to_vec()]);
    for scales in sweeps {
        let page =
            lottery(3).sweep("scale", scales, |p, scale| p.scale = scale).run().unwrap().to_html();
        for path in page.split(" d=\"").skip(1).map(|rest| rest.split('"').next().unwrap()) {
            assert!(!path.contains("NaN") && !path.contains("inf"), "{path}");
        }
    }
}

#[atomic]
#[phase(Still, entry = self.journey.record(self.length))]
pub struct Trip {
    #[param(default = 1)]
    length: u32,
    #[stat]
    #[init(Histogram::new(0, 10))]
    journey: Histogram,
}

#[test]
fn a_mean_that_leaves_runs_out_comes_with_a_warning() {
    let results = Experiment::<Trip>::new(TripParams::default(), time!(1s))
        .sweep("length", [5, 50], |params, length| params.length = length)
        .replications(3)
        .run()
        .unwrap();
    for shown in [results.to_string(), results.to_html()] {
        let warning =
            shown.lines().find(|line| line.contains("`journey.p99` has no value in 3 of 6 runs"));
        assert!(warning.is_some_and(|warning| warning.contains("widen the range")), "{shown}");
        assert!(!shown.contains("`journey.mean` has no value"));
    }
}

#[test]
fn the_heading_names_the_warm_up() {
    let experiment = Experiment::<Clock>::new(ClockParams::default(), time!(9s));
    let table = experiment.config(Config::new().warm_up(time!(2s))).run().unwrap().to_string();
    assert!(table.starts_with("Clock: 1 replication, seed 0, warm-up until 2s\n"), "{table}");
}

#[test]
fn one_replication_gives_values_and_no_intervals() {
    let results = Experiment::<Clock>::new(ClockParams::default(), time!(13s))
        .sweep("period", [time!(2s)], |params, period| params.period = period)
        .run()
        .unwrap();
    let table = results.to_string();
    assert!(table.ends_with("statistic  period  value\nticks          2s      6\n"), "{table}");
    assert!(!results.to_html().contains("95%"));
}

#[test]
fn two_threads_make_two_runs_at_once() {
    // Each run waits for the other. The limit only ends a test that has already failed.
    let (arrivals, arrived) = (Mutex::new(0), Condvar::new());
    let meets_the_other = |_: &_| {
        let mut count = arrivals.lock().unwrap();
        *count += 1;
        arrived.notify_all();
        *arrived.wait_timeout_while(count, Duration::from_secs(120), |count| *count < 2).unwrap().0
    };
    let results = lottery(2).threads(2).measure("together", meets_the_other).run().unwrap();
    assert_eq!(results.estimates("together").unwrap()[0].mean, 2.0);
}
