//! Saving a run to a file, and going on from there later.
//!
//! Put `#[derive(Serialize, Deserialize)]` on every model, atomic and coupled. To fork a run in
//! memory none of this is needed: clone the simulator.
//!
//! ```
//! use devs_core::{Simulator, atomic, time};
//! use devs_lab::snapshot;
//! use serde::{Deserialize, Serialize};
//!
//! #[atomic]
//! #[derive(Serialize, Deserialize)]
//! #[phase(Run, after = 1s)]
//! #[edge(Run -> Run, / self.ticks += 1)]
//! struct Metronome {
//!     #[stat]
//!     ticks: u32,
//! }
//!
//! # let folder = tempfile::tempdir()?;
//! # let file = folder.path().join("warm.snap");
//! let mut first = Simulator::<Metronome>::new(Default::default())?;
//! first.run_until(time!(2.5s))?;
//! snapshot::save(&first, &file)?;
//!
//! let mut second = snapshot::restore::<Metronome>(&file)?;
//! second.run_until(time!(5.5s))?;
//! assert_eq!(second.finish()?.ticks, 5);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod body;
mod cursor;
mod envelope;
mod error;
mod faithful;
mod reader;
mod shape;

use std::fs::File;
use std::io::Read;
use std::path::Path;

use devs_core::{Model, Simulator};
use serde::Serialize;
use serde::de::DeserializeOwned;

pub(crate) use body::Notes;
pub use error::{Error, Reason};

use crate::support::replace_file;

/// Saves the run as it stands. If that fails, a file that was at `path` stays as it was.
///
/// # Errors
/// If the run has failed or finished, a value cannot be stored, or the file cannot be written.
pub fn save<M, O>(simulator: &Simulator<M, O>, path: impl AsRef<Path>) -> Result<(), Error>
where
    M: Model<Time: Serialize> + Serialize,
{
    let path = path.as_ref();
    to_bytes(simulator)
        .and_then(|bytes| Ok(replace_file(path, &bytes)?))
        .map_err(|reason| Error::saving(path, reason))
}

/// Gives the run that was saved at `path`, with its own parameters and settings.
///
/// # Errors
/// If the file cannot be read, or is cut, damaged, or no snapshot of this model.
pub fn restore<M>(path: impl AsRef<Path>) -> Result<Simulator<M>, Error>
where
    M: Model<Time: DeserializeOwned> + DeserializeOwned,
{
    restore_with_notes(path.as_ref()).map(|(simulator, _)| simulator)
}

/// What [`save`] would write.
///
/// # Errors
/// If the run has failed or finished, or a value cannot be stored.
pub fn to_bytes<M, O>(simulator: &Simulator<M, O>) -> Result<Vec<u8>, Reason>
where
    M: Model<Time: Serialize> + Serialize,
{
    encode(simulator, &Notes::default())
}

/// [`restore`], from bytes in memory.
///
/// # Errors
/// If they are cut, damaged, or no snapshot of this model.
pub fn from_bytes<M>(mut bytes: &[u8]) -> Result<Simulator<M>, Reason>
where
    M: Model<Time: DeserializeOwned> + DeserializeOwned,
{
    decode(&mut bytes).map(|(simulator, _)| simulator)
}

pub(crate) fn encode<M, O>(simulator: &Simulator<M, O>, notes: &Notes) -> Result<Vec<u8>, Reason>
where
    M: Model<Time: Serialize> + Serialize,
{
    envelope::seal(&|bytes| body::write(M::INFO, notes, simulator, bytes))
}

fn decode<M>(source: &mut dyn Read) -> Result<(Simulator<M>, Notes), Reason>
where
    M: Model<Time: DeserializeOwned> + DeserializeOwned,
{
    body::read(M::INFO, &envelope::open(source)?)
}

pub(crate) fn restore_with_notes<M>(path: &Path) -> Result<(Simulator<M>, Notes), Error>
where
    M: Model<Time: DeserializeOwned> + DeserializeOwned,
{
    let refuse = |why| Error::restoring(path, why);
    let mut file = File::open(path).map_err(|error| refuse(error.into()))?;
    decode(&mut file).map_err(refuse)
}
