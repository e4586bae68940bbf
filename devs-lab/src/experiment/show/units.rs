//! The unit of a statistic, from its type or its doc comment.

use devs_core::info::FieldInfo;

use crate::support::first_paragraph;

pub(super) const SECONDS: &str = "seconds";

/// The unit of `figure`, which is `statistic` or a part of it; empty if none is known.
pub(super) fn unit_of(statistic: &FieldInfo, figure: &str) -> String {
    let doc = first_paragraph(statistic.doc);
    let stated = doc.trim_end_matches('.').rsplit_once(", in ").map(|(_, unit)| unit);
    let words = || statistic.type_name.split(|c: char| !c.is_alphanumeric() && c != '_');
    let is_time = words().filter(|word| !matches!(*word, "" | "Option" | "Vec")).eq(["Time"]);
    let unit = match stated.filter(|unit| unit.split(' ').count() <= 3) {
        Some(unit) => unit,
        None if is_time || doc.starts_with("Seconds ") => SECONDS,
        None => "",
    };
    let has_it = figure.rsplit_once('.').is_none_or(|(_, part)| {
        super::is_quantile(part)
            || matches!(part, "mean" | "std_dev" | "min" | "max" | "level" | "median")
    });
    if has_it { unit.to_owned() } else { String::new() }
}
