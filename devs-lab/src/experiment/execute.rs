//! Getting every run made, by the threads of every process.

use std::path::Path;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::sync::mpsc::{RecvTimeoutError, SyncSender, sync_channel};
use std::thread;
use std::time::Duration;

use super::cluster::Note;
use super::file::ResultsFile;
use super::plan::{Meaning, Plan};
use super::settings::{differ_only_in_spelling, difference};
use super::table::{Cells, Outcome, Table};
use super::{Cluster, Error, FileProblem, Results};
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

impl Execution<'_> {
    /// Gives the results to the first process, and `None` to the others.
    pub(crate) fn run(&self, plan: Plan) -> Result<Option<Finished>, Error> {
        if self.threads > MAX_THREADS {
            let reason = format!("the limit is {MAX_THREADS}");
            Err(Error::Threads { threads: self.threads, reason })
        } else if self.cluster.is_first() {
            self.lead(plan).map(Some)
        } else {
            self.assist(&plan).map(|()| None)
        }
    }

    fn lead(&self, plan: Plan) -> Result<Finished, Error> {
        let mut table = Table::new(plan.runs());
        let file = self.file.map(|path| ResultsFile::open(path, &plan, self.meaning, &mut table));
        let (mut file, mut failure) = match file.transpose() {
            Ok(file) => (file, None),
            Err(error) => (None, Some(error)),
        };
        let pending: Vec<usize> =
            (0..plan.runs()).filter(|run| failure.is_none() && !table.succeeded(*run)).collect();
        let resumed = plan.runs() - pending.len();
        let mut crew = self.cluster.deal(&plan.settings, &pending);

        let mut ended = resumed as u64;
        if failure.is_none() {
            (self.progress)(ended, plan.runs() as u64);
        }
        let halt = AtomicBool::new(false);
        let mut attend = |mut own: Option<(usize, Outcome)>| {
            while let Some((run, outcome)) = own.take().or_else(|| crew.poll()) {
                table.insert(run, outcome);
                if let (Some(file), None) = (&mut file, &failure) {
                    failure = file.add(&plan, &table, run).err().map(FileProblem::from);
                }
                ended += 1;
                (self.progress)(ended, plan.runs() as u64);
            }
            if let (Some(file), None) = (&mut file, &failure) {
                failure = file.catch_up(&plan, &table).err().map(FileProblem::from);
            }
            if failure.is_some() || self.stop.load(Relaxed) || halt.load(Relaxed) {
                halt.store(true, Relaxed);
                crew.dismiss();
            }
            crew.is_working()
        };
        let own = self.cluster.share(&pending, 0);
        let started = self.spread(&plan, &own, &halt, &mut |own| _ = attend(own));
        while attend(None) {
            thread::sleep(PATIENCE);
        }
        crew.dismiss();

        started?;
        let mut results = Results::new(plan, table, resumed);
        let Some(path) = self.file else { return Ok(Finished { results, unstored: None }) };
        let blame = |problem| Error::File { path: path.to_owned(), problem };
        let failure = match (file, failure) {
            (None, Some(refusal)) => return Err(blame(refusal)),
            (Some(mut file), None) => match file.rewrite(&results.plan, &results.table) {
                Err(error) if file.has_every_row() => {
                    let (path, trouble) = (path.display(), "cannot be put in order");
                    results.file_warning =
                        Some(format!("{path} has every row, but {trouble}: {error}"));
                    None
                }
                rewritten => rewritten.err().map(FileProblem::from),
            },
            (_, failure) => failure,
        };
        Ok(Finished { results, unstored: failure.map(blame) })
    }

    fn assist(&self, plan: &Plan) -> Result<(), Error> {
        let Some(Note::Assignment(settings, runs)) = self.cluster.wait() else {
            return Ok(());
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
        outcome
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
        let cores = || thread::available_parallelism().map_or(1, usize::from);
        let threads = if self.threads == 0 { cores() } else { self.threads }.min(runs.len());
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
