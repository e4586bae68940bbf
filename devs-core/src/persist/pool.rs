//! Pools, their handles and tables of links.

use core::num::NonZeroU64;

use serde::de::Error;
use serde::ser::SerializeSeq;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::component::Storage;
use crate::pool::roster::Roster;
use crate::pool::{Ledger, NUMBERS, Table, Total};
use crate::room::stored::collect;
use crate::simulator::is_instant;
use crate::stats::Tally;
use crate::{Handle, Model, Pool, Single};

/// Its number, and below that the mark of its pool. What is for people to read gets the number alone.
impl<M> Serialize for Handle<M> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        #[cfg(feature = "shapes")]
        if crate::value::tree::is_for_show::<S>() {
            return serializer.serialize_u64(self.number());
        }
        serializer.serialize_newtype_struct("Handle", &self.0)
    }
}

impl<'de, M> Deserialize<'de> for Handle<M> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        #[derive(Deserialize)]
        struct Bits(NonZeroU64);
        Bits::deserialize(deserializer).map(|bits| Self::from_bits(bits.0))
    }
}

#[derive(Serialize, Deserialize)]
struct StoredPool<T, Totals, Members> {
    ledger: Ledger<T>,
    totals: Totals,
    members: Members,
}

#[derive(Serialize, Deserialize)]
struct StoredMember<T, M> {
    number: u64,
    since: T,
    member: M,
}

#[derive(Serialize, Deserialize)]
struct StoredTotal {
    /// In two halves, since some formats have no wider integer.
    whole: (i64, u64),
    real: f64,
    tally: Tally,
}

impl Serialize for Total {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Self { whole, real, tally } = *self;
        StoredTotal { whole: ((whole >> 64) as i64, whole as u64), real, tally }
            .serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Total {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let StoredTotal { whole: (high, low), real, tally } =
            StoredTotal::deserialize(deserializer)?;
        Ok(Self { whole: i128::from(high) << 64 | i128::from(low), real, tally })
    }
}

impl<M: Model<Time: Serialize> + Serialize, St: Storage> Serialize for Roster<M, St> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut list = serializer.serialize_seq(Some(self.living))?;
        for (own, member) in self.iter() {
            list.serialize_element(&StoredMember { number: own.number, since: own.since, member })?;
        }
        list.end()
    }
}

impl<'de, M, S: Storage> Deserialize<'de> for Roster<M, S>
where
    M: Model<Time: Deserialize<'de>> + Deserialize<'de>,
{
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        collect(deserializer, |roster: &mut Self, stored: StoredMember<M::Time, Single<M>>| {
            let StoredMember { number, since, member } = stored;
            let is_youngest =
                roster.iter().next_back().is_none_or(|(last, _)| last.number < number);
            let fits = is_youngest && is_instant(since) && roster.make_room(1);
            fits.then(|| roster.add(member, number, since)).is_some()
        })
    }
}

impl<M, St: Storage, const TOTALS: usize> Serialize for Pool<M, St, TOTALS>
where
    M: Model<Time: Serialize> + Serialize,
{
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        StoredPool { ledger: self.ledger, totals: &self.totals[..], members: &self.roster }
            .serialize(serializer)
    }
}

impl<'de, M, S: Storage, const TOTALS: usize> Deserialize<'de> for Pool<M, S, TOTALS>
where
    M: Model<Time: Deserialize<'de>> + Deserialize<'de>,
{
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let StoredPool { ledger, totals, mut members } =
            StoredPool::<M::Time, heapless::Vec<Total, TOTALS>, Roster<M, S>>::deserialize(
                deserializer,
            )?;
        let refuse = |what| Error::custom(format_args!("a pool of `{}` {what}", M::INFO.name));
        let is_numbered = members.iter().all(|(member, _)| member.number < ledger.next_number);
        let is_sound = is_numbered
            && ledger.next_number <= NUMBERS
            && (members.living..=Self::MOST).contains(&ledger.max)
            && is_instant(ledger.last);
        if !is_sound || !members.make_room(0) {
            return Err(refuse("does not fit its own numbers"));
        }
        let mut pool = Self::new(members, ledger);
        pool.totals = totals.into_array().map_err(|_| refuse("had fewer sums and tallies"))?;
        Ok(pool)
    }
}

/// The list of its links.
impl<A, B, const ROOM: usize> Serialize for Table<A, B, ROOM>
where
    A: Ord + Copy + Serialize,
    B: Ord + Copy + Serialize,
{
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut list = serializer.serialize_seq(Some(self.len()))?;
        self.iter().try_for_each(|link| list.serialize_element(&link))?;
        list.end()
    }
}

impl<'de, A, B, const ROOM: usize> Deserialize<'de> for Table<A, B, ROOM>
where
    A: Ord + Copy + Deserialize<'de>,
    B: Ord + Copy + Deserialize<'de>,
{
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        collect(deserializer, |table: &mut Self, (start, end)| {
            table.__links.add(start, end).is_ok()
        })
    }
}
