//! The statistics of a run, as a table or as JSON.

use devs_core::info::ModelInfo;
use devs_core::{Fields, SimTime, Value};

use super::error::tell;
use super::plan::Plan;
use crate::simulate::Ending;
use crate::support::{Json, Rounded, excerpt, first_paragraph, in_columns, in_units};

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
    let heading = match ending {
        Ending::Interrupted => format!("{name} was interrupted at {span}: the results are partial"),
        Ending::Complete if now < plan.end => {
            format!("{name} ran until nothing was due, at {span}")
        }
        Ending::Complete => format!("{name} ran until {span}"),
    };
    match (plan.args.has("json"), ending) {
        (true, Ending::Complete) => format!("{}\n", Json(Value::Record(stats))),
        (true, Ending::Interrupted) => {
            tell("warning", &heading);
            format!("{}\n", Json(Value::Record(&Partial(stats))))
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

/// Statistics, and a mark that they are partial.
struct Partial<'a>(&'a dyn Fields);

impl Fields for Partial<'_> {
    fn for_each_field(&self, visit: &mut dyn FnMut(&str, Value<'_>)) {
        let mut key = "partial";
        self.0.for_each_field(&mut |name, value| {
            if name == key {
                key = "#partial";
            }
            visit(name, value);
        });
        visit(key, Value::Bool(true));
    }
}

fn table(info: &ModelInfo, stats: &dyn Fields) -> String {
    let mut table = Vec::new();
    stats.for_each_field(&mut |name, value| {
        let doc = info.stats.iter().find(|stat| stat.name == name).map_or("", |stat| stat.doc);
        add_rows(&mut table, name, value, &mut first_paragraph(doc));
    });
    in_columns(&table, |column| column == 1)
}

/// A record, such as a tally, takes a row for each of its parts. `doc` goes on the first.
fn add_rows(table: &mut Vec<Vec<String>>, name: &str, value: Value<'_>, doc: &mut String) {
    if let Value::Record(parts) = value {
        parts.for_each_field(&mut |part, value| {
            add_rows(table, &format!("{name}.{part}"), value, doc);
        });
    } else {
        table.push(vec![
            format!(" {name}"),
            excerpt(&Rounded(value).to_string()),
            std::mem::take(doc),
        ]);
    }
}
