//! Networks that draw from every distribution, and ones that fail.

use devs_core::blocks::{Discipline, Job, Routed, Router, Routing, Sink, Source, Station, Timing};
use devs_core::stats::Tally;
use devs_core::{Stream, Time, atomic, coupled, time};

pub fn timings() -> [Timing; 11] {
    [
        Timing::exponential(time!(40s)),
        Timing::exponential(time!(3ns)),
        Timing::rate(0.03),
        Timing::uniform(time!(10s), time!(50s)),
        Timing::triangular(time!(5s), time!(20s), time!(70s)),
        Timing::normal(time!(30s), time!(20s)),
        Timing::log_normal(time!(30s), time!(25s)),
        Timing::gamma(time!(30s), time!(10s)),
        Timing::gamma(time!(30s), time!(50s)),
        Timing::weibull(time!(35s), 1.5),
        Timing::empirical(const { &[time!(7s), time!(31s), time!(64s)] }),
    ]
}

coupled! {
    /// Jobs are routed to a station that breaks down, to calls that come and go, or straight out.
    #[input(walk_in: Job)]
    #[output(done: Job)]
    #[stat(wait: Tally = desk.wait.clone(), busy: f64 = desk.utilisation, reneged: u64 = desk.reneged)]
    #[stat(talked: Tally = calls.tally(|call| call.talked), refused: u64 = calls.refused)]
    #[stat(stay: Tally = exit.time_in_system.clone())]
    pub struct Office {
        #[param]
        timing: Timing,
        #[param]
        routing: Routing,

        door: Source<Job> = { interval: Timing::exponential(10s) },
        router: Router<Job, 4> = { routing: routing.clone() },
        desk: Station<Job, 6> = {
            service: timing,
            servers: 2,
            capacity: 3,
            discipline: Discipline::Random,
            patience: Timing::uniform(10s, 2min),
            uptime: Timing::weibull(10min, 2.0),
            repair: Timing::log_normal(1min, 20s),
        },
        #[pool]
        calls: [Call; 3],
        exit: Sink<Job>,
    }

    door.out -> router.job;
    self.walk_in -> router.job;
    router.out(next) -> desk.job if next.lane == 0 via Routed::into_job;
    router.out(next) -> calls.new { job: next.job, length: timing } if next.lane == 1
        else exit.job via Routed::into_job;
    router.out(next) -> exit.job if next.lane == 2 via Routed::into_job;
    desk.out -> exit.job;
    desk.out -> self.done;
    calls[call].bye -> calls.end(call);
    calls[*].bye -> exit.job;
}

#[atomic]
#[output(bye: Job)]
#[phase(Talking, after = self.length.draw(&mut self.random))]
#[phase(Over)]
#[edge(Talking -> Over, bye!(self.job))]
#[stat(talked: Time = total)]
pub struct Call {
    #[param]
    job: Job,
    #[param]
    length: Timing,
    #[random]
    random: Stream,
}

/// Waits for `delay` again and again, from two seconds on.
#[atomic]
#[phase(First, after = 2s)]
#[phase(Again, after = self.delay, invariant = self.turns < self.most)]
#[edge(_ -> Again, / self.turns += 1)]
pub struct Repeater {
    #[param(check = delay != 7s)]
    delay: Time,
    #[param]
    most: u32,
    pub turns: u32,
}
