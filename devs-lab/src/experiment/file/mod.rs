//! The results file: CSV with one row for each run, which is also what an experiment resumes from.
//!
//! Rows are appended as runs end. Anything else, such as a new column, replaces the whole file in
//! one step.

mod layout;
mod read;

use std::fs::{self, File, OpenOptions, TryLockError};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::time::Instant;

use layout::Layout;

use super::FileProblem;
use super::plan::{Meaning, Plan};
use super::table::Table;
use crate::support::Replacement;

/// After a rewrite, the next waits this many times as long as it took.
const REST: u32 = 20;

pub(super) struct ResultsFile {
    path: PathBuf,
    layout: Layout,
    appending: File,
    /// How many rows the file has, and how many wait for it to be rewritten with more columns.
    stored: usize,
    waiting: usize,
    rested_at: Instant,
    _lock: Lock,
}

impl ResultsFile {
    /// Reads the runs that the file already has into `table`, and makes it ready for more.
    pub(super) fn open(
        path: &Path,
        plan: &Plan,
        meaning: &Meaning<'_>,
        table: &mut Table,
    ) -> Result<Self, FileProblem> {
        if fs::metadata(path).is_ok_and(|found| !found.is_file()) {
            return Err(FileProblem::NotAFile);
        }
        let _lock = Lock::take(path)?;
        let bytes = match fs::read(path) {
            Err(error) if error.kind() == io::ErrorKind::NotFound => Vec::new(),
            bytes => bytes?,
        };
        read::read(&bytes, plan, meaning, table)?;
        let layout = Layout::of(plan, table);
        // Going on from a sound file needs no room for a second copy.
        if !(bytes.starts_with(&layout.header()?) && bytes.ends_with(b"\n")) {
            replace(path, &layout, plan, table)?;
        }
        let appending = OpenOptions::new().append(true).open(path)?;
        let (path, stored) = (path.to_owned(), table.rows.iter().flatten().count());
        Ok(Self { path, layout, appending, stored, waiting: 0, rested_at: Instant::now(), _lock })
    }

    /// Stores a run that has just been put in `table`. One with new columns may wait until the
    /// rows have doubled, so that all rewrites together cost no more than two.
    pub(super) fn add(&mut self, plan: &Plan, table: &Table, run: usize) -> io::Result<()> {
        if self.layout.covers(table) {
            self.stored += 1;
            return self.appending.write_all(&self.layout.row(plan, table, run)?);
        }
        self.waiting += 1;
        if self.waiting >= self.stored { self.rewrite(plan, table) } else { Ok(()) }
    }

    /// Stores the rows that wait, if that takes only a small share of the time.
    pub(super) fn catch_up(&mut self, plan: &Plan, table: &Table) -> io::Result<()> {
        let is_due = self.waiting > 0 && Instant::now() >= self.rested_at;
        if is_due { self.rewrite(plan, table) } else { Ok(()) }
    }

    pub(super) fn has_every_row(&self) -> bool {
        self.waiting == 0
    }

    /// Writes all of `table` in order, so that the file does not show in which order runs ended.
    pub(super) fn rewrite(&mut self, plan: &Plan, table: &Table) -> io::Result<()> {
        let (began, layout) = (Instant::now(), Layout::of(plan, table));
        replace(&self.path, &layout, plan, table)?;
        self.appending = OpenOptions::new().append(true).open(&self.path)?;
        (self.layout, self.stored, self.waiting) = (layout, self.stored + self.waiting, 0);
        self.rested_at = Instant::now() + began.elapsed() * REST;
        Ok(())
    }
}

fn replace(path: &Path, layout: &Layout, plan: &Plan, table: &Table) -> io::Result<()> {
    let mut file = Replacement::create(path)?;
    file.write_all(&layout.header()?)?;
    for run in (0..plan.runs()).filter(|run| table.rows[*run].is_some()) {
        file.write_all(&layout.row(plan, table, run)?)?;
    }
    file.commit()
}

/// Keeps a second experiment away. It is a file of its own, as the results file gets replaced.
struct Lock {
    path: PathBuf,
    _held: File,
}

impl Lock {
    fn take(results: &Path) -> Result<Self, FileProblem> {
        let mut path = results.canonicalize().unwrap_or(results.to_owned()).into_os_string();
        path.push(".devs-lock");
        let held = OpenOptions::new().append(true).create(true).open(&path)?;
        match held.try_lock() {
            Err(TryLockError::WouldBlock) => Err(FileProblem::InUse),
            // The file systems of some clusters have no locks, and must still be usable.
            _ => Ok(Self { path: path.into(), _held: held }),
        }
    }
}

impl Drop for Lock {
    fn drop(&mut self) {
        let _harmless_if_left = fs::remove_file(&self.path);
    }
}

#[cfg(test)]
mod tests {
    use devs_core::{Config, Model, Time, atomic};

    use super::*;
    use crate::experiment::plan::Grid;
    use crate::experiment::settings::Survey;

    #[atomic]
    #[phase(Still)]
    struct Still;

    #[test]
    fn a_new_column_in_each_run_rewrites_the_file_only_as_its_rows_double() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("results.csv");
        let (grid, times) = (Grid::new(Vec::new(), 16).unwrap(), (&Config::new(), Time::ZERO));
        let plan = Plan::new(Still::INFO, grid, Survey::default(), Vec::new(), times);
        let mut table = Table::new(16);
        let mut file = ResultsFile::open(&path, &plan, &|_, _| None, &mut table).unwrap();
        let mut rows = Vec::new();
        for run in 0..16 {
            table.insert(run, Ok(vec![(format!("list[{run}]"), "1".to_owned())]));
            file.add(&plan, &table, run).unwrap();
            rows.push(fs::read_to_string(&path).unwrap().lines().count() - 1);
        }
        rows.dedup();
        assert_eq!(rows, [1, 2, 4, 8, 16]);
    }
}
