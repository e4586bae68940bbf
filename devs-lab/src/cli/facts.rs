//! What the command line knows of a model type without building it.

use devs_core::__private::read::Reader;
use devs_core::info::ModelInfo;
use devs_core::{Fields, Value};

use crate::diagram::UnconnectedPort;
use crate::settings::{Param, ParamError, Setting, shown_param};

pub(super) type Show<'a> = &'a mut dyn FnMut(&dyn Fields);
type ShowField<'a> = &'a mut dyn FnMut(&str, Value<'_>);

/// What is known of a model type whatever its time type is.
pub(super) struct Facts {
    pub info: &'static ModelInfo,
    /// The default of `--until`.
    pub until: Option<&'static str>,
    pub can_save: bool,
    pub can_verify: bool,
    pub unconnected_ports: fn() -> Vec<UnconnectedPort>,
    pub reader: Reader,
    pub defaults: fn(ShowField<'_>),
    pub show_params: fn(&[Setting], Show<'_>) -> Result<(), ParamError>,
}

impl Facts {
    /// The value that `settings` give a parameter, as a text that does not depend on their spelling.
    pub fn value(&self, name: &str, settings: &[Setting]) -> Option<String> {
        let mut value = None;
        (self.show_params)(settings, &mut |params| value = shown_param(params, name)).ok()?;
        value
    }

    /// The same, once the parameter is set to `text`.
    pub fn value_of(&self, name: &str, text: &str) -> Option<String> {
        Param::find(self.reader, name).ok()?.value(text)
    }
}
