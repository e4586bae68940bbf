//! Parameters as pages and results show them.

use devs_core::__private::read::Reader;
use devs_core::{Fields, Value};

use super::{Param, Setting};
use crate::support::sorted_positions;

/// The top model's parameters, and then those that are set in components. A file's name stands for
/// its contents.
pub(crate) struct Shown<'a> {
    pub top: Reader,
    pub params: &'a dyn Fields,
    pub settings: &'a [Setting],
}

impl Fields for Shown<'_> {
    fn for_each_field(&self, visit: &mut dyn FnMut(&str, Value<'_>)) {
        let settings = self.settings;
        self.params.for_each_field(&mut |name, value| {
            let file =
                settings.iter().rfind(|it| it.name == name).and_then(|it| it.file.as_deref());
            visit(name, file.map_or(value, Value::Text));
        });
        // By name, so that the order of the flags makes no other experiment.
        let order =
            sorted_positions(settings.len(), &|a, b| settings[a].name.cmp(&settings[b].name));
        for setting in order.into_iter().map(|at| &settings[at]).filter(|it| it.is_inner()) {
            let Setting { name, text, file } = setting;
            if let Some(file) = file {
                visit(name, Value::Text(file));
            } else if let Ok(param) = Param::find(self.top, name) {
                let _checked_before = param.read(text, &mut |value| visit(name, value));
            }
        }
    }
}
