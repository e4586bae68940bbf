//! The sign of a comparison that a user has typed.

type Test = fn(&f64, &f64) -> bool;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Sign {
    pub text: &'static str,
    pub test: Test,
}

/// A longer sign comes before the one that it starts with.
const SIGNS: [(&str, Test); 7] = [
    (">=", f64::ge),
    ("<=", f64::le),
    ("==", f64::eq),
    ("!=", f64::ne),
    (">", f64::gt),
    ("<", f64::lt),
    ("=", f64::eq),
];

impl Sign {
    /// The parts of a text such as `served >= 1000`.
    pub(crate) fn split(comparison: &str) -> Option<(&str, Self, &str)> {
        let (name, rest) = comparison.split_at(comparison.find(['<', '>', '=', '!'])?);
        let (text, test) = SIGNS.into_iter().find(|(sign, _)| rest.starts_with(sign))?;
        Some((name.trim(), Self { text, test }, rest[text.len()..].trim()))
    }

    /// What a value on the right stands for: a number, a time or a truth value.
    pub(crate) fn number(value: &str) -> Option<f64> {
        value.parse::<bool>().ok().map(f64::from).or_else(|| super::amount(value))
    }
}
