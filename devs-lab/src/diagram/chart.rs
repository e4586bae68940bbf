//! A phase diagram as the shapes and arrows to draw, whatever the format.

use devs_core::info::{DiagramInfo, ModelInfo};

use super::labels;

/// What an arrow starts or ends at.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Vertex {
    /// The dot that points at where the model starts.
    Initial,
    /// Stands for `_`, which spares an arrow from every phase.
    Any,
    Phase(usize),
    Group(usize),
}

/// An edge makes one arrow for each start that it names.
#[derive(Clone, Debug)]
pub(super) struct Arrow {
    /// `None` for an arrow from the initial dot.
    pub edge: Option<usize>,
    pub from: Vertex,
    pub to: Vertex,
    pub is_internal: bool,
    pub label: Vec<String>,
}

/// A model type, and the positions of the phases and edges that a search has shown no run to reach.
#[derive(Clone, Debug)]
pub(crate) struct Pictured {
    pub info: &'static ModelInfo,
    pub unreached: Vec<usize>,
    pub untaken: Vec<usize>,
}

impl From<&'static ModelInfo> for Pictured {
    fn from(info: &'static ModelInfo) -> Self {
        Self { info, unreached: Vec::new(), untaken: Vec::new() }
    }
}

pub(super) struct Chart {
    pub diagram: &'static DiagramInfo,
    pub model: Pictured,
    pub arrows: Vec<Arrow>,
}

impl Vertex {
    /// A name that DOT and Mermaid accept, unique within one model.
    pub(super) fn id(self) -> String {
        match self {
            Self::Initial => "initial".to_owned(),
            Self::Any => "any".to_owned(),
            Self::Phase(phase) => format!("p{phase}"),
            Self::Group(group) => format!("g{group}"),
        }
    }
}

impl Chart {
    pub(super) const ANY: &str = "any phase";

    pub(super) fn of(model: &Pictured) -> Option<Self> {
        let (info, diagram) = (model.info, model.info.diagram()?);
        let start = |phase, label| {
            let (from, to) = (Vertex::Initial, Vertex::Phase(phase));
            Arrow { edge: None, from, to, is_internal: false, label }
        };
        let starts = diagram.starts.iter();
        let mut arrows: Vec<_> =
            starts.map(|it| start(it.target.unwrap_or(0), labels::edge(info, it, 0))).collect();
        if diagram.starts.iter().all(|start| start.guard.is_some_and(|guard| guard != "else")) {
            let label = arrows.first().map(|_| "[else]".to_owned());
            arrows.push(start(0, Vec::from_iter(label)));
        }
        for (position, edge) in diagram.edges.iter().enumerate() {
            arrows.extend(edge.from.iter().enumerate().map(|(source, name)| {
                let from = named(diagram, name);
                let mut label = labels::edge(info, edge, source);
                label.extend(model.untaken.contains(&position).then(|| "NEVER TAKEN".to_owned()));
                Arrow {
                    edge: Some(position),
                    from,
                    to: edge.target.map_or(from, Vertex::Phase),
                    is_internal: edge.input.is_none(),
                    label,
                }
            }));
        }
        Some(Self { diagram, model: model.clone(), arrows })
    }

    /// The lines under a phase's name.
    pub(super) fn details(&self, phase: usize) -> Vec<String> {
        let mut lines = labels::phase(&self.diagram.phases[phase]);
        lines.extend(self.model.unreached.contains(&phase).then(|| "NEVER REACHED".to_owned()));
        lines
    }

    /// The innermost group around a vertex.
    pub(super) fn parent(&self, vertex: Vertex) -> Option<usize> {
        match vertex {
            Vertex::Initial if self.diagram.starts.is_empty() => self.parent(Vertex::Phase(0)),
            Vertex::Initial | Vertex::Any => None,
            Vertex::Phase(phase) => self.diagram.phases[phase].group,
            Vertex::Group(group) => self.diagram.groups[group].parent,
        }
    }

    /// The member of `scope` that is `vertex` or holds it. The scope `None` is the whole diagram.
    pub(super) fn member_with(&self, scope: Option<usize>, vertex: Vertex) -> Option<Vertex> {
        let outwards = |inner: &Vertex| self.parent(*inner).map(Vertex::Group);
        std::iter::successors(Some(vertex), outwards).find(|around| self.parent(*around) == scope)
    }

    /// What lies directly in `scope`, in the order of the phases.
    pub(super) fn members(&self, scope: Option<usize>) -> Vec<Vertex> {
        let mut vertices = vec![Vertex::Initial];
        vertices.extend((0..self.diagram.phases.len()).map(Vertex::Phase));
        vertices.extend(self.arrows.iter().map(|a| a.from).find(|from| *from == Vertex::Any));
        let mut members = Vec::new();
        for vertex in vertices {
            let member = self.member_with(scope, vertex);
            members.extend(member.filter(|member| !members.contains(member)));
        }
        members
    }

    /// Whether an arrow is one of several loops on a vertex. Graphviz draws these across one
    /// another, and Mermaid only the last, so for them each passes through a node with its label.
    pub(super) fn is_crowded_loop(&self, arrow: &Arrow) -> bool {
        let is_loop_here = |other: &Arrow| other.from == arrow.from && other.to == arrow.from;
        is_loop_here(arrow) && self.arrows.iter().filter(|other| is_loop_here(other)).count() > 1
    }

    /// The phases that a vertex stands for.
    pub(super) fn phases_of(&self, vertex: Vertex) -> impl Iterator<Item = usize> {
        (0..self.diagram.phases.len()).filter(move |phase| {
            let member = self.member_with(self.parent(vertex), Vertex::Phase(*phase));
            vertex == Vertex::Any || member == Some(vertex)
        })
    }
}

fn named(diagram: &DiagramInfo, name: &str) -> Vertex {
    let phase = diagram.phases.iter().position(|phase| phase.name == name).map(Vertex::Phase);
    let group = diagram.groups.iter().position(|group| group.name == name).map(Vertex::Group);
    let only = (diagram.phases.len() == 1).then_some(Vertex::Phase(0));
    phase.or(group).or(only).unwrap_or(Vertex::Any)
}
