//! The table for a terminal.

use std::fmt;

use crate::experiment::Results;
use crate::support::in_columns;

impl fmt::Display for Results {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{}: {}\n", self.plan.info.name, self.caption())?;
        if self.statistics().next().is_none() {
            return writeln!(f, "No run reported a statistic that is a number.");
        }
        let named = |name: &str, mut cells: Vec<String>| {
            cells.insert(0, name.to_owned());
            cells
        };
        let mut lines = vec![named("statistic", self.headings())];
        for (name, estimates) in self.summary() {
            if lines.len() > 1 && estimates.len() > 1 {
                lines.push(Vec::new());
            }
            for (point, estimate) in estimates.iter().enumerate() {
                lines.push(named(name, self.row(point, estimate)));
            }
        }
        f.write_str(&in_columns(&lines, |column| column > 0))?;
        self.warnings().iter().try_for_each(|warning| writeln!(f, "\nwarning: {warning}"))
    }
}
