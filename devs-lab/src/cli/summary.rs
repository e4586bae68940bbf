//! The statistics of a run, as a table or as JSON.

use devs_core::info::ModelInfo;
use devs_core::{Fields, SimTime, Value};

use super::error::tell;
use super::plan::Plan;
use crate::simulate::Ending;
use crate::support::{
    Json, MOST_PARTS, Rounded, excerpt, first_paragraph, for_each_part, in_columns, in_units,
};

/// `warm_up` is the run's own, which a restored run has from its snapshot.
pub(super) fn of<T: SimTime>(
    plan: &Plan<T>,
    ending: Ending,
    now: T,
    warm_up: Option<T>,
    stats: &dyn Fields,
) -> String {
    let name = plan.facts.info.name;
    let at = in_units(&now);
    let span = match warm_up.map(|end| (end > now, in_units(&end))) {
        Some((true, end)) => {
            tell("warning", &"the run ended within its warm-up, so it gathered no statistics");
            format!("{at}, within a warm-up until {end}")
        }
        Some((false, end)) => format!("{at}, after a warm-up until {end}"),
        None => at,
    };
    let condition = plan.condition.as_ref().map(ToString::to_string).unwrap_or_default();
    if ending == Ending::Complete && !condition.is_empty() {
        tell("warning", &format_args!("the run ended before `{condition}` held"));
    }
    let heading = match ending {
        Ending::Met => format!("{name} ran until {condition}, at {span}"),
        Ending::Interrupted => format!("{name} was interrupted at {span}: the results are partial"),
        Ending::Complete if now < plan.end => {
            format!("{name} ran until nothing was due, at {span}")
        }
        Ending::Complete => format!("{name} ran until {span}"),
    };
    match (plan.args.has("json"), ending) {
        (true, Ending::Complete | Ending::Met) => format!("{}\n", Json(Value::Record(stats))),
        (true, Ending::Interrupted) => {
            tell("warning", &heading);
            let is_taken = plan.facts.info.stats.iter().any(|stat| stat.name == "partial");
            let mark = if is_taken { "#" } else { "" };
            let json = Json(Value::Record(stats)).to_string();
            let (members, comma) = (&json[..json.len() - 1], if json == "{}" { "" } else { "," });
            format!("{members}{comma}\"{mark}partial\":true}}\n")
        }
        (false, _) if !plan.facts.info.stats.is_empty() => {
            format!("{heading}\n\n{}", table(plan.facts.info, stats))
        }
        (false, _) if !plan.args.has("trace") => {
            format!("{heading}\nIt has no statistics. To see what it does, add `--trace -`.\n")
        }
        (false, _) => format!("{heading}\n"),
    }
}

/// A record, such as a tally, takes a row for each of its parts. The doc comment goes on the first.
fn table(info: &ModelInfo, stats: &dyn Fields) -> String {
    let mut rows = Vec::new();
    stats.for_each_field(&mut |name, value| {
        let doc = info.stats.iter().find(|stat| stat.name == name).map_or("", |stat| stat.doc);
        let mut doc = first_paragraph(doc);
        for_each_part(name, value, MOST_PARTS, &mut |name, value| {
            let value = excerpt(&Rounded(value).to_string());
            rows.push(vec![format!(" {name}"), value, std::mem::take(&mut doc)]);
        });
    });
    in_columns(&rows, |column| column == 1)
}
