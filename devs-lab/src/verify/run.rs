//! One run that a search has found, and its file.

use std::path::Path;

use devs_core::{Config, Mode, Time};
use serde_json::{Value, json};

use super::Error;
use super::subject::Offer;
use crate::support::{excerpt, replace_file};

const FORMAT: &str = "devs run";
const VERSION: u64 = 1;

/// The inputs, choices and turns of one run, with which [`Search::replay`](super::Search::replay)
/// repeats it.
#[derive(Clone, Debug, PartialEq)]
pub struct Run {
    pub(super) model: String,
    pub(crate) config: Config,
    /// What is chosen while the model is built.
    pub(super) first: Vec<u64>,
    pub(super) moves: Vec<Move>,
    /// What the program that saved it wants to know when it is loaded.
    pub(crate) notes: Vec<(String, String)>,
}

/// One step.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Move {
    pub time: Time,
    /// The labels of offers.
    pub inputs: Vec<String>,
    pub choices: Vec<u64>,
}

impl Move {
    /// The arguments of `Subject::step`, if a model that is next due at `next` can make this move.
    pub fn resolve(
        &self,
        offers: &[Offer],
        (now, next): (Time, Time),
    ) -> Option<(Option<Time>, Vec<usize>)> {
        let position = |label: &String| offers.iter().position(|offer| offer.label == *label);
        let inputs: Vec<_> = self.inputs.iter().map(position).collect::<Option<_>>()?;
        let at = Some(self.time).filter(|_| !inputs.is_empty());
        let fits = if at.is_some() { (now..=next).contains(&self.time) } else { self.time == next };
        fits.then_some((at, inputs))
    }
}

impl Run {
    /// Writes the run as JSON.
    ///
    /// # Errors
    /// If the file cannot be written. An older file then stays as it was.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        let Self { model, config, first, moves, notes } = self;
        let head = [
            ("format", json!(FORMAT)),
            ("version", json!(VERSION)),
            ("model", json!(model)),
            ("classic", json!(config.mode == Mode::Classic)),
            ("start", json!(config.start.to_string())),
            ("cascade_limit", json!(config.cascade_limit)),
            ("notes", json!(notes)),
            ("choices", json!(first)),
        ];
        let head: String =
            head.iter().map(|(key, value)| format!("  \"{key}\": {value},\n")).collect();
        let steps = moves.iter().map(|Move { time, inputs, choices }| {
            format!(
                r#"    {{"time": "{time}", "inputs": {}, "choices": {}}}"#,
                json!(inputs),
                json!(choices)
            )
        });
        let text = format!(
            "{{\n{head}  \"steps\": [\n{}\n  ]\n}}\n",
            steps.collect::<Vec<_>>().join(",\n")
        );
        let path = path.as_ref();
        replace_file(path, text.as_bytes())
            .map_err(|cause| Error(format!("cannot write the run `{}`: {cause}", path.display())))
    }

    /// Reads what [`Self::save`] wrote.
    ///
    /// # Errors
    /// If the file cannot be read, or is no run.
    pub fn load(path: impl AsRef<Path>) -> Result<Self, Error> {
        let path = path.as_ref();
        let read = std::fs::read(path).map_err(|cause| format!("cannot be read: {cause}"));
        read.and_then(|bytes| Self::parse(&bytes))
            .map_err(|cause| Error(format!("{}: {cause}", path.display())))
    }

    fn parse(bytes: &[u8]) -> Result<Self, String> {
        let bytes = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes);
        let whole: Value = serde_json::from_slice(bytes)
            .map_err(|cause| format!("this is no saved run: {cause}"))?;
        if whole["format"] != FORMAT {
            return Err("this is no saved run; a search writes one with --record".to_owned());
        } else if whole["version"] != VERSION {
            let version = excerpt(&whole["version"].to_string());
            return Err(format!(
                "the run is stored in version {version}, and this release reads version {VERSION}"
            ));
        }
        let mut config = Config::new().start(field(&whole, "start", time)?).strict(true);
        config.mode =
            if field(&whole, "classic", Value::as_bool)? { Mode::Classic } else { Mode::Parallel };
        config.cascade_limit = field(&whole, "cascade_limit", |it| {
            if it.is_null() { Some(None) } else { it.as_u64().map(Some) }
        })?;
        let step = |(position, step): (usize, &Value)| {
            let read = || {
                let inputs = field(step, "inputs", |it| list(it, text))?;
                Ok(Move { time: field(step, "time", time)?, inputs, choices: choices(step)? })
            };
            read().map_err(|cause: String| format!("in step {}, {cause}", position + 1))
        };
        let pair = |pair: &Value| text(&pair[0]).zip(text(&pair[1]));
        Ok(Self {
            model: field(&whole, "model", text)?,
            config,
            first: choices(&whole)?,
            moves: field(&whole, "steps", Value::as_array)?
                .iter()
                .enumerate()
                .map(step)
                .collect::<Result<_, _>>()?,
            notes: field(&whole, "notes", |notes| list(notes, pair))?,
        })
    }

    pub(crate) fn has_steps(&self) -> bool {
        !self.moves.is_empty()
    }

    /// The time of its last step.
    pub(crate) fn end(&self) -> Time {
        self.moves.last().map_or(self.config.start, |step| step.time)
    }

    /// Refuses the run of another model.
    pub(crate) fn check_model(&self, name: &str) -> Result<(), Error> {
        if self.model == name {
            return Ok(());
        }
        Err(Error(format!("this is a run of `{}`, and not of `{name}`", excerpt(&self.model))))
    }

    /// The error for a run that the model cannot follow. Step 0 is the start.
    pub(super) fn misfit(&self, step: usize) -> Error {
        let place = match step.checked_sub(1).and_then(|position| self.moves.get(position)) {
            Some(Move { time, .. }) => format!("step {step}, at {time}"),
            None => "the start".to_owned(),
        };
        Error(format!(
            "the model departs from the saved run at {place}; it or its parameters or inputs have \
             changed. After a mend that is to be expected: search again, to check every run"
        ))
    }
}

fn field<'a, T>(
    record: &'a Value,
    key: &str,
    read: impl Fn(&'a Value) -> Option<T>,
) -> Result<T, String> {
    let value = record.get(key).ok_or_else(|| format!("`{key}` is missing"))?;
    read(value).ok_or_else(|| format!("`{key}` cannot be `{}`", excerpt(&value.to_string())))
}

fn list<T>(value: &Value, item: impl Fn(&Value) -> Option<T>) -> Option<Vec<T>> {
    value.as_array()?.iter().map(item).collect()
}

fn choices(record: &Value) -> Result<Vec<u64>, String> {
    field(record, "choices", |choices| list(choices, Value::as_u64))
}

fn text(value: &Value) -> Option<String> {
    value.as_str().map(str::to_owned)
}

fn time(value: &Value) -> Option<Time> {
    value.as_str()?.parse().ok().filter(|time: &Time| time.is_finite())
}
