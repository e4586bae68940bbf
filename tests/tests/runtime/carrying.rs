//! Which messages a coupling's code sees, and what that code may read.

use std::panic::{AssertUnwindSafe, catch_unwind};

use devs_core::{Cause, Config, Simulator, coupled};

use crate::support::{MODES, Shot, Sink};

coupled! {
    /// Member `i` sends `i`.
    #[stat(got: Vec<u32> = sink.got)]
    struct Picked {
        #[param] which: usize,
        #[param] spare: usize,
        #[param] list: Vec<usize>,
        shots: [Shot; 2] = |i| { value: i as u32 },
        sink: Sink,
    }
    shots[which].out(m) -> sink.first if 10 / m > 1;
    shots[spare].out(m) -> sink.second if *m > 0 && spare < self.shots.len();
    shots[*j].out(m) -> sink.second for j in list if 10 / m > 1 via |m| m + 10;
}

fn picked(which: usize, spare: usize, list: &[usize]) -> Result<Vec<u32>, Cause> {
    let run = || {
        let mut net = Simulator::<Picked>::new(PickedParams { which, spare, list: list.into() })?;
        net.run()?;
        net.finish()
    };
    run().map(|stats| stats.got).map_err(|error| error.cause().clone())
}

#[test]
fn a_condition_sees_only_the_messages_of_its_sender() {
    assert_eq!(picked(1, 1, &[1]), Ok(vec![1, 1, 11]));
}

#[test]
fn a_sender_that_does_not_exist_is_refused_unless_a_condition_rules_it_out() {
    assert!(matches!(picked(7, 1, &[]), Err(Cause::Address { index: 7, len: 2, .. })));
    assert!(matches!(picked(1, 1, &[1, 2]), Err(Cause::Address { index: 2, .. })));
    assert_eq!(picked(1, 7, &[]), Ok(vec![1]));
}

#[test]
fn a_coupling_to_nobody_runs_no_code() {
    coupled! {
        struct Shared {
            #[param] n: u32,
            shot: Shot,
            alone: [crate::support::Relay; 1],
            sink: Option<Sink> = if n > 0 {},
            sinks: Vec<Sink> = for _ in 0..n {},
        }
        shot.out -> sink.first via |m| m / n;
        shot.out(m) -> sink.second if m / n > 0;
        shot.out -> sinks[*].first via |m| m / n;
        shot.out -> alone[0].value;
        alone[*].out -> alone[*].value via |m| m / n;
    }

    let mut net = Simulator::<Shared>::new(SharedParams { n: 0 }).unwrap();
    assert_eq!(net.run(), Ok(()));
}

coupled! {
    struct Reading {
        #[param] peeks: bool,
        shot: Shot = { value: 4 },
        sink: Sink,
    }
    shot.out -> sink.first if self.is_open() via |m| m + u32::from(self.peeks);
}

impl Reading {
    fn is_open(&self) -> bool {
        !self.peeks || self.sink.got.is_empty()
    }
}

#[test]
fn a_method_may_read_parameters_for_a_coupling_but_not_components() {
    for mode in MODES {
        let build = |peeks| {
            Simulator::<Reading>::with_config(ReadingParams { peeks }, Config::new().mode(mode))
        };
        let mut net = build(false).unwrap();
        net.run().unwrap();
        assert_eq!(net.model().sink.got, [4]);

        let mut net = build(true).unwrap();
        let panic = catch_unwind(AssertUnwindSafe(|| net.run())).unwrap_err();
        assert!(
            panic.downcast_ref::<String>().unwrap().contains("cannot read a component's state")
        );
        assert_eq!((net.error().unwrap().path(), net.model().sink.got.len()), ("reading", 0));
    }
}

#[test]
fn a_coupling_reads_a_components_parameter_and_a_formula_indexes_a_vec() {
    #[devs_core::atomic]
    #[input(value: u32)]
    #[phase(Open)]
    #[edge(Open -> Open, value?(value) / self.sum += value)]
    struct Meter {
        #[param]
        scale: u32,
        #[stat]
        sum: u32,
    }

    coupled! {
        #[stat(second: u32 = meters[1].sum, directly: u32 = self.meters[1].sum)]
        struct Scaled {
            shot: Shot = { value: 4 },
            meters: Vec<Meter> = for scale in [2, 3] { scale },
        }
        shot.out -> meters[j].value for j in 0..2_usize via |m| m * self.meters[j].scale;
    }

    let mut net = Simulator::<Scaled>::new(ScaledParams {}).unwrap();
    net.run().unwrap();
    assert_eq!(net.finish(), Ok(ScaledStats { second: 12, directly: 12 }));
}
