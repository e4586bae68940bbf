//! A model's parameters from names and texts.

use devs_core::info::{FieldInfo, ModelInfo};
use devs_core::{Fields, Model, Value};

use super::{excerpt, unknown_name};
use crate::settings::{Setting, param_paths};

/// Follows the error for a type that cannot be read.
pub(crate) const HOW_TO_READ: &str = "Put `#[derive(serde::Deserialize)]` on your own types in it; \
    for a generic model, pass it down from a parameter of its parent; see \"Your own types\" in docs/values.md";

/// Why texts gave no parameters.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
pub(crate) struct ParamError {
    /// The position of the setting at fault; `None` if one is missing.
    pub setting: Option<usize>,
    pub message: String,
}

/// Finds a parameter of the model at the path `above`, or suggests the near one at any depth.
pub(crate) fn check_param_name(
    info: &'static ModelInfo,
    above: &str,
    name: &str,
) -> Result<&'static FieldInfo, String> {
    let named = |name| info.params.iter().find(|param| param.name == name);
    named(name).ok_or_else(|| {
        if let Some(whole) = name.split(['.', '[']).next().and_then(named) {
            let (whole, name) = (whole.name, excerpt(name));
            return format!(
                "`{above}{name}` is a part of `{above}{whole}`, which is set as a whole"
            );
        }
        let paths = param_paths(info).into_iter().filter(|(_, param)| param.is_some());
        let paths = Vec::from_iter(paths.map(|(path, _)| format!("{above}{path}")));
        unknown_name("parameter", &format!("{above}{name}"), paths.iter().map(String::as_str))
    })
}

/// The top model's parameters. Of two settings of one name, the later counts.
pub(crate) fn params_from<M: Model>(settings: &[Setting]) -> Result<M::Params, ParamError> {
    M::parse_params(&|name| Some(&settings.iter().rfind(|it| it.name == name)?.text))
        .map_err(|error| ParamError { setting: None, message: format!("parameter {error}") })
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
