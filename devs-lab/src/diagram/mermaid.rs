//! Diagrams as Mermaid flowcharts. Its state diagrams have no dashed edges.

use devs_core::info::{CoupledInfo, EndInfo, ModelInfo};

use super::catalog::{is_crowded_loop, is_group};
use super::chart::{Chart, Pictured, Vertex};
use super::labels;
use super::lines::Lines;

pub(super) fn write(models: &[Pictured]) -> String {
    let mut mermaid = Lines::default();
    mermaid.open("flowchart TB");
    for (position, model @ Pictured { info, .. }) in models.iter().enumerate() {
        let id = format!("m{position}");
        mermaid.open(format!("subgraph {id} [\"{}\"]", text(info.name)));
        mermaid.add("direction LR");
        interface(&mut mermaid, &id, info);
        if let Some(chart) = Chart::of(model) {
            phases(&mut mermaid, &id, &chart, None);
            arrows(&mut mermaid, &id, &chart);
        } else if let Some(coupled) = info.coupled() {
            network(&mut mermaid, &id, info, coupled);
        }
        mermaid.close("end");
        if position > 0 {
            // An invisible link, which puts the models one below another.
            mermaid.add(format!("m{} ~~~ {id}", position - 1));
        }
    }
    mermaid.into()
}

/// Writes as a character code all that Mermaid might read as syntax, HTML, Markdown or an icon.
fn text(text: &str) -> String {
    let mut safe = String::new();
    let mut characters = text.chars().peekable();
    let mut before = ' ';
    while let Some(character) = characters.next() {
        let after = characters.peek().copied().unwrap_or(' ');
        let is_plain = match character {
            '_' => before.is_alphanumeric() && after.is_alphanumeric(),
            ':' => after == ' ',
            _ => !"\"#$%&*;<>\\`|~".contains(character),
        };
        if is_plain {
            safe.push(character);
        } else {
            safe += &format!("#{};", u32::from(character));
        }
        before = character;
    }
    safe
}

fn joined(lines: &[String]) -> String {
    lines.iter().map(|line| text(line)).collect::<Vec<_>>().join("<br>")
}

fn edge_label(lines: &[String]) -> String {
    if lines.is_empty() { String::new() } else { format!("|\"{}\"|", joined(lines)) }
}

fn interface(mermaid: &mut Lines, id: &str, info: &ModelInfo) {
    let lists = labels::interface(info).into_iter();
    let lists: Vec<String> =
        lists.map(|(heading, lines)| format!("<b>{heading}</b><br>{}", joined(&lines))).collect();
    if !lists.is_empty() {
        mermaid.add(format!("{id}_fields[\"{}\"]", lists.join("<br>")));
        mermaid.add(format!("style {id}_fields fill:none,stroke:none"));
    }
}

fn phases(mermaid: &mut Lines, id: &str, chart: &Chart, scope: Option<usize>) {
    for vertex in chart.members(scope) {
        let node = format!("{id}_{}", vertex.id());
        match vertex {
            Vertex::Initial => mermaid.add(format!("{node}((\" \"))")),
            Vertex::Any => mermaid.add(format!("{node}([\"{}\"])", Chart::ANY)),
            Vertex::Phase(phase) => {
                let (details, phase) = (chart.details(phase), &chart.diagram.phases[phase]);
                let details = joined(&details);
                mermaid.add(format!("{node}(\"<b>{}</b><br>{details}\")", text(phase.name)));
            }
            Vertex::Group(group) => {
                let name = text(chart.diagram.groups[group].name);
                mermaid.open(format!("subgraph {node} [\"{name}\"]"));
                phases(mermaid, id, chart, Some(group));
                mermaid.close("end");
            }
        }
    }
}

fn arrows(mermaid: &mut Lines, id: &str, chart: &Chart) {
    for (position, arrow) in chart.arrows.iter().enumerate() {
        let [from, to] = [arrow.from, arrow.to].map(|end| format!("{id}_{}", end.id()));
        let (line, head) = if arrow.is_internal { ("-.-", "-.->") } else { ("---", "-->") };
        if chart.is_crowded_loop(arrow) {
            loop_through(
                mermaid,
                [&from, line, &format!("{id}_loop{position}"), head],
                &arrow.label,
            );
        } else {
            mermaid.add(format!("{from} {head}{} {to}", edge_label(&arrow.label)));
        }
    }
}

/// A loop whose label is a node of its own, the `stop`.
fn loop_through(mermaid: &mut Lines, [node, line, stop, head]: [&str; 4], label: &[String]) {
    mermaid.add(format!("{node} {line} {stop}[\"{} \"] {head} {node}", joined(label)));
    mermaid.add(format!("style {stop} fill:none,stroke:none"));
}

fn network(mermaid: &mut Lines, id: &str, info: &ModelInfo, coupled: &CoupledInfo) {
    let ports = || info.inputs.iter().chain(info.outputs);
    for (position, port) in ports().enumerate() {
        mermaid.add(format!("{id}_port{position}([\"{}\"])", text(&labels::field(port))));
    }
    for (position, component) in coupled.components.iter().enumerate() {
        let label = format!("\"({}) {}\"", position + 1, text(&labels::component(component)));
        let label = if is_group(component) { format!("[{label}]") } else { label };
        mermaid.add(format!("{id}_c{position}[{label}]"));
    }
    let node = |end: EndInfo| match end.component {
        Some(component) => format!("{id}_c{component}"),
        None => format!("{id}_port{}", ports().position(|p| p.name == end.port).unwrap_or(0)),
    };
    for (position, coupling) in coupled.couplings.iter().enumerate() {
        let mut label = vec![format!("{} → {}", coupling.from.port, coupling.to.port)];
        label.extend(labels::coupling(coupling));
        let (from, to) = (node(coupling.from), node(coupling.to));
        if is_crowded_loop(coupled, coupling) {
            loop_through(mermaid, [&from, "---", &format!("{id}_loop{position}"), "-->"], &label);
        } else {
            mermaid.add(format!("{from} -->{} {to}", edge_label(&label)));
        }
    }
}
