//! The defaults of a model's parameters, as `--help` shows them.

use devs_core::info::FieldInfo;
use devs_core::{Time, Value};

use super::facts::Facts;
use crate::settings::Param;
use crate::simulate::{Failure, catch_panic};

/// What `--help` says of each parameter.
pub(super) fn notes(facts: &Facts) -> Vec<String> {
    let mut texts = Vec::new();
    // A default that panics must not cost the help. It is shown as code.
    let _shown_above = catch_panic(|| -> Result<(), Failure> {
        (facts.defaults)(&mut |name, value| {
            let text = value.to_string();
            if !matches!(value, Value::Opaque(_)) && reads_back(facts, name, &text) {
                texts.push((name.to_owned(), text));
            }
        });
        Ok(())
    });
    let note = |param: &FieldInfo| {
        let Some(source) = param.expression else { return "[required]".to_owned() };
        match texts.iter().find(|(name, _)| name == param.name) {
            _ if source.parse::<Time>().is_ok() && !source.contains('_') => {
                format!("[default: {source}]")
            }
            Some((_, text)) if text.contains('"') => format!("[default: '{text}']"),
            Some((_, text)) if text.is_empty() || text.contains([' ', '(', '|', ';']) => {
                format!("[default: \"{text}\"]")
            }
            Some((_, text)) => format!("[default: {text}]"),
            None => format!("[default, as Rust code: `{source}`]"),
        }
    };
    facts.info.params.iter().map(note).collect()
}

/// Whether `--set` takes `text` for the value that it shows.
fn reads_back(facts: &Facts, name: &str, text: &str) -> bool {
    Param::find(facts.reader, name).is_ok_and(|param| param.value(text).as_deref() == Some(text))
}
