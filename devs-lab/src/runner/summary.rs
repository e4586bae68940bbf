//! The statistics of a run, as a table or as JSON.

use comfy_table::{CellAlignment, Table, presets};
use devs_core::info::ModelInfo;
use devs_core::{Fields, SimTime, Value};

use super::command::first_paragraph;
use super::error::{Ending, tell};
use super::plan::Plan;
use crate::support::{Json, Rounded, excerpt, in_units};

/// `warm_up` is the run's own, which a restored run has from its snapshot.
pub(super) fn of<T: SimTime>(
    plan: &Plan<T>,
    ending: Ending,
    now: T,
    warm_up: Option<T>,
    stats: &dyn Fields,
) -> String {
    let name = plan.info.name;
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
    match (plan.args.json, ending) {
        (true, Ending::Complete) => format!("{}\n", Json(Value::Record(stats))),
        (true, Ending::Interrupted) => {
            tell("warning", &heading);
            format!("{}\n", Json(Value::Record(&Partial(stats))))
        }
        (false, _) if !plan.info.stats.is_empty() => {
            format!("{heading}\n\n{}\n", table(plan.info, stats))
        }
        (false, _) if plan.args.trace.is_empty() => {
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
    let mut table = Table::new();
    table.load_preset(presets::NOTHING);
    stats.for_each_field(&mut |name, value| {
        let doc = info.stats.iter().find(|stat| stat.name == name).map_or("", |stat| stat.doc);
        add_rows(&mut table, name, value, &mut first_paragraph(doc));
    });
    if let Some(values) = table.column_mut(1) {
        values.set_cell_alignment(CellAlignment::Right);
    }
    table.trim_fmt()
}

/// A record, such as a tally, takes a row for each of its parts. `doc` goes on the first.
fn add_rows(table: &mut Table, name: &str, value: Value<'_>, doc: &mut String) {
    if let Value::Record(parts) = value {
        parts.for_each_field(&mut |part, value| {
            add_rows(table, &format!("{name}.{part}"), value, doc);
        });
    } else {
        table.add_row([name, &excerpt(&Rounded(value).to_string()), &std::mem::take(doc)]);
    }
}
