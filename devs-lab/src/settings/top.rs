//! The top model's parameters from names and texts.

use devs_core::{Fields, Model, Value};

use super::Setting;

/// Why texts gave no parameters.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
pub(crate) struct ParamError {
    /// The position of the setting at fault; `None` if one is missing.
    pub setting: Option<usize>,
    pub message: String,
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
