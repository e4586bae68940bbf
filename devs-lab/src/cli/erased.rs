//! A model without its type, so that one runner serves all the models of a time type.

use std::io::Read;
use std::path::{Path, PathBuf};

use devs_core::{Config, Fields, ModelView};

use super::error::RunError;
use super::facts::Show;
use super::watchers::Watchers;
use crate::input::{InputError, Options};
use crate::settings::Setting;
use crate::simulate::{End, Ending, Failure};

/// One `--input`, opened.
pub(super) struct Source {
    pub name: PathBuf,
    pub port: Option<String>,
    pub stream: Box<dyn Read + Send>,
}

/// What a snapshot keeps beside the run.
#[derive(Default)]
pub(super) struct Notes {
    /// `None` if a program saved the run itself.
    pub settings: Option<Vec<Setting>>,
    /// Whether the inputs dated at the very time of the snapshot have been given.
    pub inputs_taken: bool,
}

pub(super) type Built<'m, T> = Box<dyn Simulation<T> + 'm>;

pub(super) trait ModelType<T>: Sync {
    /// Shows the parameters, and builds a simulation from them.
    fn build(&self, _: &[Setting], _: Config<T>, _: Show<'_>) -> Result<Built<'_, T>, Failure>;

    /// Needs [`Facts::can_save`].
    fn restore(&self, path: &Path, is_strict: bool) -> Result<(Built<'_, T>, Notes), RunError>;

    /// The rows of input files, with no simulation to take them. `None` if there are no files.
    fn rows(
        &self,
        _: Vec<Source>,
        _: &Options,
    ) -> Result<Option<Box<dyn Rows<T> + '_>>, InputError>;
}

/// A simulator, and its inputs.
pub(super) trait Simulation<T> {
    fn now(&self) -> T;

    fn config(&self) -> Config<T>;

    fn cascade_limit(&self) -> u64;

    fn feed(&mut self, sources: Vec<Source>, options: &Options) -> Result<(), InputError>;

    fn rows(&mut self) -> Option<&mut dyn Rows<T>>;

    fn inspect(&self, visit: &mut dyn FnMut(&ModelView<'_, T>));

    /// As [`crate::simulate::drive`].
    fn drive(
        &mut self,
        end: End<'_, T>,
        watchers: Option<&mut Watchers<'_, T>>,
        go_on: &mut dyn FnMut(T) -> bool,
    ) -> Result<Ending, Failure>;

    /// The time of the last input from a file.
    fn last_input(&self) -> Option<T>;

    /// The bytes of a snapshot. Needs [`Facts::can_save`].
    fn encode(&self, notes: Notes) -> Result<Vec<u8>, String>;

    fn finish(&mut self) -> Result<&dyn Fields, Failure>;
}

/// The methods of [`Inputs`](crate::input::Inputs) that touch no message.
pub(super) trait Rows<T> {
    fn next_time(&mut self, now: T) -> Result<Option<T>, InputError>;

    fn drop_while(&mut self, has_passed: &dyn Fn(T) -> bool) -> Result<u64, InputError>;

    fn unused(&self, why: &str) -> Vec<InputError>;

    fn notes(&self) -> Vec<String>;
}
