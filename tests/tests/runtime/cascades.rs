//! Cascades that are long but end, and runs that never get past some instant.

use devs_core::{Cause, Config, Simulator, atomic, coupled};

/// Keeps `restitution` of its speed at each bounce, so its bounces have a limit in time.
#[atomic(time = f64)]
#[phase(Flying, after = 2.0 * self.speed / 9.81)]
#[edge(Flying -> Flying, / self.speed = self.restitution * (9.81 * elapsed - self.speed))]
struct Ball {
    #[param]
    restitution: f64,
    #[init(7.0)]
    speed: f64,
}

#[test]
fn time_that_only_creeps_by_rounding_errors_stands_still() {
    #[atomic(time = f64)]
    #[phase(Creeping, after = if now < 12.0 { 12.0 } else { 4e-15 })]
    #[edge(Creeping -> Creeping)]
    struct Snail;

    let config = Config::new().cascade_limit(1_000);
    let mut snail = Simulator::<Snail>::with_config(SnailParams {}, config).unwrap();
    let error = snail.run_until(20.0).unwrap_err();
    assert!(matches!(error.cause(), Cause::ZeroTimeLoop { .. }));

    // The flights add up to a geometric series.
    let mut ball = Simulator::<Ball>::with_config(BallParams { restitution: 0.8 }, config).unwrap();
    let end = ball.run_until(20.0).unwrap_err().time();
    assert!((end - 14.0 / 9.81 / 0.2).abs() < 1e-9, "{end}");
}

#[test]
fn a_wait_that_is_over_at_the_start_ends_exactly_there() {
    #[atomic(time = f64)]
    #[phase(Waiting, after = self.wait, elapsed = self.wait)]
    #[edge(Waiting -> Waiting)]
    struct Late {
        #[param]
        wait: f64,
    }

    for wait in (1..100).map(|tenths| f64::from(tenths) / 10.0) {
        let late = Simulator::<Late>::with_config(LateParams { wait }, Config::new().start(0.1));
        assert_eq!(late.unwrap().next_event(), 0.1, "{wait}");
    }
}

/// Acts `times` times at the start.
#[atomic]
#[phase(Spinning, after = 0s [self.done < self.times])]
#[edge(Spinning -> Spinning, / self.done += 1)]
struct Top {
    #[param]
    times: u32,
    #[stat]
    done: u32,
}

coupled! {
    #[stat(done: u32 = tops.iter().map(|top| top.done).sum())]
    struct Tops {
        tops: Vec<Top> = for i in 1..=100 { times: 300 * i },
    }
}

#[test]
fn a_cascade_that_keeps_leaving_models_behind_may_pass_the_default_limit() {
    let mut tops = Simulator::<Tops>::new(TopsParams {}).unwrap();
    assert_eq!(tops.cascade_limit(), 1_000_000 + 2_000 * 101);
    tops.run().unwrap();
    assert_eq!(tops.finish().unwrap().done, 300 * 5_050);
}
