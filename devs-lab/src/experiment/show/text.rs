//! The table for a terminal.

use std::fmt;
use std::iter::once;

use unicode_width::UnicodeWidthStr;

use crate::experiment::Results;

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
        let widest = |column| {
            lines.iter().filter_map(|line| line.get(column)).map(|cell: &String| cell.width()).max()
        };
        let widths: Vec<usize> = (0..).map_while(widest).collect();
        for line in &lines {
            for (column, (cell, width)) in line.iter().zip(&widths).enumerate() {
                let gap = " ".repeat(width - cell.width());
                if column == 0 { write!(f, "{cell}{gap}") } else { write!(f, "  {gap}{cell}") }?;
            }
            writeln!(f)?;
        }
        self.warnings().try_for_each(|warning| writeln!(f, "\nwarning: {warning}"))
    }
}
