//! The words on a diagram, whatever its format.

use devs_core::info::{
    ComponentInfo, CouplingInfo, EdgeInfo, FieldInfo, ModelInfo, PhaseInfo, Shape,
};
use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

use super::catalog::is_group;

/// The widest line of a label, in characters.
const LABEL_WIDTH: usize = 38;
/// The widest line in a phase.
const PHASE_WIDTH: usize = 44;
/// The widest line above or below a drawing.
const NOTE_WIDTH: usize = 72;
/// A longer expression is cut short.
const MOST_LINES: usize = 4;

/// `port?(pattern) [guard] port!(value) / action`, between the data that the edge takes from its
/// `source`, counted among those that it names, and the data that it gives its target.
pub(super) fn edge(info: &ModelInfo, edge: &EdgeInfo, source: usize) -> Vec<String> {
    let name = |ports: &[FieldInfo], port: usize| ports.get(port).map_or("", |port| port.name);
    let bracketed = |text: &str| if text.is_empty() { String::new() } else { format!("({text})") };
    let mut lines = Vec::new();
    let timer = || Some(info.diagram()?.timers.get(edge.timer?)?.name);
    if let Some(trigger) = edge.input.map(|port| name(info.inputs, port)).or_else(timer) {
        fill(&mut lines, &format!("{trigger}?{}", bracketed(edge.pattern.unwrap_or(""))));
    }
    if let Some(guard) = edge.guard {
        fill(&mut lines, &format!("[{guard}]"));
    }
    for (position, (port, value)) in edge.outputs.iter().enumerate() {
        let comma = if position + 1 < edge.outputs.len() { "," } else { "" };
        fill(&mut lines, &format!("{}!{}{comma}", name(info.outputs, *port), bracketed(value)));
    }
    if let Some(action) = edge.action {
        lines.extend(wrap(&format!("/ {action}"), LABEL_WIDTH));
    }
    if edge.target.is_none() || !edge.arguments.is_empty() {
        lines.extend(wrap(&format!("→ {}{}", edge.to, bracketed(edge.arguments)), LABEL_WIDTH));
    }
    if let Some(names) = edge.bindings.get(source).filter(|names| !names.is_empty()) {
        lines.splice(..0, wrap(&format!("{}({names}) →", edge.from[source]), LABEL_WIDTH));
    }
    lines
}

/// What stands under a phase's name: its data, time advances, entry action and invariant.
pub(super) fn phase(phase: &PhaseInfo) -> Vec<String> {
    let mut lines = Vec::new();
    let mut add = |clause: String| lines.extend(wrap(&clause, PHASE_WIDTH));
    phase.data.iter().for_each(|datum| add(format!("holds {}", with_value(datum))));
    if phase.after.is_empty() {
        add(if phase.is_end { "forever, a proper end" } else { "forever" }.to_owned());
    }
    phase.after.iter().for_each(|after| add(format!("after {after}")));
    phase.entry.inspect(|action| add(format!("entry / {action}")));
    phase.invariant.inspect(|condition| add(format!("{{{condition}}}")));
    lines
}

/// The pattern, indices and clauses of a coupling; nothing for a plain one.
pub(super) fn coupling(coupling: &CouplingInfo) -> Vec<String> {
    let sender = coupling.text.split("->").next().unwrap_or("").trim_end();
    let pattern = sender.split_once(&format!("{}(", coupling.from.port));
    let mut lines = Vec::new();
    if let Some((_, rest)) = pattern.filter(|_| sender.ends_with(')')) {
        fill(&mut lines, &format!("({rest}"));
    }
    match (coupling.from.index, coupling.to.index) {
        (Some(from), Some(to)) => fill(&mut lines, &format!("[{from}] → [{to}]")),
        (Some(from), None) => fill(&mut lines, &format!("from [{from}]")),
        (None, Some(to)) => fill(&mut lines, &format!("to [{to}]")),
        (None, None) => {}
    }
    fill(&mut lines, coupling.clauses);
    lines
}

/// `name: Type`, or the name alone for a signal.
pub(super) fn field(field: &FieldInfo) -> String {
    match field.type_name {
        "" => field.name.to_owned(),
        type_name => format!("{}: {type_name}", field.name),
    }
}

/// `name: Type`, and what the type as written does not tell: the size of an array, and the model
/// that a type parameter or an alias stands for.
pub(super) fn component(component: &ComponentInfo) -> String {
    let ComponentInfo { name, type_name, .. } = component;
    let says = |word: &str| {
        type_name.split(|c: char| !c.is_alphanumeric() && c != '_').any(|part| part == word)
    };
    let model = (component.model)().name;
    let mut text = match component.shape {
        Shape::Links => return format!("{name}: links {}", type_name.replace("->", "→")),
        Shape::Pool => format!("{name}: pool {type_name}"),
        _ => format!("{name}: {type_name}"),
    };
    if !says(model) {
        text += &format!(" {} {model}", if is_group(component) { "of" } else { "=" });
    }
    match component.shape {
        Shape::Array(count) if !says(&count.to_string()) => format!("{text} ×{count}"),
        _ => text,
    }
}

fn with_value(one: &FieldInfo) -> String {
    field(one) + &one.expression.map_or(String::new(), |value| format!(" = {value}"))
}

/// The lines of each list of fields that the model has, under its heading.
pub(super) fn fields(info: &ModelInfo) -> Vec<(&'static str, Vec<String>)> {
    let (phases, timers) = info.diagram().map_or((&[][..], &[][..]), |it| (it.phases, it.timers));
    let is_plain = |one: &&FieldInfo| {
        let data = phases.iter().flat_map(|phase| phase.data).map(|datum| datum.name);
        data.chain(timers.iter().map(|timer| timer.name)).all(|name| name != one.name)
    };
    let lines = |list: &[FieldInfo]| {
        list.iter().filter(is_plain).flat_map(|one| wrap(&with_value(one), NOTE_WIDTH)).collect()
    };
    let mut lists: Vec<(_, Vec<_>)> = vec![
        ("parameters", lines(info.params)),
        ("constants", lines(info.constants)),
        ("variables", lines(info.variables)),
        ("timers", timers.iter().flat_map(|timer| wrap(timer.text, NOTE_WIDTH)).collect()),
    ];
    lists.retain(|(_, lines)| !lines.is_empty());
    lists
}

/// The typed ports and the fields, for the formats that list them beside a drawing.
pub(super) fn interface(info: &ModelInfo) -> Vec<(&'static str, Vec<String>)> {
    let mut lists = fields(info);
    for (heading, list) in [("outputs", info.outputs), ("inputs", info.inputs)] {
        if !list.is_empty() && info.coupled().is_none() {
            lists.insert(0, (heading, list.iter().map(field).collect()));
        }
    }
    lists
}

/// The first paragraph of a doc comment, on one line.
pub(crate) fn summary(doc: &str) -> String {
    let lines = doc.trim().lines().map(str::trim).take_while(|line| !line.is_empty());
    lines.collect::<Vec<_>>().join(" ").replace('`', "")
}

/// Adds `part` to the last line if it fits there whole, and otherwise below it.
fn fill(lines: &mut Vec<String>, part: &str) {
    let wrapped = wrap(part, LABEL_WIDTH);
    match (lines.last_mut(), &wrapped[..]) {
        (Some(line), [part]) if line.width() + part.width() < LABEL_WIDTH => {
            *line = format!("{line} {part}");
        }
        _ => lines.extend(wrapped),
    }
}

/// Breaks `text` at spaces, or else after punctuation, into lines of at most `width` characters.
pub(super) fn wrap(text: &str, width: usize) -> Vec<String> {
    let text = printable(text);
    let (mut rest, mut lines) = (text.as_str(), Vec::new());
    while !rest.is_empty() {
        let mut used = 0;
        let overflow = rest.char_indices().find(|(_, character)| {
            used += character.width().unwrap_or(0);
            used > width
        });
        let end = overflow.map_or(rest.len(), |(end, next)| {
            let after = |marks: &[char]| {
                let found = rest[..end].rmatch_indices(marks).map(|(at, _)| at);
                found
                    .filter(|at| !rest[at + 1..].starts_with([')', ':']))
                    .find(|at| *at > width / 3)
            };
            let mark = after(&[';']).or(after(&[' '])).or(after(&['(', '[', ',', '.', ':', '<']));
            if next == ' ' { end } else { mark.map_or(end, |at| at + 1) }
        });
        let line = rest[..end].trim_end();
        rest = rest[end..].trim_start();
        if lines.len() + 1 == MOST_LINES && !rest.is_empty() {
            lines.push(format!("{line}…"));
            break;
        }
        lines.push(line.to_owned());
    }
    lines
}

/// On one line, and without the characters that XML forbids.
pub(super) fn printable(text: &str) -> String {
    let words: Vec<&str> = text.split_whitespace().collect();
    let forbidden = |c: char| c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}');
    words.join(" ").replace(forbidden, "\u{fffd}")
}
