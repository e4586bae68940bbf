//! Tallies, time-weighted means and histograms, alone and in a run.

use devs_core::stats::{Histogram, Tally, TimeWeighted};
use devs_core::{Config, Time, ToValue, atomic, time};

use crate::models::{assert_near, run};

fn tally(values: impl IntoIterator<Item = f64>) -> Tally {
    let mut tally = Tally::new();
    values.into_iter().for_each(|value| tally.record(value));
    tally
}

#[test]
fn a_tally_keeps_a_small_spread_around_a_huge_mean() {
    let tally = tally([4.0, 7.0, 13.0, 16.0].map(|offset| 1e12 + offset));
    assert_eq!((tally.count(), tally.mean(), tally.variance()), (4, 1e12 + 10.0, 30.0));
    assert_eq!((tally.min(), tally.max()), (1e12 + 4.0, 1e12 + 16.0));
}

#[test]
fn figures_that_do_not_exist_are_missing() {
    let shown = |tally: Tally| format!("{:?}", tally.to_value());
    assert_eq!(shown(tally([])), "{count: 0, mean: None, std_dev: None, min: None, max: None}");
    assert_eq!(shown(tally([-2.0])), "{count: 1, mean: -2.0, std_dev: None, min: -2.0, max: -2.0}");
    assert!(<TimeWeighted>::new(3).mean().is_nan());
    assert!(<Histogram>::new(0, 1).quantile(0.5).is_nan());
}

#[test]
fn merged_tallies_are_the_tally_of_all_their_values() {
    for split in 0..=9 {
        let mut merged = tally((0..split).map(f64::from));
        merged.merge(&tally((split..9).map(f64::from)));
        assert_eq!((merged.count(), merged.min(), merged.max()), (9, 0.0, 8.0));
        assert_near(merged.mean(), 4.0, 1e-12);
        assert_near(merged.variance(), 7.5, 1e-12);
    }
}

#[test]
fn a_level_that_lasts_no_time_counts_for_nothing() {
    let mut level = TimeWeighted::new(1);
    level.set(2.0, 100);
    level.set(2.0, 4);
    level.set(3.0, -100);
    assert_eq!((level.mean(), level.min(), level.max(), level.level()), (2.0, 1.0, 4.0, -100.0));
}

#[test]
fn quantiles_are_right_to_within_a_bin() {
    // The exponential distribution's own quantiles, at 10,000 even steps.
    let exact = |p: f64| -(1.0 - p).ln();
    let mut histogram = Histogram::<50>::new(0.0, 5.0);
    (0..10_000).for_each(|step| histogram.record(exact((f64::from(step) + 0.5) / 10_000.0)));
    for p in [0.01, 0.25, 0.5, 0.9, 0.99] {
        assert_near(histogram.quantile(p), exact(p), 0.01);
    }
    assert_eq!(histogram.above(), (10_000.0 * (-5.0_f64).exp()).round() as u64);
    for unknown in [0.999, -0.1, 1.1, f64::NAN] {
        assert!(histogram.quantile(unknown).is_nan(), "{unknown}");
    }
    assert_eq!(histogram.quantile(1.0), histogram.tally().max());
}

#[test]
fn a_histogram_counts_every_value_once_whatever_its_range() {
    let values = [-1.0, 0.0, 1.0, 2.0_f64.next_down(), 2.0, f64::INFINITY, f64::NAN];
    let counts = |low: f64, high: f64| {
        let mut histogram = Histogram::<2>::new(low, high);
        values.iter().for_each(|value| histogram.record(value));
        let bins: Vec<u64> = histogram.bins().map(|(_, count)| count).collect();
        (histogram.below(), bins, histogram.above())
    };
    assert_eq!(counts(0.0, 2.0), (1, vec![1, 2], 3));
    assert_eq!(counts(1.0, 1.0), (2, vec![], 5));
    assert_eq!(counts(0.0, f64::INFINITY), (1, vec![], 6));
}

/// Climbs one step a second, from step 0.
#[atomic]
#[phase(Climbing, after = 1s)]
#[edge(Climbing -> Climbing, / self.climb(now))]
pub struct Stairs {
    #[stat]
    step: u32,
    #[stat(reset)]
    climbed: u32,
    #[stat]
    height: TimeWeighted,
    #[stat]
    by_parity: [Tally; 2],
    #[stat]
    #[init(Histogram::new(0, 10))]
    steps: Histogram<10>,
}

impl Stairs {
    fn climb(&mut self, now: Time) {
        self.step += 1;
        self.climbed += 1;
        self.height.set(now, self.step);
        self.by_parity[self.step as usize % 2].record(self.step);
        self.steps.record(self.step);
    }
}

#[test]
fn a_time_weighted_mean_covers_the_run_from_its_start_to_its_end() {
    for start in [time!(0s), time!(100s), Time::from_secs(-100)] {
        let stats =
            run::<Stairs>(StairsParams::default(), Config::new().start(start), start + time!(2.5s));
        assert_eq!(stats.height.mean(), (0.0 + 1.0 + 2.0 * 0.5) / 2.5);
    }
}

#[test]
fn a_warm_up_discards_what_came_before_it_and_keeps_the_state() {
    let stats =
        run::<Stairs>(StairsParams::default(), Config::new().warm_up(time!(3.5s)), time!(7.5s));
    assert_eq!((stats.step, stats.climbed), (7, 4));
    assert_eq!(
        (stats.height.mean(), stats.height.min()),
        ((1.5 + 4.0 + 5.0 + 6.0 + 3.5) / 4.0, 3.0)
    );
    assert_eq!(stats.by_parity.map(|tally| tally.mean()), [5.0, 6.0]);
    let bins: Vec<u64> = stats.steps.bins().map(|(_, count)| count).collect();
    assert_eq!(bins, [0, 0, 0, 0, 1, 1, 1, 1, 0, 0]);
}

#[test]
fn an_event_at_the_end_of_the_warm_up_counts() {
    let stats = run::<Stairs>(StairsParams::default(), Config::new().warm_up(time!(3s)), time!(4s));
    assert_eq!((stats.climbed, stats.steps.tally().mean()), (1, 3.0));
}

#[test]
fn collectors_are_pooled_by_summing_them() {
    let filled = |high, values: &[i32]| {
        let mut histogram = Histogram::<4>::new(0, high);
        values.iter().for_each(|value| histogram.record(value));
        histogram
    };
    let parts = [filled(8, &[-1, 1]), filled(8, &[3, 9])];
    assert_eq!(parts.iter().map(Histogram::tally).sum::<Tally>().mean(), 3.0);
    let pooled: Histogram<4> = parts.iter().sum();
    assert!(pooled.bins().map(|(_, count)| count).eq([1, 1, 0, 0]));
    assert_eq!((pooled.below(), pooled.above(), pooled.quantile(0.5)), (1, 1, 2.0));

    let mixed: Histogram<4> = [filled(8, &[1]), filled(4, &[2]), filled(8, &[3])].into_iter().sum();
    assert_eq!((mixed.tally().mean(), mixed.above()), (2.0, 3));
    assert!(mixed.quantile(0.5).is_nan());
}

#[test]
fn an_infinite_value_makes_the_mean_infinite_in_any_order() {
    const INF: f64 = f64::INFINITY;
    for values in [[INF, 1.0, 2.0], [1.0, INF, 2.0], [1.0, 2.0, INF], [INF, INF, 1.0]] {
        assert_eq!(tally(values).mean(), INF);
        assert_eq!(values.map(|value| tally([-value])).iter().sum::<Tally>().mean(), -INF);
    }
    assert!(tally([INF, 1.0, -INF]).mean().is_nan());
    assert_eq!(tally([f64::MAX, -f64::MAX]).mean(), 0.0);
}
