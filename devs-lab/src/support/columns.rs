//! A table for a terminal.

use unicode_width::UnicodeWidthStr;

/// A line for each row. The columns that are `flush_right` suit numbers.
pub(crate) fn in_columns(rows: &[Vec<String>], flush_right: fn(usize) -> bool) -> String {
    let widest = |column: usize| rows.iter().filter_map(|row| Some(row.get(column)?.width())).max();
    let widths: Vec<usize> = (0..).map_while(widest).collect();
    let mut text = String::new();
    for row in rows {
        for (column, (cell, width)) in row.iter().zip(&widths).enumerate() {
            let gap = " ".repeat(width - cell.width());
            text.extend(if flush_right(column) {
                [gap.as_str(), cell, "  "]
            } else {
                [cell.as_str(), &gap, "  "]
            });
        }
        text.truncate(text.trim_end_matches(' ').len());
        text.push('\n');
    }
    text
}
