//! Which parts of a model tell one state from another.
//!
//! A statistic or the time of day is left out only if the annotations show that nothing depends on it,
//! or the user says so.

use std::ptr;

use devs_core::__private::search::{Outline, Use};
use devs_core::info::{ModelInfo, Shape};

use super::Error;
use crate::support::{all_types, components, unknown_name};

pub(super) struct Comparison {
    /// The top model's comes first.
    pub types: Vec<TypePlan>,
    /// Why the time of day is part of a state, if it is.
    pub clock: Option<String>,
}

pub(super) struct TypePlan {
    /// Its own position.
    pub index: usize,
    pub info: &'static ModelInfo,
    pub outline: &'static Outline,
    /// The type of each component.
    pub components: Vec<usize>,
    /// For each field of the outline.
    pub wanted: Vec<bool>,
    /// The first 64 of those, as bits.
    pub mask: u64,
    /// For each statistic that is wanted, why.
    pub reasons: Vec<Option<String>>,
    /// For each phase, whether the time since the last edge counts.
    pub timed: Vec<bool>,
}

impl TypePlan {
    /// A field of the outline, as `--leave-out` names it.
    pub fn name_of(&self, field: usize) -> String {
        format!("{}.{}", self.info.name, self.outline.fields[field].0)
    }
}

impl Comparison {
    /// `watched` are the variables that the question itself reads.
    pub fn new(
        top: &'static ModelInfo,
        left_out: &[String],
        watched: &[&str],
    ) -> Result<Self, Error> {
        let infos = all_types(top);
        let outline =
            |info: &ModelInfo| info.__outline.expect("the feature adds it to every model");
        check_names(&infos, &outline, left_out)?;
        let pools =
            infos.iter().flat_map(|info| components(info)).filter(|it| it.shape == Shape::Pool);
        let pooled: Vec<_> = pools.flat_map(|pool| all_types((pool.model)())).collect();
        let mut this = Self { types: Vec::new(), clock: None };
        for &info in &infos {
            let own = outline(info);
            let is_left_out = |field: &str| {
                left_out.iter().any(|it| it == field || *it == format!("{}.{field}", info.name))
            };
            let contains = |other: &ModelInfo| ptr::eq(other, info);
            let around = infos
                .iter()
                .filter(|it| it.coupled().is_some() && all_types(it).into_iter().any(contains));
            let around: Vec<_> = around.map(|it| (it.name, outline(it))).collect();
            let reason = |&(name, kind): &(&str, Use)| match kind {
                Use::State | Use::Setting => None,
                _ if watched.contains(&name) => Some("a condition reads it".to_owned()),
                _ if is_left_out(name) => None,
                Use::Read => Some("the diagram reads it".to_owned()),
                Use::Written => {
                    own.call.map(|call| format!("`{call}` could read it")).or_else(|| {
                        let reads = |it: &Outline| it.call.is_some() || it.names.contains(&name);
                        let (reader, _) = around.iter().find(|(_, outline)| reads(outline))?;
                        Some(format!("an invariant or the `select` of `{reader}` could read it"))
                    })
                }
            };
            let mut reasons: Vec<_> = own.fields.iter().map(reason).collect();
            let mut kept = own.fields.iter().zip(&reasons).filter(|(_, reason)| reason.is_some());
            let fed = kept.find_map(|((name, _), _)| own.fed.contains(name).then_some(*name));
            let is_pooled = pooled.iter().copied().any(contains);
            let wanted =
                own.fields.iter().zip(&mut reasons).map(|(&(name, kind), reason)| match kind {
                    _ if reason.is_some() => true,
                    _ if is_left_out(name) && !watched.contains(&name) => false,
                    Use::State => true,
                    Use::Setting => is_pooled || may_change(info, name),
                    Use::Read | Use::Written => {
                        *reason = fed.map(|fed| format!("it could go into `{fed}`"));
                        fed.is_some()
                    }
                });
            let wanted: Vec<_> = wanted.collect();
            let mask = wanted.iter().take(64).rev().fold(0, |mask, it| mask << 1 | u64::from(*it));
            let phases = 0..info.diagram().map_or(1, |diagram| diagram.phases.len());
            let is_timed =
                |phase| (fed.is_some() || own.timed.contains(&phase)) && !is_left_out("elapsed");
            let clock = match (own.now, fed) {
                _ if is_left_out("now") => None,
                (Some(_), _) if info.diagram().is_none() => {
                    Some("is hand-written, and could read `now`".to_owned())
                }
                (Some(place), _) => Some(format!("reads `now` in `{place}`")),
                (None, fed) => {
                    fed.map(|fed| format!("could put `now` into `{fed}`, which is compared"))
                }
            };
            this.clock = this.clock.or(clock.map(|clock| format!("`{}` {clock}", info.name)));
            let position = |inner| infos.iter().position(|it| ptr::eq(*it, inner));
            let components =
                components(info).iter().filter_map(|it| position((it.model)())).collect();
            let timed = phases.map(is_timed).collect();
            let index = this.types.len();
            this.types.push(TypePlan {
                index,
                info,
                outline: own,
                components,
                wanted,
                mask,
                reasons,
                timed,
            });
        }
        Ok(this)
    }
}

/// Whether the type of a parameter or constant plainly lets it change behind a `&`.
fn may_change(info: &ModelInfo, setting: &str) -> bool {
    let own = info.params.iter().chain(info.constants).find(|it| it.name == setting);
    own.is_some_and(|it| has_inner_change(it.type_name))
}

pub(super) fn has_inner_change(type_name: &str) -> bool {
    let mut words = type_name.split(|it: char| !it.is_alphanumeric());
    words
        .any(|it| matches!(it, "Cell" | "RefCell" | "Mutex" | "RwLock") || it.starts_with("Atomic"))
}

fn check_names(
    infos: &[&'static ModelInfo],
    outline: &dyn Fn(&ModelInfo) -> &'static Outline,
    left_out: &[String],
) -> Result<(), Error> {
    let mut known = Vec::new();
    for info in infos {
        let fields = outline(info).fields.iter().map(|(name, _)| *name);
        known
            .extend(fields.chain(["now", "elapsed"]).map(|field| format!("{}.{field}", info.name)));
    }
    let is_known = |name: &&String| {
        known.iter().any(|it| it == *name || it.split_once('.').is_some_and(|it| it.1 == *name))
    };
    match left_out.iter().find(|name| !is_known(name)) {
        Some(name) => Err(Error(unknown_name("variable", name, known.iter().map(String::as_str)))),
        None => Ok(()),
    }
}
