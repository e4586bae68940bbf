//! Values for people to read.

use std::fmt;

use devs_core::Value;

const DIGITS: usize = 6;

/// Shows a value as it shows itself, but with six digits of each float, in lists and records too.
/// Digits before the point are never rounded away.
#[derive(Clone, Copy)]
pub(crate) struct Rounded<'a>(pub Value<'a>);

impl fmt::Display for Rounded<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            Value::Signal | Value::Text(_) => write!(f, "{}", self.0),
            _ => write!(f, "{self:?}"),
        }
    }
}

impl fmt::Debug for Rounded<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            Value::Float(number) => {
                let short = if number.abs() >= 10_f64.powi(DIGITS as i32) {
                    number.round()
                } else {
                    format!("{number:.*e}", DIGITS - 1).parse().unwrap_or(number)
                };
                let text = format!("{short:?}");
                f.write_str(text.strip_suffix(".0").unwrap_or(&text))
            }
            Value::List(items) => {
                let mut list = f.debug_list();
                items.for_each_item(&mut |item| {
                    list.entry(&Rounded(item));
                });
                list.finish()
            }
            Value::Record(fields) | Value::Map(fields) => {
                let mut map = f.debug_map();
                fields.for_each_field(&mut |name, value| {
                    map.entry(&format_args!("{name}"), &Rounded(value));
                });
                map.finish()
            }
            other => other.fmt(f),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn floats_keep_six_digits_at_any_depth() {
        let numbers = [[0.1 + 0.2, 2.0 / 3.0, 20.0], [123_456_789.4, 1.5e-9, f64::NAN]];
        let expected = "[[0.3, 0.666667, 20], [123456789, 1.5e-9, NaN]]";
        assert_eq!(Rounded(Value::List(&numbers)).to_string(), expected);
    }
}
