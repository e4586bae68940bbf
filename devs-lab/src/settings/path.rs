//! Paths such as `lines[0].machines.life`, checked against a model's types.

use std::fmt;

use devs_core::__private::read::Reader;
use devs_core::info::{ComponentInfo, FieldInfo, ModelInfo, Shape};

use crate::support::{components, excerpt, is_group, unknown_name};

/// Each level can double the paths, so a listing stops after this many components.
const MAX_LISTED: usize = 1_000;

/// A component, and one member of it or all.
pub(super) type Step = (&'static str, Option<usize>);

/// A parameter of the top model, or of the models at a path.
#[derive(Clone)]
pub(crate) struct Param {
    pub(super) steps: Vec<Step>,
    pub(super) reader: Reader,
    pub info: &'static FieldInfo,
}

/// What a path leads to.
pub(crate) enum Named {
    Param(Param),
    /// All members of an array or `Vec`.
    Group,
    Model,
}

impl Named {
    /// The path may start with the top model's name, as those in errors and traces do.
    pub fn find(top: Reader, path: &str) -> Result<Self, String> {
        let root = top.info.root_name;
        let inner = path.trim().strip_prefix(root).and_then(|rest| rest.strip_prefix('.'));
        let inner = inner.filter(|_| components(top.info).iter().all(|it| it.name != root));
        let (mut rest, mut reader, mut steps) = (inner.unwrap_or(path.trim()), top, Vec::new());
        loop {
            let (first, tail) = rest.split_once('.').map_or((rest, None), |(a, b)| (a, Some(b)));
            let (name, index) = first.split_at(first.find('[').unwrap_or(first.len()));
            let all = components(reader.info);
            let Some(position) = all.iter().position(|it| it.name == name) else {
                let info = check_param_name(reader.info, &prefix(&steps), rest)?;
                return Ok(Self::Param(Param { steps, reader, info }));
            };
            let component = &all[position];
            if component.shape == Shape::Pool {
                return Err(format!(
                    "in `{}`: `{name}` is a pool, whose members get their parameters as they start; \
                     pass the value on to them from a parameter of `{}`",
                    excerpt(path),
                    reader.info.name
                ));
            }
            let index = member(component, index)
                .map_err(|cause| format!("in `{}`: `{name}` {cause}", excerpt(path)))?;
            steps.push((component.name, index));
            reader = reader.components[position]();
            match tail {
                Some(tail) => rest = tail,
                None if index.is_none() && is_group(component) => return Ok(Self::Group),
                None => return Ok(Self::Model),
            }
        }
    }
}

impl Param {
    pub fn find(top: Reader, path: &str) -> Result<Self, String> {
        match Named::find(top, path)? {
            Named::Param(param) => Ok(param),
            _ => Err(format!("`{0}` is a component; write `{0}.PARAMETER`", excerpt(path.trim()))),
        }
    }
}

impl fmt::Display for Param {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}", prefix(&self.steps), self.info.name)
    }
}

/// The steps, each with a dot after it.
pub(super) fn prefix(steps: &[Step]) -> String {
    let step = |(name, index): &Step| match index {
        Some(index) => format!("{name}[{index}]."),
        None => format!("{name}."),
    };
    steps.iter().map(step).collect()
}

/// Reads `[3]`, `[*]` or nothing.
fn member(component: &ComponentInfo, index: &str) -> Result<Option<usize>, String> {
    let number = index.strip_prefix('[').and_then(|it| it.strip_suffix(']')?.trim().parse().ok());
    match (number, component.shape) {
        _ if index.is_empty() => Ok(None),
        _ if !is_group(component) => Err("is no group, so it takes no index".to_owned()),
        _ if index == "[*]" => Ok(None),
        (None, _) => Err("takes an index such as `[0]`, or `[*]` for all members".to_owned()),
        (Some(number), Shape::Array(count)) if number >= count => {
            Err(format!("has {count} members, from 0"))
        }
        _ => Ok(number),
    }
}

/// The parameters of a model and of all inside it, with their paths. A component that repeats a
/// model around it is listed as `inner.*`, with no parameter.
pub(crate) fn param_paths(top: &'static ModelInfo) -> Vec<(String, Option<&'static FieldInfo>)> {
    let (mut paths, mut listed) = (Vec::new(), 0);
    let mut pending = vec![(String::new(), top, Vec::new())];
    while let Some((prefix, model, mut around)) = pending.pop() {
        listed += 1;
        if listed > MAX_LISTED || around.contains(&model.name) {
            paths.push((format!("{prefix}*"), None));
            continue;
        }
        paths.extend(model.params.iter().map(|it| (format!("{prefix}{}", it.name), Some(it))));
        around.push(model.name);
        for ComponentInfo { name, model, .. } in
            components(model).iter().rev().filter(|it| it.shape != Shape::Pool)
        {
            pending.push((format!("{prefix}{name}."), model(), around.clone()));
        }
    }
    paths
}

/// Finds a parameter of the model at the path `above`, or suggests the near one at any depth.
fn check_param_name(
    info: &'static ModelInfo,
    above: &str,
    name: &str,
) -> Result<&'static FieldInfo, String> {
    let named = |name| info.params.iter().find(|param| param.name == name);
    named(name).ok_or_else(|| {
        if let Some(whole) = name.split(['.', '[']).next().and_then(named) {
            let (whole, name) = (whole.name, excerpt(name));
            return format!(
                "`{above}{name}` is a part of `{above}{whole}`, which is set as a whole"
            );
        }
        let paths = param_paths(info).into_iter().filter(|(_, param)| param.is_some());
        let paths = Vec::from_iter(paths.map(|(path, _)| format!("{above}{path}")));
        unknown_name("parameter", &format!("{above}{name}"), paths.iter().map(String::as_str))
    })
}
