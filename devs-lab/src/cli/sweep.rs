//! Reading `--sweep NAME=VALUES`.

use devs_core::__private::read::Reader;
use devs_core::Time;

use crate::experiment::MAX_RUNS;
use crate::settings::Param;
use crate::support::{excerpt, plain_number};

/// Reads `NAME=A,B,C`, where any item can be a range: `FIRST..=LAST` or `FIRST..=LAST:STEP`.
/// The `=` can be left out.
pub(super) fn parse(text: &str, top: Reader) -> Result<(Param, Vec<String>), String> {
    let read = || {
        let (name, list) = text.split_once('=').ok_or(
            "expected `NAME=A,B,C` or a range such as `NAME=1..=5` or `NAME=0.1..=0.9:0.2`",
        )?;
        Ok((Param::find(top, name)?, values(list)?))
    };
    read().map_err(|reason: String| format!("in `--sweep {}`: {reason}", excerpt(text)))
}

pub(super) fn values(list: &str) -> Result<Vec<String>, String> {
    let mut values = Vec::new();
    for item in items(list) {
        match Steps::parse(item)? {
            Some(steps) => {
                let count = steps.count()?;
                if count > (MAX_RUNS.saturating_sub(values.len())) as i128 {
                    return Err(format!(
                        "`{}` has {count} values, and an experiment is limited to {MAX_RUNS} runs",
                        excerpt(item)
                    ));
                }
                values.extend((0..count).map(|index| steps.value(index)));
            }
            None if item.is_empty() => return Err("a value is missing".to_owned()),
            None => values.push(item.to_owned()),
        }
    }
    Ok(values)
}

/// Splits at the commas that are outside brackets, so that `uniform(1s, 3s)` stays whole.
fn items(list: &str) -> impl Iterator<Item = &str> {
    let mut depth = 0_usize;
    let ends_item = move |character| {
        match character {
            '(' | '[' | '{' => depth += 1,
            ')' | ']' | '}' => depth = depth.saturating_sub(1),
            _ => {}
        }
        character == ',' && depth == 0
    };
    list.split(ends_item).map(str::trim)
}

/// A range counted in whole units, so that `0.1..=0.3:0.1` ends at exactly `0.3`.
struct Steps {
    first: i128,
    last: i128,
    step: i128,
    /// A unit is ten to the minus this.
    decimals: usize,
    suffix: &'static str,
}

impl Steps {
    /// `None` for an item that is no range, such as the path `../a`.
    fn parse(item: &str) -> Result<Option<Self>, String> {
        let Some((first, rest)) = item.split_once("..") else { return Ok(None) };
        let is_number = |text: &str| plain_number(text).is_some();
        if !is_number(first) && first.parse::<Time>().is_err() {
            return Ok(None);
        }
        let rest = rest.strip_prefix('=').unwrap_or(rest);
        let (last, step) =
            rest.split_once(':').map_or((rest, None), |(last, step)| (last, Some(step)));
        let texts = [first, last, step.unwrap_or("1")].map(str::trim);
        let steps = if rest.starts_with('.') || item.matches(':').count() > 1 {
            None
        } else if texts.into_iter().all(is_number) {
            Self::of_numbers(texts)
        } else {
            Self::of_times(texts)
        };
        let item = excerpt(item);
        match steps {
            Some(steps) if step.is_none() && steps.decimals > 0 => {
                Err(format!("`{item}` needs a step, as in `0.1..=0.9:0.2` or `1s..=5s:500ms`"))
            }
            Some(steps) => Ok(Some(steps)),
            None => Err(format!(
                "`{item}` is no range; write finite numbers or times, as in `1..=5` or `1s..=5s:500ms`"
            )),
        }
    }

    fn of_numbers(texts: [&str; 3]) -> Option<Self> {
        // Printing a float spells an exponent out. A whole number may have more digits than it holds.
        let texts = texts.map(|text| plain_number(text).unwrap_or_default());
        let plain = texts.map(|text| match text.parse::<i128>() {
            Ok(whole) => whole.to_string(),
            Err(_) => text.parse::<f64>().unwrap_or(f64::NAN).to_string(),
        });
        let parts = plain.each_ref().map(|text| text.split_once('.').unwrap_or((text, "")));
        let decimals = parts.iter().map(|(_, fraction)| fraction.len()).max()?;
        let [first, last, step] =
            parts.map(|(whole, fraction)| format!("{whole}{fraction:0<decimals$}").parse().ok());
        Some(Self { first: first?, last: last?, step: step?, decimals, suffix: "" })
    }

    fn of_times(texts: [&str; 3]) -> Option<Self> {
        let [first, last, step] =
            texts.map(|text| Some(i128::from(text.parse::<Time>().ok()?.as_nanos()?)));
        Some(Self { first: first?, last: last?, step: step?, decimals: 9, suffix: "s" })
    }

    fn count(&self) -> Result<i128, String> {
        let span = self.last.saturating_sub(self.first);
        match span.checked_div(self.step) {
            Some(steps) if span.signum() * self.step.signum() >= 0 => Ok(steps.saturating_add(1)),
            _ => Err("the step must lead from the first value to the last, \
                      as in `1..=5:2` or `5..=1:-2`"
                .to_owned()),
        }
    }

    fn value(&self, index: i128) -> String {
        let units = self.first + index * self.step;
        let digits = format!("{:0>1$}", units.unsigned_abs(), self.decimals + 1);
        let (whole, fraction) = digits.split_at(digits.len() - self.decimals);
        let (sign, fraction) = (if units < 0 { "-" } else { "" }, fraction.trim_end_matches('0'));
        let point = if fraction.is_empty() { "" } else { "." };
        format!("{sign}{whole}{point}{fraction}{}", self.suffix)
    }
}

#[cfg(test)]
mod tests {
    use super::values;

    #[test]
    fn lists_and_ranges_give_exact_values() {
        for (list, expected) in [
            ("1, 2 ,3", "1|2|3"),
            ("1..3", "1|2|3"),
            ("1..=3,10", "1|2|3|10"),
            ("4..4", "4"),
            ("1_000..3e3:0x3e8", "1000|2000|3000"),
            ("1..6:2", "1|3|5"),
            ("1..-1:-1", "1|0|-1"),
            ("0.1..0.3:0.1", "0.1|0.2|0.3"),
            ("-0.5..0.5:.5", "-0.5|0|0.5"),
            ("1e-3..2e-3:5e-4", "0.001|0.0015|0.002"),
            (
                "18446744073709551614..18446744073709551615",
                "18446744073709551614|18446744073709551615",
            ),
            ("500ms..1.5s:500ms", "0.5s|1s|1.5s"),
            ("0..2min:1min", "0s|60s|120s"),
            ("uniform(1s, 3s),2s", "uniform(1s, 3s)|2s"),
            ("../a,b..c", "../a|b..c"),
        ] {
            assert_eq!(values(list).unwrap().join("|"), expected);
        }
    }

    #[test]
    fn bad_ranges_say_what_is_wrong() {
        for (list, expected) in [
            ("", "a value is missing"),
            ("1,,2", "a value is missing"),
            ("5..1", "the step must lead"),
            ("1..5:0", "the step must lead"),
            ("0.1..0.9", "needs a step"),
            ("1ms..5ms", "needs a step"),
            ("1..", "is no range"),
            ("1...5", "is no range"),
            ("1..inf", "is no range"),
            ("1..1e300", "is no range"),
            ("1..5:x", "is no range"),
            ("1..1e12", "has 1000000000000 values"),
            ("-1e38..1e38", "limited to 1000000 runs"),
        ] {
            let message = values(list).unwrap_err();
            assert!(message.contains(expected), "{list}: {message}");
        }
    }
}
