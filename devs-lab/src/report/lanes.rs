//! The models that the timeline follows, each in a lane.

use devs_core::info::ModelInfo;
use devs_core::{Fields, ModelId, Path, Value};

use super::ReportError;
use super::census::Census;
use super::values::{LONGEST_VALUE, clipped, encoded, flatten};
use super::wanted::Wanted;
use crate::diagram::catalog::components;
use crate::support::{JsonText, Rounded};

pub(super) const MAX_LANES: usize = 200;
pub(super) const MAX_VARIABLES: usize = 64;
/// The most messages that are kept for one event, in each direction.
const MAX_MESSAGES: usize = 16;

#[derive(Clone, Debug)]
pub(super) struct Lane {
    pub id: usize,
    pub path: String,
    /// The position of its type in the [`Census`].
    pub kind: usize,
    /// The type of the coupled model around it, and which of that one's components it is.
    pub within: Option<(usize, usize)>,
    /// Its phase where the timeline starts.
    pub first_phase: Option<usize>,
    /// Whether it starts later than that.
    pub is_late: bool,
    pub variables: Vec<Variable>,
    pub has_more_variables: bool,
    pub received: Mail,
    pub sent: Mail,
}

/// The values are JSON.
#[derive(Clone, Debug)]
pub(super) struct Variable {
    pub name: String,
    pub first: String,
    latest: String,
}

/// The messages that wait for the transition that they belong to.
#[derive(Clone, Debug, Default)]
pub(super) struct Mail {
    json: Vec<String>,
    count: usize,
}

impl Mail {
    pub(super) fn add(&mut self, port: usize, value: Value<'_>) {
        self.count += 1;
        if self.count <= MAX_MESSAGES {
            self.json.push(format!("{port},{}", JsonText(&clipped(Rounded(value), LONGEST_VALUE))));
        }
    }

    pub(super) fn is_empty(&self) -> bool {
        self.count == 0
    }

    /// `[port, text, port, text]`, and at the end the number of any that were left out.
    pub(super) fn into_json(mut self) -> String {
        let left_out = self.count - self.json.len();
        self.json.extend((left_out > 0).then(|| left_out.to_string()));
        format!("[{}]", self.json.join(","))
    }
}

impl Lane {
    /// The lane of a model of the type `kind`, before it has a state.
    pub(super) fn new(id: ModelId, path: &Path<'_>, kind: usize, census: &mut Census) -> Self {
        let place = place_of(path, census.types[0].info);
        Self {
            id: id.index(),
            path: path.to_string(),
            kind,
            within: place.map(|(around, position)| (census.kind(around), position)),
            first_phase: None,
            is_late: false,
            variables: Vec::new(),
            has_more_variables: false,
            received: Mail::default(),
            sent: Mail::default(),
        }
    }

    /// Takes in the variables, and gives those that changed as `[position, value, ..]`.
    pub(super) fn update(&mut self, fields: &dyn Fields) -> String {
        let mut values = [const { None }; MAX_VARIABLES];
        flatten(fields, &mut |name, value| {
            let known = self.variables.iter().position(|variable| variable.name == name);
            match values.get_mut(known.unwrap_or(self.variables.len())) {
                Some(slot) => *slot = Some(encoded(value)),
                None => return self.has_more_variables = true,
            }
            if known.is_none() {
                let (name, first, latest) = (name.to_owned(), "null".to_owned(), "null".to_owned());
                self.variables.push(Variable { name, first, latest });
            }
        });
        let mut changes = Vec::new();
        for (position, (variable, value)) in self.variables.iter_mut().zip(values).enumerate() {
            let value = value.unwrap_or_else(|| "null".to_owned());
            if value != variable.latest {
                changes.push(format!("{position},{value}"));
                variable.latest = value;
            }
        }
        format!("[{}]", changes.join(","))
    }

    /// Makes this the state that the timeline starts from.
    pub(super) fn restart(&mut self, phase: Option<usize>, fields: &dyn Fields) {
        self.first_phase = phase;
        self.update(fields);
        self.variables.iter_mut().for_each(|variable| variable.first.clone_from(&variable.latest));
    }
}

/// The type of the coupled model around the one at `path`, and which of its components that is.
fn place_of(path: &Path<'_>, top: &'static ModelInfo) -> Option<(&'static ModelInfo, usize)> {
    let outer = place_of(path.parent?, top);
    let around = outer.map_or(top, |(model, position)| (components(model)[position].model)());
    Some((around, components(around).iter().position(|part| part.name == path.name)?))
}

/// Chooses the lanes while it is shown every model, without keeping them all.
pub(super) struct Casting<'a> {
    census: &'a mut Census,
    only: Vec<Wanted<'a>>,
    trail: Vec<Ancestor>,
    chosen: Vec<Lane>,
    /// For each lane the highest index in its path, and its depth: a large group crowds nobody out.
    ranks: Vec<(usize, u32)>,
    /// The lane that gives way next, once there is no more room.
    worst: Option<usize>,
}

#[derive(Clone, Copy)]
struct Ancestor {
    highest_index: usize,
    is_wanted: bool,
}

impl<'a> Casting<'a> {
    pub(super) fn new(census: &'a mut Census, only: &'a [String]) -> Self {
        let only = only.iter().map(|path| Wanted::new(path)).collect();
        Self { census, only, trail: Vec::new(), chosen: Vec::new(), ranks: Vec::new(), worst: None }
    }

    /// Takes the parts of a `ModelView`, so that it is not compiled again for each time type.
    pub(super) fn consider(
        &mut self,
        (id, path, info): (ModelId, &Path<'_>, &'static ModelInfo),
        phase: Option<usize>,
        variables: &dyn Fields,
    ) {
        let kind = self.census.enrol(id, info);
        self.trail.truncate(path.depth as usize);
        let parent = self.trail.last().copied();
        let highest_index = path.index.unwrap_or(0).max(parent.map_or(0, |p| p.highest_index));
        let mut is_wanted = self.only.is_empty() || parent.is_some_and(|parent| parent.is_wanted);
        self.only.iter_mut().for_each(|wanted| is_wanted |= wanted.meets(path));
        self.trail.push(Ancestor { highest_index, is_wanted });
        let has_ports = !(info.inputs.is_empty() && info.outputs.is_empty());
        let has_events = info.coupled().is_none() || (parent.is_none() && has_ports);
        let rank = (highest_index, path.depth);
        if !is_wanted || !has_events || self.worst.is_some_and(|worst| self.ranks[worst] <= rank) {
            return;
        }
        let mut lane = Lane::new(id, path, kind, self.census);
        lane.restart(phase, variables);
        if let Some(worst) = self.worst {
            self.chosen.remove(worst);
            self.ranks.remove(worst);
        }
        self.chosen.push(lane);
        self.ranks.push(rank);
        if self.chosen.len() == MAX_LANES {
            self.worst = (0..MAX_LANES).max_by_key(|lane| self.ranks[*lane]);
        }
    }

    /// The lanes, in component order.
    pub(super) fn finish(self) -> Result<Vec<Lane>, ReportError> {
        let top = self.census.types[0].info;
        self.only.iter().try_for_each(|wanted| wanted.verdict(top)).map(|()| self.chosen)
    }
}
