//! One model, with its phase and clock.

use core::fmt;
use core::marker::PhantomData;

use serde::de::{self, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::model::{Engine, ModelRef, Stored};
use crate::{Instance, Model, SimTime, Single};

#[derive(Serialize, Deserialize)]
struct Member<P, T, M> {
    /// Its `ModelId`.
    id: u32,
    /// By name, so that it does not depend on the order of declaration.
    phase: Option<P>,
    /// When it last took an edge. For a coupled model, the start of the run.
    last: T,
    /// When its time advance runs out; nothing for never, since some formats have no infinity. Nothing for a
    /// coupled model either: that follows from its components.
    due: Option<T>,
    model: M,
}

impl<M: Model<Time: Serialize> + Serialize> Serialize for ModelRef<'_, M> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Instance { model, last, state } = self.instance;
        Member {
            id: M::Engine::id(self),
            phase: M::INFO.diagram().map(|diagram| diagram.phases[state.code() as usize].name),
            last: *last,
            due: Some(M::Engine::timeout(self))
                .filter(|due| M::Engine::ATOMIC && *due < M::Time::INFINITY),
            model,
        }
        .serialize(serializer)
    }
}

impl<M: Model<Time: Serialize> + Serialize> Serialize for Single<M> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.view().serialize(serializer)
    }
}

impl<'de, M: Model<Time: Deserialize<'de>> + Deserialize<'de>> Deserialize<'de> for Single<M> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Member::deserialize(deserializer).and_then(revive)
    }
}

fn revive<M: Model, E: de::Error>(
    Member { id, phase, last, due, mut model }: Member<Phase<M>, M::Time, M>,
) -> Result<Single<M>, E> {
    let refuse = |what| E::custom(format_args!("model {id}, a `{}`, {what}", M::INFO.name));
    let code = match phase {
        Some(Phase(position, _)) => Some(position),
        None if M::INFO.diagram().is_some() => None,
        None => Some(if M::Engine::ATOMIC { 0 } else { id }),
    };
    let state = code.and_then(Stored::from_code).ok_or_else(|| refuse("has no phase"))?;
    let due = due.filter(|_| M::Engine::ATOMIC);
    let due = due.unwrap_or_else(|| M::Engine::earliest(&model, |_| true));
    if !due.is_valid() {
        return Err(refuse("is due at no valid time"));
    }
    let due = M::Engine::resume(&mut model, last, due);
    Ok(Single::new(model, state, (last, due), id))
}

/// The position of one of the phases of `M`, read from its name.
struct Phase<M>(u32, PhantomData<M>);

impl<'de, M: Model> Deserialize<'de> for Phase<M> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_str(Self(0, PhantomData))
    }
}

impl<M: Model> Visitor<'_> for Phase<M> {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "a phase of `{}`", M::INFO.name)
    }

    fn visit_str<E: de::Error>(self, name: &str) -> Result<Self, E> {
        let phases = M::INFO.diagram().map_or(&[][..], |diagram| diagram.phases);
        match phases.iter().position(|phase| phase.name == name) {
            Some(position) => Ok(Self(position as u32, PhantomData)),
            None => Err(E::invalid_value(de::Unexpected::Str(name), &self)),
        }
    }
}
