//! Tries texts as the value of one parameter.

use devs_core::__private::read::{PROBE, Wanted};
use devs_core::{ParseError, Value};

use super::{Param, Setting};
use crate::support::{excerpt, plain_number};

/// Follows the error for a type that cannot be read.
const HOW_TO_READ: &str = "Put `#[derive(serde::Deserialize)]` on your own types in it; \
    for a generic model, pass it down from a parameter of its parent; see \"Your own types\" in docs/values.md";

/// Why a text was refused.
pub(crate) struct BadValue {
    /// Where in the text the fault lies.
    pub offset: usize,
    pub message: String,
}

impl Param {
    /// Reads `text`, and shows the value.
    pub fn read(&self, text: &str, show: &mut dyn FnMut(Value<'_>)) -> Result<(), ParseError> {
        (self.reader.trial)(self.info.name, text, show)
    }

    /// A text that the type refuses is tried again as a plain number. That counts only if the type
    /// is a number, so that any other `FromStr` keeps its meaning.
    pub fn setting(&self, text: &str) -> Result<Setting, BadValue> {
        let setting =
            |text: &str| Setting { name: self.to_string(), text: text.into(), file: None };
        let Err(mut error) = self.read(text, &mut |_| {}) else { return Ok(setting(text)) };
        if let Some(plain) = plain_number(text) {
            let mut is_number = false;
            let outcome = self.read(&plain, &mut |value| {
                is_number =
                    matches!(value, Value::Float(_) | Value::Time(_)) || value.to_string() == plain;
            });
            match outcome {
                Ok(()) if is_number => return Ok(setting(&plain)),
                // It says more: `1e30` is too large, and has no bad digit.
                Err(other @ ParseError::Invalid { .. }) => error = other,
                _ => {}
            }
        }
        Err(bad_value("parameter", &self.to_string(), self.info.type_name, text, &error))
    }

    /// The value of `text`, as a text that does not depend on its spelling. `None` if it is
    /// refused, or its type cannot be shown.
    pub fn value(&self, text: &str) -> Option<String> {
        let mut shown = None;
        let _refused = self.read(&self.setting(text).ok()?.text, &mut |value| {
            shown = (!matches!(value, Value::Opaque(_))).then(|| value.to_string());
        });
        shown
    }

    /// What the type takes in the place of the probe in `text`.
    pub fn wants(&self, text: &str) -> Option<Wanted> {
        wanted(self.read(text, &mut |_| {}).err()?)
    }

    /// Its shape, if it is read by that alone and has no `FromStr`.
    pub fn shape(&self) -> Option<Wanted> {
        self.wants(PROBE).filter(|wanted| !wanted.has_from_str)
    }
}

/// The answer to a probe.
pub(crate) fn wanted(error: ParseError) -> Option<Wanted> {
    if let ParseError::InvalidPart { fault, .. } = error { fault.0.wanted } else { None }
}

/// Words the refusal of `text` by a parameter or a port, as `what` says.
pub(crate) fn bad_value(
    what: &str,
    name: &str,
    type_name: &str,
    text: &str,
    error: &ParseError,
) -> BadValue {
    let (span, path, reason) = match error {
        ParseError::Invalid { reason, .. } => (None, "", reason.as_str()),
        ParseError::InvalidPart { fault, .. } => {
            (fault.0.span.clone(), &*fault.0.path, &*fault.0.reason)
        }
        other => return BadValue { offset: 0, message: format!("{what} {other}. {HOW_TO_READ}") },
    };
    let span = span.unwrap_or(0..text.len());
    let (offset, found) = (span.start, &text[span]);
    // A value that spans lines is shown on one.
    let words: Vec<_> = found.lines().take(100).map(str::trim).collect();
    let found = excerpt(&if words.len() > 1 { words.join(" ") } else { found.to_owned() });
    let message = match path {
        "" => format!("bad value `{found}` for {what} `{name}` ({type_name}): {reason}"),
        _ => format!("bad value `{found}` for `{name}{}`: {reason}", excerpt(path)),
    };
    BadValue { offset, message }
}
