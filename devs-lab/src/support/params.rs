//! A model's parameters from names and texts.

use devs_core::info::ModelInfo;
use devs_core::{Fields, Model, ParseError, Value};

use super::{excerpt, plain_number, unknown_name};

/// Follows the error for a type that has no `FromStr`.
pub(crate) const HOW_TO_READ: &str = "For an enum, `#[derive(strum::EnumString)]` does that; see \
    \"Your own types\" in docs/files-and-flags.md";

/// Why texts gave no parameters.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
pub(crate) struct ParamError {
    /// The position of the setting at fault; `None` if one is missing.
    pub setting: Option<usize>,
    pub message: String,
}

/// Refuses a name that is no parameter of the model, and suggests the near one.
pub(crate) fn check_param_name(info: &ModelInfo, name: &str) -> Result<(), String> {
    let names = || info.params.iter().map(|param| param.name);
    if names().any(|known| known == name) {
        Ok(())
    } else {
        Err(unknown_name("parameter", name, names()))
    }
}

/// Builds the parameters from names and texts. Of two settings of one name, the later counts.
pub(crate) fn params_from<M: Model>(
    settings: &[(impl AsRef<str>, impl AsRef<str>)],
) -> Result<M::Params, ParamError> {
    let settings: Vec<_> =
        settings.iter().map(|(name, text)| (name.as_ref(), text.as_ref())).collect();
    let mut params = None;
    parse_settings(M::INFO, &settings, &mut |given, show| {
        M::parse_params(&|name| Some(given[last_setting(given, name)?].1))
            .map(|parsed| show(params.insert(parsed)))
    })?;
    Ok(params.expect("the last parse succeeded"))
}

/// Reads the parameters from settings, and shows them.
type Parse<'a> =
    dyn FnMut(&[(&str, &str)], &mut dyn FnMut(&dyn Fields)) -> Result<(), ParseError> + 'a;

/// A text that its type refuses is tried again as a plain number. That counts only if the type is
/// a number, so that any other `FromStr` keeps its meaning.
fn parse_settings(
    info: &ModelInfo,
    settings: &[(&str, &str)],
    parse: &mut Parse<'_>,
) -> Result<(), ParamError> {
    for (position, (name, _)) in settings.iter().enumerate() {
        check_param_name(info, name)
            .map_err(|message| ParamError { setting: Some(position), message })?;
    }
    let mut respelt: Vec<(&str, String, ParseError)> = Vec::new();
    loop {
        let plain = respelt.iter().map(|(name, text, _)| (*name, text.as_str()));
        let tried: Vec<_> = settings.iter().copied().chain(plain).collect();
        let mut refusal = None;
        let parsed = parse(&tried, &mut |params| {
            params.for_each_field(&mut |field, value| {
                if let Some((_, text, error)) = respelt.iter().find(|(name, ..)| *name == field)
                    && !matches!(value, Value::Float(_) | Value::Time(_))
                    && value.to_string() != *text
                {
                    refusal = Some(error.clone());
                }
            });
        });
        let Some(error) = parsed.err().or(refusal) else { return Ok(()) };
        if let ParseError::Invalid { name, .. } = error
            && respelt.iter().all(|(other, ..)| *other != name)
            && let Some(text) =
                last_setting(settings, name).and_then(|at| plain_number(settings[at].1))
        {
            respelt.push((name, text, error));
        } else {
            return Err(explain(info, settings, &error));
        }
    }
}

/// The value of one parameter as text, which is the same however it was spelt. `None` if its type
/// cannot be shown.
pub(crate) fn shown_param(params: &dyn Fields, name: &str) -> Option<String> {
    let mut shown = None;
    params.for_each_field(&mut |field, value| {
        if field == name && !matches!(value, Value::Opaque(_)) {
            shown = Some(value.to_string());
        }
    });
    shown
}

fn last_setting(settings: &[(&str, &str)], name: &str) -> Option<usize> {
    settings.iter().rposition(|(given, _)| *given == name)
}

fn explain(info: &ModelInfo, settings: &[(&str, &str)], error: &ParseError) -> ParamError {
    let setting = match error {
        ParseError::Invalid { name, .. } | ParseError::Unsupported { name, .. } => {
            last_setting(settings, name)
        }
        _ => None,
    };
    let message = match (error, setting) {
        (ParseError::Invalid { name, reason, .. }, Some(setting)) => {
            let param = info.params.iter().find(|param| param.name == *name);
            let type_name = param.map_or("", |param| param.type_name);
            let text = excerpt(settings[setting].1);
            format!("bad value `{text}` for parameter `{name}` ({type_name}): {reason}")
        }
        (ParseError::Unsupported { .. }, _) => format!("parameter {error}. {HOW_TO_READ}"),
        _ => format!("parameter {error}"),
    };
    ParamError { setting, message }
}
