//! Random networks: the search finds the same states as a naive enumeration, which shares no code with
//! it, and every simulation stays within them.

use std::collections::BTreeSet;

use devs_core::{Config, Instance, Simulator, Stream, Time, atomic, coupled};
use devs_lab::verify::Search;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::classic;

const VALUES: usize = 3;

/// What a node does with each value.
#[derive(Clone, Debug)]
struct Rules {
    /// How long it can keep the value, in seconds.
    delays: [Vec<i64>; VALUES],
    /// What it can take next, each with whether it tells its listener.
    moves: [Vec<(usize, bool)>; VALUES],
    listener: usize,
    /// Whether what it hears starts its time anew.
    restarts: bool,
}

#[atomic]
#[input(heard: usize)]
#[output(told: (usize, usize))]
#[phase(
    Keeping(next: (usize, bool) = *self.random.pick(&self.rules.moves[self.value])),
    after = 1s * *self.random.pick(&self.rules.delays[self.value])
)]
#[edge(Keeping(next) -> Keeping, [next.1] told!((self.rules.listener, next.0)) / self.value = next.0)]
#[edge(Keeping(next) -> Keeping, [else] / self.value = next.0)]
#[edge(Keeping -> Keeping, heard?(value) [self.rules.restarts] / self.value = (self.value + value) % VALUES)]
#[edge(Keeping -> continue, heard?(value) [else] / self.value = (self.value + value) % VALUES)]
#[derive(Clone)]
struct Node {
    #[param]
    rules: Rules,
    value: usize,
    #[random]
    random: Stream,
}

coupled! {
    #[derive(Clone)]
    struct Net {
        #[param]
        rules: Vec<Rules>,
        nodes: Vec<Node> = for own in rules { rules: own.clone() },
    }
    nodes[*].told(told) -> nodes[told.0].heard via |told| told.1;
}

/// Each node's value, its next move, and the seconds until that.
type State = Vec<(usize, (usize, bool), i64)>;
/// The same without the seconds.
type Values = Vec<(usize, (usize, bool))>;

/// Every way in which `node` can enter its phase, from each of `states`.
fn entering(states: Vec<State>, node: usize, rules: &Rules) -> Vec<State> {
    let mut all = Vec::new();
    for state in states {
        let value = state[node].0;
        for next in &rules.moves[value] {
            for delay in &rules.delays[value] {
                all.push(state.clone());
                all.last_mut().unwrap()[node] = (value, *next, *delay);
            }
        }
    }
    all
}

/// The states after a step in which `actors` act.
fn after_step(state: &State, actors: &[usize], net: &[Rules]) -> Vec<State> {
    let mut states = vec![state.clone()];
    for &actor in actors {
        states.iter_mut().for_each(|it| it[actor].0 = state[actor].1.0);
        states = entering(states, actor, &net[actor]);
    }
    for &actor in actors.iter().filter(|actor| state[**actor].1.1) {
        let (listener, told) = (net[actor].listener, state[actor].1.0);
        states.iter_mut().for_each(|it| it[listener].0 = (it[listener].0 + told) % VALUES);
        if net[listener].restarts {
            states = entering(states, listener, &net[listener]);
        }
    }
    states
}

fn enumerate(net: &[Rules], is_classic: bool) -> BTreeSet<State> {
    let blank = vec![vec![(0, (0, false), 0); net.len()]];
    let mut open =
        net.iter().enumerate().fold(blank, |all, (node, rules)| entering(all, node, rules));
    let mut found = BTreeSet::new();
    while let Some(mut state) = open.pop() {
        if found.insert(state.clone()) {
            let wait = state.iter().map(|node| node.2).min().unwrap();
            state.iter_mut().for_each(|node| node.2 -= wait);
            let due: Vec<_> = (0..net.len()).filter(|node| state[*node].2 == 0).collect();
            for actors in due.chunks(if is_classic { 1 } else { due.len() }) {
                open.extend(after_step(&state, actors, net));
            }
        }
    }
    found
}

fn random_net(seed: u64) -> Vec<Rules> {
    let random = &mut Xoshiro256PlusPlus::seed_from_u64(seed);
    let size: usize = random.random_range(2..=3);
    let rules = |node: usize| Rules {
        delays: [(); VALUES].map(|()| {
            Vec::from_iter((0..random.random_range(1..=2)).map(|_| random.random_range(1..=3)))
        }),
        moves: [(); VALUES].map(|()| {
            let count = random.random_range(1..=2);
            (0..count).map(|_| (random.random_range(0..VALUES), random.random_bool(0.3))).collect()
        }),
        listener: (node + random.random_range(1..size)) % size,
        restarts: random.random_bool(0.5),
    };
    (0..size).map(rules).collect()
}

fn values(net: &Instance<Net>) -> Values {
    net.nodes.iter().map(|node| (node.value, node.next.unwrap())).collect()
}

#[test]
fn the_search_finds_all_states_and_no_others() {
    let mut total = 0;
    for (seed, is_classic) in (0..40).flat_map(|seed| [(seed, false), (seed, true)]) {
        let (params, mut found) = (NetParams { rules: random_net(seed) }, Vec::new());
        let config = if is_classic { classic() } else { Config::new() };
        let search = Search::<Net>::new(params.clone()).config(config);
        search.on_state(|net| found.push(values(net))).run().unwrap().assert_holds();

        let states = enumerate(&params.rules, is_classic);
        let without_times = |state: &State| state.iter().map(|node| (node.0, node.1)).collect();
        found.sort();
        let mut expected: Vec<Values> = states.iter().map(without_times).collect();
        expected.sort();
        assert!(found == expected, "seed {seed}: {} states for {}", found.len(), expected.len());
        total += found.len();

        for run in 0..3 {
            let mut net = Simulator::<Net>::with_config(params.clone(), config.seed(run)).unwrap();
            for _ in 0..100 {
                let (now, mut left) = (net.step().unwrap().unwrap(), Vec::new());
                net.inspect(|view| {
                    left.push(((view.next_event - now) / Time::from_secs(1)) as i64)
                });
                let nodes = values(net.model()).into_iter().zip(&left[1..]);
                let state: State =
                    nodes.map(|((value, next), left)| (value, next, *left)).collect();
                assert!(states.contains(&state), "seed {seed}, run {run}: {state:?}");
            }
        }
    }
    assert!(total > 10_000, "the networks are too small to tell: {total} states");
}
