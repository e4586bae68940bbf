//! Random grids of several blocks, against a naive simulator: busy and quiet, with many delays.

use std::collections::{BTreeMap, BTreeSet};

use devs_core::{Config, Time};
use devs_lab::cells::{Around, Cell, Delay, Kind, Neighbours, Scenario, Space, SpaceParams};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use serde::{Deserialize, Serialize};

use crate::stats;

const END: i64 = 40;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
struct Level(u32);

impl Level {
    fn after(sum: u32, modulus: u32) -> Self {
        Self(sum % modulus)
    }

    /// Up to twelve different delays, and now and then none that ends.
    fn seconds(self) -> Option<i64> {
        (self.0 != 17).then_some(i64::from(1 + self.0 % 12))
    }
}

impl Cell for Level {
    type Config = u32;
    type Vicinity = u32;

    fn rule(&self, around: &mut Around<'_, Self>) -> Self {
        Self::after(
            around.neighbours().map(|(level, weight)| level.0 * weight).sum(),
            *around.config,
        )
    }

    fn delay(&self, _: &mut Around<'_, Self>) -> Time {
        self.seconds().map_or(Time::INFINITY, Time::from_secs)
    }
}

type Spot = [i32; 2];

#[derive(Clone)]
struct Sort {
    delay: Delay,
    modulus: u32,
    offsets: Vec<(Spot, u32)>,
    fixed: Option<Spot>,
}

struct Case {
    shape: Spot,
    is_wrapped: bool,
    sorts: Vec<Sort>,
    /// The sort and the first level of each cell.
    cells: BTreeMap<Spot, (usize, Level)>,
}

fn case(seed: u64) -> Case {
    let random = &mut Xoshiro256PlusPlus::seed_from_u64(seed);
    let shape = [[70, 45], [3, 800], [2_500, 1], [4, 2]][seed as usize % 4];
    let sorts = (0..3).map(|_| Sort {
        delay: [Delay::Inertial, Delay::Transport, Delay::Hybrid][random.random_range(0..3)],
        modulus: random.random_range(2..30),
        offsets: (0..4)
            .map(|_| ([(); 2].map(|()| random.random_range(-2..=2)), random.random_range(1..4)))
            .collect(),
        fixed: random.random_bool(0.3).then(|| shape.map(|side| random.random_range(0..side))),
    });
    let (sorts, activity) = (sorts.collect(), [0.003, 0.3][seed as usize / 4 % 2]);
    let cells = (0..shape[0]).flat_map(|x| (0..shape[1]).map(move |y| [x, y])).map(|spot| {
        let sort =
            [0, 0, 0, 1][random.random_range(0..4)].max(2 * usize::from(random.random_bool(0.02)));
        (
            spot,
            (sort, Level(if random.random_bool(activity) { random.random_range(1..9) } else { 0 })),
        )
    });
    Case { shape, cells: cells.collect(), is_wrapped: random.random(), sorts }
}

fn ours(Case { shape, is_wrapped, sorts, cells }: &Case) -> (u64, Vec<Level>) {
    let kind = |Sort { delay, modulus, offsets, fixed }: &Sort| {
        let kind =
            Kind::new(Level(0), *modulus).delay(*delay).hears(Neighbours::absolute(*fixed), 5);
        offsets.iter().fold(kind, |kind, (offset, weight)| {
            kind.hears(Neighbours::relative([*offset]), *weight)
        })
    };
    let mut scenario = Scenario::grid(&shape.map(|side| side as usize), kind(&sorts[0]));
    for (nth, sort) in sorts.iter().enumerate().skip(1) {
        scenario = scenario.with(
            kind(sort),
            cells.iter().filter(|(_, cell)| cell.0 == nth).map(|(spot, _)| *spot),
        );
    }
    let scenario =
        if *is_wrapped { scenario.wrapped() } else { scenario }.first_states(|spot| cells[spot].1);
    let stats =
        stats::<Space<Level>>(SpaceParams { scenario }, Config::new(), Time::from_secs(END));
    (stats.changes, cells.keys().map(|spot| *stats.cells.at(*spot).unwrap()).collect())
}

fn naive(Case { shape, is_wrapped, sorts, cells }: &Case) -> (u64, Vec<Level>) {
    let numbers: BTreeMap<Spot, usize> = cells.keys().copied().zip(0..).collect();
    let neighbours = Vec::from_iter(cells.iter().map(|(spot, (sort, _))| {
        let place = |offset: Spot| {
            [0, 1].map(|axis| {
                let at = spot[axis] + offset[axis];
                if *is_wrapped { at.rem_euclid(shape[axis]) } else { at }
            })
        };
        let all = sorts[*sort].offsets.iter().map(|(offset, weight)| (place(*offset), *weight));
        let all = all.chain(sorts[*sort].fixed.map(|spot| (spot, 5)));
        all.filter_map(|(spot, weight)| Some((*numbers.get(&spot)?, weight)))
            .collect::<BTreeMap<_, _>>()
    }));
    let mut states = Vec::from_iter(cells.values().map(|cell| cell.1));
    let mut pending = Vec::from_iter(states.iter().map(|state| BTreeMap::from([(0, *state)])));
    let (mut told, mut changes) = (states.clone(), 0);
    for now in 0..END {
        let tellings = pending
            .iter_mut()
            .enumerate()
            .filter_map(|(cell, own)| Some((cell, own.remove(&now)?)));
        let tellers =
            BTreeSet::from_iter(tellings.map(|(cell, state)| (cell, told[cell] = state).0));
        for (cell, (sort, _)) in cells.values().enumerate() {
            let sum = neighbours[cell].iter().map(|(other, weight)| told[*other].0 * weight).sum();
            let state = Level::after(sum, sorts[*sort].modulus);
            if state != states[cell] && neighbours[cell].keys().any(|other| tellers.contains(other))
            {
                let due = state.seconds().map_or(i64::MAX, |delay| now + delay);
                match sorts[*sort].delay {
                    Delay::Inertial => pending[cell].clear(),
                    Delay::Hybrid => pending[cell].retain(|time, _| *time < due),
                    _ => {}
                }
                pending[cell].insert(due, state);
                (states[cell], changes) = (state, changes + 1);
            }
        }
    }
    (changes, states)
}

#[test]
fn random_grids_agree_with_the_reference() {
    let mut changes = 0;
    for seed in 0..24 {
        let case = case(seed);
        let (ours, naive) = (ours(&case), naive(&case));
        assert!(ours == naive, "seed {seed}: {} and {} changes", ours.0, naive.0);
        changes += naive.0;
    }
    assert!(changes > 100_000, "{changes}");
}
