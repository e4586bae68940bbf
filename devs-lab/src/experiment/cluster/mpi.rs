//! Notes as MPI messages: the kind is the tag, and the contents are JSON.

use mpi::Threading;
use mpi::environment::Universe;
use mpi::traits::{Communicator, Destination, MatchedReceiveVec, Source};
use serde_json::json;

use super::note::Note;
use crate::experiment::Error;

/// What Open MPI's `mpirun`, and launchers such as Slurm's `srun`, set in each process.
const LAUNCHER_VARIABLES: [&str; 3] = ["OMPI_COMM_WORLD_SIZE", "PMIX_RANK", "PMI_RANK"];

const ASSIGNMENT: i32 = 0;
const DISMISSAL: i32 = 1;
const ENDED: i32 = 2;
const DONE: i32 = 3;
const GOODBYE: i32 = 4;

pub(super) struct Transport(Universe);

impl Transport {
    /// Starts MPI, and gives this process's rank and the number of processes. Without a launcher
    /// it does not, which spares a lone process MPI's daemon and its sockets.
    pub(super) fn start() -> Result<Option<(Self, usize, usize)>, Error> {
        if LAUNCHER_VARIABLES.iter().all(|name| std::env::var_os(name).is_none()) {
            return Ok(None);
        }
        let Some((universe, _)) = mpi::initialize_with_threading(Threading::Funneled) else {
            return Err(Error::invalid(
                "MPI can be started only once; keep one `Cluster` for all experiments",
            ));
        };
        let world = universe.world();
        Ok(Some((Self(universe), world.rank() as usize, world.size() as usize)))
    }

    pub(super) fn send(&self, rank: usize, note: &Note) {
        let (tag, contents) = match note {
            Note::Assignment(settings, runs) => (ASSIGNMENT, json!([settings, runs])),
            Note::Dismissal => (DISMISSAL, json!(null)),
            Note::Ended(run, outcome) => (ENDED, json!([run, outcome])),
            Note::Done => (DONE, json!(null)),
            Note::Goodbye => (GOODBYE, json!(null)),
        };
        let world = self.0.world();
        world.process_at_rank(rank as i32).send_with_tag(contents.to_string().as_bytes(), tag);
    }

    pub(super) fn poll(&self) -> Option<(usize, Note)> {
        let probed = self.0.world().any_process().immediate_matched_probe()?;
        let (bytes, status) = probed.matched_receive_vec::<u8>();
        let note = match status.tag() {
            ASSIGNMENT => serde_json::from_slice(&bytes)
                .map(|(settings, runs)| Note::Assignment(settings, runs)),
            DISMISSAL => Ok(Note::Dismissal),
            ENDED => serde_json::from_slice(&bytes).map(|(run, outcome)| Note::Ended(run, outcome)),
            DONE => Ok(Note::Done),
            _ => Ok(Note::Goodbye),
        };
        // A process that cannot be understood counts as gone, and its runs as not made.
        Some((status.source_rank() as usize, note.unwrap_or(Note::Goodbye)))
    }
}
