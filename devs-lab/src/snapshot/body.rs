//! The inside of a snapshot: two CBOR values, a description and then the run.

use std::io;

use devs_core::info::ModelInfo;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize, de};

use super::Reason;
use super::cursor::{Cursor, MAX_NESTING};
use super::faithful::Faithful;
use super::shape::{self, Part};
use crate::settings::Setting;
use crate::support::excerpt;

/// serde recurses, with large frames in a debug build. Only the part that is used takes memory.
const STACK: usize = 512 << 20;

type Written = Result<(), ciborium::ser::Error<io::Error>>;

/// What the command line keeps beside a run.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Notes {
    /// The parameters that were set, as names and texts; `None` if a program saved the run itself.
    settings: Option<Vec<(String, String)>>,
    /// The names of those whose text came from a file, each with what the user wrote for that.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    files: Vec<(String, String)>,
    /// Whether the inputs dated at the very time of the snapshot have been given.
    pub inputs_taken: bool,
}

impl Notes {
    pub fn new(settings: Option<&[Setting]>, inputs_taken: bool) -> Self {
        let text = |it: &Setting| (it.name.clone(), it.text.to_string());
        let file = |it: &Setting| Some((it.name.clone(), it.file.clone()?));
        let files = settings.unwrap_or_default().iter().filter_map(file).collect();
        Self { settings: settings.map(|all| all.iter().map(text).collect()), files, inputs_taken }
    }

    pub fn settings(&self) -> Option<Vec<Setting>> {
        let setting = |(name, text): &(String, String)| {
            let file = self.files.iter().find(|(of, _)| of == name).map(|(_, file)| file.clone());
            Setting { name: name.clone(), text: text.as_str().into(), file }
        };
        Some(self.settings.as_ref()?.iter().map(setting).collect())
    }
}

#[derive(Serialize, Deserialize)]
struct Description {
    model: String,
    shape: Vec<Part>,
    #[serde(default)]
    notes: Notes,
}

pub(super) fn write(
    info: &'static ModelInfo,
    notes: &Notes,
    run: &impl Serialize,
    bytes: &mut Vec<u8>,
) -> Result<(), Reason> {
    write_with(info, notes, bytes, &|bytes| {
        ciborium::into_writer(&Faithful::new(run, MAX_NESTING), bytes)
    })
}

pub(super) fn read<Run: DeserializeOwned>(
    info: &'static ModelInfo,
    bytes: &[u8],
) -> Result<(Run, Notes), Reason> {
    let mut run = None;
    let notes =
        read_with(info, bytes, &mut |cursor| Run::deserialize(cursor).map(|it| run = Some(it)))?;
    Ok((run.expect("the run has been read"), notes))
}

// These two are apart so that they are not compiled again for each model.

fn write_with(
    info: &'static ModelInfo,
    notes: &Notes,
    bytes: &mut Vec<u8>,
    write_run: &dyn Fn(&mut Vec<u8>) -> Written,
) -> Result<(), Reason> {
    let (model, shape) = (info.name.to_owned(), shape::parts(info));
    ciborium::into_writer(&Description { model, shape, notes: notes.clone() }, &mut *bytes)
        .and_then(|()| stacker::grow(STACK, || write_run(bytes)))
        .map_err(|error| match error {
            ciborium::ser::Error::Io(error) => Reason::Io(error),
            ciborium::ser::Error::Value(detail) => Reason::Unsavable { detail },
        })
}

fn read_with(
    info: &'static ModelInfo,
    mut bytes: &[u8],
    read_run: &mut dyn FnMut(&mut Cursor<'_>) -> Result<(), de::value::Error>,
) -> Result<Notes, Reason> {
    // Unlike the run, the description may hold more than this release knows of.
    let Description { model, shape, notes } = ciborium::from_reader(&mut bytes)
        .map_err(|_| Reason::Invalid { detail: "they do not describe a model".to_owned() })?;
    if model != info.name {
        return Err(Reason::OtherModel { saved: excerpt(&model), expected: info.name });
    }
    if let Some(difference) = shape::difference(&shape, &shape::parts(info)) {
        return Err(Reason::Changed { difference });
    }
    let declares = |model: &str, field: &str| shape::declares(&shape, model, field);
    let mut cursor = Cursor::new(bytes, &declares);
    stacker::grow(STACK, || read_run(&mut cursor)).map_err(|error| cursor.explain(&error))?;
    Ok(notes)
}
