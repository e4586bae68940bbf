//! A collector's figures are right whatever holds it, or the run is refused.

use std::cell::RefCell;
use std::collections::{BTreeMap, HashMap, VecDeque};
use std::rc::Rc;
use std::sync::{Arc, Mutex};

use devs_core::stats::{Collector, Tally, TimeWeighted};
use devs_core::{Cause, Config, Model, Simulator, Time, atomic, time};

use crate::models::run;

#[derive(Clone, Default, Collector)]
pub struct Lane {
    seen: u32,
    times: Tally,
    level: TimeWeighted,
}

/// Each second, records the time in every tally. At 15 s it sets every level to 1.
#[atomic]
#[phase(Run, after = 1s)]
#[edge(Run -> Run, / self.record(now))]
#[finish(self.closing = self.boxed.1.mean())]
pub struct Holders {
    #[stat]
    boxed: Box<(Tally, TimeWeighted)>,
    #[stat]
    sorted: BTreeMap<u8, Lane>,
    #[stat]
    hashed: HashMap<u8, Tally>,
    #[stat]
    late: VecDeque<TimeWeighted>,
    #[stat]
    shared: Rc<RefCell<Tally>>,
    #[stat(reset)]
    kept: TimeWeighted,
    #[stat(reset)]
    emptied: Vec<Tally>,
    #[stat]
    closing: f64,
}

impl Holders {
    fn record(&mut self, now: Time) {
        let lane = self.sorted.entry(0).or_default();
        lane.seen += 1;
        lane.times.record(now);
        self.boxed.0.record(now);
        self.hashed.entry(0).or_default().record(now);
        self.shared.borrow_mut().record(now);
        if now == time!(1s) {
            self.kept.set(now, 5);
            self.emptied.push(Tally::new());
        } else if now == time!(15s) {
            self.late.extend([TimeWeighted::new(0), TimeWeighted::new(3), TimeWeighted::new(2)]);
            let levels = self.late.iter_mut().take(2).chain([&mut lane.level, &mut self.boxed.1]);
            levels.for_each(|level| level.set(now, 1));
        }
    }
}

#[test]
fn every_holder_gives_the_figures_of_a_plain_field() {
    for (warm_up, mean, level, kept, left) in [(0, 10.0, 0.25, 4.75, 1), (10, 14.5, 0.5, 5.0, 0)] {
        let config = Config::new().warm_up(Time::from_secs(warm_up));
        let stats = run::<Holders>(HoldersParams {}, config, time!(20s));
        let lane = &stats.sorted[&0];
        let tallies = [stats.boxed.0, lane.times, stats.hashed[&0], *stats.shared.borrow()];
        assert_eq!(tallies.map(|tally| tally.mean()), [mean; 4]);
        assert_eq!([stats.boxed.1, lane.level, stats.late[0]].map(|it| it.mean()), [level; 3]);
        assert_eq!((stats.late[1].mean(), stats.late[2].mean()), (3.0 - 2.0 * level, 2.0));
        assert_eq!((stats.kept.mean(), stats.kept.max(), stats.closing), (kept, 5.0, level));
        assert_eq!((stats.emptied.len(), lane.seen), (left, 19));
    }
}

#[derive(Default)]
#[allow(dead_code)]
struct Plain<C>(Vec<Box<C>>);

#[derive(Default)]
struct Inline<C>(C);

/// Declares a model with one field, and gives whether it is refused without and with a warm-up.
macro_rules! refusals {
    ($(#[$attribute:meta])? $ty:ty) => {{
        #[atomic]
        #[phase(Still)]
        struct Holder {
            $(#[$attribute])?
            held: $ty,
        }
        [is_refused::<Holder>(0), is_refused::<Holder>(10)]
    }};
}

fn is_refused<M: Model<Time = Time, Params: Default>>(warm_up: i64) -> bool {
    let config = Config::new().warm_up(Time::from_secs(warm_up));
    let error = Simulator::<M>::with_config(Default::default(), config).err();
    error.is_some_and(|it| matches!(it.cause(), Cause::HiddenCollector { field: "held", .. }))
}

#[test]
fn a_collector_out_of_reach_is_refused_where_that_would_make_it_wrong() {
    assert_eq!(refusals!(Plain<Tally>), [false, true]);
    assert_eq!(refusals!(Arc<Mutex<Tally>>), [false, true]);
    assert_eq!(refusals!(BTreeMap<u8, (u32, Inline<TimeWeighted>)>), [true, true]);
    assert_eq!(
        refusals!(
            #[stat(reset)]
            Lane
        ),
        [false, true]
    );
    assert_eq!(refusals!(Inline<(Option<Box<dyn Fn()>>, Rc<RefCell<u8>>)>), [false, false]);
}
