//! Values as JSON. It is written as text, because a time has more digits than an `f64` holds.

use std::fmt::{self, Write};

use devs_core::Value;

use super::MOST_PARTS;

/// Displays a value as JSON on one line. For `Fields`, pass `Value::Record(fields)`.
///
/// Times are exact seconds. A signal, `None` and NaN are `null`; the infinities are the strings
/// `"inf"` and `"-inf"`; a value that can only be printed is a string.
#[derive(Clone, Copy)]
pub(crate) struct Json<'a>(pub Value<'a>);

/// Displays a text as a JSON string.
#[derive(Clone, Copy)]
pub(crate) struct JsonText<'a>(pub &'a str);

/// A list of items that are JSON already.
pub(crate) fn json_list(items: &mut dyn Iterator<Item = String>) -> String {
    format!("[{}]", items.collect::<Vec<_>>().join(","))
}

impl fmt::Display for JsonText<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&serde_json::to_string(self.0).map_err(|_| fmt::Error)?)
    }
}

impl fmt::Display for Json<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut outcome = Ok(());
        let mut comma = "";
        match self.0 {
            Value::Signal | Value::Missing => f.write_str("null"),
            Value::Bool(flag) => write!(f, "{flag}"),
            Value::Int(number) => write!(f, "{number}"),
            Value::Float(number) if number.is_finite() => write!(f, "{number:?}"),
            Value::Float(number) if number.is_nan() => f.write_str("null"),
            Value::Float(number) => write!(f, "\"{number}\""),
            Value::Time(time) if time.is_finite() => write!(f, "{time:#}"),
            Value::Time(time) => Json(Value::Float(time.as_secs_f64())).fmt(f),
            Value::Text(text) => JsonText(text).fmt(f),
            Value::List(items) => {
                f.write_char('[')?;
                items.for_each_item(&mut |item| {
                    outcome = outcome.and_then(|()| write!(f, "{comma}{}", Json(item)));
                    comma = ",";
                });
                outcome.and_then(|()| f.write_char(']'))
            }
            Value::Shaped(whole) => {
                whole.take_apart(MOST_PARTS, &mut |parts| outcome = Json(parts).fmt(f));
                outcome
            }
            Value::Record(fields) | Value::Map(fields) => {
                f.write_char('{')?;
                fields.for_each_field(&mut |name, value| {
                    let (name, value) = (JsonText(name), Json(value));
                    outcome = outcome.and_then(|()| write!(f, "{comma}{name}:{value}"));
                    comma = ",";
                });
                outcome.and_then(|()| f.write_char('}'))
            }
            other => JsonText(&other.to_string()).fmt(f),
        }
    }
}

#[cfg(test)]
mod tests {
    use devs_core::Time;

    use super::*;

    #[test]
    fn every_value_is_valid_json() {
        for (value, expected) in [
            (Value::Time(Time::MAX), "9223372036.854775806"),
            (Value::Time(Time::INFINITY), "\"inf\""),
            (Value::Float(f64::NEG_INFINITY), "\"-inf\""),
            (Value::Float(f64::NAN), "null"),
            (Value::Float(1e300), "1e300"),
            (Value::Text("a\"\n"), r#""a\"\n""#),
            (Value::List(&[Some(1), None]), "[1,null]"),
            (Value::Record(&()), "{}"),
            (Value::Opaque("Job"), "\"<Job>\""),
        ] {
            assert_eq!(Json(value).to_string(), expected);
            serde_json::from_str::<serde_json::Value>(expected).unwrap();
        }
    }
}
