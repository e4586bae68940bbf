//! Records, part by part.

use devs_core::Value;

/// Visits `value`, or if it is a record each of its parts, under a name such as `wait.mean`.
pub(crate) fn for_each_part(name: &str, value: Value<'_>, visit: &mut dyn FnMut(&str, Value<'_>)) {
    let Value::Record(parts) = value else { return visit(name, value) };
    parts.for_each_field(&mut |part, value| for_each_part(&format!("{name}.{part}"), value, visit));
}
