//! Models that lie in place, up to the documented sizes, on the stacks that threads have.

use devs_core::blocks::{Job, Queue, Server};
use devs_core::{Model, Simulator, Time, atomic, coupled};

/// Builds, forks, runs and finishes an `M` of at least `bytes` on a stack of `mebibytes`.
fn assert_runs<M: Model<Time = Time, Params: Default> + Clone>(bytes: usize, mebibytes: usize) {
    assert!(size_of::<Simulator<M>>() >= bytes, "{}", size_of::<Simulator<M>>());
    let run = || {
        let mut simulator = Simulator::<M>::new(Default::default()).unwrap();
        fork(&simulator);
        simulator.run().unwrap();
        simulator.finish().is_ok()
    };
    assert!(
        std::thread::Builder::new().stack_size(mebibytes << 20).spawn(run).unwrap().join().unwrap()
    );
}

fn fork<M: Model + Clone>(simulator: &Simulator<M>) {
    simulator.clone().run().unwrap();
}

#[test]
fn three_stations_fit_a_tests_thread() {
    coupled! {
        #[derive(Clone)]
        struct Station { line: Queue<Job>, till: Server<Job> = { service: 1s } }
        line.next -> till.next;
    }
    coupled! {
        #[derive(Clone)]
        struct Shop { stations: [Station; 3] }
    }
    assert_runs::<Shop>(120_000, 2);
}

#[test]
fn the_largest_model_fits_a_main_thread_three_levels_down() {
    #[atomic]
    #[phase(Still)]
    #[derive(Clone)]
    struct Cell {
        _state: u64,
    }
    coupled! {
        #[derive(Clone)]
        struct Grid { cells: [Cell; 14_500] }
    }
    coupled! {
        #[derive(Clone)]
        struct Land { grid: Grid }
    }
    coupled! {
        #[derive(Clone)]
        struct World { land: Land }
    }
    assert_runs::<World>(630_000, 8);
}
