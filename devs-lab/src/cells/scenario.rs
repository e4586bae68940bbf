//! What a space is made from: its shape, and the kinds of its cells.

use std::fmt;
use std::sync::Arc;

use devs_core::{ToValue, Value};
use serde::{Deserialize, Serialize};

use super::layout::{Grid, Layout};
use super::{Address, Cell};

/// What a new telling does to those that are still pending.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Delay {
    /// All are dropped.
    #[default]
    Inertial,
    /// All stay, but one for the same instant is replaced.
    Transport,
    /// Those at or after the new one's time are dropped.
    Hybrid,
}

/// Some of the cells that a cell hears. Those within a range include the cell itself.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Neighbours {
    /// Within this range along every axis: a square.
    Moore(f64),
    /// Within this many steps along the axes: a diamond.
    VonNeumann(f64),
    /// Within this distance: a disc.
    Euclidean(f64),
    /// Within a range, the first number, by the distance whose power is the second.
    Minkowski(f64, f64),
    /// At each of these offsets.
    Relative(Vec<Vec<i32>>),
    /// These very cells, by their coordinates or their names.
    Absolute(Vec<Address>),
}

impl Neighbours {
    /// The cells at these offsets: `Neighbours::relative([[-1], [1]])`.
    pub fn relative<const N: usize>(offsets: impl IntoIterator<Item = [i32; N]>) -> Self {
        Self::Relative(offsets.into_iter().map(Vec::from).collect())
    }

    /// These very cells: `Neighbours::absolute(["north", "south"])`.
    pub fn absolute(cells: impl IntoIterator<Item = impl Into<Address>>) -> Self {
        Self::Absolute(cells.into_iter().map(Into::into).collect())
    }
}

/// What some cells have in common: their first state, configuration, delay, neighbours and ports.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(bound = "")]
#[must_use]
pub struct Kind<C: Cell> {
    pub(super) state: C,
    pub(super) config: C::Config,
    pub(super) delay: Delay,
    pub(super) neighbours: Vec<(Neighbours, C::Vicinity)>,
    pub(super) inputs: Vec<String>,
    pub(super) outputs: Vec<String>,
}

impl<C: Cell> Kind<C> {
    /// Cells that start in `state`, have an inertial delay, and hear nobody.
    pub fn new(state: C, config: C::Config) -> Self {
        let (delay, neighbours, inputs, outputs) = Default::default();
        Self { state, config, delay, neighbours, inputs, outputs }
    }

    /// Gives them another first state.
    pub fn state(self, state: C) -> Self {
        Self { state, ..self }
    }

    /// Gives them another configuration.
    pub fn config(self, config: C::Config) -> Self {
        Self { config, ..self }
    }

    /// Sets their kind of delay.
    pub fn delay(self, delay: Delay) -> Self {
        Self { delay, ..self }
    }

    /// Adds neighbours with a weight. For one neighbour a later call overrides an earlier, and
    /// [`Neighbours::Absolute`] any other.
    pub fn hears(mut self, neighbours: Neighbours, vicinity: C::Vicinity) -> Self {
        self.neighbours.push((neighbours, vicinity));
        self
    }

    /// Lets a message for this name reach them all.
    pub fn input(mut self, name: impl Into<String>) -> Self {
        self.inputs.push(name.into());
        self
    }

    /// Has the space send what they tell, under this name.
    pub fn output(mut self, name: impl Into<String>) -> Self {
        self.outputs.push(name.into());
        self
    }
}

/// The cells of one kind. The first group of a grid has all that no other has.
#[derive(Clone, Serialize, Deserialize)]
#[serde(bound = "")]
pub(super) struct Group<C: Cell> {
    /// In a graph, that of its one cell.
    pub name: String,
    pub kind: Kind<C>,
    /// The coordinates of all its cells in a row, so many to a cell.
    pub coordinates: Vec<i32>,
    pub axes: usize,
}

#[derive(Clone, Serialize, Deserialize)]
#[serde(bound = "")]
pub(super) struct Plan<C: Cell> {
    /// `None` for a graph.
    pub grid: Option<Grid>,
    pub groups: Vec<Group<C>>,
}

/// The shape of a space, and the kinds of its cells.
///
/// Build one in code, or [read](Self::read) one of Cadmium's scenario files. As a parameter it is
/// set by the name of such a file. A mistake in code is an error when the space is built.
#[derive(Clone, Serialize, Deserialize)]
#[serde(bound = "")]
#[must_use]
pub struct Scenario<C: Cell> {
    pub(super) plan: Arc<Plan<C>>,
    /// A state for each cell, or none.
    pub(super) first_states: Arc<Vec<C>>,
    #[serde(skip)]
    pub(super) notes: Vec<String>,
}

impl<C: Cell> Scenario<C> {
    pub(super) fn new(grid: Option<Grid>, groups: Vec<Group<C>>) -> Self {
        Self {
            plan: Arc::new(Plan { grid, groups }),
            first_states: Arc::default(),
            notes: Vec::new(),
        }
    }

    /// A bounded grid with so many cells along each axis, all of one kind.
    pub fn grid(shape: &[usize], kind: Kind<C>) -> Self {
        let grid = Grid { shape: shape.into(), origin: Vec::new(), wrapped: false };
        Self::new(
            Some(grid),
            vec![Group { name: "default".into(), kind, coordinates: Vec::new(), axes: 0 }],
        )
    }

    /// A graph of named cells, each of its own kind.
    pub fn graph(cells: impl IntoIterator<Item = (impl Into<String>, Kind<C>)>) -> Self {
        let group = |name, kind| Group { name, kind, coordinates: Vec::new(), axes: 0 };
        Self::new(None, cells.into_iter().map(|(name, kind)| group(name.into(), kind)).collect())
    }

    /// Joins the opposite edges of a grid.
    pub fn wrapped(mut self) -> Self {
        Arc::make_mut(&mut self.plan).grid.iter_mut().for_each(|grid| grid.wrapped = true);
        self
    }

    /// Sets the lowest coordinates of a grid, which are zeros otherwise.
    pub fn origin(mut self, origin: &[i32]) -> Self {
        Arc::make_mut(&mut self.plan).grid.iter_mut().for_each(|grid| grid.origin = origin.into());
        self
    }

    /// Makes some cells of a grid of another kind.
    pub fn with<const N: usize>(
        mut self,
        kind: Kind<C>,
        cells: impl IntoIterator<Item = [i32; N]>,
    ) -> Self {
        let groups = &mut Arc::make_mut(&mut self.plan).groups;
        let (name, coordinates) =
            (format!("kind {}", groups.len()), cells.into_iter().flatten().collect());
        groups.push(Group { name, kind, coordinates, axes: N });
        self
    }

    /// Gives each cell of a grid its first state, by its coordinates, whatever its kind says.
    pub fn first_states(mut self, mut state: impl FnMut(&[i32]) -> C) -> Self {
        if let Some(Ok(layout)) = self.plan.grid.as_ref().map(Layout::grid) {
            let mut coordinates = Vec::new();
            let states = (0..layout.cells).map(|cell| {
                coordinates.clear();
                coordinates.extend(layout.coordinates(cell));
                state(&coordinates)
            });
            self.first_states = Arc::new(states.collect());
        }
        self
    }

    /// What its files held that was not used.
    #[must_use]
    pub fn notes(&self) -> &[String] {
        &self.notes
    }
}

/// Its size, and a checksum that tells it from others: `100x100 grid 5f3a09c1`.
impl<C: Cell> fmt::Debug for Scenario<C> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut checksum = std::io::BufWriter::new(Checksum(crc32fast::Hasher::new()));
        let _as_far_as_it_goes = serde_json::to_writer(&mut checksum, self);
        let checksum = checksum.into_inner().map_or(0, |it| it.0.finalize());
        match &self.plan.grid {
            Some(grid) => {
                let sides = Vec::from_iter(grid.shape.iter().map(usize::to_string));
                write!(f, "{} grid {checksum:08x}", sides.join("x"))
            }
            None => write!(f, "graph of {} cells {checksum:08x}", self.plan.groups.len()),
        }
    }
}

struct Checksum(crc32fast::Hasher);

impl std::io::Write for Checksum {
    fn write(&mut self, bytes: &[u8]) -> std::io::Result<usize> {
        self.0.update(bytes);
        Ok(bytes.len())
    }

    fn flush(&mut self) -> std::io::Result<()> {
        Ok(())
    }
}

impl<C: Cell> ToValue for Scenario<C> {
    fn to_value(&self) -> Value<'_> {
        Value::Debug(self)
    }
}
