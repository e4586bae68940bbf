//! The right side of a comparison in a condition.

use devs_core::{Time, Value};

use crate::support::{Sign, excerpt, figure};

pub(super) enum Operand {
    /// Also as an integer or a time, where it is one, because those are compared exactly.
    Number { figure: f64, integer: Option<i128>, time: Option<Time> },
    /// What a value must print as.
    Text(String),
}

impl Operand {
    pub fn parse(text: &str, sign: Sign) -> Result<Self, String> {
        let within = |start, end| text.strip_prefix(start)?.strip_suffix(end);
        if let Some(inner) = within("Some(", ")") {
            return Self::parse(inner.trim(), sign);
        }
        match Sign::number(text) {
            Some(figure) => {
                Ok(Self::Number { figure, integer: text.parse().ok(), time: text.parse().ok() })
            }
            None if text.is_empty() || sign.text.contains(['<', '>']) => {
                Err(format!("`{}` is no number or time", excerpt(text)))
            }
            None => Ok(Self::Text(within("\"", "\"").unwrap_or(text).to_owned())),
        }
    }

    /// Whether `value sign self` holds; `None` if the two are of different kinds.
    pub fn test(&self, value: Value<'_>, sign: Sign) -> Option<bool> {
        let order = match (self, value) {
            (Self::Number { integer: Some(own), .. }, Value::Int(value)) => value.cmp(own),
            (Self::Number { time: Some(own), .. }, Value::Time(value)) => value.cmp(own),
            (Self::Number { figure: own, .. }, _) => match figure(value)?.partial_cmp(own) {
                Some(order) => order,
                None => return Some(sign.text == "!="),
            },
            (Self::Text(own), _) if value.as_f64().is_some() && own != "None" => return None,
            (Self::Text(own), _) => value.to_string().cmp(own),
        };
        Some((sign.test)(&f64::from(order as i8), &0.0))
    }
}
