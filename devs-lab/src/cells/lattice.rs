//! The cells of a space, and their steps.
//!
//! A step has two halves. First the cells that are due tell; then those that heard compute. Each half
//! writes only within a block, so blocks can be shared among threads.

use std::collections::BTreeSet;
use std::sync::Arc;

use devs_core::stats::Collector;
use devs_core::{Stream, Time};

use super::block::{BLOCK, Block, CellSet, Scene};
use super::wiring::Wiring;
use super::{Address, Cell, Scenario, Takes, Told, threads};

/// With more than one teller in so many cells, it is quicker to ask every cell than to tell each listener.
const DENSE: usize = 12;
/// Less work than reading this many neighbours stays on one thread, without a look at the clock.
const WORTH_SHARING: usize = 10_000;

#[derive(Clone)]
pub(super) struct Lattice<C: Cell> {
    pub wiring: Arc<Wiring<C>>,
    /// Shared with the statistics, for as long as those are kept.
    pub states: Arc<Vec<C>>,
    /// What each cell last told.
    pub told: Vec<C>,
    /// Whether it did so in this step.
    spoke: Vec<bool>,
    pub blocks: Vec<Block<C>>,
    /// When each block is due.
    agenda: BTreeSet<(Time, usize)>,
    /// The blocks that this transition has worked on.
    pub touched: Vec<usize>,
    pub clock: Clock,
}

#[derive(Clone, Copy, serde::Serialize, serde::Deserialize)]
pub(super) struct Clock {
    pub now: Time,
    /// Whether the cells have told their first states.
    pub has_begun: bool,
    /// How often cells have computed at this instant.
    round: u64,
    /// What the cells' random streams come from.
    seed: u64,
}

impl Clock {
    /// The key of the cells' streams in the next round.
    fn next_key(&mut self) -> u64 {
        self.round += 1;
        let at_instant = Stream::__key(self.seed, self.now.as_nanos().unwrap_or(0) as u64);
        Stream::__key(at_instant, self.round)
    }
}

/// The items at some ascending positions.
fn pick<I: Iterator>(positions: &[usize], mut items: I) -> impl Iterator<Item = I::Item> {
    let mut next = 0;
    positions.iter().filter_map(move |&at| items.nth(at - std::mem::replace(&mut next, at + 1)))
}

impl<C: Cell> Lattice<C> {
    pub fn new(scenario: &Scenario<C>, random: &mut Stream) -> Result<Self, String> {
        let wiring = Wiring::new(&scenario.plan).map_err(|mistake| mistake.to_string())?;
        let states = match scenario.first_states.len() {
            0 => {
                (0..wiring.layout.cells).map(|cell| wiring.group(cell).kind.state.clone()).collect()
            }
            _ => Vec::clone(&scenario.first_states),
        };
        let clock = Clock { now: Time::ZERO, has_begun: false, round: 0, seed: random.__word() };
        Self::assemble(wiring, states.clone(), states, clock)
    }

    pub fn assemble(
        wiring: Wiring<C>,
        states: Vec<C>,
        told: Vec<C>,
        clock: Clock,
    ) -> Result<Self, String> {
        let cells = wiring.layout.cells;
        if states.len() != cells || told.len() != cells {
            return Err(format!(
                "there are {} states for {cells} cells",
                states.len().min(told.len())
            ));
        }
        let blocks = (0..cells).step_by(BLOCK).map(|first| Block::new(first, &wiring)).collect();
        let (wiring, states, spoke) = (Arc::new(wiring), Arc::new(states), vec![false; cells]);
        Ok(Self {
            wiring,
            states,
            told,
            spoke,
            blocks,
            agenda: BTreeSet::new(),
            touched: Vec::new(),
            clock,
        })
    }

    /// When the next cell tells.
    pub fn due(&self) -> Time {
        if self.clock.has_begun {
            self.agenda.first().map_or(Time::INFINITY, |first| first.0)
        } else {
            self.clock.now
        }
    }

    /// A transition is about to be made.
    pub fn set_now(&mut self, now: Time) {
        self.touched.drain(..).for_each(|block| self.blocks[block].changed = CellSet::default());
        if now != self.clock.now {
            (self.clock.now, self.clock.round) = (now, 0);
        }
    }

    fn due_blocks(&self) -> impl Iterator<Item = usize> {
        self.agenda.iter().take_while(|(due, _)| *due == self.clock.now).map(|(_, block)| *block)
    }

    /// What the cells with an output are about to tell, in their order.
    pub fn outputs(&self, mut send: impl FnMut(Told<C>)) {
        let Self { wiring, clock, .. } = self;
        let mut tell = |cell, state: &C| {
            for output in &wiring.group(cell).kind.outputs {
                send(Told {
                    output: output.clone(),
                    cell: wiring.layout.address(cell),
                    state: state.clone(),
                });
            }
        };
        if !wiring.has_outputs {
        } else if !clock.has_begun {
            self.told.iter().enumerate().for_each(|(cell, state)| tell(cell, state));
        } else {
            let is_wanted =
                |due, cell| due == clock.now && !wiring.group(cell).kind.outputs.is_empty();
            for block in self.due_blocks() {
                let tellings = self.blocks[block].pending(is_wanted);
                let newest =
                    tellings.chunk_by(|one, other| one.0 == other.0).filter_map(<[_]>::last);
                newest.for_each(|(cell, _, state)| tell(*cell, state));
            }
        }
    }

    pub fn step(&mut self) -> Result<(), String> {
        let (cells, now, key) = (self.told.len(), self.clock.now, self.clock.next_key());
        let is_first = !std::mem::replace(&mut self.clock.has_begun, true);
        let due = Vec::from_iter(self.due_blocks().take_while(|_| !is_first));
        let Self { wiring, told, spoke, blocks, touched, .. } = self;

        let neighbours = wiring.links.div_ceil(cells);
        let load = due.iter().map(|block| blocks[*block].load()).sum::<usize>();
        let parts = blocks.iter_mut().zip(told.chunks_mut(BLOCK)).zip(spoke.chunks_mut(BLOCK));
        let is_large = load * neighbours >= WORTH_SHARING && due.len() > 1;
        threads::share(pick(&due, parts), is_large, |((block, told), spoke)| {
            block.tell(now, told, spoke)
        });
        if is_first {
            spoke.fill(true);
        }

        let tellers = if is_first {
            cells
        } else {
            due.iter().map(|block| blocks[*block].tellers.len()).sum()
        };
        let is_dense = tellers * DENSE > cells;
        if is_dense {
            touched.extend(0..blocks.len());
        } else {
            touched.extend(&due);
            inform(wiring, &due, blocks, touched);
        }

        let is_large =
            cells.min(tellers * neighbours) * neighbours >= WORTH_SHARING && touched.len() > 1;
        let scene = Scene { wiring, told, now, key };
        let parts = blocks.iter_mut().zip(Arc::make_mut(&mut self.states).chunks_mut(BLOCK));
        threads::share(pick(touched, parts), is_large, |(block, states)| {
            if is_dense {
                block.listen(wiring, spoke);
            }
            block.compute(&scene, states, C::rule);
        });
        pick(if is_first { touched } else { &due }, spoke.chunks_mut(BLOCK))
            .for_each(|flags| flags.fill(false));
        (0..self.touched.len()).try_for_each(|nth| self.conclude(self.touched[nth]))
    }

    /// Gives a message to the cells at an address.
    pub fn receive<I>(&mut self, address: &Address, message: &I) -> Result<(), String>
    where
        C: Takes<I>,
    {
        let key = self.clock.next_key();
        for cell in self.wiring.addressees(address)? {
            let (block, own) = (cell as usize / BLOCK, cell as usize % BLOCK);
            let scene = Scene { wiring: &self.wiring, told: &self.told, now: self.clock.now, key };
            let states =
                Arc::make_mut(&mut self.states).chunks_mut(BLOCK).nth(block).unwrap_or_default();
            self.blocks[block].heard.set(own, true);
            self.blocks[block].compute(&scene, states, |state, around| state.take(message, around));
            if let Err(place) = self.touched.binary_search(&block) {
                self.touched.insert(place, block);
            }
            self.conclude(block)?;
        }
        Ok(())
    }

    /// Enters a block that has computed in the agenda, and gives its failure.
    pub fn conclude(&mut self, position: usize) -> Result<(), String> {
        let block = &mut self.blocks[position];
        if block.listed != block.due {
            self.agenda.remove(&(std::mem::replace(&mut block.listed, block.due), position));
            self.agenda.extend((block.due < Time::INFINITY).then_some((block.due, position)));
        }
        match block.failure.take() {
            Some((cell, cause)) => {
                Err(format!("in cell {:?}, {cause}", self.wiring.layout.address(cell)))
            }
            None => Ok(()),
        }
    }

    pub fn changes(&self) -> u64 {
        self.blocks.iter().map(|block| block.changes).sum()
    }

    pub fn sums(&self) -> [f64; 4] {
        std::array::from_fn(|nth| self.blocks.iter().fold(0.0, |sum, block| sum + block.sums[nth]))
    }
}

/// Tells each listener of the `due` blocks' tellers, and adds its block to those that are `touched`.
fn inform<C: Cell>(
    wiring: &Wiring<C>,
    due: &[usize],
    blocks: &mut [Block<C>],
    touched: &mut Vec<usize>,
) {
    let mut places = Vec::new();
    for &position in due {
        let (tellers, known) = (blocks[position].tellers, touched.len());
        for teller in tellers.iter() {
            wiring.for_each_listener(position * BLOCK + teller, &mut places, |cell| {
                blocks[cell / BLOCK].heard.set(cell, true);
                if cell / BLOCK != position
                    && !touched[known..].iter().rev().take(8).any(|it| *it == cell / BLOCK)
                {
                    touched.push(cell / BLOCK);
                }
            });
        }
    }
    touched.sort_unstable();
    touched.dedup();
}

impl<C: Cell> Collector<Time> for Lattice<C> {
    fn end_warm_up(&mut self, _: Time) {
        self.blocks.iter_mut().for_each(|block| (block.changes, block.sums) = (0, [0.0; 4]));
    }
}
