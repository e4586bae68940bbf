//! What a model must still look like for a snapshot of it to make sense.

use devs_core::info::{ModelInfo, Shape};
use serde::{Deserialize, Serialize};

use crate::support::excerpt;

/// A port, field, phase or component of one model type. Snapshots hold these texts, so their
/// wording is part of the format.
#[derive(PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(super) struct Part {
    model: String,
    part: String,
}

/// The parts of `top` and of every model type inside it, in order. Edges and couplings hold no state, and are
/// left out: behaviour can be mended between saving and restoring.
pub(super) fn parts(top: &'static ModelInfo) -> Vec<Part> {
    let (mut parts, mut visited, mut waiting) = (Vec::new(), Vec::new(), vec![top]);
    while let Some(info) = waiting.pop() {
        if visited.contains(&std::ptr::from_ref(info)) {
            continue;
        }
        visited.push(info);
        let mut add = |part| {
            let part = Part { model: info.name.to_owned(), part };
            if let Err(place) = parts.binary_search(&part) {
                parts.insert(place, part);
            }
        };
        for (kind, fields) in [
            ("input", info.inputs),
            ("output", info.outputs),
            ("parameter", info.params),
            ("constant", info.constants),
            ("variable", info.variables),
        ] {
            for field in fields {
                // Spacing is up to the compiler and the formatter.
                let type_name: String = field.type_name.split_whitespace().collect();
                let colon = if type_name.is_empty() { "" } else { ": " };
                add(format!("{kind} `{}{colon}{type_name}`", field.name));
            }
        }
        for phase in info.diagram().map_or(&[][..], |diagram| diagram.phases) {
            add(format!("phase `{}`", phase.name));
        }
        let components = info.coupled().map_or(&[][..], |coupled| coupled.components);
        for (component, place) in components.iter().zip(1..) {
            let member = (component.model)();
            let type_name = match component.shape {
                Shape::Optional => format!("Option<{}>", member.name),
                Shape::Array(count) => format!("[{}; {count}]", member.name),
                Shape::Vec => format!("Vec<{}>", member.name),
                Shape::Pool => format!("a pool of {}", member.name),
                Shape::Links => component.type_name.split_whitespace().collect(),
                _ => member.name.to_owned(),
            };
            add(format!("component `{}: {type_name}` in place {place}", component.name));
            // A pool keeps its totals by their order in the formulas.
            let calls = ["sum", "tally"].map(|method| format!("{}.{method}(", component.name));
            let formulas = info.stats.iter().filter_map(|stat| stat.expression);
            let totals = formulas.map(|formula| formula.split_whitespace().collect::<String>());
            let totals = totals.filter(|formula| calls.iter().any(|call| formula.contains(call)));
            for (formula, place) in totals.zip(1..).filter(|_| component.shape == Shape::Pool) {
                add(format!("total `{formula}` in place {place}"));
            }
            waiting.push(member);
        }
    }
    parts
}

/// Whether the model of that name has a parameter, constant or variable of that name.
pub(super) fn declares(parts: &[Part], model: &str, field: &str) -> bool {
    let starts = ["parameter", "constant", "variable"].map(|kind| format!("{kind} `{field}:"));
    parts
        .iter()
        .any(|it| it.model == model && starts.iter().any(|start| it.part.starts_with(start)))
}

/// One thing that has gone and one that is new, if there are any.
pub(super) fn difference(saved: &[Part], present: &[Part]) -> Option<String> {
    let gone =
        saved.iter().filter(|part| !present.contains(part)).map(|part| (part, "no longer has"));
    let new = present.iter().filter(|part| !saved.contains(part)).map(|part| (part, "now has"));
    let all = gone.clone().count() + new.clone().count();
    let named: Vec<_> = (gone.take(1).chain(new.take(1)))
        .map(|(Part { model, part }, verb)| {
            format!("`{}` {verb} the {}", excerpt(model), excerpt(part))
        })
        .collect();
    let more = if all > named.len() { ", and more" } else { "" };
    (all > 0).then(|| named.join("; ") + more)
}
