//! Values as the cells of a table.

use std::borrow::Cow;
use std::fmt;

use devs_core::Value;

/// Shows a value as a table holds it: like its `Display`, but a time is bare exact seconds.
#[derive(Clone, Copy)]
pub(crate) struct Plain<'a>(pub Value<'a>);

impl fmt::Display for Plain<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            Value::Time(time) => write!(f, "{time:#}"),
            other => write!(f, "{other}"),
        }
    }
}

/// Puts an apostrophe before text that a spreadsheet would run as a formula.
pub(crate) fn to_cell(text: &str) -> Cow<'_, str> {
    if needs_apostrophe(text) && text.parse::<f64>().is_err() {
        format!("'{text}").into()
    } else {
        text.into()
    }
}

/// Undoes [`to_cell`]. It also reads `'-inf`, which older files have.
pub(crate) fn from_cell(cell: &str) -> &str {
    cell.strip_prefix('\'').filter(|text| needs_apostrophe(text)).unwrap_or(cell)
}

/// Looks past apostrophes, so that `'=x` gains one too and stays distinct from `=x`.
fn needs_apostrophe(text: &str) -> bool {
    let text = text.trim_start_matches('\'');
    let is_number = text.parse::<f64>().is_ok_and(f64::is_finite);
    text.starts_with(['\t', '\r'])
        || (text.trim_start().starts_with(['=', '+', '-', '@']) && !is_number)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn formulas_become_text_and_come_back() {
        for text in ["=1+1", "+A1", "-2+3", "@SUM(A1)", "\tx", " =x", "'=x", "''=x", "'-inf"] {
            assert_eq!(to_cell(text), format!("'{text}"));
            assert_eq!(from_cell(&to_cell(text)), text);
        }
    }

    #[test]
    fn numbers_and_ordinary_text_are_left_alone() {
        for text in ["-5", "-1.5e-3", "-inf", "-1e999", "a=b", "", "'a'", "'-5"] {
            assert_eq!(to_cell(text), text);
            assert_eq!(from_cell(text), text);
        }
        assert_eq!(from_cell("'-inf"), "-inf");
    }
}
