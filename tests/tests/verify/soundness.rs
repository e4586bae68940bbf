//! Models whose states would look alike if too little of them were compared. Each breaks only after it
//! has seemed to repeat itself.

use std::cell::Cell;
use std::rc::Rc;

use devs_core::blocks::{Job, Router, Routing, Sink, Source, Station, Timing};
use devs_core::stats::{Tally, TimeWeighted};
use devs_core::{Atomic, Outcome, Ports, Stream, Time, atomic, coupled, time};
use rand::RngExt;

use crate::{assert_broken, assert_undecided, classic, search};

/// A model that ticks each second, and fails when `$bad` holds.
macro_rules! ticker {
    ($name:ident { $($fields:tt)* } [$($bad:tt)*] $($action:tt)*) => {
        #[atomic]
        #[phase(Fine, after = 1s)]
        #[phase(Bad, invariant = false)]
        #[edge(Fine -> Bad, [$($bad)*])]
        #[edge(Fine -> Fine, [else] / $($action)*)]
        #[derive(Clone)]
        struct $name { $($fields)* }
    };
}

ticker!(ReadsNow {} [now > 6s] {});
ticker!(ReadsStatistic { #[stat] ticks: u32 } [self.ticks == 6] self.ticks += 1);
ticker!(ReadsInMethod { #[stat(reset)] ticks: u32 } [self.is_worn()] self.ticks += 1);
ticker!(ReadsTally { ticks: Tally } [self.ticks.count() == 6] self.ticks.record(1));
ticker!(Copies { #[stat] ticks: u32, worn: bool } [self.worn] self.ticks += 1; self.worn = self.ticks == 6);
ticker!(ThroughStatistic { #[stat] sixths: u32 } [self.sixths > 0] self.sixths = (now / 6s) as u32);
ticker!(ThroughTwo { #[stat] ticks: u32, #[stat] sixths: u32 } [self.sixths > 0] self.ticks += 1; self.sixths = self.ticks / 6);
ticker!(Floats { level: f64 } [self.level > 5.5e-20] self.level += 1e-20);
ticker!(FloatList { levels: [f64; 1] } [self.levels[0] > 5.5] self.levels[0] += 1.0);

impl ReadsInMethod {
    fn is_worn(&self) -> bool {
        self.ticks == 6
    }
}

#[test]
fn time_and_statistics_count_if_anything_depends_on_them() {
    macro_rules! each {
        ($($model:ident),*) => {$(
            assert_broken(&search::<$model>().run().unwrap(), time!(7s), "invariant");
        )*};
    }
    each!(
        ReadsNow,
        ReadsStatistic,
        ReadsInMethod,
        ReadsTally,
        Copies,
        ThroughStatistic,
        ThroughTwo
    );
    each!(Floats, FloatList);
}

#[derive(Clone, Debug, Default)]
struct Diary;

impl Diary {
    fn set(&self, now: Time) {
        assert!(now < time!(7s));
    }
}

ticker!(Divides { #[stat] ticks: u32, #[stat] share: u32 } [false] self.ticks += 1; self.share = 12 / (7 - self.ticks));
ticker!(DividesInPlace { #[stat] ticks: u32, #[stat] share: u32 } [false] self.ticks += 1; self.share %= 7 - self.ticks);
ticker!(Unwraps { #[stat] ticks: u32, #[stat] next: u32 } [false] self.ticks += 1; self.next = (u32::MAX - 7 + self.ticks).checked_add(1).unwrap());
ticker!(SetsItsOwnType { #[stat] diary: Diary } [false] self.diary.set(now));

#[test]
fn what_can_panic_on_its_way_into_a_statistic_counts() {
    assert_broken(&search::<Divides>().run().unwrap(), time!(7s), "panic");
    assert_broken(&search::<DividesInPlace>().run().unwrap(), time!(7s), "panic");
    assert_broken(&search::<Unwraps>().run().unwrap(), time!(7s), "panic");
    assert_broken(&search::<SetsItsOwnType>().run().unwrap(), time!(7s), "panic");
}

static SERVICES: [Time; 2] = [time!(1s), time!(2s)];

coupled! {
    #[derive(Clone)]
    struct Counter {
        door: Source<Job> = { interval: 1s, limit: 3 },
        desk: Station<Job> = { service: Timing::empirical(&SERVICES) },
        exit: Sink<Job>,
    }

    door.out -> desk.job;
    desk.out -> exit.job;
}

#[test]
fn a_station_can_be_searched() {
    // The first job comes at 1s, and each takes a second at best.
    let answer = search::<Counter>().reach("exit.received == 3").run().unwrap();
    assert!(answer.to_string().contains("first be reached at 4s"), "{answer}");
}

ticker!(Records { #[stat] ticks: u32, #[stat] last: Time, load: TimeWeighted, waits: Tally } [false]
    self.ticks += 1; self.last = now; self.load.set(now, self.ticks); self.waits.record((now - elapsed).as_secs_f64()));

#[test]
fn what_only_goes_into_statistics_does_not_count() {
    let answer = search::<Records>().run().unwrap();
    assert_eq!((answer.holds(), answer.states()), (Some(true), 1), "{answer}");
    let watched = search::<Records>().reach("ticks == 6").until(time!(7s)).run().unwrap();
    assert!(watched.to_string().contains("first be reached at 6s"), "{watched}");
}

coupled! {
    #[invariant(inner.ticks < 7)]
    #[derive(Clone)]
    struct Watches { inner: Records }
}

coupled! {
    #[invariant(inner.is_empty())]
    #[derive(Clone)]
    struct Asks { inner: Records }
}

impl Records {
    fn is_empty(&self) -> bool {
        self.ticks < 7
    }
}

#[test]
fn a_statistic_counts_if_an_invariant_may_read_it() {
    assert_broken(&search::<Watches>().run().unwrap(), time!(7s), "inner.ticks < 7");
    assert_broken(&search::<Asks>().run().unwrap(), time!(7s), "inner.is_empty()");
}

#[atomic]
#[input(poke)]
#[phase(Dozing)]
#[phase(Cross, invariant = false)]
#[edge(Dozing -> Cross, poke? [elapsed > 6s])]
#[derive(Clone)]
struct Sleeper;

#[test]
fn the_time_since_the_last_edge_counts_if_an_edge_reads_it() {
    let answer = search::<Sleeper>().offer(time!(1s), [SleeperInput::Poke]).run().unwrap();
    assert_broken(&answer, time!(7s), "invariant");
}

/// Only its timers and its replies tell its states apart.
#[atomic]
#[input(ask: u8)]
#[output(answer: u8)]
#[timer(each: u8)]
#[timer(fuse, after = 7s)]
#[phase(Open)]
#[edge(Open -> continue, ask?(n) answer!(*n))]
#[edge(Open -> continue, each?(n) answer!(*n))]
#[edge(Open -> continue, fuse? / self.each.start(self.random.pick([1, 2]), 1s))]
#[derive(Clone)]
struct Echo {
    #[random]
    random: Stream,
}

#[atomic]
#[input(answer: u8)]
#[phase(Glad, end)]
#[phase(Sad, invariant = false)]
#[edge(Glad -> Sad, answer?(2))]
#[derive(Clone)]
struct Hearer;

coupled! {
    #[input(ask: u8)]
    #[derive(Clone)]
    struct Talk { echo: Echo, hearer: Hearer }
    self.ask -> echo.ask;
    echo.answer -> hearer.answer;
}

#[test]
fn timers_their_items_and_replies_count() {
    let talk = |asked: &[u8]| {
        let inputs = asked.iter().copied().map(TalkInput::Ask);
        search::<Talk>().allow_deadlock().offer(time!(1s), inputs).run().unwrap()
    };
    assert_broken(&talk(&[1]), time!(8s), "invariant");
    assert_broken(&talk(&[1, 2]), time!(0s), "invariant");
}

#[derive(Clone, Ports)]
struct ByHand {
    is_late: bool,
}

impl Atomic for ByHand {
    fn set_now(&mut self, now: Time) {
        self.is_late = now > time!(6s);
    }

    fn time_advance(&self) -> Time {
        time!(1s)
    }

    fn output(&self, _: &mut ByHandOutbox) {}

    fn internal(&mut self) -> Outcome {
        if self.is_late { Err("late".into()) } else { Ok(()) }
    }

    fn external(&mut self, _: Time, _: &ByHandInbox) -> Outcome {
        Ok(())
    }
}

#[test]
fn a_hand_written_model_may_read_anything() {
    assert_broken(&search::<ByHand>().run().unwrap(), time!(7s), "late");
}

#[atomic]
#[output(hatch: u8)]
#[phase(Sitting, after = 1s)]
#[phase(Done, end)]
#[edge(Sitting -> Sitting, [self.random.chance(0.5)])]
#[edge(Sitting -> Done, [else] hatch!(self.random.pick([1, 2])))]
#[derive(Clone)]
struct Hen {
    #[random]
    random: Stream,
}

#[atomic]
#[output(gone)]
#[phase(Young, after = 1s)]
#[phase(Old, invariant = self.kind == 1 || !self.late)]
#[edge(Young -> Old, gone! / self.late = now > 6s)]
#[derive(Clone)]
struct Chick {
    #[param]
    kind: u8,
    late: bool,
}

coupled! {
    #[derive(Clone)]
    struct Coop {
        hen: Hen,
        #[pool]
        chicks: Vec<Chick>,
    }
    hen.hatch(kind) -> chicks.new { kind: *kind };
    chicks[chick].gone -> chicks.end(chick);
}

#[test]
fn a_member_that_is_yet_to_start_counts_with_its_parameters() {
    assert_broken(&search::<Coop>().run().unwrap(), time!(7s), "`coop.chicks[0]`");
}

#[derive(Clone, Default)]
struct Secret(u8);

#[derive(Clone, Default)]
struct Shy(u8);

impl std::fmt::Debug for Shy {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Shy").finish_non_exhaustive()
    }
}

ticker!(Draws { #[random] random: Stream, drawn: u8 } [self.drawn == 9] self.drawn = self.random.random_range(0..10));
ticker!(DrawsFirst { #[random] random: Stream, #[init(random.random())] drawn: u8 } [self.drawn == 9] {});
ticker!(Hides { secret: Secret } [self.secret.0 == 6] self.secret.0 += 1);
ticker!(HalfHides { shy: Shy } [self.shy.0 == 6] self.shy.0 += 1);
ticker!(Shares { count: Rc<Cell<u8>> } [self.count.get() == 6] self.count.set(self.count.get() + 1));
ticker!(Borrows { #[param(default = Rc::default())] count: Rc<Cell<u8>> } [self.count.get() == 6] self.count.set(self.count.get() + 1));

#[test]
fn what_cannot_be_compared_is_refused_by_name() {
    assert_undecided(&search::<Draws>().run().unwrap(), "`Draws` draws a random number");
    assert_undecided(&search::<DrawsFirst>().run().unwrap(), "`DrawsFirst` draws a random number");
    assert_undecided(&search::<Hides>().run().unwrap(), "`Hides.secret` is a");
    assert_undecided(&search::<HalfHides>().run().unwrap(), "does not show all of itself");
    assert_undecided(&search::<Shares>().run().unwrap(), "all copies of a state would share");
    assert_undecided(&search::<Borrows>().run().unwrap(), "`Borrows.count`");
}

coupled! {
    #[derive(Clone)]
    struct Lanes {
        source: Source<Job> = { interval: Timing::empirical(const { &[1s, 2s] }), limit: 3 },
        router: Router<Job> = { routing: Routing::weighted([1.0, 0.0, 2.0]) },
        sinks: [Sink<Job>; 3],
    }
    source.out -> router.job;
    router.out(routed) -> sinks[routed.lane].job via |routed| routed.job;
}

#[test]
fn blocks_choose_among_listed_times_and_lanes() {
    let lanes = || search::<Lanes>().config(classic());
    let answer = lanes().reach("sinks[2].received == 3").run().unwrap();
    assert!(
        answer.holds() == Some(true) && answer.to_string().contains("reached at 3s"),
        "{answer}"
    );
    assert_eq!(lanes().reach("sinks[1].received > 0").run().unwrap().holds(), Some(false));
}
