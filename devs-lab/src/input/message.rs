//! From the texts of a row to a port and a value that the model can read.

use devs_core::__private::read::Wanted;
use devs_core::info::{FieldInfo, ModelInfo};
use devs_core::{Message, Model, ParseError, ParseTimeError, SimTime, Value};

use super::cells::Separator;
use super::duration;
use super::numbers::Notation;
use crate::settings::{bad_value, wanted};
use crate::support::{excerpt, near_name, plain_number, unknown_name};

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

    /// How many ports have this name, whatever its letter case.
    pub fn ports_called(&self, name: &str) -> usize {
        self.ports.iter().filter(|port| port.name.eq_ignore_ascii_case(name)).count()
    }

    /// Tries a text as a time, and tells whether that is finite.
    pub fn check_time(&self, text: &str) -> Result<bool, ParseTimeError> {
        (self.check_time)(text)
    }

    /// Whether the port's type reads the text, and as something other than a number.
    pub fn takes_as_word(&self, port: usize, text: &str) -> bool {
        matches!((self.check_value)(port, text), Ok(false))
    }

    /// What the port's type takes in the place of the probe in `text`.
    pub fn wants(&self, port: usize, text: &str) -> Option<Wanted> {
        wanted((self.check_value)(port, text).err()?)
    }

    /// Passes on a text that the port's type reads as it is.
    pub fn checked(&self, port: usize, text: String) -> Result<String, String> {
        let FieldInfo { name, type_name, .. } = self.ports[port];
        match (self.check_value)(port, &text) {
            Ok(_) => Ok(text),
            Err(error) => Err(bad_value("port", name, type_name, &text, &error).message),
        }
    }

    /// Where blanks separate cells, `1 500` is two values and not a number with grouped digits.
    pub fn check_single(&self, port: usize, cell: &str) -> Result<(), String> {
        let is_number = |word: &str| word.starts_with(|c: char| c.is_ascii_digit());
        let mut words = without_comment(cell).split_ascii_whitespace();
        let is_two = words.next().is_some_and(|it| it.ends_with(|c: char| c.is_ascii_digit()))
            && words.next().is_some_and(is_number);
        if !is_two || self.is_signal(port) || (self.check_value)(port, cell).is_ok() {
            return Ok(());
        }
        let FieldInfo { name, type_name, .. } = self.ports[port];
        let cell = excerpt(cell);
        match (self.check_value)(port, "1") {
            Ok(_) => Err(format!(
                "bad value `{cell}` for port `{name}` ({type_name}): these are two values or more, \
                 and it takes one; write a number without blanks"
            )),
            // No number at all, so the type's own error says more.
            Err(_) => Ok(()),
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
                "()" | "1" | "1.0" | "1,0" | "true" | "x" => Ok(String::new()),
                _ if is_no_value(bare) => Ok(String::new()),
                _ => Err(format!("`{name}` is a signal, so it takes no `{}`", excerpt(cell))),
            };
        }
        let refusal = match (self.check_value)(port, cell) {
            Ok(false) => return Ok(cell.to_owned()),
            Ok(true) => None,
            Err(ParseError::Invalid { reason, .. }) => Some(reason.to_string()),
            Err(ParseError::InvalidPart { fault, .. }) if fault.0.path.is_empty() => {
                Some(fault.to_string())
            }
            Err(other) => return Err(bad_value("port", name, type_name, cell, &other).message),
        };
        let plain = notation.plain(bare)?.into_owned();
        let flag = ["true", "false"].into_iter().find(|flag| flag.eq_ignore_ascii_case(bare));
        let integer = plain_number(&plain);
        let time = refusal.as_ref().and_then(|_| duration::read(&plain)).map(|it| it.to_string());
        let time = time.filter(|time| !self.takes_as_word(port, time));
        let spellings = [Some(plain), flag.map(str::to_owned), integer, time];
        let mut spellings = spellings.into_iter().flatten();
        match (spellings.find(|text| (self.check_value)(port, text).is_ok()), refusal) {
            (Some(text), _) => Ok(text),
            (None, None) => Ok(cell.to_owned()),
            (None, Some(_)) if is_no_value(bare) => Err(self.missing_value(port)),
            (None, Some(reason)) => {
                let near = near_name(bare, self.known_values(port));
                let advice = near.map_or_else(String::new, |it| format!("; did you mean `{it}`?"));
                let cell = excerpt(cell);
                Err(format!("bad value `{cell}` for port `{name}` ({type_name}): {reason}{advice}"))
            }
        }
    }

    /// The port and the value that a user typed, with a blank between them.
    fn typed(&self, port: &str, text: &str) -> Result<(usize, String), String> {
        let port = self.port(port)?;
        self.check_single(port, text)?;
        Ok((port, self.value(port, text, &mut Notation::new(Separator::Blanks))?))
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

/// Whether this is how pandas, R or a database writes that there is no value.
pub(super) fn is_no_value(cell: &str) -> bool {
    let words = ["", "NA", "N/A", "<NA>", "NaN", "NaT", "null", "None"];
    words.iter().any(|word| word.eq_ignore_ascii_case(cell))
}

/// The message that a user typed for a port.
pub(crate) fn parse_message<M: Model>(port: &str, text: &str) -> Result<M::Input, String> {
    let (port, text) = Schema::of::<M>().typed(port, text)?;
    M::parse_input(port, &text).map_err(|error| error.to_string())
}
