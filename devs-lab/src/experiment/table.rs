//! The statistics of every run, as rows of text.
//!
//! A fresh run passes through the same text as one that is read from a file or sent by another
//! machine, so all three give the same numbers.

use std::collections::HashMap;

use csv::StringRecord;
use devs_core::{Fields, Value};

use super::plan::Plan;
use crate::support::{Plain, for_each_figure, one_line, sorted_positions, whole_of};

/// The name and text of each figure of a run.
pub(crate) type Cells = Vec<(String, String)>;
/// What one run gave, or why it failed.
pub(super) type Outcome = Result<Cells, String>;
/// An [`Outcome`] with its cells in the order of the table's columns. Those at the end may lack.
pub(super) type Row = Result<StringRecord, String>;

pub(crate) fn cells(stats: &dyn Fields) -> Cells {
    let mut cells = Cells::new();
    stats.for_each_field(&mut |name, value| flatten(name, value, &mut cells));
    cells
}

/// Adds a cell for each figure in `value`: `wait.mean` for a record, `loads[0]` for a list.
pub(super) fn flatten(name: &str, value: Value<'_>, cells: &mut Cells) {
    for_each_figure(name, value, &mut |name, value| {
        let is_empty = matches!(value, Value::Missing) || value.as_f64().is_some_and(f64::is_nan);
        let text = if is_empty { String::new() } else { one_line(&Plain(value).to_string()) };
        cells.push((one_line(name), text));
    });
}

/// The number in a cell; NaN if there is none.
pub(super) fn number(cell: &str) -> f64 {
    cell.parse().or_else(|_| cell.parse::<bool>().map(f64::from)).unwrap_or(f64::NAN)
}

#[derive(Clone, Debug)]
pub(super) struct Table {
    /// In the order that they turned up, which can differ from one execution to the next.
    pub columns: Vec<String>,
    positions: HashMap<String, usize>,
    /// One for each run; `None` until it has ended.
    pub rows: Vec<Option<Row>>,
}

impl Table {
    pub(super) fn new(runs: usize) -> Self {
        Self { columns: Vec::new(), positions: HashMap::new(), rows: vec![None; runs] }
    }

    pub(super) fn insert(&mut self, run: usize, outcome: Outcome) {
        let row = outcome.map(|cells| {
            let mut texts = Vec::new();
            for (name, text) in &cells {
                let position = self.position(name).unwrap_or_else(|| {
                    self.positions.insert(name.clone(), self.columns.len());
                    self.columns.push(name.clone());
                    self.columns.len() - 1
                });
                texts.resize(texts.len().max(position + 1), "");
                texts[position] = text;
            }
            StringRecord::from(texts)
        });
        if let Some(slot) = self.rows.get_mut(run) {
            *slot = Some(row);
        }
    }

    pub(super) fn position(&self, column: &str) -> Option<usize> {
        self.positions.get(column).copied()
    }

    pub(super) fn succeeded(&self, run: usize) -> bool {
        matches!(self.rows[run], Some(Ok(_)))
    }

    pub(super) fn cell(&self, run: usize, column: usize) -> &str {
        match &self.rows[run] {
            Some(Ok(cells)) => cells.get(column).unwrap_or_default(),
            _ => "",
        }
    }

    /// The first `kept` replications of each point.
    pub(super) fn keep_first(&mut self, kept: usize, replications: usize) {
        let mut runs = 0..;
        self.rows.retain(|_| runs.next().is_some_and(|run| run % replications < kept));
    }

    /// The columns as the model declares them, whichever run ended first. The parts of a record
    /// turn up together, so that is their order; statistics, indices and keys have their own.
    pub(super) fn order(&self, plan: &Plan) -> Vec<usize> {
        let rank = |name| plan.statistics.iter().position(|known| known == name);
        let mut first_seen = HashMap::new();
        let mut keyed = Vec::new();
        for (position, name) in self.columns.iter().enumerate() {
            let (mut end, mut parts, mut is_key) = (0, Vec::new(), false);
            for part in name.split_inclusive(['.', '[']) {
                end += part.len();
                let prefix = name[..end].trim_end_matches(['.', '[']);
                parts.push(if is_key {
                    let key = part.split_once(']').map_or(part, |(key, _)| key);
                    (key.parse().unwrap_or(i128::MAX), key)
                } else {
                    (*first_seen.entry(prefix).or_insert(position) as i128, "")
                });
                is_key = part.ends_with('[') || is_key && !part.contains(']');
            }
            let rank = rank(name.as_str()).or(rank(whole_of(name)));
            keyed.push((rank.unwrap_or(usize::MAX), parts));
        }
        sorted_positions(keyed.len(), &|a, b| keyed[a].cmp(&keyed[b]))
    }
}
