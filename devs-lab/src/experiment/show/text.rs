//! The table for a terminal.

use std::fmt;

use super::lists::Family;
use crate::experiment::Results;
use crate::support::in_columns;

/// Of a longer list only the first items and the last are shown.
const LONG_LIST: usize = 20;
const FIRST_ITEMS: usize = 3;

impl fmt::Display for Results {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{}: {}\n", self.plan.info.name, self.caption())?;
        if self.statistics().next().is_none() {
            writeln!(f, "No run reported a statistic that is a number.")?;
        }
        let named = |name: &str, mut cells: Vec<String>| {
            cells.insert(0, name.to_owned());
            cells
        };
        let mut lines = vec![named("statistic", self.headings())];
        let mut cut = Vec::new();
        for Family { name, mut members } in self.families(LONG_LIST) {
            if members.len() > LONG_LIST {
                cut.push(format!("`{name}` has {} items", members.len()));
                members.drain(FIRST_ITEMS..members.len() - 1);
            }
            for (_, name) in members {
                let estimates = self.estimates(name).unwrap_or_default();
                if lines.len() > 1 && estimates.len() > 1 {
                    lines.push(Vec::new());
                }
                for (point, estimate) in estimates.iter().enumerate() {
                    lines.push(named(name, self.row(point, estimate)));
                }
            }
        }
        if lines.len() > 1 {
            f.write_str(&in_columns(&lines, |column| column > 0))?;
        }
        if !cut.is_empty() {
            writeln!(
                f,
                "\n{}; the JSON, the report and the results file have all.",
                cut.join(", ")
            )?;
        }
        for (name, differences) in self.differences() {
            let table = in_columns(&self.difference_table(&differences), |column| column > 1);
            write!(f, "\nThe change in {name}, pair by pair:\n\n{table}")?;
        }
        self.warnings().iter().try_for_each(|warning| writeln!(f, "\nwarning: {warning}"))
    }
}
