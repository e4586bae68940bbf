//! The columns of a results file: the swept parameters, [`RUN`], the statistics, and [`TRAILER`].

use std::io;

use csv::StringRecord;

use crate::experiment::plan::Plan;
use crate::experiment::settings::Digest;
use crate::experiment::table::Table;
use crate::support::{from_cell, to_cell};

pub(super) const RUN: [&str; 2] = ["replication", "seed"];
/// The last name carries the version of the format.
pub(super) const TRAILER: [&str; 3] = ["error", "settings", "checksum_v1"];
pub(super) const VERSION_PREFIX: &str = "checksum_v";

/// These go in front of a name that another column has, since many readers need them distinct.
const PARAMETER: &str = "parameter:";
const STATISTIC: &str = "statistic:";

pub(super) struct Layout {
    headings: Vec<String>,
    /// Which column of the table each statistic's column shows.
    order: Vec<usize>,
}

impl Layout {
    pub(super) fn of(plan: &Plan, table: &Table) -> Self {
        let is_own = |name: &str| RUN.contains(&name) || TRAILER.contains(&name);
        let heading = |name: &str, prefix: &str, taken: bool| {
            let prefix = if taken || name.starts_with(prefix) { prefix } else { "" };
            to_cell(&format!("{prefix}{name}")).into_owned()
        };
        let (axes, order, mut headings) = (&plan.grid.axes, table.order(plan), Vec::new());
        axes.iter().for_each(|it| headings.push(heading(&it.name, PARAMETER, is_own(&it.name))));
        RUN.iter().for_each(|name| headings.push((*name).to_owned()));
        for &column in &order {
            let name = &table.columns[column];
            let is_taken = is_own(name) || axes.iter().any(|axis| axis.name == *name);
            headings.push(heading(name, STATISTIC, is_taken));
        }
        TRAILER.iter().for_each(|name| headings.push((*name).to_owned()));
        Self { headings, order }
    }

    pub(super) fn covers(&self, table: &Table) -> bool {
        self.order.len() == table.columns.len()
    }

    pub(super) fn header(&self) -> io::Result<Vec<u8>> {
        line(&self.headings[..].into())
    }

    pub(super) fn row(&self, plan: &Plan, table: &Table, run: usize) -> io::Result<Vec<u8>> {
        let mut cells = StringRecord::new();
        let mut add = |text: &str| cells.push_field(&to_cell(text));
        plan.grid.values(plan.point_of(run)).iter().for_each(|(_, value)| add(value));
        add(&plan.replication_of(run).to_string());
        add(&plan.seed.to_string());
        self.order.iter().for_each(|column| add(table.cell(run, *column)));
        add(if let Some(Err(error)) = &table.rows[run] { error } else { "" });
        add(&plan.settings);
        cells.push_field(&checksum(&self.headings, &cells));
        line(&cells)
    }
}

/// The name of the statistic under a heading.
pub(super) fn statistic(heading: &str) -> &str {
    let name = from_cell(heading);
    name.strip_prefix(STATISTIC).unwrap_or(name)
}

/// Covers each cell that comes before the checksum, with its heading.
pub(super) fn checksum(headings: &[String], cells: &StringRecord) -> String {
    let pairs = headings.iter().zip(cells).take(headings.len().saturating_sub(1));
    pairs.fold(Digest::EMPTY, |digest, (heading, cell)| digest.and(heading).and(cell)).text()
}

fn line(cells: &StringRecord) -> io::Result<Vec<u8>> {
    let mut writer = csv::WriterBuilder::new().buffer_capacity(512).from_writer(Vec::new());
    writer.write_record(cells)?;
    writer.into_inner().map_err(csv::IntoInnerError::into_error)
}
