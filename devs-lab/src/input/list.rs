//! A table as the value of a parameter: a list, with an item for each row.

use std::path::Path;

use devs_core::__private::read::{Kind, PROBE};

use super::cells::{
    Cell, QuoteError, Separator, says_nothing, split, starts_with_spreadsheet_error,
};
use super::document::Document;
use super::fields::{Ask, Form};
use super::header::MAX_TITLE;
use super::layout::{is_index, names};
use super::message::is_no_value;
use super::numbers::Notation;
use super::{InputError, Options};
use crate::settings::Param;
use crate::support::{excerpt, near_name};

/// For a table of one column, where a comma is part of the number.
const ONE_COLUMN: Separator = Separator::Char('\t');

/// The line on which a row starts, and its text.
type Row = (u64, String);

struct Layout {
    /// The position of the first row that is an item.
    first: usize,
    separator: Separator,
    /// The header's cells, if there is one.
    names: Vec<String>,
    form: Form,
}

/// Rewrites the document in the notation of values.
pub(super) fn translate(document: &mut Document, param: &Param) -> Result<(), InputError> {
    let ask = &|item: &str| param.wants(&format!("[{item}]"));
    let (rows, lines) = (rows(&document.text), &mut document.lines);
    let (Some(item), Some((line, _))) = (ask(PROBE), rows.first()) else {
        let cause = match rows.is_empty() {
            true => "the file has no header and no rows".to_owned(),
            false => format!("a table gives a list, and `{param}` is a `{}`", param.info.type_name),
        };
        return Err(lines.error(None, cause));
    };
    let top = &rows[..rows.len().min(MAX_TITLE + 2)];
    let Layout { first, separator, names, mut form } = match item.kind {
        Kind::Struct(fields) => by_name(top, ask).ok_or_else(|| {
            let fields = fields.join("`, `");
            lines.error(*line, format_args!("there is no header with the fields `{fields}`"))
        })?,
        Kind::Map | Kind::Any => by_header(&rows[0].1),
        kind => by_position(top, kind, param),
    };
    let (read, header) = (form.columns(), first.checked_sub(1).map(|at| &rows[at]));
    let columns = read.iter().map(|at| at + 1).fold(names.len(), usize::max);
    let mut notation = Notation::new(separator);
    let (mut text, mut places) = ("[".to_owned(), Vec::new());
    for (line, row) in rows[first..].iter().filter(|it| header.is_none_or(|own| own.1 != it.1)) {
        let item = cells(row, separator, columns).and_then(|it| form.text(ask, &it, &mut notation));
        text += if places.is_empty() { "" } else { ", " };
        places.push((text.len(), *line));
        text += item.map_err(|cause| lines.error(*line, cause))?.as_deref().unwrap_or("null");
    }

    let fields = if let Kind::Struct(fields) = item.kind { fields } else { &[] };
    for (_, name) in names.iter().enumerate().filter(|(at, _)| !read.contains(at)) {
        let near = near_name(name, fields.iter().copied());
        let near = near.map(|near| format!(" (did you mean `{near}`?)")).unwrap_or_default();
        if !is_index(&name.to_lowercase()) {
            lines.note(None, format_args!("column `{}`{near} is not read", excerpt(name)));
        }
    }
    // Without names to go by, a header and a first row can be mistaken for each other.
    let (line, row) = header.unwrap_or(&rows[0]);
    let role = if header.is_some() {
        "the header; columns count by their order, and a time is in seconds unless its heading \
         gives a unit, as in `length (h)`"
    } else {
        "a row, and not as a header"
    };
    if !matches!(form, Form::Struct(_)) && (header.is_some() || !row.contains(char::is_numeric)) {
        lines.note(*line, format_args!("`{}` is read as {role}", excerpt(row)));
    }
    (document.text, document.places) = (text + "]", places);
    Ok(())
}

/// Each row of a table and its line, as texts in which numbers are plain. Adds to `notes`.
pub(crate) fn plain_rows(
    path: &Path,
    options: &Options,
    notes: &mut Vec<String>,
) -> Result<Vec<(u64, Vec<String>)>, InputError> {
    let Document { text, mut lines, .. } = Document::read(path, options)?;
    notes.append(&mut lines.notes);
    let rows = rows(&text);
    let splits = |by: &Separator| {
        rows.first()
            .is_some_and(|(_, row)| split(row, *by, usize::MAX).is_ok_and(|cells| cells.len() > 1))
    };
    let separator = Separator::ALL.into_iter().find(splits).unwrap_or(ONE_COLUMN);
    let mut notation = Notation::new(separator);
    let rows = rows.iter().map(|(line, row)| {
        let cells = split(row, separator, usize::MAX).map_err(|error| lines.error(*line, error))?;
        let plain = cells.iter().map(|cell| {
            notation.plain(&cell.text).map(String::from).map_err(|cause| lines.error(*line, cause))
        });
        Ok((*line, plain.collect::<Result<_, _>>()?))
    });
    rows.collect()
}

/// The rows that say something. Quotes can hold line ends.
fn rows(text: &str) -> Vec<Row> {
    let (mut rows, mut is_open) = (Vec::<Row>::new(), false);
    for (number, line) in (1..).zip(text.lines()) {
        let has_odd_quotes = line.matches('"').count() % 2 == 1;
        if let Some((_, row)) = rows.last_mut().filter(|_| is_open) {
            row.extend(["\n", line]);
            is_open = !has_odd_quotes;
        } else if is_row(line) {
            let opens = |by| matches!(split(line, by, usize::MAX), Err(QuoteError::Unclosed));
            is_open = has_odd_quotes && Separator::ALL.into_iter().any(opens);
            rows.push((number, line.to_owned()));
        }
    }
    rows
}

/// In a table of one column, a formula that failed, such as `#DIV/0!`, looks like a comment.
fn is_row(line: &str) -> bool {
    let is_error = line.starts_with('#') && starts_with_spreadsheet_error(&format!("{line},1"));
    is_error || !says_nothing(line) && !line.trim_start_matches('"').starts_with("sep=")
}

fn cells(row: &str, separator: Separator, columns: usize) -> Result<Vec<Cell>, String> {
    let cells = split(row, separator, usize::MAX).map_err(|error| error.to_string())?;
    match cells.iter().skip(columns).find(|cell| !cell.text.is_empty()) {
        Some(extra) => Err(format!(
            "`{}` stands beyond the {columns} columns of an item; remove its column, or put \
             quotes around a value that holds the separator",
            excerpt(&extra.text)
        )),
        None if separator == Separator::Blanks && cells.len() < columns => {
            Err("between blanks an empty cell cannot be seen; write NA in it".to_owned())
        }
        None => Ok(cells),
    }
}

/// The cells of a row, without empty ones at its end.
fn words(row: &str, separator: Separator) -> Vec<String> {
    let mut words = names(row, separator).unwrap_or_default();
    while words.pop_if(|word| word.is_empty()).is_some() {}
    words
}

/// The header is the line that names the most fields, and the least else.
fn by_name(rows: &[Row], ask: Ask<'_>) -> Option<Layout> {
    let separators = || [ONE_COLUMN].into_iter().chain(Separator::ALL);
    let readings = (0..rows.len()).flat_map(|at| separators().map(move |by| (at, by)));
    let layouts = readings.filter_map(|(at, separator)| {
        let names = words(&rows[at].1, separator);
        let columns = Vec::from_iter(names.iter().map(String::as_str).enumerate());
        let form = Form::by_name(ask, &columns)?;
        Some(Layout { first: at + 1, separator, names, form })
    });
    layouts.min_by_key(|it| (usize::MAX - it.form.columns().len(), it.names.len()))
}

/// For a type that takes any names.
fn by_header(header: &str) -> Layout {
    let mut separators = Separator::ALL.into_iter().filter(|by| *by != Separator::Blanks);
    let separator = separators.find(|by| words(header, *by).len() > 1).unwrap_or(ONE_COLUMN);
    let names = words(header, separator);
    let fields = names.iter().enumerate().map(|(at, name)| (name.clone(), Form::cell(at, name)));
    Layout { first: 1, separator, form: Form::Struct(fields.collect()), names }
}

/// Items start at the first row that is one. A bad one above that must not pass for a header.
fn by_position(rows: &[Row], kind: Kind, param: &Param) -> Layout {
    let is_item = |at: &usize| {
        let Layout { separator, mut form, .. } = starting_at(rows, *at, kind);
        let ask = &|item: &str| param.wants(&format!("[{item}]"));
        let text = split(&rows[*at].1, separator, usize::MAX)
            .ok()
            .and_then(|cells| form.text(ask, &cells, &mut Notation::new(separator)).ok().flatten());
        !is_numbered_header(&rows[*at].1)
            && text.is_some_and(|text| ask(&format!("{text}, {PROBE}")).is_some())
    };
    // If none is, the error is about the row below a header.
    let mut first = (0..rows.len()).find(is_item).unwrap_or(1);
    while first > 0 && !could_be_header(&rows[first - 1].1) {
        first -= 1;
    }
    starting_at(rows, first, kind)
}

/// pandas calls columns `0`, `1` and so on, after one with no name.
fn is_numbered_header(row: &str) -> bool {
    row == ",0" || row.starts_with(",0,1")
}

fn could_be_header(row: &str) -> bool {
    let is_value =
        |word: &str| word.trim_start_matches(['-', '+', '.']).starts_with(char::is_numeric);
    is_numbered_header(row)
        || !(row.split([',', ';', '|', '\t', ' ', '"']).any(is_value)
            || is_no_value(row)
            || row.starts_with('#'))
}

fn starting_at(rows: &[Row], first: usize, kind: Kind) -> Layout {
    let words =
        |at: Option<usize>, by| words(at.and_then(|at| rows.get(at)).map_or("", |it| &it.1), by);
    let (header, width) = (|by| words(first.checked_sub(1), by), |by| words(Some(first), by).len());
    let as_in_header = |by: &Separator| {
        *by != Separator::Blanks && width(*by) > 1 && header(*by).len() == width(*by)
    };
    let fits = |by: &Separator| match kind {
        Kind::Tuple(length) => width(*by) == length,
        Kind::List => width(*by) > 1,
        _ => false,
    };
    let all = || Separator::ALL.into_iter();
    let ends_row = |by: &Separator| matches!(by, Separator::Char(mark) if rows.get(first).is_some_and(|it| it.1.ends_with(*mark)));
    let separator = all().find(as_in_header).or_else(|| all().find(fits));
    let separator = separator.or_else(|| all().find(ends_row)).unwrap_or(ONE_COLUMN);
    let mut names = header(separator);
    let has_index = names.len() > 1 && is_index(&names[0].to_lowercase());
    let cell = |at: usize| Form::cell(at, names.get(at).map_or("", String::as_str));
    let start = usize::from(has_index);
    let form = match kind {
        Kind::Tuple(length) => Form::Tuple((start..start + length).map(cell).collect()),
        Kind::List => Form::Tuple((start..width(separator)).map(cell).collect()),
        _ => cell(start),
    };
    // Which of more columns are meant cannot be guessed, so their cells are refused.
    names.truncate(start + form.columns().len());
    Layout { first, separator, names, form }
}
