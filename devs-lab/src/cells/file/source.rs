//! A scenario file as a tree of JSON, whose errors and notes name their place and their line.

use std::fmt::{self, Display};
use std::path::PathBuf;

use devs_core::__private::read::{Fault, Kind, PROBE, Part};
use serde::de::DeserializeOwned;
use serde_json::{Map, Value as Json};

use crate::input::{Document, InputError};
use crate::support::{excerpt, near_name};

const MAX_NOTES: usize = 20;

/// The keys and positions that lead to a value.
#[derive(Clone, Default)]
pub(super) struct Place(pub Vec<String>);

impl Place {
    pub fn and(&self, key: impl ToString) -> Self {
        Self(self.0.iter().cloned().chain([key.to_string()]).collect())
    }
}

impl Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.iter().enumerate().try_for_each(|(nth, key)| match key.parse::<usize>() {
            Ok(index) => write!(f, "[{index}]"),
            Err(_) => write!(f, "{}{}", if nth == 0 { "" } else { "." }, excerpt(key)),
        })
    }
}

pub(super) struct Source {
    pub document: Document,
    pub tree: Json,
    pub files: Vec<PathBuf>,
    /// Each place and its remark. A remark that repeats in other patches is kept once.
    remarks: Vec<(Place, String)>,
}

impl Source {
    pub fn new(mut document: Document) -> Result<Self, InputError> {
        document.check_json()?;
        let tree = serde_json::from_str(&document.text)
            .map_err(|error| document.lines.error(error.line() as u64, error))?;
        let files = vec![document.lines.file().to_owned()];
        let mut source = Self { document, tree, files, remarks: Vec::new() };
        let cells = Place::default().and("cells");
        let mut names = Vec::from_iter(
            find(source.document.whole()?, &cells.0).into_iter().flat_map(children).map(|it| it.0),
        );
        names.sort();
        for twice in names.windows(2).filter(|pair| pair[0] == pair[1]) {
            source.note(&cells.and(&twice[0]), "is there twice, and only the last counts");
        }
        whole_numbers(&mut source.tree);
        Ok(source)
    }

    /// Where a value is written, and its offset. What a patch does not have comes from the default.
    fn locate(&self, place: &Place) -> (Place, usize) {
        let Ok(whole) = self.document.whole() else { return (place.clone(), 0) };
        let mut inherited = place.clone();
        if let [cells, patch, _, ..] = &mut inherited.0[..]
            && cells == "cells"
        {
            "default".clone_into(patch);
        }
        let exact = [place, &inherited]
            .into_iter()
            .find_map(|it| Some((it.clone(), find(whole, &it.0)?.offset)));
        let nearest = || (0..place.0.len()).rev().find_map(|depth| find(whole, &place.0[..depth]));
        exact.unwrap_or_else(|| (place.clone(), nearest().map_or(0, |part| part.offset)))
    }

    pub fn error(&self, place: &Place, cause: impl Display) -> InputError {
        match self.locate(place) {
            (place, offset) if place.0.is_empty() => self.document.error(offset, cause),
            (place, offset) => self.document.error(offset, format_args!("in `{place}`: {cause}")),
        }
    }

    pub fn note(&mut self, place: &Place, remark: impl Into<String>) {
        let remark = remark.into();
        let is_repeat = |(other, said): &(Place, String)| {
            *said == remark && place.0.len() > 2 && other.0.get(2..) == place.0.get(2..)
        };
        if self.remarks.len() < MAX_NOTES && !self.remarks.iter().any(is_repeat) {
            self.remarks.push((place.clone(), remark));
        }
    }

    pub fn note_unused<'k>(&mut self, place: &Place, known: impl IntoIterator<Item = &'k str>) {
        let near = place.0.last().and_then(|key| near_name(key, known));
        self.note(
            place,
            near.map_or("is not used".to_owned(), |near| {
                format!("is not used; did you mean `{near}`?")
            }),
        );
    }

    pub fn take_notes(&mut self) -> Vec<String> {
        for (place, remark) in std::mem::take(&mut self.remarks) {
            let (place, offset) = self.locate(&place);
            let line = self.document.line(offset);
            self.document.lines.note(line, format_args!("`{place}` {remark}"));
        }
        std::mem::take(&mut self.document.lines.notes)
    }

    pub fn object<'j>(
        &self,
        value: &'j Json,
        place: &Place,
    ) -> Result<&'j Map<String, Json>, InputError> {
        value.as_object().ok_or_else(|| {
            self.error(
                place,
                format_args!("expected `{{ .. }}`, and this is `{}`", excerpt(&value.to_string())),
            )
        })
    }

    /// Checks that `value` is an object, and notes its keys that are not `known`.
    pub fn members(
        &mut self,
        value: &Json,
        place: &Place,
        known: &[&str],
    ) -> Result<(), InputError> {
        for key in self.object(value, place)?.keys().filter(|key| !known.contains(&key.as_str())) {
            self.note_unused(&place.and(key), known.iter().copied());
        }
        Ok(())
    }

    pub fn required<'j>(
        &self,
        object: &'j Json,
        place: &Place,
        key: &str,
    ) -> Result<&'j Json, InputError> {
        object.get(key).filter(|value| !value.is_null()).ok_or_else(|| {
            let keys = object.as_object().into_iter().flat_map(Map::keys).map(String::as_str);
            let near =
                near_name(key, keys).map(|near| format!("; is `{}` meant for it?", excerpt(near)));
            self.error(place, format_args!("`{key}` is missing{}", near.unwrap_or_default()))
        })
    }

    pub fn member<T: DeserializeOwned>(
        &mut self,
        object: &Json,
        place: &Place,
        key: &str,
    ) -> Result<Option<T>, InputError> {
        let value = object.get(key).filter(|value| !value.is_null());
        value.map(|value| self.typed(value, &place.and(key))).transpose()
    }

    /// Reads a value as `--set` would, but a field that the type lacks gets a note.
    pub fn typed<T: DeserializeOwned>(
        &mut self,
        value: &Json,
        place: &Place,
    ) -> Result<T, InputError> {
        let mut read = None;
        self.read(value, place, &mut |text| parse(text).map(|it| read = Some(it)))?;
        Ok(read.expect(READ))
    }

    fn read(&mut self, value: &Json, place: &Place, parse: Parse<'_>) -> Result<(), InputError> {
        let (outcome, unused) = read_leniently(value, parse);
        let inner = |keys: Vec<String>| Place([&place.0[..], &keys].concat());
        unused
            .into_iter()
            .for_each(|(keys, fields)| self.note_unused(&inner(keys), fields.split('`')));
        outcome.map_err(|(keys, cause)| self.error(&inner(keys), cause))
    }
}

/// Keys within a value, and a text about what they lead to.
pub(super) type Remark = (Vec<String>, String);

/// The value, or what is wrong with it; and each field that was left out, with the fields that there are.
pub(super) fn lenient<T: DeserializeOwned>(value: &Json) -> (Result<T, Remark>, Vec<Remark>) {
    let mut read = None;
    let (outcome, unused) =
        read_leniently(value, &mut |text| parse(text).map(|it| read = Some(it)));
    (outcome.map(|()| read.expect(READ)), unused)
}

/// Reads a text as some type, and keeps the value. So only this is compiled for each type.
type Parse<'a> = &'a mut dyn FnMut(&str) -> Result<(), Fault>;

const READ: &str = "a reading that succeeds keeps its value";

fn read_leniently(value: &Json, parse: Parse<'_>) -> (Result<(), Remark>, Vec<Remark>) {
    let (mut text, mut trimmed, mut unused) = (value.to_string(), None, Vec::new());
    loop {
        let fault = match parse(&text) {
            Ok(()) => return (Ok(()), unused),
            Err(Fault(fault)) => fault,
        };
        // What holds nothing takes any value, and what has defaults takes none.
        let holds_nothing = parse(PROBE).err().is_none_or(|fault| fault.0.wanted.is_none());
        if (value.is_null() || holds_nothing) && parse("null").or_else(|_| parse("{}")).is_ok() {
            let is_void = value.is_null() || text == "{}";
            return (Ok(()), Vec::from_iter((!is_void).then(Remark::default)));
        }
        let keys = Part::whole(&text)
            .map(|whole| keys_to(whole, fault.span.as_ref().map_or(0, |span| span.start)))
            .unwrap_or_default();
        let tree = trimmed.get_or_insert_with(|| value.clone());
        let removed = fault.reason.strip_prefix("unknown field ").and_then(|reason| {
            let (last, outer) = keys.split_last()?;
            let object = outer.iter().try_fold(&mut *tree, |json, key| match json {
                Json::Array(items) => items.get_mut(key.parse::<usize>().ok()?),
                other => other.get_mut(key),
            });
            object?.as_object_mut()?.remove(last)?;
            Some(reason.split_once("expected").map_or("", |(_, fields)| fields).to_owned())
        });
        match removed {
            Some(fields) => unused.push((keys, fields)),
            None if value.is_null() => return (Err((keys, "this is missing".to_owned())), unused),
            None => {
                // Rust's errors for a number do not show it.
                let number = fault.span.filter(|_| {
                    ["invalid float", "invalid digit"]
                        .iter()
                        .any(|start| fault.reason.starts_with(start))
                });
                let shown = number
                    .and_then(|span| text.get(span))
                    .map(|it| format!("cannot read {}: ", excerpt(it)));
                return (Err((keys, shown.unwrap_or_default() + &fault.reason)), unused);
            }
        }
        text = tree.to_string();
    }
}

pub(super) fn parse<T: DeserializeOwned>(text: &str) -> Result<T, Fault> {
    T::deserialize(Part::whole(text)?)
}

/// The shape of a type, unless it holds nothing.
pub(super) fn wanted<T: DeserializeOwned>() -> Option<Kind> {
    Some(parse::<T>(PROBE).err()?.0.wanted?.kind)
}

/// The keys or positions in a part, each with its whole entry and its value.
fn children(part: Part<'_>) -> impl Iterator<Item = (String, Part<'_>, Part<'_>)> {
    part.brackets().into_iter().flat_map(|brackets| {
        brackets.inside.items().enumerate().filter_map(move |(index, item)| match brackets.open {
            b'{' => item
                .entry()
                .ok()
                .and_then(|(key, value)| Some((key.unquoted().ok()?.into_owned(), item, value))),
            _ => Some((index.to_string(), item, item)),
        })
    })
}

fn find<'t>(whole: Part<'t>, keys: &[String]) -> Option<Part<'t>> {
    keys.iter()
        .try_fold(whole, |part, key| Some(children(part).filter(|child| child.0 == *key).last()?.2))
}

fn keys_to(mut part: Part<'_>, offset: usize) -> Vec<String> {
    let mut keys = Vec::new();
    while let Some((key, _, value)) = children(part)
        .find(|(_, entry, _)| (entry.offset..entry.offset + entry.text.len()).contains(&offset))
    {
        keys.push(key);
        part = value;
    }
    keys
}

/// Cadmium takes `2.0` for an integer.
fn whole_numbers(json: &mut Json) {
    match json {
        Json::Array(items) => items.iter_mut().for_each(whole_numbers),
        Json::Object(members) => members.values_mut().for_each(whole_numbers),
        Json::Number(number) if number.is_f64() => {
            if let Some(whole) = number.as_f64().filter(|it| it.fract() == 0.0 && it.abs() < 1e15) {
                *json = (whole as i64).into();
            }
        }
        _ => {}
    }
}

/// Applies a merge patch, as in RFC 7386.
pub(super) fn merge(target: &mut Json, patch: &Json) {
    let Json::Object(changes) = patch else { return patch.clone_into(target) };
    let mut members = if let Json::Object(members) = target.take() { members } else { Map::new() };
    for (key, change) in changes {
        match change {
            Json::Null => drop(members.remove(key)),
            _ => merge(members.entry(key).or_insert(Json::Null), change),
        }
    }
    *target = Json::Object(members);
}
