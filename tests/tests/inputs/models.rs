use std::io::Cursor;

use devs_core::{Message, Model, Time, atomic};
use devs_lab::input::{InputError, Inputs, Options};

/// Notes when each message comes.
#[atomic]
#[input(level: f64, count: u32, say: String, open: bool, bell)]
#[phase(Wait)]
#[edge(Wait -> Wait, count?(n) / self.heard.push((now, *n)))]
#[edge(Wait -> Wait, bell?     / self.heard.push((now, 0)))]
pub struct Desk {
    pub heard: Vec<(Time, u32)>,
}

pub fn inputs(file: impl Into<Vec<u8>>, port: Option<&str>) -> Result<Inputs<Desk>, InputError> {
    Inputs::read("desk.csv", Cursor::new(file.into()), port)
}

/// Each row as `time port value`.
pub fn read(file: impl Into<Vec<u8>>, port: Option<&str>) -> Result<Vec<String>, InputError> {
    read_with(file, port, &Options::default())
}

pub fn read_with(
    file: impl Into<Vec<u8>>,
    port: Option<&str>,
    options: &Options,
) -> Result<Vec<String>, InputError> {
    let show = |(time, input): (Time, DeskInput)| {
        format!("{time} {} {}", Desk::INFO.inputs[input.port()].name, input.value())
    };
    let rows = Inputs::<Desk>::read_with("desk.csv", Cursor::new(file.into()), port, options)?;
    rows.map(|row| row.map(show)).collect()
}

/// The notes once every row has been read.
pub fn notes(file: impl Into<Vec<u8>>, port: Option<&str>) -> Vec<String> {
    let mut rows = inputs(file, port).unwrap();
    rows.by_ref().for_each(|row| drop(row.unwrap()));
    rows.notes()
}

pub fn utf16(text: &str, to_bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(to_bytes).collect()
}

#[track_caller]
pub fn assert_refused<T>(outcome: Result<T, InputError>, line: u64, cause: &str) {
    let Err(error) = outcome else { panic!("accepted, and expected: {cause}") };
    let message = error.to_string();
    assert_eq!(error.line(), Some(line), "{message}");
    assert!(message.starts_with(&format!("{}, line {line}: ", error.file().display())));
    assert!(message.contains(cause), "{message}");
}
