//! Opens the files of `--input`.

use std::fs::File;
use std::io::{self, Cursor, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use super::args::is_standard_stream;
use super::background::Pipe;
use super::erased::{ModelType, Source};
use super::error::{RunError, tell};
use super::plan::Plan;
use crate::experiment::Digest;

fn open(port: Option<&str>, path: &Path) -> Result<Source, RunError> {
    let port = port.map(str::to_owned);
    if is_standard_stream(path) {
        return Ok(Source { name: "standard input".into(), port, stream: Box::new(io::stdin()) });
    }
    let file = File::open(path).map_err(|error| unreadable(path, &error))?;
    Ok(Source { name: path.to_owned(), port, stream: Box::new(file) })
}

fn unreadable(name: &Path, error: &io::Error) -> RunError {
    RunError::Failed(format!("{}: cannot be read: {error}", name.display()))
}

/// Opens the files for one run. It reads each through once, so that a bad row is found before a
/// long run and not after it. A pipe can only be checked as it is used, and gives way to `stop`.
pub(super) fn checked<T>(
    model: &dyn ModelType<T>,
    plan: &Plan<T>,
    stop: &Arc<AtomicBool>,
) -> Result<Vec<Source>, RunError> {
    let mut sources = Vec::new();
    for (port, path) in plan.args.input_files() {
        let mut source = open(port, path)?;
        if is_standard_stream(path) || !path.is_file() {
            let pipe = Pipe::new(source.stream, stop.clone());
            source.stream = Box::new(pipe.map_err(|error| unreadable(path, &error))?);
        } else if let Some(mut rows) = model.rows(vec![open(port, path)?], &plan.file_options)?
            && rows.drop_while(&|_| true)? == 0
        {
            tell("warning", &format_args!("{} has no rows", path.display()));
        }
        sources.push(source);
    }
    Ok(sources)
}

/// The files of an experiment, held in memory so that all runs see the same even from a pipe.
pub(super) struct Recorded(Vec<(PathBuf, Option<String>, Arc<[u8]>)>);

impl Recorded {
    pub fn read<T>(plan: &Plan<T>) -> Result<Self, RunError> {
        let mut files = Vec::new();
        for (port, path) in plan.args.input_files() {
            let (Source { name, port, mut stream }, mut bytes) = (open(port, path)?, Vec::new());
            stream.read_to_end(&mut bytes).map_err(|error| unreadable(&name, &error))?;
            files.push((name, port, bytes.into()));
        }
        Ok(Self(files))
    }

    pub fn sources(&self) -> Vec<Source> {
        let source =
            |(name, port, bytes)| Source { name, port, stream: Box::new(Cursor::new(bytes)) };
        self.0.iter().cloned().map(source).collect()
    }

    /// Stands for the files' contents among the settings.
    pub fn digest(&self) -> Option<String> {
        let digest = self.0.iter().fold(Digest::EMPTY, |digest, (_, port, bytes)| {
            digest.and(port.as_deref().unwrap_or_default()).and(bytes)
        });
        (!self.0.is_empty()).then(|| digest.text())
    }
}
