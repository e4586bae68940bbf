//! From the texts of a row to a time, a port and a value that the model can read.

use devs_core::info::{FieldInfo, ModelInfo};
use devs_core::{Message, Model, ParseError, ParseTimeError, SimTime, Value};

use super::numbers::{Notation, as_integer};
use crate::support::{HOW_TO_READ, excerpt, near_name, unknown_name};

/// What the readers need to know of a model, without its type.
#[derive(Clone, Copy)]
pub(super) struct Schema {
    model: &'static ModelInfo,
    pub ports: &'static [FieldInfo],
    check_time: fn(&str) -> Result<bool, ParseTimeError>,
    /// Tries a text as a message, and tells whether that is a number.
    check_value: fn(usize, &str) -> Result<bool, ParseError>,
}

impl Schema {
    pub fn of<M: Model>() -> Self {
        Self {
            model: M::INFO,
            ports: M::INFO.inputs,
            check_time: |text| M::Time::parse(text).map(|time| time.as_secs_f64().is_finite()),
            check_value: |port, text| {
                let input = M::parse_input(port, text)?;
                Ok(matches!(input.value(), Value::Int(_) | Value::Float(_) | Value::Time(_)))
            },
        }
    }

    /// The position of a port. Letter case counts only where two ports differ in nothing else.
    pub fn port(&self, name: &str) -> Result<usize, String> {
        let name = name.trim();
        let names = || self.ports.iter().map(|port| port.name);
        let mut alike = names().enumerate().filter(|(_, port)| port.eq_ignore_ascii_case(name));
        match (names().position(|port| port == name), alike.next(), alike.next()) {
            (Some(port), ..) | (None, Some((port, _)), None) => Ok(port),
            _ if name.is_empty() => Err("the port is missing".to_owned()),
            _ => Err(unknown_name("input port", name, names())),
        }
    }

    pub fn is_signal(&self, port: usize) -> bool {
        matches!(self.ports[port].type_name, "" | "()")
    }

    /// Whether a text is meant as a time, although it may yet be refused as one.
    pub fn looks_like_time(&self, text: &str) -> bool {
        let text = without_cadmium_millis(text.trim()).replace(',', ".");
        !matches!(
            (self.check_time)(&text),
            Ok(false) | Err(ParseTimeError::Malformed | ParseTimeError::UnknownUnit)
        )
    }

    /// A text that the model's time type reads. `unit` is that of a bare number.
    pub fn time(&self, cell: &str, unit: &str, notation: &mut Notation) -> Result<String, String> {
        let cell = cell.trim();
        if cell.is_empty() {
            return Err("the time is missing".to_owned());
        }
        let mut text = notation.plain(&without_cadmium_millis(cell))?.into_owned();
        if text.parse::<f64>().is_ok() {
            text.push_str(unit);
        }
        match (self.check_time)(&text) {
            Ok(true) => Ok(text),
            Ok(false) => Err(format!("an input cannot come at `{}`", excerpt(cell))),
            Err(reason) => Err(format!("bad time `{}`: {reason}", excerpt(cell))),
        }
    }

    /// A text that the port's type reads: the cell itself if possible.
    pub fn value(
        &self,
        port: usize,
        cell: &str,
        notation: &mut Notation,
    ) -> Result<String, String> {
        let FieldInfo { name, type_name, .. } = self.ports[port];
        let bare = without_comment(cell);
        if self.is_signal(port) {
            return match bare.to_lowercase().as_str() {
                "" | "()" | "1" | "true" => Ok(String::new()),
                _ => Err(format!("`{name}` is a signal, so it takes no `{}`", excerpt(cell))),
            };
        }
        let refusal = match (self.check_value)(port, cell) {
            Ok(false) => return Ok(cell.to_owned()),
            Ok(true) => None,
            Err(ParseError::Invalid { reason, .. }) => Some(reason.to_string()),
            Err(error @ ParseError::Unsupported { .. }) => {
                return Err(format!("{error}. {HOW_TO_READ}"));
            }
            Err(other) => return Err(other.to_string()),
        };
        let plain = notation.plain(bare)?.into_owned();
        let flag = ["true", "false"].into_iter().find(|flag| flag.eq_ignore_ascii_case(bare));
        let integer = as_integer(&plain);
        let mut spellings = [Some(plain), flag.map(str::to_owned), integer].into_iter().flatten();
        match (spellings.find(|text| (self.check_value)(port, text).is_ok()), refusal) {
            (Some(text), _) => Ok(text),
            (None, None) => Ok(cell.to_owned()),
            (None, Some(_)) if bare.is_empty() => Err(self.missing_value(port)),
            (None, Some(reason)) => {
                let near = near_name(bare, self.known_values(port));
                let advice = near.map_or_else(String::new, |it| format!("; did you mean `{it}`?"));
                let cell = excerpt(cell);
                Err(format!("bad value `{cell}` for port `{name}` ({type_name}): {reason}{advice}"))
            }
        }
    }

    /// The words in the edges' patterns, such as `Manual`, that the port takes as values.
    fn known_values(&self, port: usize) -> Vec<&'static str> {
        let mut models = vec![self.model];
        let mut words = Vec::new();
        let mut next = 0;
        while let Some(model) = models.get(next).copied() {
            next += 1;
            for component in model.coupled().map_or(&[][..], |coupled| coupled.components) {
                let inner = (component.model)();
                if models.iter().all(|known| known.name != inner.name) {
                    models.push(inner);
                }
            }
            let edges = model.diagram().map_or(&[][..], |diagram| diagram.edges);
            let patterns = edges.iter().filter_map(|edge| edge.pattern);
            words.extend(patterns.flat_map(|it| it.split(|c: char| !c.is_alphanumeric())));
        }
        words.retain(|word| {
            word.starts_with(char::is_uppercase) && (self.check_value)(port, word).is_ok()
        });
        words
    }

    pub fn missing_value(&self, port: usize) -> String {
        let FieldInfo { name, type_name, .. } = self.ports[port];
        format!("port `{name}` needs a value ({type_name})")
    }
}

/// A cell without the blanks around it and a comment after it.
pub(super) fn without_comment(cell: &str) -> &str {
    let cell = cell.trim();
    if cell.starts_with("# ") { "" } else { cell.split(" #").next().unwrap_or(cell).trim_end() }
}

/// Cadmium 1 writes `00:01:30:500` for 90.5 s.
fn without_cadmium_millis(text: &str) -> String {
    match text.rsplit_once(':') {
        Some((clock, millis)) if clock.matches(':').count() == 2 && millis.len() == 3 => {
            format!("{clock}.{millis}")
        }
        _ => text.to_owned(),
    }
}

/// The message that a user typed for a port.
#[allow(dead_code, reason = "not every set of features uses it")]
pub(crate) fn parse_message<M: Model>(port: &str, text: &str) -> Result<M::Input, String> {
    let schema = Schema::of::<M>();
    let port = schema.port(port)?;
    let text = schema.value(port, text, &mut Notation::new(super::cells::Separator::Blanks))?;
    M::parse_input(port, &text).map_err(|error| error.to_string())
}
