//! A group, stored as the list of its members.

use core::fmt;
use core::marker::PhantomData;

use serde::de::{Error, SeqAccess, Visitor};
use serde::ser::SerializeSeq;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::component::{Component, Fixed, Group, List, MAX_MEMBERS, Storage};
use crate::model::Engine;
use crate::{Model, Single};

impl<M: Model<Time: Serialize> + Serialize, St: Storage> Serialize for Group<M, St> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut list = serializer.serialize_seq(Some(self.count()))?;
        for member in (0..self.count()).filter_map(|index| self.member(index)) {
            list.serialize_element(&member)?;
        }
        list.end()
    }
}

impl<'de, M, const N: usize> Deserialize<'de> for Group<M, Fixed<N>>
where
    M: Model<Time: Deserialize<'de>> + Deserialize<'de>,
{
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_seq(Members { exactly: Some(N), group: PhantomData })
    }
}

#[cfg(feature = "alloc")]
impl<'de, M> Deserialize<'de> for Group<M, crate::component::Heap>
where
    M: Model<Time: Deserialize<'de>> + Deserialize<'de>,
{
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_seq(Members { exactly: None, group: PhantomData })
    }
}

struct Members<M, S> {
    exactly: Option<usize>,
    group: PhantomData<(M, S)>,
}

impl<'de, M, S: Storage> Visitor<'de> for Members<M, S>
where
    M: Model<Time: Deserialize<'de>> + Deserialize<'de>,
{
    type Value = Group<M, S>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.exactly {
            Some(count) => write!(f, "an array of {count} `{}`", M::INFO.name),
            None => write!(f, "a group of `{}` that fits in memory", M::INFO.name),
        }
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> Result<Group<M, S>, A::Error> {
        // Room is made as members come: the length that the data announces is not to be trusted.
        let (mut group, mut dues) = (Group::<M, S>::empty(), S::List::default());
        let (members, mut first_id) = (&mut group.members, None);
        while let Some(Single { instance, due, id, .. }) = list.next_element::<Single<M>>()? {
            let index = members.len();
            if index == MAX_MEMBERS || !members.make_room(1) || !dues.make_room(1) {
                return Err(Error::invalid_length(index + 1, &self));
            }
            let expected = first_id.get_or_insert(id).wrapping_add(index as u32);
            if M::Engine::ATOMIC && id != expected {
                return Err(Error::custom(super::Misnumbered { id, expected }));
            }
            members.add(instance);
            dues.add(due);
        }
        if self.exactly.is_some_and(|count| count != dues.len())
            || !group.schedule.fill(dues.iter().copied(), dues.len())
        {
            return Err(Error::invalid_length(dues.len(), &self));
        }
        group.first_id = first_id.unwrap_or(0);
        Ok(group)
    }
}
