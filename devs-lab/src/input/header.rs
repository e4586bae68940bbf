//! Finds the header or the first row of a table, below any title.

use devs_core::__private::read::Part;
use devs_core::ParseTimeError;

use super::InputError;
use super::cells::{Separator, says_nothing, split};
use super::layout::{Layout, names};
use super::lines::Lines;
use super::message::Schema;
use super::numbers::Notation;
use super::times::time_name;
use super::{calendar, times};
use crate::support::{excerpt, near_name};

/// The most lines of title above a header.
pub(super) const MAX_TITLE: usize = 100;

/// The layout, and the first row if the table has no header.
pub(super) struct Start {
    pub layout: Layout,
    pub first_row: Option<(u64, String)>,
}

/// Reads up to the header or the first row. `port` is the one that the whole file is for, if any.
///
/// Only a header shows that what came before it was a title. Without one, that is a bad row.
pub(super) fn find(
    lines: &mut Lines,
    schema: &Schema,
    port: Option<usize>,
) -> Result<Start, InputError> {
    let (mut titles, mut commented_unit) = (Vec::new(), None);
    while let Some(line) = lines.next()? {
        if says_nothing(&line) {
            commented_unit = unit_in_comment(&line, schema, port).or(commented_unit);
            continue;
        }
        if let Some(layout) = header(&line, schema, port) {
            let layout = layout.map_err(|cause| lines.error(lines.number(), cause))?;
            return Ok(Start { layout, first_row: None });
        }
        let is_row = bare_row(&line, schema, port).is_some_and(|(_, is_sure)| is_sure);
        titles.push((lines.number(), line));
        if is_row || titles.len() > MAX_TITLE {
            break;
        }
    }
    titles.retain(|(_, line)| !line.trim_start_matches('"').starts_with("sep="));
    let Some((number, line)) = titles.first().cloned() else {
        return Err(lines.error(None, "the file has no header and no rows"));
    };
    let misspelt = titles.iter().find_map(|(at, it)| Some((*at, misspelling(it, schema, port)?)));
    let (number, cause) = match (bare_row(&line, schema, port), misspelt) {
        (Some((separator, _)), _) if titles.len() == 1 => {
            let unit = commented_unit.unwrap_or_default();
            let layout = Layout { unit, ..Layout::without_header(separator, port) };
            return Ok(Start { layout, first_row: Some((number, line)) });
        }
        (Some((separator, _)), _) => (number, bad_first_row(&line, separator, schema, port)),
        (None, Some(misspelt)) => misspelt,
        (None, None) => (number, no_header(&line, port)),
    };
    Err(lines.error(number, cause))
}

fn header(line: &str, schema: &Schema, port: Option<usize>) -> Option<Result<Layout, String>> {
    Separator::ALL.into_iter().find_map(|by| Layout::of_header(line, by, schema, port))
}

/// NumPy and gnuplot write the header as a comment: `# time (ms) value`.
fn unit_in_comment(line: &str, schema: &Schema, port: Option<usize>) -> Option<String> {
    let layout = header(line.trim_start_matches(['#', '/', ' ']), schema, port)?.ok()?;
    (layout.time == 0).then_some(layout.unit)
}

/// The separator of a line that starts with a time, and whether it is surely a row and no title.
fn bare_row(line: &str, schema: &Schema, port: Option<usize>) -> Option<(Separator, bool)> {
    let readings = Separator::ALL.into_iter().filter_map(|separator| {
        // In an event file of Cadmium's, a tab is a blank like any other.
        if port.is_some() && separator == Separator::Char('\t') {
            return None;
        }
        let cells = first_cells(line, separator, schema, port)?;
        let (time, rest) = cells.split_first()?;
        // The comma in `5 [1, 2]` belongs to the value.
        Part::whole(time).ok()?;
        let is_split = !rest.is_empty() || separator == Separator::Blanks;
        let is_sure = match port {
            // Titles often start with a date.
            Some(port) if calendar::stamp(time).is_some() => {
                let value = rest.first().map_or("", String::as_str);
                schema.value(port, value, &mut Notation::new(separator)).is_ok()
            }
            Some(_) => true,
            None => rest.iter().any(|cell| {
                cell.split_whitespace().next().is_some_and(|word| schema.port(word).is_ok())
            }),
        };
        (is_split && times::looks_like_time(time, schema)).then_some((separator, is_sure))
    });
    readings.min_by_key(|(_, is_sure)| !is_sure)
}

fn first_cells(
    line: &str,
    separator: Separator,
    schema: &Schema,
    port: Option<usize>,
) -> Option<Vec<String>> {
    let columns = Layout::without_header(separator, port).columns;
    let quoted =
        (separator == Separator::Blanks).then(|| times::with_time_quoted(line, schema)).flatten();
    let line = quoted.as_deref().unwrap_or(line);
    // A quoted value may run on over the next lines.
    let closed = |_| split(&format!("{line}\""), separator, columns);
    let cells = split(line, separator, columns).or_else(closed).ok()?;
    Some(cells.into_iter().map(|cell| cell.text).collect())
}

fn bad_first_row(line: &str, separator: Separator, schema: &Schema, port: Option<usize>) -> String {
    let cells = first_cells(line, separator, schema, port).unwrap_or_default();
    let second = cells.get(1).map_or("", String::as_str);
    if let Some(port) = port {
        return schema.value(port, second, &mut Notation::new(separator)).err().unwrap_or_default();
    }
    let cause = schema.port(second).err().unwrap_or_default();
    if second.is_empty() || second.starts_with(|c: char| c.is_ascii_digit()) {
        format!("{cause}; for a file of `time value` lines, name its port, as in PORT=FILE")
    } else {
        cause
    }
}

/// What is wrong with a line that is nearly a header.
fn misspelling(line: &str, schema: &Schema, port: Option<usize>) -> Option<String> {
    let mut split = Separator::ALL.into_iter().filter_map(|by| names(line, by));
    let words = split.find(|words| words.len() > 1)?;
    let role = |word: &String| match word.to_lowercase().as_str() {
        "port" => Some("port"),
        "value" => Some("value"),
        name if time_name(name).is_some() => Some("time"),
        name => schema.port(name).ok().map(|_| "a port"),
    };
    let roles: Vec<&str> = words.iter().filter_map(role).collect();
    let is_prose = line.split_whitespace().count() == words.len() && roles.len() + 1 < words.len();
    let is_row = words.iter().any(|word| word.starts_with(|c: char| c.is_ascii_digit()));
    if roles.is_empty() || is_prose || is_row {
        return None;
    }
    let mut wanted = vec![match port {
        _ if !roles.contains(&"time") => "time",
        Some(_) => "value",
        None => "port",
    }];
    let ports = schema.ports.iter().map(|it| it.name);
    match (wanted[0], port) {
        ("time", _) => {}
        (_, Some(port)) => wanted.push(schema.ports[port].name),
        (_, None) => wanted.extend(ports),
    }
    let mut others = words.iter().filter(|word| role(word).is_none());
    let slip = others.find_map(|word| Some((excerpt(word), near_name(word, wanted.clone())?)));
    Some(match (slip, &wanted[..]) {
        (Some((word, "time")), _) if word.contains(['(', '[']) => {
            format!("column `{word}`: {}", ParseTimeError::UnknownUnit)
        }
        (Some((word, near)), _) => format!("unknown column `{word}`; did you mean `{near}`?"),
        (_, ["port", ports @ ..]) if roles.contains(&"value") => format!(
            "the header has no column `port`; add one, or name the port as in {}=FILE",
            if let [only] = ports { only } else { "PORT" }
        ),
        (_, ["port", ports @ ..]) => format!(
            "the header has no column `port`, and none that is named after a port (`{}`)",
            ports.join("`, `")
        ),
        _ => format!("the header has no column `{}`", wanted.join("` or `")),
    })
}

fn no_header(line: &str, port: Option<usize>) -> String {
    let header = if port.is_some() { "time value" } else { "time, port, value" };
    format!(
        "`{}` is neither the header `{header}` nor a row that starts with a time; \
         a title needs a header below it, or a `#` before it",
        excerpt(line.trim())
    )
}
