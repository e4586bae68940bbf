//! Starting and ending the members of a pool.

use super::roster::Roster;
use super::{Counts, Handle, Ledger, Pool, Total};
use crate::builder::{Builder, Construction, take_built};
use crate::component::{Component, List, Storage};
use crate::model::{Engine, Inspection, ModelRef, Period};
use crate::step::{FaultSlot, Flow, Pass, Step};
use crate::{Cause, MemberEvent, Model, ModelId, Path, SimTime, Single};

/// Passes on the error of building during a run, also when that is a panic.
struct Births<'a, T: SimTime> {
    whole: Construction<T>,
    fault: FaultSlot<'a>,
}

impl<T: SimTime> Drop for Births<'_, T> {
    #[inline]
    fn drop(&mut self) {
        if let Some(error) = &self.whole.error {
            self.fault.record_placed(error);
        }
    }
}

impl<M: Model, S: Storage, const TOTALS: usize> Pool<M, S, TOTALS> {
    /// Builds a pool for at most `max` members, with a first one for each item of `params`.
    #[doc(hidden)]
    pub fn __build(
        mut builder: Builder<'_, '_, M::Time>,
        max: Option<usize>,
        params: impl Iterator<Item = M::Params>,
        place: &mut Option<Self>,
    ) -> Flow {
        let (key, last, counts) = (builder.key(), builder.start(), Counts::default());
        let max = max.map_or(Self::MOST, |max| max.min(Self::MOST));
        let ledger = Ledger { key, next_number: 0, max, counts, last };
        let Self { roster, ledger, .. } = place.insert(Self::new(Roster::default(), ledger));
        builder.expect_models(params.size_hint().0)?;
        make_room(roster, 0, &mut builder)?;
        for params in params {
            if roster.living == max {
                let pool = builder.path().name;
                return Err(builder.fail(None, Cause::PoolFull { pool, max }));
            }
            make_room(roster, 1, &mut builder)?;
            Self::start_member(roster, ledger, params, &mut builder)?;
        }
        Ok(())
    }

    #[inline]
    fn start_member(
        roster: &mut Roster<M, S>,
        ledger: &mut Ledger<M::Time>,
        params: M::Params,
        builder: &mut Builder<'_, '_, M::Time>,
    ) -> Flow {
        let (number, mut member) = (ledger.next_number, None);
        builder.spend_bytes(Self::BYTES_EACH)?;
        Single::__build(builder.member(number), params, &mut member, ())?;
        roster.add(take_built(&mut member), number, builder.start());
        ledger.next_number += 1;
        Ok(())
    }

    /// Makes the changes that were asked for: first the ends, and then the starts. `owner` is the
    /// model around the pool. `ended` drops a member's links, and adds its statistics to the totals.
    #[doc(hidden)]
    #[inline]
    pub fn __change<P: Pass>(
        &mut self,
        (owner, parent, name): (u32, &Path<'_>, &'static str),
        step: &mut Step<'_, M::Time>,
        mut ended: impl FnMut(Handle<M>, Option<&M::Stats>, &mut [Total; TOTALS]),
    ) -> Flow {
        let Self { roster, ledger, totals, requests, .. } = self;
        if requests.turn.take().is_none() {
            return Ok(());
        }
        let (now, fault, path) = (step.now, step.fault, parent.child(name, None));
        for position in requests.ends.take_all() {
            let mut due = roster.schedule.get(position);
            let Some(member) = &mut roster.places[position] else { continue };
            let (number, id) = (member.number, member.id);
            let period = Period { from: member.since, to: now };
            M::Engine::finish(member.view_mut(&mut due), period, fault)?;
            let view = || ModelRef { instance: &member.instance, due, id };
            let stats =
                (TOTALS > 0).then(|| fault.guard(id).disarm(M::Engine::stats(view(), period)));
            ended(Handle::new(number, ledger.key), stats.as_ref(), totals);
            if let Some(watcher) = step.watcher::<P>() {
                announce(view, number, (owner, &path), now, |event| watcher.member_ended(event));
            }
            step.census.release(M::Engine::weight(&member.instance).and_bytes(Self::BYTES_EACH));
            roster.remove(position);
            (ledger.counts.ended, ledger.last) = (ledger.counts.ended + 1, now);
        }
        if requests.starts.is_empty() {
            // Without the memory to shrink, the pool stays as it is.
            roster.make_room(0);
            return Ok(());
        }
        let mut births = Births { whole: Construction::new(step.census.config.start(now)), fault };
        births.whole.population = step.census.before_births();
        let mut builder = Builder::resume(&mut births.whole, path, ledger.key);
        make_room(roster, requests.starts.len(), &mut builder)?;
        for params in requests.starts.take_all() {
            Self::start_member(roster, ledger, params, &mut builder)?;
            ledger.counts.started += 1;
            if let Some(watcher) = step.watcher::<P>() {
                let view = || roster.view(roster.places.len() - 1).expect("it was just added");
                let number = ledger.next_number - 1;
                announce(view, number, (owner, &path), now, |event| watcher.member_started(event));
            }
        }
        step.census.after_births(births.whole.population);
        Ok(())
    }
}

#[inline]
fn make_room<M: Model, S: Storage>(
    roster: &mut Roster<M, S>,
    count: usize,
    builder: &mut Builder<'_, '_, M::Time>,
) -> Flow {
    if roster.make_room(count) {
        return Ok(());
    }
    Err(builder.fail(None, Cause::OutOfMemory { members: roster.living + count }))
}

/// Tells an observer of a member of the pool at a path.
fn announce<'a, M: Model + 'a>(
    member: impl Fn() -> ModelRef<'a, M>,
    number: u64,
    (owner, pool): (u32, &Path<'_>),
    time: M::Time,
    tell: impl FnOnce(&MemberEvent<'_, M::Time>),
) {
    let path = &pool.member(number);
    tell(&MemberEvent {
        time,
        path,
        parent: ModelId(owner),
        models: &|visit| {
            M::Engine::inspect(member(), path, &mut Inspection { visit, only_due: None });
        },
    });
}
