//! What a search notes while the model takes a step.

use std::ptr;

use devs_core::__private::search::undrawn;
use devs_core::info::ModelInfo;
use devs_core::{
    MemberEvent, Model, ModelId, Observer, PortEvent, Stream, Time, Transition, Undelivered,
};

use crate::diagram::catalog::look_alike;
use crate::diagram::{Diagram, Pictured};

/// A message that nothing took.
pub(super) enum Lost {
    Ignored { model: ModelId, port: usize, value: String },
    Undelivered(String),
}

pub(crate) struct Watch {
    pub(super) wants_lost: bool,
    pub(super) lost: Option<Lost>,
    /// A type that has drawn a number which is no choice.
    pub(super) drawer: Option<&'static ModelInfo>,
    /// Whether a model has started since this was last taken, and may have drawn as it did.
    pub(super) has_new_models: bool,
    /// Whether a model has sent a message since this was last taken.
    pub(super) has_sent: bool,
    undrawn: Stream,
    covered: Vec<Covered>,
}

impl Default for Watch {
    fn default() -> Self {
        let (wants_lost, lost, drawer, has_new_models, has_sent, covered) = Default::default();
        Self { wants_lost, lost, drawer, has_new_models, has_sent, undrawn: undrawn(), covered }
    }
}

/// The phases that models of one type have started in, and the edges that they have taken.
struct Covered {
    info: &'static ModelInfo,
    starts: Vec<bool>,
    edges: Vec<bool>,
}

impl Watch {
    pub(super) fn see_start(&mut self, info: &'static ModelInfo, phase: Option<usize>) {
        self.has_new_models = true;
        phase.into_iter().for_each(|phase| self.covered(info).starts[phase] = true);
    }

    #[inline]
    fn covered(&mut self, info: &'static ModelInfo) -> &mut Covered {
        let known = self.covered.iter().position(|covered| ptr::eq(covered.info, info));
        let position = known.unwrap_or_else(|| self.add(info));
        &mut self.covered[position]
    }

    #[cold]
    fn add(&mut self, info: &'static ModelInfo) -> usize {
        let sizes = info.diagram().map_or([0; 2], |it| [it.phases.len(), it.edges.len()]);
        let [starts, edges] = sizes.map(|size| vec![false; size]);
        self.covered.push(Covered { info, starts, edges });
        self.covered.len() - 1
    }

    /// Marks what no run has been through.
    pub(super) fn mark(&self, diagram: &mut Diagram) {
        for Pictured { info, unreached, untaken } in &mut diagram.models {
            let Some(diagram) = info.diagram() else { continue };
            let own: Vec<_> = self.covered.iter().filter(|it| look_alike(it.info, info)).collect();
            let is_taken = |edge: &usize| own.iter().any(|it| it.edges[*edge]);
            let targets =
                (0..diagram.edges.len()).filter(is_taken).map(|it| diagram.edges[it].target);
            let is_reached = |phase: usize| {
                own.iter().any(|it| it.starts[phase]) || targets.clone().any(|it| it == Some(phase))
            };
            unreached.extend((0..diagram.phases.len()).filter(|phase| !is_reached(*phase)));
            untaken.extend((0..diagram.edges.len()).filter(|edge| !is_taken(edge)));
        }
    }
}

impl<M: Model<Time = Time>> Observer<M> for Watch {
    #[inline]
    fn sent(&mut self, _: &PortEvent<'_, Time>) {
        self.has_sent = true;
    }

    #[inline]
    fn ignored(&mut self, &PortEvent { model, port, value, .. }: &PortEvent<'_, Time>) {
        if self.wants_lost {
            self.lost.get_or_insert_with(|| Lost::Ignored {
                model,
                port,
                value: value.to_string(),
            });
        }
    }

    #[inline]
    fn transition(&mut self, transition: &Transition<'_, Time>) {
        let (info, stream) = transition.__owner;
        if let Some(edge) = transition.edge {
            self.covered(info).edges[edge] = true;
        }
        if stream.is_some_and(|stream| *stream != self.undrawn) {
            self.drawer = Some(info);
        }
    }

    fn member_started(&mut self, event: &MemberEvent<'_, Time>) {
        event.inspect(|view| self.see_start(view.info, view.phase));
    }

    fn undelivered(&mut self, event: &Undelivered<Time>) {
        if self.wants_lost {
            self.lost.get_or_insert_with(|| Lost::Undelivered(event.to_string()));
        }
    }
}
