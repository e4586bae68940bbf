//! Writing down the inputs of a run, so that it can be replayed.

use std::borrow::Cow;
use std::io::{self, Write};

use devs_core::{Message, Model, Observer, SimTime, Value};

use crate::support::{Plain, excerpt, to_cell};

/// An observer that writes each input of the top model as a row of `time,port,value`: the table
/// that `--input` reads. Each row is flushed, so the record outlives a crash.
///
/// A value is written with `Display`, or else with `Debug`, and must read back from that.
#[derive(Debug)]
pub struct Recorder<W> {
    sink: W,
    outcome: Result<(), RecordError>,
}

/// Why a record is incomplete. It holds the inputs before the one that failed.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each field is explained by the message that it appears in")]
pub enum RecordError {
    /// It could not be written.
    #[error(transparent)]
    Io(#[from] io::Error),

    /// An input's value or time has no text that reads back as the same.
    #[error(
        "the input on `{port}` at {time} would not be read back from `{text}`; \
         its type needs a `Display` and a `FromStr` that match, or `Debug` and `Deserialize`"
    )]
    #[non_exhaustive]
    Unreadable { port: &'static str, time: String, text: String },
}

impl<W: Write> Recorder<W> {
    /// Starts a record in `sink`.
    pub fn new(mut sink: W) -> Self {
        let outcome = write_line(&mut sink, "time,port,value\n");
        Self { sink, outcome }
    }

    /// Gives the sink back.
    ///
    /// # Errors
    /// If an input could not be recorded. The run itself is never stopped for that.
    pub fn finish(self) -> Result<W, RecordError> {
        self.outcome.map(|()| self.sink)
    }

    /// `typed` is the text that the input may have been read from.
    pub(crate) fn record<M: Model>(&mut self, at: M::Time, input: &M::Input, typed: Option<&str>) {
        // The first test keeps this code out of a model that has no input ports.
        if const { !M::INFO.inputs.is_empty() } && self.outcome.is_ok() {
            self.outcome =
                row::<M>(at, input, typed).and_then(|row| write_line(&mut self.sink, &row));
        }
    }
}

impl<M: Model, W: Write> Observer<M> for Recorder<W> {
    fn input(&mut self, time: M::Time, input: &M::Input) {
        self.record::<M>(time, input, None);
    }
}

fn write_line(sink: &mut impl Write, line: &str) -> Result<(), RecordError> {
    Ok(sink.write_all(line.as_bytes()).and_then(|()| sink.flush())?)
}

/// The text of a message, for people and to be read back.
pub(crate) fn text_of(message: &dyn Message) -> String {
    message.display().map_or_else(|| message.value().to_string(), ToString::to_string)
}

fn row<M: Model>(
    at: M::Time,
    input: &M::Input,
    typed: Option<&str>,
) -> Result<String, RecordError> {
    let port = M::INFO.inputs[input.port()].name;
    let unreadable =
        |text: &str| RecordError::Unreadable { port, time: at.to_string(), text: excerpt(text) };
    let time = [Plain(at.as_value()).to_string(), at.to_string()]
        .into_iter()
        .find(|text| M::Time::parse(text) == Ok(at))
        .ok_or_else(|| unreadable(&at.to_string()))?;

    let (text, shown) = (text_of(input), input.value().to_string());
    let reads_back = |candidate: &&str| {
        M::parse_input(input.port(), candidate)
            .is_ok_and(|read| text_of(&read) == text && read.value().to_string() == shown)
    };
    let value =
        typed.into_iter().chain([&*text]).find(reads_back).ok_or_else(|| unreadable(&text))?;
    let is_signal = matches!(input.value(), Value::Signal);
    Ok(format!("{time},{port},{}\n", if is_signal { "".into() } else { cell(value) }))
}

/// Quotes all but a plain word or number: the reader trims, and knows several separators.
fn cell(text: &str) -> Cow<'_, str> {
    let text = to_cell(text);
    if !text.is_empty() && text.chars().all(|c| c.is_alphanumeric() || "_-.".contains(c)) {
        text
    } else {
        format!("\"{}\"", text.replace('"', "\"\"")).into()
    }
}
