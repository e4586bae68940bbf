//! Records, maps and tuples, part by part.

use devs_core::Value;

/// A value with more parts is shown as its `Debug` text.
pub(crate) const MOST_PARTS: usize = 1_000_000;

type Visit<'a> = &'a mut dyn FnMut(&str, Value<'_>);

/// Visits `value` or, if it has parts, each of them: `wait.mean` of a record, `lanes[north]` of a
/// map, `pair[0]` of a tuple. A list is one part, and so is an empty map.
pub(crate) fn for_each_part(name: &str, value: Value<'_>, most_parts: usize, visit: Visit<'_>) {
    let mut count = 0;
    let mut inner = |name: String, part: Value<'_>| for_each_part(&name, part, most_parts, visit);
    match value {
        Value::Shaped(whole) => whole.take_apart(most_parts, &mut |it| inner(name.into(), it)),
        Value::Record(parts) => {
            parts.for_each_field(&mut |part, it| inner(format!("{name}.{part}"), it));
        }
        Value::Map(entries) => {
            entries.for_each_field(&mut |key, it| {
                inner(format!("{name}[{key}]"), it);
                count += 1;
            });
            if count == 0 {
                visit(name, value);
            }
        }
        Value::List(items) if items.is_tuple() => items.for_each_item(&mut |it| {
            inner(format!("{name}[{count}]"), it);
            count += 1;
        }),
        _ => visit(name, value),
    }
}

/// As [`for_each_part`], and lists come item by item too: `loads[0]`. What is empty does not come.
pub(crate) fn for_each_figure(name: &str, value: Value<'_>, visit: Visit<'_>) {
    for_each_part(name, value, MOST_PARTS, &mut |name, value| match value {
        Value::List(items) => {
            let mut index = 0;
            items.for_each_item(&mut |item| {
                for_each_figure(&format!("{name}[{index}]"), item, visit);
                index += 1;
            });
        }
        Value::Map(_) => {}
        _ => visit(name, value),
    });
}

/// The statistic or variable that `name` is, or is a part of.
pub(crate) fn whole_of(name: &str) -> &str {
    name.split(['.', '[']).next().unwrap_or(name)
}

/// A time-weighted variable counts as its level, and a list or map as its length.
pub(crate) fn figure(value: Value<'_>) -> Option<f64> {
    let (mut count, mut inner) = (0.0, None);
    match value {
        Value::Missing => return Some(f64::NAN),
        Value::List(items) => items.for_each_item(&mut |_| count += 1.0),
        Value::Map(entries) => entries.for_each_field(&mut |_, _| count += 1.0),
        Value::Shaped(whole) => {
            whole.take_apart(MOST_PARTS, &mut |parts| inner = figure(parts));
            return inner;
        }
        Value::Record(parts) => {
            parts.for_each_field(&mut |name, part| {
                inner = inner.or(part.as_f64().filter(|_| name == "level"))
            });
            return inner;
        }
        other => return other.as_f64(),
    }
    Some(count)
}
