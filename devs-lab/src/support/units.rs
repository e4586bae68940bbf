//! Times for people to read.

use std::fmt::Display;

use devs_core::Time;

const SECOND: i64 = 1_000_000_000;
const MINUTE: i64 = 60 * SECOND;

/// A time as `28d` or `1.5ms`, where its own `2419200s` or `0.0015s` is hard to take in. It stays
/// exact, so that it can be given to a flag.
pub(crate) fn in_units(time: &dyn Display) -> String {
    let text = time.to_string();
    let Some(nanos) = text.parse().ok().and_then(Time::as_nanos) else { return text };
    let units = [("d", 1440 * MINUTE), ("h", 60 * MINUTE), ("min", MINUTE)];
    match (nanos.abs(), units.into_iter().find(|(_, length)| nanos % length == 0)) {
        (1..1_000, _) => format!("{nanos}ns"),
        (1_000..1_000_000, _) => format!("{:#}us", Time::from_nanos(nanos * 1_000_000)),
        (1_000_000..100_000_000, _) => format!("{:#}ms", Time::from_nanos(nanos * 1_000)),
        (size, Some((unit, length))) if size >= 10 * MINUTE => format!("{}{unit}", nanos / length),
        _ => text,
    }
}

/// A number, or a time as its seconds.
pub(crate) fn amount(text: &str) -> Option<f64> {
    let number = super::plain_number(text).as_deref().unwrap_or(text).parse().ok();
    number.or_else(|| text.parse().ok().map(Time::as_secs_f64)).filter(|it| !it.is_nan())
}

#[cfg(test)]
mod tests {
    use super::in_units;

    #[test]
    fn long_and_short_times_get_a_unit_and_stay_exact() {
        let times = ["2419200s", "-129600s", "5400", "0.0015s", "0.000002s", "0.00000025s"];
        let shown = ["28d", "-36h", "90min", "1.5ms", "2us", "250ns"];
        assert_eq!(times.map(|time| in_units(&time)), shown);
        for time in ["0s", "0.5s", "300s", "3600.5s", "inf", "7 ticks"] {
            assert_eq!(in_units(&time), time);
        }
    }
}
