//! A model with timers, replies and phase data behaves as its twin that has only fields and `after`.
//! Both run in seeded networks that are full of ties, and must send the same in the same steps.

use devs_core::{Config, Model, Stream, Time, atomic, coupled};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::support::{MODES, logged_with, secs};

fn draw(random: &mut Stream) -> Time {
    secs(random.random_range(0..4))
}

#[atomic]
#[input(job: u32, cancel: u32)]
#[output(out: u32, gone: u32)]
#[timer(failure, after = draw(&mut self.random), during = Busy)]
#[timer(patience: u32)]
#[phase(Idle)]
#[phase(Busy(job: u32, left: Time = draw(&mut self.random)), after = left)]
#[phase(Down(job: u32, left: Time), after = 2s)]
#[start(Busy(self.luck), [self.luck > 1])]
#[edge(Idle -> Busy(*job), job?(job) gone!(job + 1))]
#[edge(Busy | Down -> continue, job?(job) / self.patience.start(job % 5, draw(&mut self.random) + 1s))]
#[edge(_ -> continue, cancel?(job) [self.patience.is_running(&(job % 5))] out!(job + 2) / self.patience.stop(&(job % 5)))]
#[edge(Busy(job, _) -> Idle, out!(job + 3))]
#[edge(Busy(job, _) -> Down(job, remaining), failure? gone!(job))]
#[edge(Down(job, left) -> Busy(job, left))]
#[edge(_ -> continue, patience?(job) out!(*job))]
struct Drawn {
    #[init(random.random_range(0..4))]
    luck: u32,
    #[random]
    random: Stream,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
enum Doing {
    #[default]
    Starting,
    Idle,
    Busy,
    Down,
}

#[derive(Clone, Copy, PartialEq)]
enum Next {
    Replies,
    Timeout,
    Failure,
    Patience(usize),
}

#[atomic]
#[input(job: u32, cancel: u32)]
#[output(out: u32, gone: u32)]
#[phase(Run, entry = self.begin(now), after = self.next(now).0 - now)]
#[edge(Run -> Run, job?(job) / self.take(*job, now))]
#[edge(Run -> Run, cancel?(job) [self.waiting.iter().any(|it| it.0 == job % 5)] / self.cancel(*job))]
#[edge(Run -> Run, [self.next(now).1 == Next::Replies] gone!(each self.gone.drain(..), max = 64), out!(each self.out.drain(..), max = 64))]
#[edge(Run -> Run, [self.next(now).1 == Next::Failure] gone!(self.job) / self.fail(now))]
#[edge(Run -> Run, [else] out!(each self.go_on(now), max = 1))]
struct Plain {
    #[random]
    random: Stream,
    doing: Doing,
    job: u32,
    left: Time,
    #[init(Time::INFINITY)]
    timeout: Time,
    #[init(Time::INFINITY)]
    failure: Time,
    waiting: Vec<(u32, Time)>,
    gone: Vec<u32>,
    out: Vec<u32>,
}

impl Plain {
    fn begin(&mut self, now: Time) {
        if self.doing == Doing::Starting {
            (self.doing, self.job) = (Doing::Idle, self.random.random_range(0..4));
            if self.job > 1 {
                self.left = draw(&mut self.random);
                self.work(now);
            }
        }
    }

    fn next(&self, now: Time) -> (Time, Next) {
        let replies =
            (!self.out.is_empty() || !self.gone.is_empty()).then_some((now, Next::Replies));
        let waiting = self.waiting.iter().enumerate().map(|(at, it)| (it.1, Next::Patience(at)));
        let own = [(self.timeout, Next::Timeout), (self.failure, Next::Failure)];
        replies.into_iter().chain(own).chain(waiting).min_by_key(|it| it.0).unwrap()
    }

    fn work(&mut self, now: Time) {
        (self.doing, self.timeout) = (Doing::Busy, now + self.left);
        self.failure = now + draw(&mut self.random);
    }

    fn take(&mut self, job: u32, now: Time) {
        if self.doing == Doing::Idle {
            self.gone.push(job + 1);
            (self.job, self.left) = (job, draw(&mut self.random));
            return self.work(now);
        }
        self.waiting.retain(|it| it.0 != job % 5);
        self.waiting.push((job % 5, now + draw(&mut self.random) + secs(1)));
    }

    fn cancel(&mut self, job: u32) {
        self.out.push(job + 2);
        self.waiting.retain(|it| it.0 != job % 5);
    }

    fn fail(&mut self, now: Time) {
        (self.doing, self.left) = (Doing::Down, self.timeout - now);
        (self.timeout, self.failure) = (now + secs(2), Time::INFINITY);
    }

    fn go_on(&mut self, now: Time) -> Option<u32> {
        if let Next::Patience(at) = self.next(now).1 {
            return Some(self.waiting.remove(at).0);
        } else if self.doing == Doing::Down {
            self.work(now);
            return None;
        }
        (self.doing, self.timeout, self.failure) = (Doing::Idle, Time::INFINITY, Time::INFINITY);
        Some(self.job + 3)
    }
}

macro_rules! ring {
    ($name:ident of $member:ident) => {
        coupled! {
            #[input(job: (usize, u32))]
            #[output(out: (usize, u32), gone: (usize, u32))]
            struct $name {
                nodes: [$member; 4],
            }
            self.job(&(node, job)) -> nodes[node].job via |_| job;
            nodes[i].out(job) -> nodes[(i + 1 + *job as usize % 3) % 4].job if job % 7 > 1;
            nodes[i].gone -> nodes[(i + 1) % 4].cancel;
            nodes[i].out -> self.out via |job| (i, *job);
            nodes[i].gone -> self.gone via |job| (i, *job);
        }
    };
}
ring!(DrawnRing of Drawn);
ring!(PlainRing of Plain);

/// The steps, and in each what every node sent on each port.
fn history<M: Model<Time = Time, Params: Default>>(
    config: Config,
    input: fn((usize, u32)) -> M::Input,
) -> Vec<Vec<String>> {
    let mut ring = logged_with::<M>(Default::default(), config);
    let mut random = Xoshiro256PlusPlus::seed_from_u64(config.seed);
    for second in 0..30 {
        let jobs = (0..random.random_range(0..4))
            .map(|_| (random.random_range(0..4), random.random_range(0..50)));
        ring.inject_all(secs(second), &Vec::from_iter(jobs.map(input))).unwrap();
    }
    ring.run_until(secs(40)).unwrap();
    let events = ring.into_observer().events;
    let steps = events.chunk_by(|_, next| !next.starts_with("step")).map(|step| {
        let mut sent: Vec<_> = step.iter().filter(|it| it.contains('!')).cloned().collect();
        sent.sort_by_key(|event| event.split('!').next().map(str::to_owned));
        [&step[..1], &sent].concat()
    });
    steps.collect()
}

#[test]
fn the_new_notation_means_what_its_twin_spells_out() {
    let mut messages = 0;
    for (seed, mode) in (0..100).flat_map(|seed| MODES.map(|mode| (seed, mode))) {
        let config = Config::new().seed(seed).mode(mode);
        let drawn = history::<DrawnRing>(config, DrawnRingInput::Job);
        assert_eq!(
            drawn,
            history::<PlainRing>(config, PlainRingInput::Job),
            "seed {seed}, {mode:?}"
        );
        messages += drawn.iter().map(|step| step.len() - 1).sum::<usize>();
    }
    assert!(messages > 10_000, "only {messages} messages were compared");
}
