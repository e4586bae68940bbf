//! The summary for programs.

use devs_core::Value;

use super::differences::Difference;
use crate::experiment::{Estimate, Point, Results};
use crate::support::{Json, JsonText, plain_number};

impl Results {
    /// One JSON object, with a member for each statistic.
    ///
    /// Each holds `mean`, `half_width`, `low`, `high`, `std_dev` and `count`, with `null` for a
    /// figure that does not exist. After a sweep it is a list of such objects, one for each point,
    /// with the swept values under `params`. An experiment that was stopped adds `"partial": true`.
    #[must_use]
    pub fn to_json(&self) -> String {
        let mut members = Vec::new();
        for (name, estimates) in self.summary() {
            let objects =
                self.points().zip(&estimates).map(object).collect::<Vec<_>>().join(",\n    ");
            members.push(if self.plan.grid.axes.is_empty() {
                format!("\n  {}: {objects}", JsonText(name))
            } else {
                format!("\n  {}: [\n    {objects}\n  ]", JsonText(name))
            });
        }
        let free = |key| if self.statistics().any(|name| name == key) { "#" } else { "" };
        let compared = self.differences().map(|(name, differences)| {
            let objects: Vec<_> = differences.iter().map(difference).collect();
            format!("\n    {}: [\n      {}\n    ]", JsonText(name), objects.join(",\n      "))
        });
        if let compared @ [_, ..] = &compared.collect::<Vec<_>>()[..] {
            let mark = free("differences");
            members.push(format!("\n  \"{mark}differences\": {{{}\n  }}", compared.join(",")));
        }
        let mark = format!("\n  \"{}partial\": true", free("partial"));
        members.extend((self.unfinished() > 0).then_some(mark));
        format!("{{{}\n}}", members.join(","))
    }
}

fn object((point, estimate): (Point<'_>, &Estimate)) -> String {
    with_estimate(Vec::from_iter(params("params", point)), estimate)
}

fn difference(Difference { from, to, estimate }: &Difference<'_>) -> String {
    with_estimate(params("from", *from).into_iter().chain(params("to", *to)).collect(), estimate)
}

fn params(key: &str, point: Point<'_>) -> Option<String> {
    let params: Vec<String> =
        point.values().map(|(name, text)| format!("{}: {}", JsonText(name), value(text))).collect();
    (!params.is_empty()).then(|| format!("\"{key}\": {{{}}}", params.join(", ")))
}

fn with_estimate(mut members: Vec<String>, estimate: &Estimate) -> String {
    for (name, number) in [
        ("mean", estimate.mean),
        ("half_width", estimate.half_width),
        ("low", estimate.low()),
        ("high", estimate.high()),
        ("std_dev", estimate.std_dev),
    ] {
        members.push(format!("\"{name}\": {}", Json(Value::Float(number))));
    }
    format!("{{{}, \"count\": {}}}", members.join(", "), estimate.count)
}

/// A swept value as a number, a time in seconds or a `bool` if it reads as one, and else as text.
fn value(text: &str) -> Json<'_> {
    let typed = (text.parse().ok().map(Value::Int))
        .or_else(|| {
            plain_number(text)
                .filter(|_| text.parse::<f64>().is_err())?
                .parse()
                .ok()
                .map(Value::Int)
        })
        .or_else(|| text.parse().ok().filter(|number: &f64| !number.is_nan()).map(Value::Float))
        .or_else(|| text.parse().ok().map(Value::Time))
        .or_else(|| text.parse().ok().map(Value::Bool));
    Json(typed.unwrap_or(Value::Text(text)))
}
