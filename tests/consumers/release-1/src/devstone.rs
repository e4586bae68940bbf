//! DEVStone, Glinsky and Wainer's benchmark: a deep hierarchy, and a cascade at one instant.
//!
//! Each kind has a recursive model for one level. A level holds the next level and some atomics;
//! the innermost holds one atomic alone. Senders are listed before their receivers: in Classic DEVS
//! the other order would replay the whole inside of HOmod for every message.

use std::iter::Sum;

use devs_core::{atomic, coupled};
use serde::{Deserialize, Serialize};
use strum::{Display, EnumString};

/// How the atomics of a level are wired.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Display, EnumString, Serialize, Deserialize)]
#[strum(serialize_all = "lowercase", ascii_case_insensitive)]
pub enum Kind {
    /// Low interconnection: only to the input.
    Li,
    /// High input couplings: also in a chain.
    Hi,
    /// Like HI, with many outputs.
    Ho,
    /// In rows, which multiply the messages.
    Homod,
}

/// What some atomics did.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Counts {
    atomics: u64,
    internals: u64,
    messages: u64,
}

impl Sum for Counts {
    fn sum<I: Iterator<Item = Self>>(parts: I) -> Self {
        parts.fold(Self::default(), |sum, part| Self {
            atomics: sum.atomics + part.atomics,
            internals: sum.internals + part.internals,
            messages: sum.messages + part.messages,
        })
    }
}

/// Adds up the `counts` of optional components and groups.
macro_rules! total {
    ($($part:ident),*) => {
        [$($part.iter().map(|stats| stats.counts).sum()),*].into_iter().sum()
    };
}

/// Answers any input at once with one integer.
#[atomic]
#[input(input: u32)]
#[output(out: u32)]
#[phase(Passive)]
#[phase(Active, after = 0s)]
#[edge(_      -> Active,  input?  / self.messages += 1)]
#[edge(Active -> Passive, out!(0) / self.internals += 1)]
#[stat(counts: Counts = Counts { atomics: 1, internals: self.internals.into(), messages: self.messages.into() })]
#[derive(Clone, Serialize, Deserialize)]
pub struct Stone {
    internals: u32,
    messages: u32,
}

/// Starts the cascade.
#[atomic]
#[output(out: u32)]
#[phase(Ready, after = 0s)]
#[phase(Done)]
#[edge(Ready -> Done, out!(0))]
#[derive(Clone, Serialize, Deserialize)]
pub struct Seeder;

/// How many atomics stand beside the next level. The innermost level has none.
fn beside(width: usize, depth: u32) -> usize {
    if depth > 1 { width - 1 } else { 0 }
}

coupled! {
    /// One level of LI or HI.
    #[input(input: u32)]
    #[output(out: u32)]
    #[stat(counts: Counts = total!(inner, last, stones))]
    #[derive(Clone, Serialize, Deserialize)]
    pub struct Level {
        #[param] width: usize,
        #[param] depth: u32,
        /// Whether each atomic feeds the next, as in HI.
        #[param] chained: bool,

        last: Option<Stone> = if depth == 1 {},
        stones: Vec<Stone> = for _ in 0..beside(width, depth) {},
        inner: Option<Box<Level>> = if depth > 1 { width, depth: depth - 1, chained },
    }

    self.input    -> inner.input;
    self.input    -> last.input;
    self.input    -> stones[*].input;
    stones[i].out -> stones[i + 1].input if chained && i + 2 < width;
    inner.out     -> self.out;
    last.out      -> self.out;
}

coupled! {
    /// One level of HO.
    #[input(in1: u32, in2: u32)]
    #[output(out1: u32, out2: u32)]
    #[stat(counts: Counts = total!(inner, last, stones))]
    #[derive(Clone, Serialize, Deserialize)]
    pub struct HoLevel {
        #[param] width: usize,
        #[param] depth: u32,

        last: Option<Stone> = if depth == 1 {},
        stones: Vec<Stone> = for _ in 0..beside(width, depth) {},
        inner: Option<Box<HoLevel>> = if depth > 1 { width, depth: depth - 1 },
    }

    self.in1      -> inner.in1;
    self.in1      -> inner.in2;
    self.in1      -> last.input;
    self.in2      -> stones[*].input;
    stones[i].out -> stones[i + 1].input if i + 2 < width;
    stones[*].out -> self.out2;
    inner.out1    -> self.out1;
    last.out      -> self.out1;
}

coupled! {
    /// One level of HOmod.
    ///
    /// Below the first row, atomic k of a row feeds atomic k + 1 of the row above. So those atomics
    /// form diagonal chains, each from the head of a row up to row 2, which feeds all of row 1.
    #[input(in1: u32, in2: u32)]
    #[output(out: u32)]
    #[stat(counts: Counts = total!(inner, last, first_row, heads, tails))]
    #[derive(Clone, Serialize, Deserialize)]
    pub struct HomodLevel {
        #[param(check = width <= 5_000)] width: usize,
        #[param] depth: u32,
        /// The length of row 1, and the number of chains.
        #[constant(beside(width, depth))]
        columns: usize,
        /// For each of the tails, whether it is the last of its chain.
        #[constant((1..columns).flat_map(|c| (1..=c).map(move |k| k == c)).collect())]
        ends_chain: Vec<bool>,

        last: Option<Stone> = if depth == 1 {},
        /// The first atomic of each chain.
        heads: Vec<Stone> = for _ in 0..columns {},
        /// The rest of the chains, one after another. Chain c has c atomics here.
        tails: Vec<Stone> = for _ in ends_chain {},
        first_row: Vec<Stone> = for _ in 0..columns {},
        inner: Option<Box<HomodLevel>> = if depth > 1 { width, depth: depth - 1 },
    }

    self.in1         -> inner.in1;
    self.in1         -> last.input;
    self.in2         -> heads[*].input;
    self.in2         -> first_row[*].input;
    heads[c].out     -> first_row[*].input if c == 0;
    heads[c].out     -> tails[triangle(c)].input if c > 0;
    tails[i].out     -> first_row[*].input if ends_chain[i];
    tails[i].out     -> tails[i + 1].input if !ends_chain[i];
    first_row[*].out -> inner.in2;
    inner.out        -> self.out;
    last.out         -> self.out;
}

/// How many tail atomics the chains before `chain` have: 0 + 1 + ... + (`chain` - 1).
fn triangle(chain: usize) -> usize {
    chain * (chain - 1) / 2
}

coupled! {
    /// The DEVStone benchmark.
    #[stat(
        /// Atomic models, without the seeder.
        atomics: u64 = all(&level, &ho, &homod).atomics,
        /// Their internal transitions.
        internals: u64 = all(&level, &ho, &homod).internals,
        /// The messages that they received.
        messages: u64 = all(&level, &ho, &homod).messages,
    )]
    #[derive(Clone, Serialize, Deserialize)]
    pub struct Devstone {
        /// `li`, `hi`, `ho` or `homod`.
        #[param(default = Kind::Hi)]
        kind: Kind,
        /// One more than the atomics in a row.
        #[param(default = 10, check = width >= 1)]
        width: usize,
        /// Levels of the hierarchy.
        #[param(default = 10, check = depth >= 1)]
        depth: u32,

        seeder: Seeder,
        level: Option<Level> = if matches!(kind, Kind::Li | Kind::Hi) {
            width, depth, chained: kind == Kind::Hi,
        },
        ho: Option<HoLevel> = if kind == Kind::Ho { width, depth },
        homod: Option<HomodLevel> = if kind == Kind::Homod { width, depth },
    }

    seeder.out -> level.input;
    seeder.out -> ho.in1;
    seeder.out -> ho.in2;
    seeder.out -> homod.in1;
    seeder.out -> homod.in2;
}

fn all(
    level: &Option<LevelStats>,
    ho: &Option<HoLevelStats>,
    homod: &Option<HomodLevelStats>,
) -> Counts {
    total!(level, ho, homod)
}
