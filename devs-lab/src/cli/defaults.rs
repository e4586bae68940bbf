//! The defaults of a model's parameters, as `--help` shows them.

use devs_core::Time;
use devs_core::info::FieldInfo;

use super::erased::Facts;

/// What `--help` says of each parameter. It calls no function that a default names, as that may
/// be slow or fail.
pub(super) fn notes(facts: &Facts) -> Vec<String> {
    let params = facts.info.params;
    let is_constant = |source: &str| literal(source).is_some() || !source.contains(['(', '!', '[']);
    let are_constants = params.iter().all(|param| param.expression.is_some_and(is_constant));
    let settable_value = |name| {
        let value = facts.value(name, &[])?;
        facts.value_of(name, &value, &[]).filter(|read_back| *read_back == value)
    };
    let note = |param: &FieldInfo| {
        let Some(source) = param.expression else { return "[required]".to_owned() };
        match literal(source).or_else(|| are_constants.then(|| settable_value(param.name))?) {
            Some(text) if text.is_empty() || text.contains([' ', '(', '|', ';']) => {
                format!("[default: \"{text}\"]")
            }
            Some(text) => format!("[default: {text}]"),
            None => format!("[default, as Rust code: `{source}`]"),
        }
    };
    params.iter().map(note).collect()
}

/// A number, time, boolean, string or `Timing` as `--set` takes it.
fn literal(source: &str) -> Option<String> {
    if let Some(call) = source.strip_prefix("Timing::") {
        let (name, arguments) = call.strip_suffix(')')?.split_once('(')?;
        let arguments: Option<Vec<_>> = arguments.split(',').map(|it| literal(it.trim())).collect();
        let arguments = arguments?.join(", ");
        return Some(if name == "fixed" { arguments } else { format!("{name}({arguments})") });
    }
    if let Some((text, rest)) = source.strip_prefix('"').and_then(|rest| rest.split_once('"')) {
        let is_plain = ["", ".into()", ".to_owned()", ".to_string()"].contains(&rest);
        return (is_plain && !text.contains('\\')).then(|| text.to_owned());
    }
    let text = source.replace('_', "");
    let is_number = text.parse::<f64>().is_ok() || text.parse::<Time>().is_ok();
    (is_number || text.parse::<bool>().is_ok()).then_some(text)
}
