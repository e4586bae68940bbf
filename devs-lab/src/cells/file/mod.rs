//! Cadmium 2's scenario files.

mod first_states;
mod kinds;
mod picks;
mod source;

use std::path::Path;
use std::str::FromStr;

use serde_json::Value as Json;

pub use picks::Pixels;
use source::{Place, Source};

use super::layout::{Grid, Layout};
use super::wiring::{About, Mistake, Wiring};
use super::{Cell, Scenario};
use crate::input::own_file::{self, Loaded};
use crate::input::{Document, InputError, Options};

impl<C: Cell> Scenario<C> {
    /// Reads a scenario file. What that holds in vain is in the [notes](Self::notes).
    ///
    /// # Errors
    /// If it cannot be read, or is wrong.
    pub fn read(path: impl AsRef<Path>) -> Result<Self, InputError> {
        Ok(read(Document::read(path.as_ref(), &Options::default())?, &Options::default())?.0)
    }
}

/// Takes the name of a scenario file, or the JSON itself.
impl<C: Cell> FromStr for Scenario<C> {
    type Err = InputError;

    fn from_str(text: &str) -> Result<Self, InputError> {
        own_file::answer(text, |path, options| {
            let (scenario, source) = read::<C>(Document::read(path, options)?, options)?;
            Ok(Loaded { text: source.tree.to_string(), files: source.files, notes: scenario.notes })
        });
        if text.trim_start().starts_with('{') {
            return Ok(read(Document::of_text("the scenario", text)?, &Options::default())?.0);
        }
        Self::read(text.strip_prefix('@').unwrap_or(text))
    }
}

fn read<C: Cell>(
    document: Document,
    options: &Options,
) -> Result<(Scenario<C>, Source), InputError> {
    let mut source = Source::new(document)?;
    let mut tree = std::mem::take(&mut source.tree);
    let top = Place::default();
    source.members(&tree, &top, &["scenario", "cells", "first_states"])?;
    let grid = tree.get("scenario").map(|grid| read_grid(grid, &mut source)).transpose()?;
    let cells = source.required(&tree, &top, "cells")?;
    let mut scenario = Scenario::new(grid.clone(), kinds::read(cells, grid.as_ref(), &mut source)?);
    let check = |scenario: &Scenario<C>, source: &Source, tree: &Json| {
        Wiring::new(&scenario.plan)
            .map_err(|mistake| source.error(&place_of(&mistake, tree), mistake.cause))
    };
    let wiring = check(&scenario, &source, &tree)?;
    if tree.get("first_states").is_some() {
        first_states::apply(&mut tree, &mut scenario, wiring, &mut source, options)?;
        check(&scenario, &source, &tree)?;
    }
    for group in
        scenario.plan.groups.iter().skip(1).filter(|it| grid.is_some() && it.coordinates.is_empty())
    {
        source.note(
            &top.and("cells").and(&group.name),
            "is not used: it has no cells in its `cell_map`",
        );
    }
    (scenario.notes, source.tree) = (source.take_notes(), tree);
    Ok((scenario, source))
}

fn read_grid(grid: &Json, source: &mut Source) -> Result<Grid, InputError> {
    let place = Place::default().and("scenario");
    source.members(grid, &place, &["shape", "origin", "wrapped"])?;
    source.required(grid, &place, "shape")?;
    let grid = Grid {
        shape: source.member(grid, &place, "shape")?.unwrap_or_default(),
        origin: source.member(grid, &place, "origin")?.unwrap_or_default(),
        wrapped: source.member(grid, &place, "wrapped")?.unwrap_or(false),
    };
    Layout::grid(&grid).map_err(|(key, cause)| source.error(&place.and(key), cause))?;
    Ok(grid)
}

fn place_of(Mistake { group, about, .. }: &Mistake, tree: &Json) -> Place {
    let cells = Place::default().and("cells");
    let own = group.as_ref().map_or(cells.clone(), |name| cells.and(name));
    match *about {
        About::Whole => own,
        About::Cell(nth) => own.and("cell_map").and(nth),
        // The error names the neighbour.
        About::Part(..) if tree.get("scenario").is_none() => own.and("neighborhood"),
        About::Part(part, None) => own.and("neighborhood").and(part),
        About::Part(part, Some(nth)) => own.and("neighborhood").and(part).and("neighbors").and(nth),
    }
}
