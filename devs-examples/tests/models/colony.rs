//! Figures from SimPy.

use devs_core::{Simulator, time};
use devs_examples::colony::{Colony, ColonyParams};
use devs_lab::snapshot;

use crate::{MODES, simulator};

#[test]
fn colony_agrees_with_simpy_in_both_modes_and_across_a_snapshot() {
    for (founders, end, expected) in [
        (10, time!(5ms), [20, 23, 7, 2, 9, 50_117]),
        (1_000, time!(50ms), [29_567, 29_898, 669, 9_642, 9_387, 314_018_399]),
        (20_000, time!(10ms), [141_158, 140_845, 20_313, 43_680, 36_966, 1_432_976_893]),
    ] {
        for mode in MODES {
            let mut run = simulator::<Colony>(ColonyParams { founders }, mode);
            run.run_until(end / 2).unwrap();
            let bytes = snapshot::to_bytes(&run).unwrap();
            let mut run: Simulator<Colony> = snapshot::from_bytes(&bytes).unwrap();
            run.run_until(end).unwrap();
            let it = run.finish().unwrap();
            assert_eq!(
                [it.born, it.ended, it.alive, it.received, it.undelivered, it.sum],
                expected
            );
        }
    }
}
