//! The service systems, against SimPy 4.1 and the Erlang A formula.

use devs_core::{Model, Time, time};
use devs_examples::bank::Bank;
use devs_examples::call_centre::{CallCentre, CallCentreParams};
use devs_examples::machine_shop::MachineShop;
use devs_lab::experiment::{Experiment, Results};

fn replicate<M: Model<Time = Time, Params: Clone + Send + Sync>>(
    params: M::Params,
    end: Time,
    runs: u64,
) -> Results {
    Experiment::<M>::new(params, end).replications(runs).run().unwrap()
}

/// `expected` comes with the half width of its own 95% interval.
#[track_caller]
fn assert_agrees(results: &Results, statistic: &str, (expected, half_width): (f64, f64)) {
    let estimate = results.estimates(statistic).unwrap()[0];
    assert!(estimate.half_width < 0.04 * expected, "{statistic}: {estimate}");
    let allowed = 1.5 * estimate.half_width.hypot(half_width);
    assert!((estimate.mean - expected).abs() < allowed, "{statistic}: {estimate}");
}

#[test]
fn the_bank_loses_as_many_as_in_simpy() {
    assert_agrees(
        &replicate::<Bank>(Default::default(), Time::INFINITY, 20),
        "reneged",
        (1016.3, 5.0),
    );
}

#[test]
fn the_machine_shop_makes_as_many_as_in_simpy() {
    assert_agrees(
        &replicate::<MachineShop>(Default::default(), time!(28d), 8),
        "parts",
        (33_118.0, 82.0),
    );
}

#[test]
fn the_call_centre_agrees_with_erlang_a() {
    for (arrival_rate, service_rate, servers, patience, share, wait) in
        [(1.0, 0.25, 4, time!(5s), 0.18493, 0.92466), (0.9, 0.5, 3, time!(2s), 0.08820, 0.17640)]
    {
        let params = CallCentreParams { arrival_rate, service_rate, servers, patience };
        let results = replicate::<CallCentre>(params, time!(15000s), 10);
        assert_agrees(&results, "abandoned_share", (share, 0.0));
        assert_agrees(&results, "mean_wait", (wait, 0.0));
    }
}
