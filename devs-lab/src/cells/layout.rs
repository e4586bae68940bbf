//! Where the cells are: on a grid, or each under a name. They are numbered with the first axis fastest.

use std::collections::HashMap;
use std::fmt;

use serde::{Deserialize, Serialize};

use crate::support::{excerpt, unknown_name};

pub(super) const MAX_CELLS: usize = 25_000_000;
const MAX_AXES: usize = 32;

/// Which cells a message is for, or which cell has told.
///
/// It is made from coordinates, `[3, 4].into()`, or from a name, `"harbour".into()`.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(untagged)]
#[non_exhaustive]
pub enum Address {
    /// A cell of a grid.
    At(Vec<i32>),
    /// All the cells that are wired to the input of this name, or else the cell of a graph.
    Named(String),
}

impl Address {
    /// Those of a grid's cell. A name has none.
    #[must_use]
    pub fn coordinates(&self) -> &[i32] {
        if let Self::At(coordinates) = self { coordinates } else { &[] }
    }
}

impl<const N: usize> From<[i32; N]> for Address {
    fn from(coordinates: [i32; N]) -> Self {
        Self::At(coordinates.into())
    }
}

impl From<&str> for Address {
    fn from(name: &str) -> Self {
        Self::Named(name.into())
    }
}

impl fmt::Debug for Address {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::At(coordinates) => coordinates.fmt(f),
            Self::Named(name) => name.fmt(f),
        }
    }
}

/// A grid, as a scenario states it.
#[derive(Clone, Serialize, Deserialize)]
pub(super) struct Grid {
    pub shape: Vec<usize>,
    /// Empty for zeros.
    pub origin: Vec<i32>,
    pub wrapped: bool,
}

/// A graph is laid out as a line of its cells.
#[derive(Debug)]
pub(crate) struct Layout {
    pub shape: Vec<usize>,
    pub origin: Vec<i32>,
    pub is_wrapped: bool,
    pub cells: usize,
    /// Empty for a grid.
    pub names: Vec<String>,
    by_name: HashMap<String, usize>,
}

impl Layout {
    /// The error has the key at fault, and the cause.
    pub(super) fn grid(
        Grid { shape, origin, wrapped }: &Grid,
    ) -> Result<Self, (&'static str, String)> {
        let cells = shape.iter().try_fold(1_usize, |cells, side| cells.checked_mul(*side));
        let origin = if origin.is_empty() { vec![0; shape.len()] } else { origin.clone() };
        if !(1..=MAX_AXES).contains(&shape.len()) || shape.contains(&0) {
            let cause = format!("a grid has from 1 to {MAX_AXES} axes, each of at least one cell");
            return Err(("shape", cause));
        }
        let Some(cells) = cells.filter(|cells| *cells <= MAX_CELLS) else {
            return Err((
                "shape",
                format!("{shape:?} is more than the limit of {MAX_CELLS} cells"),
            ));
        };
        if origin.len() != shape.len() {
            return Err(("origin", other_axes(origin.len(), shape.len())));
        } else if origin
            .iter()
            .zip(shape)
            .any(|(low, side)| low.checked_add(*side as i32).is_none())
        {
            return Err(("origin", "the coordinates would not fit 32 bits".to_owned()));
        }
        let (names, by_name) = Default::default();
        Ok(Self { shape: shape.clone(), origin, is_wrapped: *wrapped, cells, names, by_name })
    }

    /// The error is the position of a name that was there before.
    pub(super) fn graph(names: Vec<String>) -> Result<Self, usize> {
        let (cells, mut by_name) = (names.len(), HashMap::new());
        for (cell, name) in names.iter().enumerate() {
            if by_name.insert(name.clone(), cell).is_some() {
                return Err(cell);
            }
        }
        Ok(Self { shape: vec![cells], origin: vec![0], is_wrapped: false, cells, names, by_name })
    }

    pub fn is_graph(&self) -> bool {
        !self.names.is_empty()
    }

    /// A cell's place along each axis, from 0.
    #[inline]
    pub(super) fn places(&self, cell: usize) -> impl Iterator<Item = usize> {
        self.shape.iter().scan(cell as u32, |rest, &side| {
            let place = *rest % side as u32;
            *rest /= side as u32;
            Some(place as usize)
        })
    }

    pub fn coordinates(&self, cell: usize) -> impl Iterator<Item = i32> {
        self.places(cell).zip(&self.origin).map(|(place, low)| low + place as i32)
    }

    pub fn address(&self, cell: usize) -> Address {
        match self.names.get(cell) {
            Some(name) => Address::Named(name.clone()),
            None => Address::At(self.coordinates(cell).collect()),
        }
    }

    /// The cell at these places, each of which may lie up to one side's length beyond the grid.
    #[inline]
    pub(super) fn cell_at(&self, places: impl Iterator<Item = i64>, wraps: bool) -> Option<usize> {
        let (mut cell, mut stride) = (0, 1);
        for (place, &side) in places.zip(&self.shape) {
            let side = side as i64;
            let place = match place {
                ..0 if wraps => place + side,
                _ if wraps && place >= side => place - side,
                _ => place,
            };
            if !(0..side).contains(&place) {
                return None;
            }
            (cell, stride) = (cell + place * stride, stride * side);
        }
        Some(cell as usize)
    }

    pub(super) fn beside(&self, cell: usize, offset: &[i32]) -> Option<usize> {
        let steps = self.places(cell).zip(offset).zip(&self.shape).map(|((place, step), &side)| {
            place as i64 + i64::from(if self.is_wrapped { step % side as i32 } else { *step })
        });
        let fits = offset.len() == self.shape.len() && !self.is_graph();
        self.cell_at(steps, self.is_wrapped).filter(|_| fits)
    }

    pub(super) fn find(&self, address: &Address) -> Result<usize, String> {
        match (address, self.is_graph()) {
            (Address::At(coordinates), false) => self.find_at(coordinates),
            (Address::Named(name), true) => self.by_name.get(name).copied().ok_or_else(|| {
                unknown_name("cell", name, self.names.iter().take(1_000).map(String::as_str))
            }),
            (Address::At(_), true) => {
                Err("the cells of a graph have names, and no coordinates".to_owned())
            }
            (Address::Named(name), false) => Err(format!(
                "the cells of a grid have coordinates, and none is called `{}`",
                excerpt(name)
            )),
        }
    }

    pub(super) fn find_at(&self, coordinates: &[i32]) -> Result<usize, String> {
        if coordinates.len() != self.shape.len() {
            return Err(other_axes(coordinates.len(), self.shape.len()));
        }
        let places =
            coordinates.iter().zip(&self.origin).map(|(at, low)| i64::from(*at) - i64::from(*low));
        self.cell_at(places, false).ok_or_else(|| {
            let (first, last) = (&self.origin, self.address(self.cells - 1));
            format!("{coordinates:?} lies outside the grid, which runs from {first:?} to {last:?}")
        })
    }
}

pub(super) fn other_axes(given: usize, axes: usize) -> String {
    format!("this has {given} coordinates, but the grid has {axes} axes")
}

/// One neighbour of a cell.
#[derive(Clone)]
pub(super) struct Link<V> {
    /// Its number, less the cell's.
    pub delta: i32,
    pub vicinity: V,
}

impl<V> Link<V> {
    /// The number of this neighbour of `cell`.
    #[inline]
    pub fn from(&self, cell: usize) -> usize {
        cell.wrapping_add_signed(self.delta as isize)
    }
}
