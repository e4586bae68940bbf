//! Makes one value of the cells of a row, where each field has a column.

use devs_core::__private::read::{Kind, PROBE, Part, Wanted};
use devs_core::Time;

use super::cells::Cell;
use super::duration::{self, is_unit};
use super::message::{is_no_value, without_comment};
use super::numbers::Notation;
use super::times::time_name;
use crate::support::{JsonText, from_cell};

/// Tells what a type takes in the place of the probe in a text.
pub(super) type Ask<'a> = &'a dyn Fn(&str) -> Option<Wanted>;

/// Which cells make a value.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum Form {
    Cell {
        at: usize,
        /// The one that the header gives for times.
        unit: String,
        /// Is learnt from the first row, since a tuple reads no item before those above it.
        wanted: Option<Wanted>,
    },
    Struct(Vec<(String, Form)>),
    Tuple(Vec<Form>),
}

impl Form {
    pub fn cell(at: usize, header: &str) -> Self {
        let header = header.to_lowercase();
        let unit = with_unit(&header).or(time_name(&header).map(|(_, unit)| ("", unit)));
        let unit = unit.map(|(_, unit)| unit).filter(|unit| is_unit(unit));
        Self::Cell { at, unit: unit.unwrap_or_default().to_owned(), wanted: None }
    }

    /// Finds the `columns` that are named after fields: `size`, `place.x`, or `0` in a tuple.
    pub fn by_name(ask: Ask<'_>, columns: &[(usize, &str)]) -> Option<Self> {
        let named = |field: &str| {
            let is_exact = columns.iter().any(|(_, name)| *name == field);
            let fits = |name: &str| if is_exact { name == field } else { is_for(name, field) };
            let found = columns.iter().filter(|(_, name)| fits(name));
            Vec::from_iter(found.map(|(at, name)| Self::cell(*at, name)))
        };
        match ask(PROBE)?.kind {
            Kind::Struct(fields) => {
                let mut parts = Vec::new();
                for field in fields {
                    let (mut forms, inner) = (named(field), under(field, columns));
                    if !inner.is_empty() {
                        forms.extend(Self::by_name(
                            &|it| ask(&format!("{{{field:?}: {it}}}")),
                            &inner,
                        ));
                    }
                    parts.extend(forms.into_iter().map(|form| ((*field).to_owned(), form)));
                }
                (!parts.is_empty()).then_some(Self::Struct(parts))
            }
            Kind::Tuple(length @ 1..) => {
                let items = (0..length).map(|position| named(&position.to_string()).pop());
                items.collect::<Option<_>>().map(Self::Tuple)
            }
            _ => None,
        }
    }

    /// The columns that it reads.
    pub fn columns(&self) -> Vec<usize> {
        match self {
            Self::Cell { at, .. } => vec![*at],
            Self::Struct(parts) => parts.iter().flat_map(|(_, form)| form.columns()).collect(),
            Self::Tuple(items) => items.iter().flat_map(Self::columns).collect(),
        }
    }

    /// Whether none of its cells has a value.
    pub fn is_blank(&self, cells: &[Cell]) -> bool {
        match self {
            Self::Cell { at, .. } => cells.get(*at).is_none_or(is_gap),
            Self::Struct(parts) => parts.iter().all(|(_, form)| form.is_blank(cells)),
            Self::Tuple(items) => items.iter().all(|form| form.is_blank(cells)),
        }
    }

    /// The value in the notation of values, or `None` for a cell that has none.
    pub fn text(
        &mut self,
        ask: Ask<'_>,
        cells: &[Cell],
        notation: &mut Notation,
    ) -> Result<Option<String>, String> {
        let mut texts = Vec::new();
        match self {
            Self::Cell { at, unit, wanted } => {
                *wanted = wanted.or_else(|| ask(PROBE));
                cells.get(*at).map_or(Ok(None), |cell| spell(cell, *wanted, unit, notation))
            }
            Self::Struct(parts) => {
                for (field, form) in parts {
                    let entry = |text: &str| format!("{}: {text}", JsonText(field));
                    if matches!(form, Self::Cell { .. }) || !form.is_blank(cells) {
                        let ask = &|text: &str| ask(&format!("{{{}}}", entry(text)));
                        texts.extend(form.text(ask, cells, notation)?.as_deref().map(entry));
                    }
                }
                Ok(Some(format!("{{{}}}", texts.join(", "))))
            }
            Self::Tuple(items) => {
                for form in items {
                    let above = || String::from_iter(texts.iter().map(|it| format!("{it},")));
                    let text =
                        form.text(&|it| ask(&format!("[{}{it}]", above())), cells, notation)?;
                    texts.push(text.unwrap_or_else(|| "null".to_owned()));
                }
                Ok(Some(format!("[{}]", texts.join(", "))))
            }
        }
    }
}

/// The columns whose names start with `name` and a dot, each with the rest of its name.
pub(super) fn under<'a>(name: &str, columns: &[(usize, &'a str)]) -> Vec<(usize, &'a str)> {
    let inner = |(at, column): &(usize, &'a str)| {
        column.split_once('.').filter(|(first, _)| is_for(first, name)).map(|(_, rest)| (*at, rest))
    };
    columns.iter().filter_map(inner).collect()
}

/// `Mean wait (min)` is a column for `mean_wait`.
fn is_for(column: &str, field: &str) -> bool {
    let fold = |name: &str| name.trim().to_lowercase().replace([' ', '-'], "_");
    fold(with_unit(column).map_or(column, |(name, _)| name)) == fold(field)
}

fn with_unit(column: &str) -> Option<(&str, &str)> {
    let (name, unit) = column.strip_suffix([')', ']'])?.rsplit_once(['(', '['])?;
    is_unit(unit.trim()).then_some((name, unit.trim()))
}

fn is_gap(cell: &Cell) -> bool {
    cell.text.is_empty() || !cell.is_quoted && is_no_value(without_comment(&cell.text))
}

/// A cell as the part that is `wanted`. Only numbers are respelt, so `007` stays a name.
fn spell(
    cell: &Cell,
    wanted: Option<Wanted>,
    unit: &str,
    notation: &mut Notation,
) -> Result<Option<String>, String> {
    let (kind, is_optional) = wanted.map_or((Kind::Any, false), |it| (it.kind, it.is_optional));
    let text = from_cell(&cell.text);
    let is_single = |text| {
        Part::whole(text)
            .is_ok_and(|it| it.items().next().is_some_and(|first| first.text == it.text))
    };
    let quoted = |text: &str| JsonText(text).to_string();
    let is_bare = |c: char| c.is_alphanumeric() || "+-.".contains(c);
    let word = |text: String| if text.chars().all(is_bare) { text } else { quoted(&text) };
    Ok(Some(match kind {
        _ if is_optional && is_gap(cell) => "null".to_owned(),
        Kind::Text => quoted(text),
        Kind::List if text.is_empty() => "[]".to_owned(),
        Kind::Enum if text == "None" => text.to_owned(),
        _ if is_gap(cell) => return Ok(None),
        Kind::Number => word(notation.plain(without_comment(text))?.into_owned()),
        Kind::Time => word(time(&notation.plain(without_comment(text))?, unit)),
        Kind::Flag => match without_comment(text) {
            "0" => "false".to_owned(),
            "1" => "true".to_owned(),
            text => quoted(text),
        },
        Kind::Any if matches!(text, "true" | "false") => text.to_owned(),
        Kind::Any => match notation.plain(text) {
            Ok(plain) if plain.parse::<f64>().is_ok() => plain.into_owned(),
            _ => quoted(text),
        },
        Kind::List if !text.starts_with('[') && Part::whole(text).is_ok() => format!("[{text}]"),
        _ if is_single(text) => text.to_owned(),
        _ => quoted(text),
    }))
}

fn time(text: &str, unit: &str) -> String {
    let text = if text.parse::<f64>().is_ok() { format!("{text}{unit}") } else { text.to_owned() };
    let respelt = text.parse::<Time>().err().and_then(|_| duration::read(&text));
    respelt.map_or(text, |time| time.to_string())
}
