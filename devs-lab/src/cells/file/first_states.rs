//! Gives cells the first states, or the patches, that a table or a picture has for them.

use std::collections::HashMap;
use std::path::Path;
use std::sync::Arc;

use devs_core::Value;
use serde::Deserialize;
use serde_json::{Value as Json, json};

use super::kinds::patched;
use super::picks::{Pick, Picks, Pixels, read};
use super::source::{Place, Source, lenient, merge};
use crate::cells::wiring::Wiring;
use crate::cells::{Cell, Scenario};
use crate::input::{InputError, Options};
use crate::support::{self, excerpt, unknown_name};

impl Picks {
    fn states<C: Cell>(
        &self,
        file: &Path,
        wiring: &Wiring<C>,
        base: impl Fn(usize) -> Json,
    ) -> Result<Vec<C>, InputError> {
        let (bases, mut known) =
            (Vec::from_iter((0..wiring.plan.groups.len()).map(base)), HashMap::<_, C>::new());
        let states = self.cells.iter().enumerate().map(|(cell, pick)| {
            let (group, nth) = (wiring.classes[cell].group(), (*pick as usize).wrapping_sub(1));
            let Some(Pick::State(patch)) = self.picks.get(nth) else {
                return Ok(wiring.group(cell).kind.state.clone());
            };
            if let Some(state) = known.get(&(group, nth)) {
                return Ok(state.clone());
            }
            let mut state = bases[group].clone();
            merge(&mut state, patch);
            let state: C = lenient(&state).0.map_err(|(keys, cause)| {
                let (cell, name) = (
                    wiring.layout.address(cell),
                    keys.first().map_or(String::new(), |key| format!("`{}` of ", excerpt(key))),
                );
                InputError::new(
                    file,
                    self.lines.get(nth).copied().filter(|line| *line > 0),
                    format_args!("bad value for {name}cell {cell:?}: {cause}"),
                )
            })?;
            known.extend((known.len() < 1 << 16).then(|| ((group, nth), state.clone())));
            Ok(state)
        });
        states.collect()
    }
}

/// A state as a file would have it.
fn written<C: Cell>(state: &C) -> Json {
    serde_json::from_str(&support::Json(Value::Shaped(state)).to_string()).unwrap_or_default()
}

impl<C: Cell> Scenario<C> {
    /// Takes first states from a CSV table or a PNG. What that leaves out is as each cell's kind says.
    ///
    /// # Errors
    /// If the file cannot be read, or does not fit the cells.
    pub fn first_states_from(
        mut self,
        path: impl AsRef<Path>,
        pixels: &Pixels,
    ) -> Result<Self, InputError> {
        let (path, groups) = (path.as_ref(), &self.plan.groups);
        let wiring = Wiring::new(&self.plan).map_err(InputError::in_option)?;
        let example = written(&groups[0].kind.state);
        let picks =
            read(path, pixels, &example, &wiring.layout, &Options::default(), &mut self.notes)?;
        self.first_states =
            Arc::new(picks.states(path, &wiring, |group| written(&groups[group].kind.state))?);
        Ok(self)
    }
}

/// Follows the member `first_states` of a scenario file, and puts what its file says in its place.
pub(super) fn apply<C: Cell>(
    tree: &mut Json,
    scenario: &mut Scenario<C>,
    wiring: Wiring<C>,
    source: &mut Source,
    options: &Options,
) -> Result<(), InputError> {
    let (place, wanted) = (Place::default().and("first_states"), &tree["first_states"]);
    let (layout, mut file) = (Arc::clone(&wiring.layout), source.files[0].clone());
    let picks =
        match Picks::deserialize(wanted) {
            Ok(picks) if picks.cells.len() == layout.cells => picks,
            _ => {
                source.members(wanted, &place, &["file", "variable", "scale", "colours"])?;
                file.set_file_name("");
                file.push(source.typed::<String>(
                    source.required(wanted, &place, "file")?,
                    &place.and("file"),
                )?);
                let (variable, scale) = (
                    source.member(wanted, &place, "variable")?,
                    source.member(wanted, &place, "scale")?,
                );
                let pixels = Pixels {
                    variable,
                    scale,
                    colours: source.member(wanted, &place, "colours")?.unwrap_or_default(),
                };
                source.files.push(file.clone());
                let example = written(&scenario.plan.groups[0].kind.state);
                read(&file, &pixels, &example, &layout, options, &mut source.document.lines.notes)?
            }
        };
    let groups = &mut Arc::make_mut(&mut scenario.plan).groups;
    let patches = picks.picks.iter().map(|pick| match pick {
        Pick::State(_) => Ok(0),
        Pick::Patch(name) => groups.iter().position(|group| group.name == *name).ok_or_else(|| {
            source.error(
                &place.and("colours"),
                unknown_name("patch", name, groups.iter().map(|group| &*group.name)),
            )
        }),
    });
    let patches = patches.collect::<Result<Vec<_>, _>>()?;
    for (cell, pick) in
        picks.cells.iter().enumerate().filter(|(cell, _)| wiring.classes[*cell].group() == 0)
    {
        if let Some(&group @ 1..) = patches.get((*pick as usize).wrapping_sub(1)) {
            groups[group].coordinates.extend(layout.coordinates(cell));
        }
    }
    if picks.picks.iter().any(|pick| matches!(pick, Pick::State(_))) {
        let base =
            |group: usize| patched(&tree["cells"], &wiring.plan.groups[group].name)["state"].take();
        scenario.first_states = Arc::new(picks.states(&file, &wiring, base)?);
    }
    tree["first_states"] = json!(picks);
    Ok(())
}
