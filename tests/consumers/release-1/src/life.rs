//! Conway's Game of Life on a torus, one atomic model a cell and one second a generation.
//!
//! A cell speaks only when it changes, and wakes only when a neighbour has, so quiet cells cost
//! nothing. Cells decide on the half second and flip on the whole, so the order in which they flip
//! cannot matter, and both modes give the same game.

use devs_core::{atomic, coupled};
use serde::{Deserialize, Serialize};

/// Counts its living neighbours, and flips when the rules call for it.
#[atomic]
#[input(
    /// A neighbour was born (`true`) or died.
    neighbour: bool,
)]
#[output(changed: bool)]
#[phase(Starting, after = 0s [self.alive])]
#[phase(Quiet)]
#[phase(Thinking, after = 0.5s)]
#[phase(Flipping, after = 0.5s)]
#[edge(Starting -> Thinking, changed!(true))]
#[edge(Thinking -> Flipping, [self.alive != self.lives_on()])]
#[edge(Thinking -> Quiet,    [else])]
#[edge(Flipping -> Thinking, changed!(!self.alive)          / self.alive ^= true; self.flips += 1)]
#[edge(Starting -> Thinking, neighbour?(born) [!self.alive] / self.count(*born))]
#[edge(Quiet    -> Thinking, neighbour?(born)               / self.count(*born))]
#[edge(_        -> continue, neighbour?(born) [else]        / self.count(*born))]
#[derive(Clone, Serialize, Deserialize)]
pub struct Cell {
    /// Whether it is alive at the start.
    #[param]
    seeded: bool,
    /// Whether it is alive.
    #[init(seeded)]
    #[stat]
    pub alive: bool,
    neighbours: u8,
    #[stat(reset)]
    flips: u64,
}

impl Cell {
    fn count(&mut self, born: bool) {
        self.neighbours = if born { self.neighbours + 1 } else { self.neighbours - 1 };
    }

    fn lives_on(&self) -> bool {
        self.neighbours == 3 || self.alive && self.neighbours == 2
    }
}

coupled! {
    /// The Game of Life.
    #[stat(
        /// Living cells at the end.
        population: usize = cells.iter().filter(|cell| cell.alive).count(),
        /// Births and deaths.
        flips: u64 = cells.iter().map(|cell| cell.flips).sum(),
    )]
    #[derive(Clone, Serialize, Deserialize)]
    pub struct Life {
        /// Columns of the torus.
        #[param(default = 16, check = width >= 3)]
        width: usize,
        /// Rows of the torus.
        #[param(default = 16, check = height >= 3)]
        height: usize,
        /// The top left corner at the start: `#` is alive, `.` is dead, and `/` ends a row.
        #[param(default = ".#./..#/###".into(), check = fits(pattern, width, height))]
        pattern: String,
        #[constant(pattern.split('/').map(String::from).collect())]
        rows: Vec<String>,

        /// Row by row.
        pub cells: Vec<Cell> = for i in 0..width.saturating_mul(height) {
            seeded: is_drawn(rows, i % width, i / width),
        },
    }

    cells[i].changed -> cells[j].neighbour for j in around(i, width, height);
}

fn fits(pattern: &str, width: usize, height: usize) -> bool {
    let is_row = |row: &str| row.len() <= width && row.chars().all(|cell| "#.".contains(cell));
    pattern.split('/').count() <= height && pattern.split('/').all(is_row)
}

fn is_drawn(rows: &[String], x: usize, y: usize) -> bool {
    rows.get(y).is_some_and(|row| row.as_bytes().get(x) == Some(&b'#'))
}

/// The eight neighbours of cell `i`.
fn around(i: usize, width: usize, height: usize) -> impl Iterator<Item = usize> {
    let near = |at: usize, size: usize| [(at + size - 1) % size, at, (at + 1) % size];
    let (columns, rows) = (near(i % width, width), near(i / width, height));
    rows.into_iter().flat_map(move |y| columns.map(|x| y * width + x)).filter(move |j| *j != i)
}
