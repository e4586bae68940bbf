//! The spellings of a number that TOML and JSON have, and Rust's `FromStr` lacks.

use alloc::borrow::ToOwned;
use alloc::format;
use alloc::string::{String, ToString};

/// More digits than any integer type holds.
const MAX_DIGITS: usize = 40;

/// `10000` for `1e4`, `10_000`, `10000.0` or `0x2710`, exactly. Any other number only loses its
/// underscores, and what is no number gives `None`.
pub fn plain_number(text: &str) -> Option<String> {
    let text = text.trim();
    let is_digit = |next: Option<char>| next.is_some_and(|next| next.is_ascii_hexdigit());
    let mut gaps = text.match_indices('_').map(|(at, _)| (&text[..at], &text[at + 1..]));
    if !gaps.all(|(left, right)| is_digit(left.chars().last()) && is_digit(right.chars().next())) {
        return None;
    }
    let text = text.replace('_', "");
    for (prefix, radix) in [("0x", 16), ("0o", 8), ("0b", 2)] {
        if let Some(digits) = text.strip_prefix(prefix) {
            return u128::from_str_radix(digits, radix).ok().map(|number| number.to_string());
        }
    }
    text.parse::<f64>().ok()?;
    Some(whole_number(&text).unwrap_or(text))
}

/// Moves the point by the exponent, since a float would round a long number.
fn whole_number(text: &str) -> Option<String> {
    let sign = if text.starts_with('-') { "-" } else { "" };
    let text = text.trim_start_matches(['-', '+']);
    let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let all = [whole, fraction].concat();
    let digits = all.trim_end_matches('0');
    if digits.is_empty() {
        return Some("0".to_owned());
    }
    let point = whole.len().checked_add_signed(exponent.parse().ok()?)?;
    let zeros = point.checked_sub(digits.len()).filter(|zeros| *zeros <= MAX_DIGITS)?;
    Some(format!("{sign}{}{}", digits.trim_start_matches('0'), "0".repeat(zeros)))
}

#[cfg(test)]
mod tests {
    use super::plain_number;

    #[test]
    fn whole_numbers_come_out_exactly_and_others_stay_what_they_are() {
        for text in
            ["1e4", "1E+4", "+10_000", "10000.0", "0.01e6", "100000e-1", "0x27_10", "0o23420"]
        {
            assert_eq!(plain_number(text).unwrap(), "10000", "{text}");
        }
        assert_eq!(plain_number("-9.007199254740993e15").unwrap(), "-9007199254740993");
        assert_eq!(plain_number("-0.0").unwrap(), "0");
        for text in ["1.5", "1e-1", "1e400", "1.00000000000000000001", "inf"] {
            assert_eq!(plain_number(text).unwrap(), text);
        }
        for text in ["", "_1", "1__0", "1e", "0xg", "many"] {
            assert_eq!(plain_number(text), None, "{text}");
        }
    }
}
