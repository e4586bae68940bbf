//! The observer that logs a run.

use defmt::{Format, Formatter, info, write};

use crate::info::{FieldInfo, ModelInfo};
use crate::{
    MemberEvent, Model, ModelId, ModelView, Observer, PortEvent, SimTime, Simulator, Transition,
    Undelivered, Value,
};

/// Logs each message and transition of a run through `defmt`, at the level `info`.
///
/// It has room for the names of `MODELS` atomic models at a time. Any others go by their numbers, and
/// so do their ports and phases.
#[derive(Clone, Debug)]
pub struct DefmtTrace<const MODELS: usize> {
    known: heapless::Vec<Known, MODELS>,
}

#[derive(Clone, Copy, Debug)]
struct Known {
    id: ModelId,
    name: &'static str,
    index: Option<u64>,
    info: &'static ModelInfo,
}

/// A name if it is known, and a number if there is one.
struct Label(Option<&'static str>, Option<u64>);

impl Label {
    fn either(name: Option<&'static str>, number: usize) -> Self {
        Self(name, name.is_none().then_some(number as u64))
    }
}

impl Format for Label {
    fn format(&self, f: Formatter<'_>) {
        match *self {
            Self(Some(name), Some(index)) => write!(f, "{=str}[{=u64}]", name, index),
            Self(None, Some(number)) => write!(f, "#{=u64}", number),
            Self(name, None) => write!(f, "{=str}", name.unwrap_or_default()),
        }
    }
}

impl<const MODELS: usize> DefmtTrace<MODELS> {
    /// Learns the names of the models in `simulator`.
    pub fn new<M: Model, O>(simulator: &Simulator<M, O>) -> Self {
        let mut trace = Self { known: heapless::Vec::new() };
        simulator.inspect(|model| trace.learn(model));
        trace
    }

    fn learn<T>(&mut self, &ModelView { id, path, info, .. }: &ModelView<'_, T>) {
        if info.coupled().is_none() {
            let _goes_by_number =
                self.known.push(Known { id, name: path.name, index: path.number(), info });
        }
    }

    fn find(&self, id: ModelId) -> (Label, Option<&'static ModelInfo>) {
        match self.known.iter().find(|it| it.id == id) {
            Some(known) => (Label(Some(known.name), known.index), Some(known.info)),
            None => (Label(None, Some(id.0.into())), None),
        }
    }

    fn log_message<T: SimTime>(
        &self,
        event: &PortEvent<'_, T>,
        ports: fn(&ModelInfo) -> &'static [FieldInfo],
        mark: &str,
    ) {
        let (time, (model, info)) = (event.time.as_value(), self.find(event.model));
        let name = info.and_then(|info| Some(ports(info).get(event.port)?.name));
        let port = Label::either(name, event.port);
        match event.value {
            Value::Signal => info!("{} {} {}{=str}", time, model, port, mark),
            value => info!("{} {} {}{=str} {}", time, model, port, mark, value),
        }
    }
}

impl<M: Model, const MODELS: usize> Observer<M> for DefmtTrace<MODELS> {
    fn sent(&mut self, event: &PortEvent<'_, M::Time>) {
        self.log_message(event, |info| info.outputs, "!");
    }

    fn received(&mut self, event: &PortEvent<'_, M::Time>) {
        self.log_message(event, |info| info.inputs, "?");
    }

    fn ignored(&mut self, event: &PortEvent<'_, M::Time>) {
        self.log_message(event, |info| info.inputs, "? (ignored)");
    }

    fn transition(&mut self, transition: &Transition<'_, M::Time>) {
        let (time, (model, info)) = (transition.time.as_value(), self.find(transition.model));
        let variables = Value::Record(transition.variables);
        let Some(phase) = transition.phase else {
            return info!("{} {} -> {}", time, model, variables);
        };
        let name = info.and_then(|info| Some(info.diagram()?.phases.get(phase)?.name));
        info!("{} {} -> {} {}", time, model, Label::either(name, phase), variables);
    }

    fn member_started(&mut self, event: &MemberEvent<'_, M::Time>) {
        event.inspect(|model| self.learn(model));
        let member = Label(Some(event.path.name), event.path.number());
        info!("{} {} starts", event.time.as_value(), member);
    }

    fn member_ended(&mut self, event: &MemberEvent<'_, M::Time>) {
        event.inspect(|model| self.known.retain(|it| it.id != model.id));
        let member = Label(Some(event.path.name), event.path.number());
        info!("{} {} ends", event.time.as_value(), member);
    }

    fn undelivered(&mut self, event: &Undelivered<M::Time>) {
        let Undelivered { time, pool, member, port, .. } = *event;
        info!("{} {=str}[{=u64}] {=str}? (undelivered)", time.as_value(), pool, member, port);
    }
}
