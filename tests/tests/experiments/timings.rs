//! The distributions and routing rules, and their texts.

use std::f64::consts::PI;

use devs_core::blocks::{Routing, Timing};
use devs_core::stats::Tally;
use devs_core::{Config, Stream, Time, atomic, time};

use crate::models::{assert_near, run};

#[atomic]
#[phase(Done, entry = (0..20_000).for_each(|_| self.drawn.record(self.timing.draw(&mut self.random))))]
pub struct Sampler {
    #[param]
    timing: Timing,
    #[random]
    random: Stream,
    #[stat]
    drawn: Tally,
}

#[test]
fn each_distribution_has_the_mean_spread_and_bounds_of_its_definition() {
    let unbounded = 0.0..=f64::MAX;
    for (text, mean, variance, bounds) in [
        ("2s", 2.0, 0.0, 2.0..=2.0),
        ("exponential(2s)", 2.0, 4.0, unbounded.clone()),
        ("rate(4)", 0.25, 0.0625, unbounded.clone()),
        ("uniform(1s, 4s)", 2.5, 0.75, 1.0..=4.0),
        ("triangular(1, 2, 6)", 3.0, 21.0 / 18.0, 1.0..=6.0),
        ("triangular(2, 2, 2)", 2.0, 0.0, 2.0..=2.0),
        ("log_normal(2s, 500ms)", 2.0, 0.25, unbounded.clone()),
        ("normal(10s, 2s)", 10.0, 4.0, unbounded.clone()),
        // Half of a normal distribution.
        ("normal(0s, 1s)", f64::sqrt(2.0 / PI), 1.0 - 2.0 / PI, unbounded.clone()),
        ("gamma(2s, 1s)", 2.0, 1.0, unbounded.clone()),
        ("gamma(2s, 0s)", 2.0, 0.0, 2.0..=2.0),
        ("weibull(1s, 2)", f64::sqrt(PI) / 2.0, 1.0 - PI / 4.0, unbounded),
        ("empirical(1s, 1s, 4s)", 2.0, 2.0, 1.0..=4.0),
        ("log_normal(2s, 0s)", 2.0, 0.0, 2.0..=2.0),
    ] {
        let timing: Timing = text.parse().unwrap();
        assert_eq!(timing.to_string().parse(), Ok(timing));
        let drawn = run::<Sampler>(SamplerParams { timing }, Config::new(), Time::ZERO).drawn;
        assert_near(drawn.mean(), mean, 4.0 * f64::sqrt(variance / 20_000.0));
        assert_near(drawn.variance(), variance, 0.08 * variance);
        assert!(bounds.contains(&drawn.min()) && bounds.contains(&drawn.max()), "{text}");
    }
}

#[test]
fn bad_timings_are_refused_with_the_reason() {
    for (text, reason) in [
        ("fast", "expected a time such as"),
        ("cauchy(1s, 2s)", "`uniform(MIN, MAX)`"),
        ("normal(-1s, 2s)", "negative"),
        ("weibull(1s, 0)", "above zero"),
        ("empirical(1s, -1s)", "negative"),
        ("uniform(1s)", "`uniform(MIN, MAX)`"),
        ("uniform(1, 2, 3, 4)", "`uniform(MIN, MAX)`"),
        ("uniform(1s, 2 weeks)", "unknown unit"),
        ("uniform(2s, 1s)", "in order"),
        ("uniform(0, inf)", "finite"),
        ("rate(-1)", "negative"),
        ("-1s", "negative"),
    ] {
        let message = text.parse::<Timing>().unwrap_err().to_string();
        assert!(message.contains(reason), "{text}: {message}");
    }
    assert!(!Timing::rate(f64::NAN).is_valid());
    assert!(!Timing::triangular(time!(1s), time!(3s), time!(2s)).is_valid());
}

#[test]
fn routings_are_read_as_they_are_written() {
    for routing in [Routing::round_robin(3), Routing::random(2), Routing::weighted([0.7, 0.3])] {
        assert_eq!(routing.to_string().parse(), Ok(routing));
    }
    for text in ["random", "random(0)", "weighted(0, 0)", "weighted(2, -1)", "weighted(inf)"] {
        assert!(text.parse::<Routing>().is_err(), "{text}");
    }
}

#[test]
fn times_of_a_few_nanoseconds_keep_their_mean() {
    for (text, nanos) in [
        ("rate(4e8)", 2.5),
        ("exponential(1ns)", 1.0),
        ("triangular(0ns, 0ns, 1ns)", 1.0 / 3.0),
        ("log_normal(1ns, 1ns)", 1.0),
    ] {
        let timing: Timing = text.parse().unwrap();
        assert_eq!(timing.to_string().parse(), Ok(timing));
        let drawn = run::<Sampler>(SamplerParams { timing }, Config::new(), Time::ZERO).drawn;
        assert_near(drawn.mean() * 1e9, nanos, 0.03 * nanos);
    }
    assert_eq!(Timing::rate(3.0), Timing::exponential(time!(333_333_333ns)));
    assert!("rate(2e9)".parse::<Timing>().unwrap_err().to_string().contains("too coarse"));
}
