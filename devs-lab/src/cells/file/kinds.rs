//! The member `cells` of a scenario file: the default, and the patches on it.

use devs_core::__private::read::Kind as Shape;
use serde_json::{Value as Json, json};

use super::source::{Place, Source, lenient, merge, wanted};
use crate::cells::layout::{Grid, other_axes};
use crate::cells::scenario::Group;
use crate::cells::{Address, Cell, Kind, Neighbours};
use crate::input::InputError;
use crate::support::unknown_name;

const KEYS: [&str; 8] =
    ["delay", "model", "state", "config", "neighborhood", "eic", "eoc", "cell_map"];
const PARTS: [&str; 11] = [
    "relative",
    "absolute",
    "moore",
    "chebyshev",
    "chessboard",
    "von_neumann",
    "manhattan",
    "taxicab",
    "snake",
    "euclidean",
    "minkowski",
];

/// The default with the patch `name` on it.
pub(super) fn patched(cells: &Json, name: &str) -> Json {
    let mut whole = cells.get("default").cloned().unwrap_or(json!({}));
    merge(&mut whole, &cells[name]);
    whole
}

pub(super) fn read<C: Cell>(
    cells: &Json,
    grid: Option<&Grid>,
    source: &mut Source,
) -> Result<Vec<Group<C>>, InputError> {
    let top = Place::default().and("cells");
    let patches = source.object(cells, &top)?;
    for (name, patch) in patches {
        source.members(
            patch,
            &top.and(name),
            &KEYS[..KEYS.len() - usize::from(grid.is_none() || name == "default")],
        )?;
    }
    if grid.is_some() {
        source.required(cells, &top, "default")?;
    } else if patches.keys().all(|name| name == "default") {
        let cause = "there are no cells; a grid needs `\"scenario\": {\"shape\": [..]}`, and a graph a member here for each cell";
        return Err(source.error(&top, cause));
    }
    let others = patches.keys().map(String::as_str).filter(|name| *name != "default");
    let mut groups = Vec::new();
    for name in grid.map(|_| "default").into_iter().chain(others) {
        let (whole, place) = (patched(cells, name), top.and(name));
        let (kind, axes) = (
            kind(&whole, &cells[name], &place, grid.is_some(), source)?,
            grid.map_or(0, |grid| grid.shape.len()),
        );
        let map = if grid.is_some() && name != "default" {
            source.member(&whole, &place, "cell_map")?
        } else {
            None
        };
        let map: Vec<Vec<i32>> = map.unwrap_or_default();
        if let Some(nth) = map.iter().position(|cell| cell.len() != axes).filter(|_| axes > 0) {
            return Err(
                source.error(&place.and("cell_map").and(nth), other_axes(map[nth].len(), axes))
            );
        }
        groups.push(Group { name: name.to_owned(), kind, coordinates: map.concat(), axes });
    }
    Ok(groups)
}

/// `whole` is the default with the group's `own` patch on it.
fn kind<C: Cell>(
    whole: &Json,
    own: &Json,
    place: &Place,
    is_grid: bool,
    source: &mut Source,
) -> Result<Kind<C>, InputError> {
    let state = source.typed(&whole["state"], &place.and("state"))?;
    let mut kind = Kind::new(state, config::<C>(whole, own, place, source)?);
    kind.delay = source.member(whole, place, "delay")?.unwrap_or_default();
    kind.outputs = source.member(whole, place, "eoc")?.unwrap_or_default();
    // Cadmium has pairs of an outer port and the cell's, and a cell here has one.
    for (nth, input) in
        source.member::<Vec<Json>>(whole, place, "eic")?.into_iter().flatten().enumerate()
    {
        kind.inputs.push(source.typed(input.get(0).unwrap_or(&input), &place.and("eic").and(nth))?);
    }
    let place = place.and("neighborhood");
    match (&whole["neighborhood"], is_grid) {
        (Json::Null, _) => {}
        (Json::Array(parts), true) => {
            for (nth, part) in parts.iter().enumerate() {
                kind.neighbours.push(grid_part::<C>(part, &place.and(nth), source)?);
            }
        }
        (Json::Object(names), false) => {
            for (name, vicinity) in names {
                kind.neighbours.push((
                    Neighbours::absolute([&**name]),
                    source.typed(vicinity, &place.and(name))?,
                ));
            }
        }
        (_, true) => {
            return Err(source.error(
                &place,
                "in a grid this is a list: `[{\"type\": \"moore\", \"vicinity\": 1}]`",
            ));
        }
        (_, false) => {
            let cause = "without `scenario` the cells are a graph, and this gives each neighbour's name its vicinity: `{\"a\": 1}`";
            return Err(source.error(&place, cause));
        }
    }
    Ok(kind)
}

/// If the configuration is an enum, `model` names its variant.
fn config<C: Cell>(
    whole: &Json,
    own: &Json,
    place: &Place,
    source: &mut Source,
) -> Result<C::Config, InputError> {
    let (model, config) = (source.member::<String>(whole, place, "model")?, &whole["config"]);
    if wanted::<C::Config>() != Some(Shape::Enum) {
        if model.is_some() {
            source.note(&place.and("model"), "is not used: these cells have one rule");
        }
        return source.typed(config, &place.and("config"));
    }
    let model = model.unwrap_or("default".to_owned());
    let inner = |keys: &[String]| {
        keys.iter().skip(1).fold(place.and("config"), |place, key| place.and(key))
    };
    let (outcome, unused) = match lenient(&json!(model)) {
        (Ok(bare), _) => {
            let keys = config.as_object().into_iter().flat_map(|config| config.keys());
            (Ok(bare), keys.map(|key| (vec![model.clone(), key.clone()], String::new())).collect())
        }
        (Err((_, cause)), _) if cause.starts_with("unknown variant") => {
            return Err(source.error(&place.and("model"), cause.replace("variant", "model")));
        }
        _ => lenient(&json!({ &model: if config.is_null() { json!({}) } else { config.clone() } })),
    };
    // What comes from the default may be meant for another model.
    for (keys, fields) in unused
        .iter()
        .filter(|(keys, _)| keys.get(1).is_some_and(|key| own["config"].get(key).is_some()))
    {
        source.note_unused(&inner(keys), fields.split('`'));
    }
    outcome.map_err(|(keys, cause)| source.error(&inner(&keys), cause))
}

fn grid_part<C: Cell>(
    part: &Json,
    place: &Place,
    source: &mut Source,
) -> Result<(Neighbours, C::Vicinity), InputError> {
    source.object(part, place)?;
    let name: String = source.typed(source.required(part, place, "type")?, &place.and("type"))?;
    let range = source.member(part, place, "range")?.unwrap_or(1.0);
    let (neighbours, keys): (_, &[_]) = match name.as_str() {
        "relative" | "absolute" => {
            let cells: Vec<Vec<i32>> = source
                .typed(source.required(part, place, "neighbors")?, &place.and("neighbors"))?;
            let absolute =
                |cells: Vec<_>| Neighbours::Absolute(cells.into_iter().map(Address::At).collect());
            (
                if name == "relative" { Neighbours::Relative(cells) } else { absolute(cells) },
                &["neighbors"],
            )
        }
        "moore" | "chebyshev" | "chessboard" => (Neighbours::Moore(range), &["range"]),
        "von_neumann" | "manhattan" | "taxicab" | "snake" => {
            (Neighbours::VonNeumann(range), &["range"])
        }
        "euclidean" => (Neighbours::Euclidean(range), &["range"]),
        "minkowski" => {
            let power = source.typed(source.required(part, place, "p")?, &place.and("p"))?;
            (Neighbours::Minkowski(range, power), &["range", "p"])
        }
        _ => {
            return Err(source.error(&place.and("type"), unknown_name("type", &name, PARTS)));
        }
    };
    source.members(part, place, &[&["type", "vicinity"], keys].concat())?;
    let vicinity = source.member(part, place, "vicinity")?.unwrap_or_else(|| {
        if wanted::<C::Vicinity>().is_some() {
            source
                .note(place, format!("has no `vicinity`, so that is {:?}", C::Vicinity::default()));
        }
        C::Vicinity::default()
    });
    Ok((neighbours, vicinity))
}
