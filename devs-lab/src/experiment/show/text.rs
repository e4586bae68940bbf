//! The table for a terminal.

use std::fmt;
use std::iter::once;

use crate::experiment::Results;
use crate::support::in_columns;

impl fmt::Display for Results {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{}: {}\n", self.plan.info.name, self.caption())?;
        if self.statistics().next().is_none() {
            return writeln!(f, "No run reported a statistic that is a number.");
        }
        let headings = once("statistic").chain(self.headings());
        let mut lines: Vec<Vec<String>> = vec![headings.map(str::to_owned).collect()];
        for (name, estimates) in self.summary() {
            if lines.len() > 1 && estimates.len() > 1 {
                lines.push(Vec::new());
            }
            let rows = self.rows(&estimates);
            lines.extend(rows.map(|row| once(name.to_owned()).chain(row).collect()));
        }
        f.write_str(&in_columns(&lines, |column| column > 0))?;
        self.warnings().try_for_each(|warning| writeln!(f, "\nwarning: {warning}"))
    }
}
