//! Appends values to a line. The common ones bypass `fmt`, which would take most of a trace's time;
//! the text is the same as through it.

use devs_core::{Fields, Items, Value};

use super::buffer::Buffer;
use crate::support::{Json, JsonText, MOST_PARTS, Rounded};

impl Buffer {
    /// As `{value}`.
    pub fn display(&mut self, value: Value<'_>) {
        match value {
            Value::Signal => {}
            Value::Text(text) => _ = self.push(text),
            _ => self.debug(value),
        }
    }

    /// As `{value:?}`.
    #[inline(always)]
    pub fn debug(&mut self, value: Value<'_>) {
        match value {
            Value::Int(number) if let Ok(number) = number.try_into() => _ = self.whole(number),
            Value::Float(number) => self.float(number),
            Value::Debug(value) => write!(self, "{value:?}"),
            Value::Shaped(value) => write!(self, "{value:?}"),
            Value::Record(fields) => self.debug_record(fields),
            _ => write!(self, "{value:?}"),
        }
    }

    fn debug_record(&mut self, fields: &dyn Fields) {
        let start = self.push("{").len();
        fields.for_each_field(&mut |name, value| {
            self.push(name).push(": ").debug(value);
            self.push(", ");
        });
        self.0.truncate(start.max(self.len().saturating_sub(2)));
        self.push("}");
    }

    /// As [`Json`].
    #[inline(always)]
    pub fn json(&mut self, value: Value<'_>) {
        match value {
            Value::Missing => _ = self.push("null"),
            Value::Int(number) if let Ok(number) = number.try_into() => _ = self.whole(number),
            Value::Float(number) if number.is_finite() => self.float(number),
            Value::Time(time) if time.is_finite() => write!(self, "{time:#}"),
            Value::Text(_) | Value::Debug(_) => self.json_text(value),
            Value::List(items) => self.json_list(items),
            Value::Record(fields) | Value::Map(fields) => self.json_record(fields),
            Value::Shaped(whole) => whole.take_apart(MOST_PARTS, &mut |parts| self.json(parts)),
            _ => write!(self, "{}", Json(value)),
        }
    }

    fn json_text(&mut self, value: Value<'_>) {
        let start = self.push("\"").len();
        self.display(value);
        if self.holds(start, |byte| (byte < b' ') | (byte == b'"') | (byte == b'\\')) {
            let text = self.take(start);
            self.0.pop();
            write!(self, "{}", JsonText(&text));
        } else {
            self.push("\"");
        }
    }

    fn json_list(&mut self, items: &dyn Items) {
        let start = self.push("[").len();
        items.for_each_item(&mut |item| {
            self.json(item);
            self.push(",");
        });
        self.0.truncate(start.max(self.len() - 1));
        self.push("]");
    }

    fn json_record(&mut self, fields: &dyn Fields) {
        let start = self.push("{").len();
        fields.for_each_field(&mut |name, value| {
            // All that needs an escape comes before the underscore and the small letters.
            if name.bytes().all(|byte| byte >= b'_') {
                self.push("\"").push(name).push("\":");
            } else {
                self.json_text(Value::Text(name));
                self.push(":");
            }
            self.json(value);
            self.push(",");
        });
        self.0.truncate(start.max(self.len() - 1));
        self.push("}");
    }
}

/// The number that [`Rounded`] shows.
pub(super) fn rounded(number: f64) -> f64 {
    if number == f64::from(number as i32) {
        return number;
    }
    let mut scale = 1.0;
    while scale < 1e15 && (number * scale).abs() < 1e5 {
        scale *= 10.0;
    }
    let (scaled, nearest) = (number * scale, (number * scale).round());
    // The product is inexact, which matters only close to a half.
    if scale < 1e15 && (scaled - nearest).abs() < 0.499_999 {
        nearest / scale
    } else {
        Rounded(Value::Float(number)).to_string().parse().unwrap_or(number)
    }
}

#[cfg(test)]
mod tests {
    use devs_core::stats::Tally;
    use devs_core::{Time, ToValue};

    use super::*;

    struct Named(&'static str);

    impl Fields for Named {
        fn for_each_field(&self, visit: &mut dyn FnMut(&str, Value<'_>)) {
            visit(self.0, Value::Text(self.0));
        }
    }

    fn assert_same_as_through_fmt(value: Value<'_>) {
        let texts = [Buffer::display, Buffer::debug, Buffer::json].map(|push| {
            let mut text = Buffer::default();
            push(&mut text, value);
            text.take(0)
        });
        assert_eq!(texts, [format!("{value}"), format!("{value:?}"), Json(value).to_string()]);
    }

    #[test]
    fn every_kind_of_value_is_written_as_through_fmt() {
        let mut tally = Tally::new();
        tally.record(0.1);
        let awkward = "a\"\\\n\u{1}é";
        for value in [
            Value::Signal,
            Value::Missing,
            Value::Int(-1),
            Value::Int(u64::MAX.into()),
            Value::Int(i128::MAX),
            Value::Time(Time::from_millis(1500)),
            Value::Text("plain"),
            Value::Text(awkward),
            Value::Debug(&Some(awkward)),
            Value::List(&[1.5, 2.0]),
            Value::List(&[0; 0]),
            Value::Text("a quote after the first sixteen bytes: \""),
            Value::Shaped(&(1, [("a", 0.5)], Some(awkward))),
            Value::Map(&Named(awkward)),
            Value::Record(&()),
            Value::Record(&Named(awkward)),
            tally.to_value(),
        ] {
            assert_same_as_through_fmt(value);
        }
    }

    #[test]
    fn floats_have_the_same_digits() {
        // The last is halfway between two texts of 17 digits.
        let edges = [0.0, 1.0, 0.1, 0.375, 1.000_005, 9.999_995, f64::NAN, 1.0 + 0.5_f64.powi(17)];
        let spread = (1..200).map(|n| f64::from(n).sqrt());
        for digits in edges.into_iter().chain([f64::INFINITY]).chain(spread) {
            for power in -12..18 {
                let number = digits * (-10_f64).powi(power);
                assert_same_as_through_fmt(Value::Float(number));
                let short = format!("{:?}", rounded(number));
                let expected = Rounded(Value::Float(number)).to_string();
                assert_eq!(short.strip_suffix(".0").unwrap_or(&short), expected);
            }
        }
    }
}
