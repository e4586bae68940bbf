//! Lengths of time as other programs write them, to the nearest nanosecond.
//!
//! `chrono` reads no durations, so these are taken apart into terms that [`Time`] reads.

use devs_core::Time;

/// Reads `0.30000000000000004`, `1h 30min`, pandas' `1 days 00:00:05.25` and ISO 8601's `PT5S`.
pub(super) fn read(text: &str) -> Option<Time> {
    // R's lubridate adds a rough figure: `90s (~1.5 minutes)`.
    let text = text.split(" (~").next()?.replace(", ", " ").replace(',', ".");
    let nanos = match text.strip_prefix('P') {
        Some(iso) => match iso.split_once('T').unwrap_or((iso, "")) {
            // Before the `T`, an `M` is a month, which has no fixed length.
            (days, _) if days.contains('M') => None,
            (days, rest) => sum(&format!("{days}{}", rest.replace('M', "min"))),
        },
        None => rounded(&text).or_else(|| sum(&text)),
    };
    nanos.map(Time::from_nanos).filter(|time| time.is_finite())
}

/// Whether a word is a unit of time.
pub(super) fn is_unit(word: &str) -> bool {
    !word.is_empty() && word.chars().all(char::is_alphabetic) && exact("1", word).is_some()
}

/// Terms whose units get smaller. The last may be a clock reading, after days.
fn sum(text: &str) -> Option<i64> {
    let (mut rest, mut total, mut last_scale) = (text.trim(), None, i64::MAX);
    while !rest.is_empty() {
        let (number, tail) = rest.split_at(rest.find(char::is_alphabetic).unwrap_or(rest.len()));
        let after = tail.trim_start_matches(char::is_alphabetic);
        let unit = match &tail[..tail.len() - after.len()] {
            // Alone, it could be metres or months.
            "m" | "M" if total.is_some() || !after.is_empty() => "min",
            unit => unit,
        };
        let is_clock = number.contains(':');
        let scale = exact("1", if is_clock { "h" } else { unit })?;
        // Only pandas says what a sign means here: `-1 days +23:59:59`.
        let is_unclear = number.starts_with('-') && !after.trim_start().starts_with('+');
        if scale >= last_scale || is_clock != unit.is_empty() || is_unclear {
            return None;
        }
        let term = rounded(&format!("{}{unit}", number.trim()))?;
        total = Some(term.checked_add(total.unwrap_or(0))?);
        (rest, last_scale) = (after.trim_start(), scale);
    }
    total
}

/// One number with its unit, or a clock reading.
fn rounded(term: &str) -> Option<i64> {
    let number = term.trim_end_matches(char::is_alphabetic);
    let (unit, mut number) = (&term[number.len()..], number.trim().to_owned());
    if number.contains(['e', 'E']) {
        number = number.parse::<f64>().ok()?.to_string();
    }
    // The whole part is kept out of the float, which would lose the nanoseconds of a long time.
    let (whole, digits) = number.split_once('.').unwrap_or((&number, "0"));
    let fraction = format!("0.{digits}").parse::<f64>().ok()? * exact("1", unit)? as f64;
    let sign = if whole.starts_with('-') { -1 } else { 1 };
    let whole = if whole.is_empty() && number.len() > 1 { "0" } else { whole };
    exact(whole, unit)?.checked_add(sign * fraction.round() as i64)
}

fn exact(number: &str, unit: &str) -> Option<i64> {
    format!("{number}{unit}").parse::<Time>().ok()?.as_nanos()
}
