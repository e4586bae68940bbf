//! Numbers with no more digits than they are worth.

/// How many decimals a number is worth.
#[derive(Clone, Copy)]
pub(super) struct Rounding {
    /// The power of ten of the last digit shown.
    pub place: i32,
    /// Whether zeros at the end say nothing.
    pub exact: bool,
}

impl Rounding {
    /// To two digits of the interval's half-width or, with no spread, to seven of the mean.
    pub(super) fn of(mean: f64, half_width: f64) -> Self {
        let finest = magnitude(mean) - 6;
        if half_width.is_normal() {
            Self { place: (magnitude(half_width) - 1).max(finest - 6), exact: false }
        } else {
            Self { place: finest, exact: true }
        }
    }

    pub(super) fn show(self, number: f64) -> String {
        if number.is_nan() {
            return "-".to_owned();
        } else if number == 0.0 && self.exact {
            return "0".to_owned();
        } else if number.is_normal() && !(-6..15).contains(&magnitude(number)) {
            let digits = (magnitude(number) - self.place).clamp(0, 16) as usize;
            return format!("{number:.digits$e}");
        }
        let decimals = (-self.place).clamp(0, 20) as usize;
        let text = format!("{number:.decimals$}");
        if self.exact && decimals > 0 {
            text.trim_end_matches('0').trim_end_matches('.').to_owned()
        } else {
            text
        }
    }
}

/// The power of ten of the first digit; far below any that matters if there is none.
pub(super) fn magnitude(number: f64) -> i32 {
    if number.is_normal() { number.abs().log10().floor() as i32 } else { -300 }
}
