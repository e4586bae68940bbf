//! The walk that writes every model of a network into a key.

use super::key::{Entered, Key};
use crate::Model;
use crate::component::Component;
use crate::coupled::Visitor;
use crate::model::{Engine, ModelRef, Stored};

#[inline]
pub(crate) fn add_model<M: Model>(model: ModelRef<'_, M>, position: usize, key: &mut impl Key) {
    let instance = model.instance;
    let phase = if M::Engine::ATOMIC { instance.state.code() as usize } else { 0 };
    let clock = M::Engine::ATOMIC.then(|| (instance.last, M::Engine::timeout(&model)));
    let outer = key.enter(Entered { position, phase, clock });
    instance.model.__add_fields(key);
    if let Some(stream) = instance.model.__stream() {
        key.stream(stream);
    }
    M::Engine::add_components(&instance.model, key);
    key.leave(outer);
}

pub(crate) struct AddComponents<'a, K>(pub &'a mut K);

impl<T, K: Key> Visitor<T> for AddComponents<'_, K> {
    #[inline]
    fn visit<C: Component<Time = T>>(&mut self, position: usize, component: &C) {
        let started = component.started();
        // The parameters of a pool's member decide how large its groups are.
        self.0.write_u32(component.count() as u32);
        component.each_member(|index, member| {
            if started.is_some() {
                self.0.write_u64(component.label(index).unwrap_or(0));
            }
            add_model(member, position, self.0);
        });
        started.into_iter().for_each(|members| self.0.started(position, members));
    }
}
