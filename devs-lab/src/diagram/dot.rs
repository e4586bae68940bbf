//! Diagrams in the language of Graphviz.

use devs_core::info::{ComponentInfo, CoupledInfo, EndInfo, ModelInfo};

use super::catalog::{input_rows, is_crowded_loop, is_group, row_at};
use super::chart::{Arrow, Chart, Pictured, Vertex};
use super::labels;
use super::lines::Lines;
use crate::support::as_html;

pub(super) fn write(models: &[Pictured]) -> String {
    let mut dot = Lines::default();
    dot.open(format!("digraph \"{}\" {{", models[0].info.name));
    dot.add("graph [rankdir=LR, compound=true, fontname=monospace, fontsize=12, labeljust=l];");
    dot.add("graph [style=rounded, margin=16, color=\"#8795a8\"];");
    dot.add("node [shape=box, style=rounded, fontname=monospace, fontsize=11];");
    dot.add("edge [fontname=monospace, fontsize=10];");
    // Graphviz stacks unconnected parts from the bottom up.
    for (position, model @ Pictured { info, .. }) in models.iter().enumerate().rev() {
        let id = format!("m{position}");
        dot.open(format!("subgraph cluster_{id} {{"));
        dot.add(format!("label=<<b>{}</b>>;", as_html(info.name)));
        interface(&mut dot, &id, info);
        if let Some(chart) = Chart::of(model) {
            phases(&mut dot, &id, &chart, None);
            arrows(&mut dot, &id, &chart);
        } else if let Some(coupled) = info.coupled() {
            network(&mut dot, &id, info, coupled);
        }
        dot.close("}");
    }
    dot.close("}");
    dot.into()
}

/// Lines as the inside of an HTML-like label. Graphviz reads backslash escapes even there.
fn text(lines: &[String], line_end: &str) -> String {
    lines.iter().map(|line| as_html(line).replace('\\', "\\\\") + line_end).collect()
}

fn label(lines: &[String]) -> String {
    if lines.is_empty() { "\"\"".to_owned() } else { format!("<{}>", text(lines, "<br/>")) }
}

fn interface(dot: &mut Lines, id: &str, info: &ModelInfo) {
    const LEFT: &str = "<br align=\"left\"/>";
    let lists = labels::interface(info).into_iter();
    let lists: String = lists
        .map(|(heading, lines)| format!("<b>{heading}</b>{LEFT}{}", text(&lines, LEFT)))
        .collect();
    if !lists.is_empty() {
        dot.add(format!("{id}_fields [shape=plaintext, label=<{lists}>];"));
    } else if info.diagram().is_none() {
        // An empty cluster is not drawn.
        dot.add(format!("{id}_fields [shape=point, style=invis];"));
    }
}

fn phases(dot: &mut Lines, id: &str, chart: &Chart, scope: Option<usize>) {
    for vertex in chart.members(scope) {
        let node = format!("{id}_{}", vertex.id());
        match vertex {
            Vertex::Initial => dot.add(format!("{node} [shape=point, width=0.12];")),
            Vertex::Any => {
                dot.add(format!("{node} [label=\"{}\", style=\"rounded,dotted\"];", Chart::ANY));
            }
            Vertex::Phase(phase) => {
                let (details, phase) = (chart.details(phase), &chart.diagram.phases[phase]);
                let details = text(&details, "<br/>");
                dot.add(format!("{node} [label=<<b>{}</b><br/>{details}>];", phase.name));
            }
            Vertex::Group(group) => {
                dot.open(format!("subgraph cluster_{node} {{"));
                dot.add(format!("label=\"{}\";", chart.diagram.groups[group].name));
                // An edge cannot start at a cluster, only at a node in it.
                let mut starting =
                    chart.arrows.iter().filter(|arrow| arrow.from == vertex).peekable();
                if starting.peek().is_some() {
                    let style =
                        if starting.all(|a| leaves_group(chart, a)) { "invis" } else { "filled" };
                    dot.add(format!("{node} [shape=point, color=\"#8795a8\", style={style}];"));
                }
                phases(dot, id, chart, Some(group));
                dot.close("}");
            }
        }
    }
}

fn leaves_group(chart: &Chart, arrow: &Arrow) -> bool {
    matches!(arrow.from, Vertex::Group(_))
        && chart.member_with(chart.parent(arrow.from), arrow.to) != Some(arrow.from)
}

fn arrows(dot: &mut Lines, id: &str, chart: &Chart) {
    for (position, arrow) in chart.arrows.iter().enumerate() {
        let [from, to] = [arrow.from, arrow.to].map(|vertex| format!("{id}_{}", vertex.id()));
        let style = if arrow.is_internal { "style=dashed" } else { "style=solid" };
        let label = label(&arrow.label);
        if chart.is_crowded_loop(arrow) {
            loop_through(dot, [&from, &format!("{id}_loop{position}"), &to], &label, style);
        } else if leaves_group(chart, arrow) {
            dot.add(format!("{from} -> {to} [label={label}, {style}, ltail=cluster_{from}];"));
        } else {
            dot.add(format!("{from} -> {to} [label={label}, {style}];"));
        }
    }
}

/// A loop whose label is a node of its own, the `stop`.
fn loop_through(dot: &mut Lines, [from, stop, to]: [&str; 3], label: &str, style: &str) {
    dot.add(format!("{stop} [shape=plaintext, fontsize=10, label={label}];"));
    dot.add(format!("{from} -> {stop} [{style}, arrowhead=none];"));
    dot.add(format!("{stop} -> {to} [{style}];"));
}

fn network(dot: &mut Lines, id: &str, info: &ModelInfo, coupled: &CoupledInfo) {
    for port in info.inputs.iter().chain(info.outputs) {
        let label = label(&[labels::field(port)]);
        dot.add(format!("\"{id}_port_{}\" [shape=cds, style=solid, label={label}];", port.name));
    }
    for (position, component) in coupled.components.iter().enumerate() {
        let shape = if is_group(component) { "box3d" } else { "box" };
        let table = component_table(position, component);
        dot.add(format!(
            "{id}_c{position} [shape={shape}, style=solid, margin=0, label=<{table}>];"
        ));
    }
    let end = |end: EndInfo, side: &str| match end.component {
        Some(component) => format!("{id}_c{component}:\"{}\":{side}", row_at(coupled, end)),
        None => format!("\"{id}_port_{}\"", end.port),
    };
    for (position, coupling) in coupled.couplings.iter().enumerate() {
        let (from, to) = (end(coupling.from, "e"), end(coupling.to, "w"));
        let label = label(&labels::coupling(coupling));
        if is_crowded_loop(coupled, coupling) {
            loop_through(dot, [&from, &format!("{id}_loop{position}"), &to], &label, "style=solid");
        } else {
            dot.add(format!("{from} -> {to} [label={label}];"));
        }
    }
}

fn component_table(position: usize, component: &ComponentInfo) -> String {
    let info = (component.model)();
    let (inputs, outputs) = (input_rows(component), info.outputs);
    let cell = |port: Option<&str>, align: &str| match port {
        Some(name) => {
            format!("<td port=\"{name}\" align=\"{align}\">{name}</td>")
        }
        None => "<td></td>".to_owned(),
    };
    let rows = (0..inputs.len().max(outputs.len())).map(|row| {
        let (input, output) =
            (inputs.get(row).map(String::as_str), outputs.get(row).map(|it| it.name));
        format!("<tr>{}{}</tr>", cell(input, "left"), cell(output, "right"))
    });
    format!(
        "<table border=\"0\" cellspacing=\"0\" cellpadding=\"5\">\
         <tr><td colspan=\"2\"><b>{}. {}</b></td></tr>{}</table>",
        position + 1,
        text(&[labels::component(component)], ""),
        rows.collect::<String>()
    )
}
