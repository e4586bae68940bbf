//! The formats, and the extensions that name them.

use std::path::Path;

use super::error::TraceError;

/// How a trace is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// A line of readable text for each transition, with what it changed: `.txt` or `.log`.
    Text,
    /// Cadmium 2's table, with a row for each output and each new state: `.csv`.
    Csv,
    /// A JSON object for each transition, with its edge, phase and messages: `.jsonl`.
    JsonLines,
    /// Waveforms for GTKWave: `.vcd`.
    Vcd,
}

impl Format {
    pub(crate) fn of(path: &Path) -> Result<Self, TraceError> {
        match path.extension().unwrap_or_default().to_ascii_lowercase().to_str() {
            Some("txt" | "log") => Ok(Self::Text),
            Some("csv") => Ok(Self::Csv),
            Some("jsonl") => Ok(Self::JsonLines),
            Some("vcd") => Ok(Self::Vcd),
            _ => Err(TraceError::UnknownFormat { path: path.to_owned() }),
        }
    }
}
