//! Agents that use all that a pool can do, at whole seconds so that many act together.

use devs_core::{Time, atomic, coupled};
use serde::{Deserialize, Serialize};

/// A hash that depends on the order in which words go in.
pub fn mix(hash: u64, word: u64) -> u64 {
    let product = (hash ^ word).wrapping_mul(0x9E37_79B9_7F4A_7C15).wrapping_add(1);
    product ^ product >> 29
}

/// Whether an agent with the number `x` does the `nth` of the things that it can do.
pub fn does(x: u64, nth: usize) -> bool {
    const CHANCES_IN_16: [u64; 8] = [5, 2, 8, 2, 6, 2, 5, 2];
    x >> (8 + 4 * nth) & 15 < CHANCES_IN_16[nth]
}

pub fn wait(x: u64) -> i64 {
    (x % 3) as i64 + 1
}

#[atomic]
#[input(hear: (u64, u64), child: u64, sorry)]
#[output(spawn: u64, twin: u64, tell: (u64, u64), kill: u64, link: u64, unlink: u64, shout: u64, quit)]
#[phase(Living, after = Time::from_secs(wait(self.x)))]
#[edge(Living -> Living,
    spawn!(each self.when(0, self.x), max = 1),
    twin!(each self.when(1, !self.x), max = 1),
    tell!(each self.when(2, (self.known, self.x)), max = 1),
    kill!(each self.when(3, self.known), max = 1),
    link!(each self.when(4, self.known), max = 1),
    unlink!(each self.when(5, self.known), max = 1),
    shout!(each self.when(6, self.x), max = 1),
    quit!(each self.when(7, ()), max = 1)
    / self.x = mix(self.x, 1))]
#[edge(Living -> continue, hear?(&(from, word)) / self.known = from; self.x = mix(self.x, word))]
#[edge(Living -> Living,   child?(&child)       / self.known = child; self.x = mix(self.x, child))]
#[edge(Living -> continue, sorry?               / self.x = mix(self.x, 2))]
#[stat(life: Time = total)]
#[finish(self.digest = self.x >> 32)]
#[derive(Clone, Serialize, Deserialize)]
pub struct Agent {
    #[param]
    seed: u64,
    #[param]
    friend: u64,
    #[init(seed)]
    x: u64,
    #[init(friend)]
    known: u64,
    #[stat]
    digest: u64,
}

impl Agent {
    fn when<T>(&self, nth: usize, message: T) -> Option<T> {
        does(self.x, nth).then_some(message)
    }
}

coupled! {
    /// An agent as a coupled model, with a size that differs from member to member.
    #[input(hear: (u64, u64), child: u64, sorry)]
    #[output(spawn: u64, twin: u64, tell: (u64, u64), kill: u64, link: u64, unlink: u64, shout: u64, quit)]
    #[stat(life: Time = total, digest: u64 = agent[last].digest)]
    #[derive(Clone, Serialize, Deserialize)]
    pub struct Team {
        #[param]
        seed: u64,
        #[param]
        friend: u64,
        #[constant(seed as usize % 3)]
        last: usize,
        agent: Vec<Agent> = for _ in 0..=last { seed, friend },
    }

    self.hear -> agent[last].hear;
    self.child -> agent[last].child;
    self.sorry -> agent[last].sorry;
    agent[last].spawn -> self.spawn;
    agent[last].twin -> self.twin;
    agent[last].tell -> self.tell;
    agent[last].kill -> self.kill;
    agent[last].link -> self.link;
    agent[last].unlink -> self.unlink;
    agent[last].shout -> self.shout;
    agent[last].quit -> self.quit;
}

macro_rules! society {
    ($name:ident, $pool:ty) => {
        coupled! {
            #[stat(
                counts: [u64; 5] = [all.alive, all.started, all.ended, all.refused, all.undelivered],
                links: usize = friends.len(),
                digest: u64 = all.sum(|it| it.digest),
                life: Time = all.sum(|it| it.life),
            )]
            #[derive(Clone, Serialize, Deserialize)]
            pub struct $name {
                #[param]
                seed: u64,
                #[param]
                most: usize,
                #[pool(max = most)]
                all: $pool = for i in 0..4 { seed: mix(seed, i), friend: (i + 1) % 4 },
                #[links]
                friends: all -> all = for i in 0..3 { (i, i + 1) },
            }

            all[a].spawn(&seed) -> all.new(new) { seed, friend: a.number() }
                then all[a].child via |_| new.number()
                else all[a].sorry via |_| ();
            all[a].twin(&seed) -> all.new(new) { seed, friend: a.number() }
                then friends.add(new, a)
                else all[a].sorry via |_| ();
            all[a].tell(&(to, word)) -> all[to].hear via |_| (a.number(), word)
                else all[a].sorry via |_| ();
            all[*].kill(other)   -> all.end(other);
            all[a].link(other)   -> friends.add(a, other);
            all[a].unlink(other) -> friends.remove(a, other);
            all[a].shout(&word)  -> all[b].hear for b in friends.from(a) via |_| (a.number(), word);
            all[a].quit          -> all.end(a);
        }
    };
}

society!(Growing, Vec<Agent>);
society!(Fixed, [Agent; 12]);
society!(Nested, Vec<Team>);
