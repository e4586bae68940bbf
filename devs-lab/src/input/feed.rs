//! Feeds a simulation from tables, in the order of time.

use std::fmt;
use std::io::Read;
use std::path::Path;

use devs_core::{Model, Observer, SimTime, Simulator};

use super::lines::open;
use super::message::Schema;
use super::table::{Input, Table};
use super::{FeedError, InputError, Options};

/// The most inputs at one instant. They arrive in one step, so they are held together.
const MAX_TOGETHER: usize = 1_000_000;

/// Timed messages for the input ports of `M`, read from files as they are needed.
///
/// A file is a table of `time, port, value`, or of `time` and a column for each port, in the order
/// of time. As an iterator this gives each time and message, and ends after an error.
pub struct Inputs<M: Model> {
    files: Vec<Reader<M>>,
    error: Option<InputError>,
    /// Whether the iterator has given that error.
    has_failed: bool,
}

/// One file, read a row ahead.
struct Reader<M: Model> {
    table: Table,
    /// The line and the time of the last row read.
    last: Option<(u64, M::Time)>,
    /// Its message, until that is taken.
    ahead: Option<M::Input>,
    has_ended: bool,
}

impl<M: Model> Reader<M> {
    fn next_time(&mut self) -> Result<Option<M::Time>, InputError> {
        if self.ahead.is_none() && !self.has_ended {
            self.read_ahead()?;
        }
        Ok(self.ahead.as_ref().and(self.last).map(|(_, time)| time))
    }

    fn read_ahead(&mut self) -> Result<(), InputError> {
        let Some(Input { line, time, port, value }) = self.table.next()? else {
            self.has_ended = true;
            return Ok(());
        };
        let refuse = |cause: &dyn fmt::Display| self.table.lines.error(line, cause);
        let time = M::Time::parse(&time).map_err(|cause| refuse(&cause))?;
        if let Some((above, later)) = self.last.filter(|(_, above)| time < *above) {
            return Err(self.table.out_of_order(line, &time, (above, &later)));
        }
        self.ahead = Some(M::parse_input(port, &value).map_err(|cause| refuse(&cause))?);
        self.last = Some((line, time));
        Ok(())
    }

    fn error(&self, cause: impl fmt::Display) -> InputError {
        self.table.lines.error(self.last.map(|(line, _)| line), cause)
    }
}

impl<M: Model> Inputs<M> {
    /// Opens a table of `time, port, value`.
    ///
    /// # Errors
    /// If the file cannot be read, or starts with neither a header nor a row.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, InputError> {
        Self::read(&path, open(path.as_ref())?, None)
    }

    /// Opens a file of `time value` lines for one port, such as an event file of Cadmium's.
    ///
    /// # Errors
    /// As [`Self::open`], and if the model has no such port.
    pub fn open_for_port(path: impl AsRef<Path>, port: &str) -> Result<Self, InputError> {
        Self::read(&path, open(path.as_ref())?, Some(port))
    }

    /// Reads either kind of file from a stream. Errors call it `name`.
    ///
    /// # Errors
    /// As [`Self::open_for_port`].
    pub fn read(
        name: impl AsRef<Path>,
        stream: impl Read + Send + 'static,
        port: Option<&str>,
    ) -> Result<Self, InputError> {
        Self::read_with(name, stream, port, &Options::default())
    }

    /// [`Self::read`], for a file that needs [`Options`].
    ///
    /// # Errors
    /// As [`Self::open_for_port`].
    pub fn read_with(
        name: impl AsRef<Path>,
        stream: impl Read + Send + 'static,
        port: Option<&str>,
        options: &Options,
    ) -> Result<Self, InputError> {
        let table = Table::new(name.as_ref(), Box::new(stream), Schema::of::<M>(), port, options)?;
        let mut file = Reader { table, last: None, ahead: None, has_ended: false };
        // The notes need the first row. If it is bad, that shows when it is asked for, as for any.
        let error = file.read_ahead().err();
        Ok(Self { files: vec![file], error, has_failed: false })
    }

    /// What the user should be told once of how the files are read. Each note names its file.
    ///
    /// Those about columns and dates are here from the start. A later row can add one, as when it
    /// is the first that is not UTF-8, so ask again when the rows have been read.
    pub fn notes(&self) -> Vec<String> {
        self.files.iter().flat_map(|file| file.table.lines.notes.clone()).collect()
    }

    /// Interleaves the inputs of `other` by time. At one instant, these come first.
    ///
    /// If the dates of two files count from different moments, the next read is an error.
    #[must_use]
    pub fn merge(mut self, other: Self) -> Self {
        self.has_failed |= other.has_failed;
        self.error = self.error.or(other.error);
        for file in other.files {
            for known in &self.files {
                self.error = self.error.or(file.table.check_origin(&known.table).err());
            }
            self.files.push(file);
        }
        self
    }

    /// Runs `simulator` until `end`, and gives it each input before `end` at its time.
    ///
    /// Inputs with the same time arrive together. Later ones stay here for the next call.
    ///
    /// # Errors
    /// If a row is wrong or in the simulator's past, or the run fails.
    pub fn run_until<O: Observer<M>>(
        &mut self,
        simulator: &mut Simulator<M, O>,
        end: M::Time,
    ) -> Result<(), FeedError<M::Time>> {
        while let Some(time) = self.next_time(simulator.now())?.filter(|time| *time < end) {
            simulator.inject_all(time, &self.take_all_at(time)?)?;
        }
        Ok(simulator.run_until(end)?)
    }

    /// The file with the earliest row, and that row's time. An error stays.
    fn earliest(&mut self) -> Result<Option<(usize, M::Time)>, InputError> {
        self.error.clone().map_or(Ok(()), Err)?;
        let mut earliest = None;
        for (position, file) in self.files.iter_mut().enumerate() {
            let next = file.next_time().inspect_err(|error| self.error = Some(error.clone()))?;
            if let Some(time) = next.filter(|time| earliest.is_none_or(|(_, best)| *time < best)) {
                earliest = Some((position, time));
            }
        }
        Ok(earliest)
    }

    /// When the next input is due, which must not be before `now`.
    pub(crate) fn next_time(&mut self, now: M::Time) -> Result<Option<M::Time>, InputError> {
        match self.earliest()? {
            Some((file, time)) if time < now => Err(self.files[file]
                .error(format_args!("the input at {time} is in the past; the run is at {now}"))),
            next => Ok(next.map(|(_, time)| time)),
        }
    }

    pub(crate) fn take_all_at(&mut self, time: M::Time) -> Result<Vec<M::Input>, InputError> {
        let mut together = Vec::new();
        while let Some((file, _)) = self.earliest()?.filter(|(_, next)| *next == time) {
            if together.len() == MAX_TOGETHER {
                let cause = format!("the inputs at {time} are over the limit of {MAX_TOGETHER}");
                return Err(self.error.insert(self.files[file].error(cause)).clone());
            }
            together.extend(self.files[file].ahead.take());
        }
        Ok(together)
    }

    /// Drops inputs for as long as their time `has_passed`, and counts them.
    pub(crate) fn drop_while(
        &mut self,
        has_passed: impl Fn(M::Time) -> bool,
    ) -> Result<u64, InputError> {
        let mut dropped = 0;
        while let Some((file, _)) = self.earliest()?.filter(|(_, next)| has_passed(*next)) {
            self.files[file].ahead = None;
            dropped += 1;
        }
        Ok(dropped)
    }

    /// Says, for each file that has rows left, where they start.
    pub(crate) fn unused(&self, why: &str) -> impl Iterator<Item = InputError> {
        self.files.iter().filter(|file| file.ahead.is_some()).map(move |file| file.error(why))
    }
}

impl<M: Model> Iterator for Inputs<M> {
    type Item = Result<(M::Time, M::Input), InputError>;

    fn next(&mut self) -> Option<Self::Item> {
        if self.has_failed {
            return None;
        }
        match self.earliest().transpose()? {
            Ok((file, time)) => self.files[file].ahead.take().map(|input| Ok((time, input))),
            Err(error) => {
                self.has_failed = true;
                Some(Err(error))
            }
        }
    }
}

impl<M: Model> fmt::Debug for Inputs<M> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Inputs").field("model", &M::INFO.name).finish_non_exhaustive()
    }
}
