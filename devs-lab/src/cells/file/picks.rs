//! Reads what a table or a picture says of each cell.

use std::collections::{BTreeMap, HashMap};
use std::fs::File;
use std::io::BufReader;
use std::path::Path;

use serde::{Deserialize, Serialize};
use serde_json::{Value as Json, json};

use super::source::parse;
use crate::cells::Address;
use crate::cells::layout::Layout;
use crate::input::{InputError, Options, has_extension, plain_rows};
use crate::support::{excerpt, unknown_name};

/// What the numbers of a table without a header, or the pixels of a picture, stand for.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Pixels {
    pub(super) variable: Option<String>,
    pub(super) scale: Option<(f64, f64)>,
    /// The name of a patch for each colour.
    pub(super) colours: BTreeMap<String, String>,
}

impl Pixels {
    /// They are the values of this variable. The default is the whole state, or its only variable.
    pub fn variable(name: impl Into<String>) -> Self {
        Self { variable: Some(name.into()), ..Self::default() }
    }

    /// The values for black and for white, which are 0 and 255 otherwise.
    pub fn scale(self, black: f64, white: f64) -> Self {
        Self { scale: Some((black, white)), ..self }
    }
}

/// What a file says of some cells.
#[derive(Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum Pick {
    /// A patch on their state.
    State(Json),
    /// The name of their patch.
    Patch(String),
}

/// All that a file says, in a form that can stand in a scenario in its place.
#[derive(Default, Serialize, Deserialize)]
pub(super) struct Picks {
    pub picks: Vec<Pick>,
    /// For each cell, one more than the position of its pick; or 0.
    pub cells: Vec<u32>,
    /// The line that first had each pick.
    #[serde(skip)]
    pub lines: Vec<u64>,
}

impl Picks {
    /// `key` tells this pick from the others that are `known`.
    fn set<K: Eq + std::hash::Hash>(
        &mut self,
        cell: usize,
        known: &mut HashMap<K, u32>,
        key: K,
        pick: impl FnOnce(&K) -> (Pick, u64),
    ) {
        self.cells[cell] = *known.entry(key).or_insert_with_key(|key| {
            let (pick, line) = pick(key);
            self.picks.push(pick);
            self.lines.push(line);
            self.picks.len() as u32
        });
    }
}

/// `example` is a state, which tells the variables and their types.
pub(super) fn read(
    path: &Path,
    pixels: &Pixels,
    example: &Json,
    layout: &Layout,
    options: &Options,
    notes: &mut Vec<String>,
) -> Result<Picks, InputError> {
    let mut reader = Reader {
        path,
        pixels,
        example,
        layout,
        picks: Picks { cells: vec![0; layout.cells], ..Picks::default() },
    };
    if has_extension(path, "png") {
        reader.picture()?;
    } else {
        let rows = plain_rows(path, options, notes)?;
        match rows.split_first() {
            Some(((line, header), rows)) if header.iter().any(|name| is_axis(name)) => {
                reader.table((*line, header), rows, notes)?
            }
            _ => reader.matrix(&rows)?,
        }
    }
    Ok(reader.picks)
}

struct Reader<'a> {
    path: &'a Path,
    pixels: &'a Pixels,
    example: &'a Json,
    layout: &'a Layout,
    picks: Picks,
}

fn is_axis(name: &str) -> bool {
    ["x", "x0", "cell"].iter().any(|axis| name.eq_ignore_ascii_case(axis))
}

/// A text as a value of the same type as `example`.
fn value_like(example: &Json, text: &str) -> Json {
    match (example, serde_json::from_str::<Json>(text)) {
        (Json::Bool(_), Ok(Json::Number(number))) => (number.as_f64() != Some(0.0)).into(),
        (Json::String(_), _) | (_, Err(_)) => text.into(),
        (_, Ok(value)) => value,
    }
}

impl<'a> Reader<'a> {
    fn error(&self, line: impl Into<Option<u64>>, cause: impl std::fmt::Display) -> InputError {
        InputError::new(self.path, line, cause)
    }

    /// The variable that each number or pixel sets, if not the whole state, and an example of it.
    fn variable(&self) -> Result<(Option<&'a str>, &'a Json), InputError> {
        let (Some(variables), wanted) = (self.example.as_object(), self.pixels.variable.as_deref())
        else {
            return Ok((None, self.example));
        };
        let only = variables.iter().next().filter(|_| variables.len() == 1 && wanted.is_none());
        let found = only.or_else(|| variables.get_key_value(wanted?));
        found.map(|(name, example)| (Some(&**name), example)).ok_or_else(|| {
            let cause = match wanted {
                Some(name) => unknown_name("variable", name, variables.keys().map(String::as_str)),
                None => {
                    "this gives one value for each cell, so say which `variable` that is".to_owned()
                }
            };
            self.error(None, cause)
        })
    }

    /// Refuses a size that is not the grid's. Further axes continue downwards.
    fn check_size(&self, width: usize, height: usize, line: Option<u64>) -> Result<(), InputError> {
        let wanted = (self.layout.shape[0], self.layout.cells / self.layout.shape[0]);
        if self.layout.is_graph() {
            return Err(
                self.error(None, "a graph takes a table whose header has the column `cell`")
            );
        } else if (width, height) != wanted {
            let (across, down) = wanted;
            return Err(self.error(line, format_args!("this is {width} across and {height} down, but the grid is {across} across and {down} down")));
        }
        Ok(())
    }

    fn matrix(&mut self, rows: &[(u64, Vec<String>)]) -> Result<(), InputError> {
        let wanted = self.layout.shape[0];
        // A separator may end a row.
        let width = |row: &[String]| match row.split_at_checked(wanted) {
            Some((row, rest)) if rest.iter().all(String::is_empty) => row.len(),
            _ => row.len(),
        };
        let late_header = rows.iter().take(5).find(|row| row.1.iter().any(|name| is_axis(name)));
        if let Some((line, _)) = late_header {
            return Err(self
                .error(*line, "this header must be the first row; start those above it with `#`"));
        }
        self.check_size(rows.first().map_or(0, |row| width(&row.1)), rows.len(), None)?;
        let ((variable, example), mut known) = (self.variable()?, HashMap::new());
        for (down, (line, row)) in rows.iter().enumerate() {
            self.check_size(width(row), rows.len(), Some(*line))?;
            for (across, text) in row.iter().enumerate().filter(|(_, text)| !text.is_empty()) {
                self.picks.set(down * wanted + across, &mut known, text, |text| {
                    (setting(variable, value_like(example, text)), *line)
                });
            }
        }
        Ok(())
    }

    fn table(
        &mut self,
        (top, header): (u64, &[String]),
        rows: &[(u64, Vec<String>)],
        notes: &mut Vec<String>,
    ) -> Result<(), InputError> {
        let (layout, example) = (self.layout, self.example);
        let column = |name: &str| header.iter().position(|it| it.eq_ignore_ascii_case(name));
        let axes = (0..layout.shape.len()).map(|axis| {
            let letter = if layout.is_graph() {
                "cell"
            } else {
                ["x", "y", "z"].get(axis).copied().unwrap_or("")
            };
            let numbered = format!("x{axis}");
            let name = if letter.is_empty() { &numbered } else { letter };
            column(name)
                .or(column(&numbered))
                .ok_or_else(|| self.error(top, format_args!("there is no column `{name}`")))
        });
        let axes = axes.collect::<Result<Vec<_>, _>>()?;
        let names = example
            .as_object()
            .map_or(vec!["state"], |all| all.keys().map(String::as_str).collect());
        let variable = |at: &usize| {
            let alike = names.iter().filter(|name| name.eq_ignore_ascii_case(&header[*at]));
            alike.copied().max_by_key(|name| *name == header[*at])
        };
        let (variables, unread): (Vec<_>, Vec<_>) = (0..header.len())
            .filter(|at| !axes.contains(at))
            .partition(|at| variable(at).is_some());
        notes.extend(unread.iter().map(|at| {
            self.error(top, format_args!("column `{}` is not read", excerpt(&header[*at])))
                .to_string()
        }));
        if variables.is_empty() {
            return Err(self.error(
                top,
                format_args!("no column is a variable of the cells: `{}`", names.join("`, `")),
            ));
        }
        let mut known = HashMap::new();
        for (line, row) in rows {
            if row.iter().skip(header.len()).any(|text| !text.is_empty()) {
                return Err(self.error(
                    *line,
                    format_args!(
                        "this row has more than the {} columns of the header",
                        header.len()
                    ),
                ));
            }
            let text = |at: &usize| row.get(*at).map_or("", String::as_str);
            let whole = |at| {
                parse(text(at)).map_err(|_| format!("`{}` is no coordinate", excerpt(text(at))))
            };
            let address = if layout.is_graph() {
                Ok(text(&axes[0]).into())
            } else {
                axes.iter().map(whole).collect::<Result<_, _>>().map(Address::At)
            };
            let cell = address
                .and_then(|address| layout.find(&address))
                .map_err(|cause| self.error(*line, cause))?;
            if self.picks.cells[cell] != 0 {
                return Err(self.error(
                    *line,
                    format_args!("cell {:?} has had a row already", layout.address(cell)),
                ));
            }
            self.picks.set(cell, &mut known, Vec::from_iter(variables.iter().map(text)), |texts| {
                let given = variables
                    .iter()
                    .filter_map(variable)
                    .zip(texts)
                    .filter(|(_, text)| !text.is_empty());
                let patch = match example.is_object() {
                    true => given
                        .map(|(name, text)| (name.to_owned(), value_like(&example[name], text)))
                        .collect(),
                    false => value_like(example, texts[0]),
                };
                (Pick::State(patch), *line)
            });
        }
        Ok(())
    }

    fn picture(&mut self) -> Result<(), InputError> {
        let file = File::open(self.path)
            .map_err(|error| self.error(None, format_args!("cannot be read: {error}")))?;
        let broken = |error| self.error(None, format_args!("this is no sound PNG: {error}"));
        let mut decoder = png::Decoder::new(BufReader::new(file));
        decoder.set_transformations(png::Transformations::ALPHA | png::Transformations::STRIP_16);
        let mut reader = decoder.read_info().map_err(broken)?;
        self.check_size(reader.info().width as usize, reader.info().height as usize, None)?;
        let mut bytes = vec![0; reader.output_buffer_size().unwrap_or(0)];
        let channels = reader.next_frame(&mut bytes).map_err(broken)?.color_type.samples();

        let Pixels { colours, scale, .. } = self.pixels;
        let (variable, example) =
            if colours.is_empty() { self.variable()? } else { (None, self.example) };
        let ((black, white), mut known) = (scale.unwrap_or((0.0, 255.0)), HashMap::new());
        for (cell, pixel) in bytes.chunks_exact(channels).take(self.layout.cells).enumerate() {
            let colour = match *pixel {
                [_, 0] | [_, _, _, 0] => continue,
                [red, green, blue, ..] => [red, green, blue],
                _ => [pixel[0]; 3],
            };
            let text = || format!("#{:02x}{:02x}{:02x}", colour[0], colour[1], colour[2]);
            let patch = || {
                colours
                    .iter()
                    .find(|(known, _)| known.eq_ignore_ascii_case(&text()))
                    .map(|it| it.1.clone())
            };
            if !colours.is_empty() && !known.contains_key(&colour) && patch().is_none() {
                let cell = self.layout.address(cell);
                return Err(self.error(
                    None,
                    format_args!("cell {cell:?} is {}, which is not among the `colours`", text()),
                ));
            }
            self.picks.set(cell, &mut known, colour, |_| {
                let grey = colour.iter().map(|it| f64::from(*it)).sum::<f64>() / 3.0;
                let value = black + grey * (white - black) / 255.0;
                let value = value_like(
                    example,
                    &if example.is_f64() { value } else { value.round() }.to_string(),
                );
                (patch().map_or_else(|| setting(variable, value), Pick::Patch), 0)
            });
        }
        Ok(())
    }
}

fn setting(variable: Option<&str>, value: Json) -> Pick {
    Pick::State(if let Some(name) = variable { json!({ name: value }) } else { value })
}
