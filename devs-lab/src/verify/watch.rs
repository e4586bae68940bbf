//! What a search notes while the model takes a step.

use std::ptr;

use devs_core::__private::search::has_drawn;
use devs_core::info::ModelInfo;
use devs_core::{MemberEvent, Model, ModelId, Observer, PortEvent, Time, Transition, Undelivered};

use crate::diagram::catalog::look_alike;
use crate::diagram::{Diagram, Pictured};

/// A message that nothing took.
pub(super) enum Lost {
    Ignored { model: ModelId, port: usize, value: String },
    Undelivered(String),
}

#[derive(Default)]
pub(crate) struct Watch {
    pub(super) wants_lost: bool,
    pub(super) lost: Option<Lost>,
    /// A type that has drawn a number which is no choice.
    pub(super) drawer: Option<&'static ModelInfo>,
    covered: Vec<Covered>,
}

/// The phases and edges of one type that some run has been through.
struct Covered {
    info: &'static ModelInfo,
    phases: Vec<bool>,
    edges: Vec<bool>,
}

impl Watch {
    #[inline]
    pub(super) fn cover(
        &mut self,
        info: &'static ModelInfo,
        phase: Option<usize>,
        edge: Option<usize>,
    ) {
        let Some((diagram, phase)) = info.diagram().zip(phase) else { return };
        let known = self.covered.iter().position(|covered| ptr::eq(covered.info, info));
        let position = known.unwrap_or_else(|| {
            let [phases, edges] =
                [diagram.phases.len(), diagram.edges.len()].map(|n| vec![false; n]);
            self.covered.push(Covered { info, phases, edges });
            self.covered.len() - 1
        });
        let covered = &mut self.covered[position];
        covered.phases[phase] = true;
        edge.into_iter().for_each(|edge| covered.edges[edge] = true);
    }

    /// Marks what no run has been through.
    pub(super) fn mark(&self, diagram: &mut Diagram) {
        for Pictured { info, unreached, untaken } in &mut diagram.models {
            let Some(diagram) = info.diagram() else { continue };
            let own: Vec<_> = self.covered.iter().filter(|it| look_alike(it.info, info)).collect();
            unreached.extend(
                (0..diagram.phases.len()).filter(|at| !own.iter().any(|it| it.phases[*at])),
            );
            untaken
                .extend((0..diagram.edges.len()).filter(|at| !own.iter().any(|it| it.edges[*at])));
        }
    }
}

impl<M: Model<Time = Time>> Observer<M> for Watch {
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
        self.cover(info, transition.phase, transition.edge);
        if stream.is_some_and(has_drawn) {
            self.drawer = Some(info);
        }
    }

    fn member_started(&mut self, event: &MemberEvent<'_, Time>) {
        event.inspect(|view| self.cover(view.info, view.phase, None));
    }

    fn undelivered(&mut self, event: &Undelivered<Time>) {
        if self.wants_lost {
            self.lost.get_or_insert_with(|| Lost::Undelivered(event.to_string()));
        }
    }
}
