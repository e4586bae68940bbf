//! A build without MPI: every process is alone.

use super::launcher::launched_as;
use super::note::Note;
use crate::experiment::Error;

pub(super) enum Transport {}

impl Transport {
    pub(super) fn start() -> Result<Option<(Self, usize, usize)>, Error> {
        if launched_as().is_some() {
            return Err(Error::invalid(
                "under `mpirun`, every process of this build would repeat the whole experiment; \
                 build it with the cargo feature `mpi`",
            ));
        }
        Ok(None)
    }

    pub(super) fn send(&self, _: usize, _: &Note) {
        match *self {}
    }

    pub(super) fn poll(&self) -> Option<(usize, Note)> {
        match *self {}
    }
}
