//! A panic that the caller catches has failed the run.

use std::panic::{AssertUnwindSafe, catch_unwind};

use devs_core::{Cause, Config, Simulator, Time, atomic, coupled};

use crate::support::{MODES, Ticker, secs};

/// Panics at the place that `fuse` names, on the number 1.
#[atomic]
#[input(value: u32)]
#[phase(Idle)]
#[phase(Busy, after = 0s)]
#[edge(Idle -> Busy, value?(value) / self.last = *value; self.edges += 1; self.check("external"))]
#[edge(Busy -> Idle, / self.check("internal"))]
#[finish(self.check("finish"))]
struct Bomb {
    #[param]
    fuse: &'static str,
    last: u32,
    edges: u32,
}

impl Bomb {
    fn check(&self, place: &str) {
        assert!(self.last != 1 || self.fuse != place);
    }
}

coupled! {
    #[input(value: u32)]
    struct Case {
        #[param] fuse: &'static str,
        bomb: Bomb = { fuse },
    }
    self.value(n) -> bomb.value if fuse != "coupling" || 1 / (1 - n) > 0;
}

coupled! {
    struct Site {
        #[param] fuse: &'static str,
        ticker: Ticker,
        case: Case = { fuse },
    }
    ticker.out -> case.value;
}

#[test]
fn the_error_names_the_model_its_phase_and_the_time_and_the_run_is_over() {
    for (fuse, time, path, phase) in [
        ("external", secs(2), "site.case.bomb", Some("Idle")),
        ("internal", secs(2), "site.case.bomb", Some("Busy")),
        ("coupling", secs(2), "site.case", None),
        ("finish", secs(3), "site.case.bomb", Some("Idle")),
    ] {
        for mode in MODES {
            let config = Config::new().mode(mode);
            let mut site = Simulator::<Site>::with_config(SiteParams { fuse }, config).unwrap();
            let run = || site.run_until(secs(3)).and_then(|()| site.finish());
            assert!(catch_unwind(AssertUnwindSafe(run)).is_err());
            let (error, edges) = (site.error().unwrap(), site.model().case.bomb.edges);
            assert_eq!((error.time(), error.path(), error.phase()), (time, path, phase), "{fuse}");
            assert_eq!((error.cause(), site.now()), (&Cause::Panic, time));
            assert_eq!(site.run_until(Time::MAX), Err(error));
            assert_eq!(site.model().case.bomb.edges, edges);
        }
    }
}

#[test]
fn so_it_is_after_a_panic_in_an_observer() {
    let ticker = Simulator::<Ticker>::new(Default::default()).unwrap();
    let mut ticker = ticker.on_output(|time, _| assert!(time < secs(2)));
    assert!(catch_unwind(AssertUnwindSafe(|| ticker.run())).is_err());
    assert_eq!(ticker.step().map_err(|error| error.time()), Err(secs(2)));
}
