//! The processes that share an experiment, and what they tell each other.
//!
//! The first process sends each of the others one assignment, and later one dismissal. Each of
//! them answers with the runs that end, and then says that it is done. For a precision there
//! are several such rounds, and a further dismissal after the last. All say goodbye before they
//! exit, so that none waits for one that has met an error.

mod launcher;
mod note;
#[cfg_attr(feature = "mpi", path = "mpi.rs")]
#[cfg_attr(not(feature = "mpi"), path = "no_mpi.rs")]
mod transport;

use std::cell::RefCell;
use std::marker::PhantomData;
use std::ops::Range;
use std::time::Duration;
use std::{fmt, thread};

pub(crate) use launcher::launched_as;
pub(super) use note::Note;
use transport::Transport;

use super::Error;
use super::table::Outcome;

/// Waiting inside MPI would keep a core busy.
const NAP: Duration = Duration::from_millis(2);

/// The processes that `mpirun` started together, for [`Experiment::run_on`](super::Experiment::run_on).
///
/// A program that was started in the ordinary way is a cluster of one, so the same code serves
/// both. Several processes need the cargo feature `mpi`.
pub struct Cluster {
    transport: Option<Transport>,
    rank: usize,
    size: usize,
    /// The processes that have said goodbye.
    gone: RefCell<Vec<usize>>,
    /// MPI must be called from the thread that started it.
    on_one_thread: PhantomData<*const ()>,
}

impl Cluster {
    /// Joins the other processes. Call it once, and keep the result until the last experiment ends.
    ///
    /// # Errors
    /// If MPI has been started before, or `mpirun` started several processes of a program that was
    /// built without it.
    pub fn join() -> Result<Self, Error> {
        let mut cluster = Self::alone();
        if let Some((transport, rank, size)) = Transport::start()? {
            (cluster.transport, cluster.rank, cluster.size) = (Some(transport), rank, size);
        }
        Ok(cluster)
    }

    pub(super) fn alone() -> Self {
        let gone = RefCell::default();
        Self { transport: None, rank: 0, size: 1, gone, on_one_thread: PhantomData }
    }

    /// Whether this is the process that gets the results, and writes the results file.
    #[must_use]
    pub fn is_first(&self) -> bool {
        self.rank == 0
    }

    /// Dealing the runs like cards gives every process its part of each point, slow or quick.
    pub(super) fn share(&self, runs: &[usize], rank: usize) -> Vec<usize> {
        runs.iter().copied().skip(rank).step_by(self.size).collect()
    }

    /// Sets the other processes to work.
    pub(super) fn deal(&self, settings: &str, runs: &[usize]) -> Crew<'_> {
        let working = self.still_present();
        for &rank in &working {
            self.send(rank, &Note::Assignment(settings.to_owned(), self.share(runs, rank)));
        }
        Crew { cluster: self, undismissed: working.clone(), working }
    }

    pub(super) fn end_rounds(&self) {
        self.still_present().into_iter().for_each(|rank| self.send(rank, &Note::Dismissal));
    }

    /// The processes that this one talks to.
    fn partners(&self) -> Range<usize> {
        if self.is_first() { 1..self.size } else { 0..1 }
    }

    fn still_present(&self) -> Vec<usize> {
        self.partners().filter(|rank| !self.gone.borrow().contains(rank)).collect()
    }

    pub(super) fn send(&self, rank: usize, note: &Note) {
        if let Some(transport) = &self.transport {
            transport.send(rank, note);
        }
    }

    /// A note that has arrived, and its sender.
    pub(super) fn poll(&self) -> Option<(usize, Note)> {
        let (rank, note) = self.transport.as_ref()?.poll()?;
        if matches!(note, Note::Goodbye) {
            self.gone.borrow_mut().push(rank);
        }
        Some((rank, note))
    }

    /// The next note, unless all who could send one have gone.
    pub(super) fn wait(&self) -> Option<Note> {
        while !self.still_present().is_empty() {
            match self.poll() {
                Some((_, note)) => return Some(note),
                None => thread::sleep(NAP),
            }
        }
        None
    }
}

impl Drop for Cluster {
    fn drop(&mut self) {
        self.partners().for_each(|rank| self.send(rank, &Note::Goodbye));
        while self.wait().is_some() {}
    }
}

impl fmt::Debug for Cluster {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Cluster").field("rank", &self.rank).field("size", &self.size).finish()
    }
}

/// The other processes, as the first one sees them during an experiment.
pub(super) struct Crew<'a> {
    cluster: &'a Cluster,
    working: Vec<usize>,
    undismissed: Vec<usize>,
}

impl Crew<'_> {
    /// A run that has ended elsewhere, if there is news of one.
    pub(super) fn poll(&mut self) -> Option<(usize, Outcome)> {
        loop {
            match self.cluster.poll()? {
                (_, Note::Ended(run, outcome)) => return Some((run, outcome)),
                (rank, _) => self.working.retain(|other| *other != rank),
            }
        }
    }

    pub(super) fn is_working(&self) -> bool {
        !self.working.is_empty()
    }

    pub(super) fn dismiss(&mut self) {
        for rank in std::mem::take(&mut self.undismissed) {
            self.cluster.send(rank, &Note::Dismissal);
        }
    }
}
