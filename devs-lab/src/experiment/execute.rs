//! Getting every run made, by the threads of every process.

use std::path::Path;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::sync::mpsc::{RecvTimeoutError, SyncSender, sync_channel};
use std::time::Duration;
use std::{io, thread};

use super::cluster::Note;
use super::file::ResultsFile;
use super::plan::{Meaning, Plan};
use super::questions::FIRST_ROUND;
use super::settings::{differ_only_in_spelling, difference};
use super::table::{Cells, Outcome, Table, number};
use super::{Cluster, Error, Estimate, FileProblem, Results};
use crate::simulate::{Failure, STACK_BYTES, catch_panic};
use crate::support::one_line;

const MAX_THREADS: usize = 1024;
/// How soon a request to stop, or a note from another process, is noticed.
const PATIENCE: Duration = Duration::from_millis(10);

/// Makes one replication at one point, unless the flag stops it.
pub(crate) type Simulate<'a> =
    dyn Fn(usize, u64, &AtomicBool) -> Result<Option<Cells>, Failure> + Sync + 'a;

/// How an experiment is carried out. None of this changes its results.
pub(crate) struct Execution<'a> {
    pub simulate: &'a Simulate<'a>,
    /// Zero for one on each core.
    pub threads: usize,
    pub file: Option<&'a Path>,
    pub meaning: &'a Meaning<'a>,
    pub cluster: &'a Cluster,
    pub stop: &'a AtomicBool,
    /// Is told how many runs have ended, and of how many.
    pub progress: &'a dyn Fn(u64, u64),
}

/// What the first process has in the end.
pub(crate) struct Finished {
    pub results: Results,
    /// Why the results file lacks some of the runs that ended.
    pub unstored: Option<Error>,
}

/// The runs that have ended, and the file that keeps them.
struct Store {
    table: Table,
    file: Option<ResultsFile>,
    failure: Option<FileProblem>,
}

impl Store {
    fn write(&mut self, write: &dyn Fn(&mut ResultsFile, &Table) -> io::Result<()>) {
        if let (Some(file), None) = (&mut self.file, &self.failure) {
            self.failure = write(file, &self.table).err().map(FileProblem::from);
        }
    }
}

/// The first `count` replications of every point.
fn runs_of(plan: &Plan, count: usize) -> impl Iterator<Item = usize> {
    (0..plan.runs()).step_by(plan.grid.replications).flat_map(move |first| first..first + count)
}

/// How many replications to go on to, if `count` are too few for a precision. That depends on
/// nothing but their results, so it is the same on any number of threads and after an interruption.
fn next_round(plan: &Plan, table: &Table, count: usize) -> Option<usize> {
    let (cap, mut excess) = (plan.grid.replications, 0.0_f64);
    if count == cap || !runs_of(plan, count).all(|run| table.succeeded(run)) {
        return None;
    }
    for precision in &plan.questions.precisions {
        let column = table.position(&precision.statistic)?;
        for first in runs_of(plan, 1) {
            let samples = (first..first + count).map(|run| number(table.cell(run, column)));
            let found = precision.excess(&Estimate::of(samples));
            excess = excess.max(if found.is_nan() { f64::INFINITY } else { found });
        }
    }
    // An interval narrows with the root of the count, but an early guess is a rough one.
    let needed = (count as f64 * (excess * excess).clamp(1.1, 2.0)).ceil() as usize;
    (excess > 1.0).then_some(needed.min(cap))
}

impl Execution<'_> {
    /// Gives the results to the first process, and `None` to the others.
    pub(crate) fn run(&self, plan: Plan) -> Result<Option<Finished>, Error> {
        if self.threads > MAX_THREADS {
            let reason = format!("the limit is {MAX_THREADS}");
            Err(Error::Threads { threads: self.threads, reason })
        } else if self.cluster.is_first() {
            self.lead(plan).map(Some)
        } else {
            while self.assist(&plan)? && !plan.questions.precisions.is_empty() {}
            Ok(None)
        }
    }

    fn lead(&self, mut plan: Plan) -> Result<Finished, Error> {
        let mut table = Table::new(plan.runs());
        let file = self.file.map(|path| ResultsFile::open(path, &plan, self.meaning, &mut table));
        let mut store = match file.transpose() {
            Ok(file) => Store { table, file, failure: None },
            Err(error) => Store { table, file: None, failure: Some(error) },
        };
        let (cap, is_fixed) = (plan.grid.replications, plan.questions.precisions.is_empty());
        let stored: Vec<usize> =
            (0..plan.runs()).filter(|run| store.table.succeeded(*run)).collect();
        let mut count = if is_fixed { cap } else { FIRST_ROUND.min(cap) };
        let made = loop {
            let made = self.lead_round(&plan, count, &mut store);
            match next_round(&plan, &store.table, count) {
                Some(more) if made.is_ok() && !self.is_over(&store) => count = more,
                _ => break made,
            }
        };
        if !is_fixed {
            self.cluster.end_rounds();
        }
        made?;

        let Store { mut table, file, failure } = store;
        let path = self.file.unwrap_or(Path::new(""));
        let blame = |problem| Error::File { path: path.to_owned(), problem };
        let mut file_warning = None;
        let failure = match (file, failure) {
            (None, Some(refusal)) => return Err(blame(refusal)),
            (Some(mut file), None) => match file.rewrite(&plan, &table) {
                Err(error) if file.has_every_row() => {
                    let (path, trouble) = (path.display(), "cannot be put in order");
                    file_warning = Some(format!("{path} has every row, but {trouble}: {error}"));
                    None
                }
                rewritten => rewritten.err().map(FileProblem::from),
            },
            (_, failure) => failure,
        };
        table.keep_first(count, cap);
        plan.grid.replications = count;
        let resumed = stored.iter().filter(|run| *run % cap < count).count();
        let mut results = Results::new(plan, table, resumed);
        results.file_warning = file_warning;
        Ok(Finished { results, unstored: failure.map(blame) })
    }

    fn is_over(&self, store: &Store) -> bool {
        store.failure.is_some() || self.stop.load(Relaxed)
    }

    /// Gets the first `count` replications of every point made.
    fn lead_round(&self, plan: &Plan, count: usize, store: &mut Store) -> Result<(), Error> {
        let mut pending: Vec<usize> = runs_of(plan, count).collect();
        let total = pending.len() as u64;
        pending.retain(|run| store.failure.is_none() && !store.table.succeeded(*run));
        let mut crew = self.cluster.deal(&plan.settings, &pending);

        let mut ended = total - pending.len() as u64;
        if store.failure.is_none() {
            (self.progress)(ended, total);
        }
        let halt = AtomicBool::new(false);
        let mut attend = |mut own: Option<(usize, Outcome)>| {
            while let Some((run, outcome)) = own.take().or_else(|| crew.poll()) {
                store.table.insert(run, outcome);
                store.write(&|file, table| file.add(plan, table, run));
                ended += 1;
                (self.progress)(ended, total);
            }
            store.write(&|file, table| file.catch_up(plan, table));
            if self.is_over(store) || halt.load(Relaxed) {
                halt.store(true, Relaxed);
                crew.dismiss();
            }
            crew.is_working()
        };
        let own = self.cluster.share(&pending, 0);
        let started = self.spread(plan, &own, &halt, &mut |own| _ = attend(own));
        while attend(None) {
            thread::sleep(PATIENCE);
        }
        crew.dismiss();
        started
    }

    /// Makes its share of one round, and says whether there was one.
    fn assist(&self, plan: &Plan) -> Result<bool, Error> {
        let Some(Note::Assignment(settings, runs)) = self.cluster.wait() else {
            return Ok(false);
        };
        let (halt, mut dismissed) = (AtomicBool::new(false), false);
        let mut attend = |own: Option<(usize, Outcome)>| {
            if let Some((run, outcome)) = own {
                self.cluster.send(0, &Note::Ended(run, outcome));
            }
            dismissed = dismissed || self.cluster.poll().is_some();
            halt.fetch_or(dismissed || self.stop.load(Relaxed), Relaxed);
        };
        let outcome = if differ_only_in_spelling(&settings, &plan.settings) {
            self.spread(plan, &runs, &halt, &mut attend)
        } else {
            let (first, own) = difference(&settings, &plan.settings);
            Err(Error::invalid(format_args!(
                "the first process has {first}, and this one has {own}; all need the same settings"
            )))
        };
        self.cluster.send(0, &Note::Done);
        if !dismissed {
            self.cluster.wait();
        }
        outcome.map(|()| true)
    }

    /// Makes `runs` on a pool of threads. Calls `attend` on this thread with each that ends, and
    /// every so often without one.
    fn spread(
        &self,
        plan: &Plan,
        runs: &[usize],
        halt: &AtomicBool,
        attend: &mut dyn FnMut(Option<(usize, Outcome)>),
    ) -> Result<(), Error> {
        let threads = crate::support::threads_or_cores(self.threads).min(runs.len());
        let (simulate, taken) = (self.simulate, AtomicUsize::new(0));
        let work = |sender: SyncSender<_>| {
            while !halt.load(Relaxed)
                && let Some(&run) = runs.get(taken.fetch_add(1, Relaxed))
            {
                let attempt = || simulate(plan.point_of(run), plan.replication_of(run), halt);
                let outcome = catch_panic(attempt).map_err(|it| one_line(&it.to_string()));
                if let Some(outcome) = outcome.transpose() {
                    let _always_listening = sender.send((run, outcome));
                }
            }
        };
        thread::scope(|scope| {
            let (sender, receiver) = sync_channel(MAX_THREADS);
            let started = std::iter::repeat_n(sender, threads).try_for_each(|sender| {
                let builder = thread::Builder::new().name("experiment".to_owned());
                builder.stack_size(STACK_BYTES).spawn_scoped(scope, || work(sender)).map(drop)
            });
            halt.fetch_or(started.is_err(), Relaxed);
            loop {
                match receiver.recv_timeout(PATIENCE) {
                    Err(RecvTimeoutError::Disconnected) => break,
                    received => attend(received.ok()),
                }
            }
            started.map_err(|error| Error::Threads { threads, reason: error.to_string() })
        })
    }
}
