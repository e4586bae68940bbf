//! A line and its servers in one block.

mod classes;
mod crew;
mod door;
mod serving;
mod work;

use core::fmt::Debug;

pub use classes::ClassStats;
use classes::{CLASS_ROOM, Classes};
use crew::Crew;
use door::Door;
use rand::RngExt;
use serving::Serving;

use super::line::{Line, Place};
use super::table::each_lasts_a_while_and_only_the_last_forever;
use super::{Customer, Discipline, Offer, Table, Ticket, Timing};
use crate::random::is_searching;
use crate::stats::{Tally, TimeWeighted};
use crate::{Stream, Time, atomic};

/// An error quotes the check, so its name says what is wrong.
fn is_given_if_there_is_an_uptime(repair: Timing, uptime: Timing) -> bool {
    repair != Timing::NEVER || uptime == Timing::NEVER
}

/// Far smaller than an `Outcome`, which would be copied at every event.
type Done<T = ()> = Result<T, super::Trouble>;

/// A server, and a place in its batch.
type Slot = (usize, usize);

/// A waiting line and its servers. Only `job` and `out` need a coupling.
///
/// With the feature `alloc` it holds any number of jobs and servers. Without, `ROOM` is the most
/// servers, the most jobs in service, and the most that wait.
#[atomic]
#[input(
    /// An arriving job.
    job: M,
    /// A job from a blocking station, which waits outside until there is room.
    offered: Offer<M>,
    /// The next station has taken a job that this one offered.
    unblock: Ticket,
)]
#[output(
    /// Each job that has been served, unless the station is `blocking`.
    out: M,
    /// A job that found the line full, or chose not to join it.
    overflow: M,
    /// A job that has run out of patience.
    gave_up: M,
    /// Each job that has been served, if the station is `blocking`.
    offer: Offer<M>,
    /// An offered job has been taken in.
    taken: Ticket,
    /// A job has left, in any way.
    left,
)]
#[timer(shift)]
#[timer(done: Slot, room = ROOM)]
#[timer(mended: usize, room = ROOM)]
#[timer(failure: usize, room = ROOM)]
#[timer(impatient: Place, room = ROOM)]
#[timer(knock)]
#[phase(Open, end)]
#[start(Open, / self.open(now)?)]
#[edge(Open -> continue, job?(job)       / self.arrive(job, now)?)]
#[edge(Open -> continue, offered?(offer) / self.hold(offer, now)?)]
#[edge(Open -> continue, unblock?(ticket) [ticket.station == self.identity] left! / self.unblock(ticket.server, now)?)]
#[edge(Open -> continue, done?(slot) [!self.blocking] out!(self.complete(*slot, now)?), left!)]
#[edge(Open -> continue, done?(slot) [else]           offer!(self.offer(*slot, now)?))]
#[edge(Open -> continue, impatient?(place) gave_up!(self.renege(place, now)?), left!)]
#[edge(Open -> continue, knock? [self.takes_offer()] taken!(self.take_offer(now)?))]
#[edge(Open -> continue, knock? [self.turns_away()]  overflow!(self.turn_away(now)?), left!)]
#[edge(Open -> continue, knock? [else]               / self.let_in(now)?)]
#[edge(Open -> continue, shift?           / self.change_shift(now)?)]
#[edge(Open -> continue, failure?(server) / self.break_down(*server, now)?)]
#[edge(Open -> continue, mended?(server)  / self.mend(*server, now)?)]
#[finish(self.count_open_waits(now)?)]
#[stat(
    /// Jobs that arrived.
    arrived: u64 = self.classes.total().arrived,
    /// Jobs served to the end.
    served: u64 = self.classes.total().served(),
    /// Jobs that found the line full.
    rejected: u64 = self.classes.total().rejected,
    /// Jobs that chose not to join the line.
    baulked: u64 = self.classes.total().baulked,
    /// Jobs that gave up waiting.
    reneged: u64 = self.classes.total().reneged(),
    /// Jobs waiting or in service at the end.
    inside: u64 = self.classes.total().inside,
    /// Jobs at the end that have not been taken in, and do not count as arrived.
    outside: u64 = self.door.len() as u64,
    /// Seconds that each job waited: until its service began, it gave up, or the run ended.
    wait: Tally = self.classes.total().wait(),
    /// Seconds from arrival to the end of service, for each job served.
    stay: Tally = self.classes.total().stay,
    /// The time that servers were at work, as a share of the time that they were on duty.
    utilisation: f64 = self.busy.mean() / self.on_duty.mean(),
)]
#[derive(Clone, Debug)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Station<M: Customer + Clone + Debug, const ROOM: usize = 32> {
    /// How long one job takes.
    #[param(default = Timing::NEVER, check = service.is_valid())]
    service: Timing,
    /// How long a job of each class takes, in place of `service`.
    #[param(default = Table::default(), check = class_service.iter().all(Timing::is_valid))]
    class_service: Table<Timing, CLASS_ROOM>,
    /// How many servers there are.
    #[param(default = 1, check = servers <= 1_000_000)]
    servers: usize,
    /// The length of each shift and its servers, in place of `servers`. They repeat from time 0.
    #[param(default = Table::default(), check = each_lasts_a_while_and_only_the_last_forever(shifts) && shifts.iter().all(|&(_, servers)| servers <= 1_000_000))]
    shifts: Table<(Time, usize)>,
    /// Whether a server finishes its job when its shift ends.
    #[param(default = true)]
    overtime: bool,
    /// How many jobs can wait, not counting those being served.
    #[param(default = usize::MAX)]
    capacity: usize,
    /// The chance that a job does not join when it finds 0, 1, 2.. others waiting. The last holds on.
    #[param(default = Table::default(), check = baulking.iter().all(|chance| (0.0..=1.0).contains(chance)))]
    baulking: Table<f64>,
    /// How long a job waits for its service to begin, before it gives up.
    #[param(default = Timing::NEVER, check = patience.is_valid())]
    patience: Timing,
    /// Which waiting job is served next.
    #[param(default = Discipline::Fifo)]
    discipline: Discipline,
    /// Whether a job takes the server of one that the discipline puts behind it.
    #[param(default = false, check = !preemptive || batch == 1 && discipline != Discipline::Random)]
    preemptive: bool,
    /// Whether an interrupted service starts over, and does not go on where it stopped.
    #[param(default = false)]
    restarts: bool,
    /// The most jobs that a server takes at once. They take as long as the longest of them.
    #[param(default = 1, check = batch >= 1)]
    batch: usize,
    /// The fewest jobs that a server starts on.
    #[param(default = 1, check = (1..=batch).contains(&min_batch))]
    min_batch: usize,
    /// How long each server runs from one repair to its next breakdown, at work or not.
    #[param(default = Timing::NEVER, check = uptime.is_valid() && uptime != Timing::fixed(0s))]
    uptime: Timing,
    /// How long a repair takes.
    #[param(default = Timing::NEVER, check = repair.is_valid() && is_given_if_there_is_an_uptime(repair, uptime))]
    repair: Timing,
    /// Whether a server stays blocked until the next station has taken its job.
    #[param(default = false)]
    blocking: bool,

    #[random]
    random: Stream,
    /// Tells its tickets from those of other stations. A search refuses the draw, so it is spared where
    /// there are no tickets.
    #[constant(if blocking || !is_searching() { random.random() } else { 0 })]
    identity: u64,
    door: Door<M, ROOM>,
    line: Line<M, ROOM>,
    in_service: Serving<M, ROOM>,
    crew: Crew<ROOM>,
    on_duty: TimeWeighted,

    /// The figures of each class of job.
    #[stat]
    classes: Classes,
    /// How many jobs were waiting.
    #[stat]
    length: TimeWeighted,
    /// How many servers were at work.
    #[stat]
    busy: TimeWeighted,
    /// How many servers were blocked.
    #[stat]
    blocked: TimeWeighted,
    /// How many servers were broken.
    #[stat]
    down: TimeWeighted,
    /// Services that were interrupted.
    #[stat(reset)]
    interrupted: u64,
}
