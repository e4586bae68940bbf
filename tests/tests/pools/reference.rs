//! Random starts, ends, messages and links, against a naive simulator of the same agents.

use std::collections::{BTreeMap, BTreeSet};

use devs_core::{Mode, Model, Simulator, Time};
use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::agents::*;
use crate::{MODES, build};

const END: i64 = 60;

struct Naive {
    x: u64,
    known: u64,
    due: i64,
    since: i64,
}

/// In the order of the ports.
#[derive(Clone, Copy)]
enum Letter {
    Hear(u64, u64),
    Child(u64),
    Sorry,
}

#[derive(Default)]
struct World {
    now: i64,
    most: usize,
    living: BTreeMap<u64, Naive>,
    links: BTreeSet<(u64, u64)>,
    next: u64,
    counts: [u64; 5],
    digest: u64,
    life: i64,
    mail: Vec<(u64, Letter)>,
    starts: Vec<(u64, u64)>,
    ends: Vec<u64>,
    changes: Vec<(u64, u64, bool)>,
}

/// Members, links, a digest of all states, and the sum of all lives.
type Outcome = ([u64; 5], usize, u64, Time);

impl World {
    fn start(&mut self, x: u64, known: u64) {
        self.living.insert(self.next, Naive { x, known, due: self.now + wait(x), since: self.now });
        self.next += 1;
    }

    fn end(&mut self, number: u64) -> bool {
        let Some(agent) = self.living.remove(&number) else { return false };
        (self.digest, self.life) =
            (self.digest + (agent.x >> 32), self.life + self.now - agent.since);
        true
    }

    fn reaches(&mut self, number: u64) -> bool {
        self.counts[4] += u64::from(!self.living.contains_key(&number));
        self.living.contains_key(&number)
    }

    fn send(&mut self, from: u64, (x, known): (u64, u64), nth: usize) {
        let new = self.next + self.starts.len() as u64;
        match nth {
            0 | 1 if self.living.len() + self.starts.len() == self.most => {
                self.counts[3] += 1;
                self.mail.push((from, Letter::Sorry));
            }
            0 => (self.starts.push((x, from)), self.mail.push((from, Letter::Child(new)))).0,
            1 => (self.starts.push((!x, from)), self.changes.push((new, from, true))).0,
            2 if self.reaches(known) => self.mail.push((known, Letter::Hear(from, x))),
            2 => self.mail.push((from, Letter::Sorry)),
            3 if self.reaches(known) => self.ends.push(known),
            4 | 5 => self.changes.push((from, known, nth == 4)),
            6 => {
                let friends = self.links.iter().filter(|link| link.0 == from);
                self.mail.extend(friends.map(|link| (link.1, Letter::Hear(from, x))));
            }
            7 => self.ends.push(from),
            _ => {}
        }
    }

    fn deliver(&mut self) {
        self.mail.sort_by_key(|(_, letter)| match letter {
            Letter::Hear(..) => 0,
            Letter::Child(_) => 1,
            Letter::Sorry => 2,
        });
        for (to, letter) in self.mail.drain(..) {
            let agent = self.living.get_mut(&to).unwrap();
            match letter {
                Letter::Hear(from, word) => (agent.known, agent.x) = (from, mix(agent.x, word)),
                Letter::Child(child) => {
                    (agent.known, agent.x) = (child, mix(agent.x, child));
                    agent.due = self.now + wait(agent.x);
                }
                Letter::Sorry => agent.x = mix(agent.x, 2),
            }
        }
    }

    fn step(&mut self, mode: Mode) {
        let due = self.living.iter().filter(|(_, agent)| agent.due == self.now).map(|(n, _)| *n);
        let due: Vec<u64> = due.take(if mode == Mode::Classic { 1 } else { usize::MAX }).collect();
        for number in due {
            let agent = self.living.get_mut(&number).unwrap();
            let before = (agent.x, agent.known);
            agent.x = mix(agent.x, 1);
            agent.due = self.now + wait(agent.x);
            for nth in (0..8).filter(|nth| does(before.0, *nth)) {
                self.send(number, before, nth);
                if mode == Mode::Classic {
                    self.deliver();
                }
            }
        }
        self.deliver();
        for number in std::mem::take(&mut self.ends) {
            self.counts[2] += u64::from(self.end(number));
        }
        for (x, known) in std::mem::take(&mut self.starts) {
            self.counts[1] += 1;
            self.start(x, known);
        }
        for (start, end, is_wanted) in self.changes.drain(..) {
            _ = if is_wanted {
                self.links.insert((start, end))
            } else {
                self.links.remove(&(start, end))
            };
        }
        self.links.retain(|(start, end)| {
            self.living.contains_key(start) && self.living.contains_key(end)
        });
    }
}

fn naive(seed: u64, most: usize, mode: Mode) -> Outcome {
    let mut world = World { most, links: [(0, 1), (1, 2), (2, 3)].into(), ..World::default() };
    (0..4).for_each(|i| world.start(mix(seed, i), (i + 1) % 4));
    while let Some(due) =
        world.living.values().map(|agent| agent.due).min().filter(|due| *due < END)
    {
        world.now = due;
        world.step(mode);
    }
    (world.now, world.counts[0]) = (END, world.living.len() as u64);
    (0..world.next).for_each(|number| _ = world.end(number));
    (world.counts, world.links.len(), world.digest, Time::from_secs(world.life))
}

/// Runs to the end, by way of a fork and a saved copy.
fn finish<M>(mut run: Simulator<M>, seed: u64) -> M::Stats
where
    M: Model<Time = Time> + Clone + Serialize + DeserializeOwned,
{
    let end = Time::from_secs(END);
    run.run_steps(end, seed % 20).unwrap();
    run = run.clone();
    run.run_steps(end, seed % 13).unwrap();
    let bytes = devs_lab::snapshot::to_bytes(&run).unwrap();
    run = devs_lab::snapshot::from_bytes(&bytes).unwrap();
    run.run_until(end).unwrap();
    run.finish().unwrap()
}

macro_rules! agree {
    ($($test:ident: $model:ident, $params:ident, $most:expr;)*) => {$(
        #[test]
        fn $test() {
            let mut seen = [0; 5];
            for (seed, mode) in (0..60).flat_map(|seed| MODES.map(|mode| (seed, mode))) {
                let most = $most[seed as usize % $most.len()];
                let stats = finish(build::<$model>($params { seed, most }, mode), seed);
                let expected = naive(seed, most, mode);
                assert_eq!((stats.counts, stats.links, stats.digest, stats.life), expected, "{seed} {mode:?}");
                seen = std::array::from_fn(|nth| seen[nth] + expected.0[nth]);
            }
            assert!(seen.iter().all(|count| *count > 100), "every kind of event occurs: {seen:?}");
        }
    )*};
}

agree! {
    a_growing_pool_agrees_with_the_reference: Growing, GrowingParams, [5, 20, 100];
    a_fixed_pool_agrees_with_the_reference: Fixed, FixedParams, [4, 9, 12];
    a_pool_of_coupled_models_agrees_with_the_reference: Nested, NestedParams, [5, 40];
}
