//! Tells a long cascade of zero-time events from an endless one.

use core::fmt;

use super::drive::Alarm;
use super::{BASE_ALLOWANCE, Run, default_cascade_limit};
use crate::step::{Fault, Population};
use crate::{Cause, Model, Path, SimTime, Single, Text};

const STEPS_PER_MODEL: u64 = 4;
const MOST_NAMED: usize = 6;

/// The allowance of one instant. Each timeout costs 1, and each step `step_cost`, so that a single
/// counter keeps both limits.
///
/// The default limit is given in halves. A cascade gets a further half for as long as it has moved on
/// during the last, since a finite one leaves models behind and a loop comes back to them.
#[derive(Clone)]
pub(crate) struct Cascade<T> {
    pub(super) limit: u64,
    /// How many models the default limit was worked out for.
    models: u64,
    step_cost: u64,
    /// All of a limit that was set, or half of the default.
    allowance: u64,
    /// Beyond this the run leaves its fast loop after each step, to note who acts.
    alarm: u64,
    /// What has been spent of the allowance, if the next step is at `instant`.
    spent: u64,
    instant: T,
    suspects: Suspects,
    /// What had been spent when the suspects were last added to.
    noted_at: u64,
    /// Whether this cascade has used up an allowance. If so, each time none acted below `front.0`
    /// once, and none above `front.1` once.
    renewed: bool,
    front: (u32, u32),
    /// The first number that no model had then. Members that replace each other do not move on.
    unborn: u32,
}

/// The atomic models that act as an allowance runs out.
#[derive(Clone, Default)]
struct Suspects {
    named: heapless::Vec<u32, { MOST_NAMED + 1 }>,
    lowest: u32,
    highest: u32,
}

impl Suspects {
    fn add(&mut self, id: u32) {
        self.lowest = if self.named.is_empty() { id } else { self.lowest.min(id) };
        self.highest = self.highest.max(id);
        if !self.named.contains(&id) {
            let _enough_named = self.named.push(id);
        }
    }

    fn add_all_due<M: Model>(&mut self, top: &Single<M>) {
        super::inspect(top, Some(top.due), &mut |view| {
            if view.info.coupled().is_none() {
                self.add(view.id.0);
            }
        });
    }
}

impl<T: SimTime> Cascade<T> {
    pub(crate) fn new(limit: Option<u64>, models: u32) -> Self {
        let models = u64::from(models);
        let timeouts = default_cascade_limit(models);
        let steps = BASE_ALLOWANCE + STEPS_PER_MODEL * models;
        let (limit, allowance, step_cost) = match limit {
            Some(limit) => (limit, limit, 0),
            None => (timeouts, timeouts / 2, timeouts / steps - 1),
        };
        Self {
            limit,
            models,
            step_cost,
            allowance,
            alarm: allowance.saturating_sub((allowance / 256).max(64)),
            spent: 0,
            instant: T::INFINITY,
            suspects: Suspects::default(),
            noted_at: 0,
            renewed: false,
            front: (0, 0),
            unborn: 0,
        }
    }

    /// Charges a step after which time stands still, and returns its cost.
    #[inline]
    pub(super) fn spend(&mut self, now: T, next: T, timeouts: u64) -> u64 {
        let cost = timeouts + self.step_cost;
        if self.instant != now {
            self.reset();
        }
        (self.spent, self.instant) = (self.spent + cost, next);
        cost
    }

    /// The same, unless that might raise the alarm. Returns whether it did charge.
    #[inline]
    pub(super) fn spend_quietly(&mut self, now: T, next: T, timeouts: u64) -> bool {
        let is_quiet = self.spent + timeouts + self.step_cost <= self.alarm;
        if is_quiet {
            self.spend(now, next, timeouts);
        }
        is_quiet
    }

    #[inline]
    pub(super) fn is_alarming(&self) -> bool {
        self.spent > self.alarm
    }

    #[inline]
    pub(super) fn reset(&mut self) {
        (self.spent, self.renewed) = (0, false);
    }

    /// Gives a further allowance, if the cascade has earned one.
    fn renew(&mut self, Population { weight, next_id }: Population) -> bool {
        let Suspects { lowest, highest, .. } = self.suspects;
        if self.allowance != self.limit && u64::from(weight.models) > 2 * self.models {
            *self = Self::new(None, weight.models);
            return true;
        } else if !self.renewed {
            self.unborn = next_id;
        }
        let front = if self.renewed { self.front } else { (lowest, highest) };
        let has_moved_on =
            !self.renewed || lowest > front.0 && lowest < self.unborn || highest < front.1;
        if self.allowance == self.limit || !has_moved_on {
            return false;
        }
        self.front = (lowest.max(front.0), highest.min(front.1));
        (self.spent, self.renewed) = (0, true);
        true
    }
}

impl<M: Model> Run<M> {
    /// Notes who keeps the cascade going, and stops the run if that is endless.
    #[cold]
    pub(super) fn watch_cascade(&mut self, Alarm { cost, actor }: Alarm) {
        let Cascade { spent, suspects, noted_at, .. } = &mut self.cascade;
        if core::mem::replace(noted_at, *spent) != *spent - cost || *spent == cost {
            *suspects = Suspects::default();
        }
        // In Classic DEVS a model can be due and never get its turn.
        match actor {
            Some(id) => suspects.add(id),
            None => suspects.add_all_due(&self.top),
        }
        if *spent >= self.cascade.allowance && !self.cascade.renew(self.population) {
            let (suspects, mut is_living) = (&mut self.cascade.suspects, false);
            super::inspect(&self.top, None, &mut |view| is_living |= view.id.0 == suspects.lowest);
            if !is_living {
                *suspects = Suspects::default();
                suspects.add_all_due(&self.top);
            }
            let (id, models) = (self.cascade.suspects.lowest, Text::of(&Names(self)));
            self.fault = Some(Fault { id, cause: Cause::ZeroTimeLoop { models }, place: None });
        }
    }
}

/// The paths of the suspects.
struct Names<'a, M: Model>(&'a Run<M>);

impl<M: Model> fmt::Display for Names<'_, M> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (suspects, mut named, mut result) = (&self.0.cascade.suspects.named, 0, Ok(()));
        super::inspect(&self.0.top, None, &mut |view| {
            if result.is_ok() && suspects.contains(&view.id.0) {
                result = match named {
                    0 => write_short(view.path, f),
                    MOST_NAMED => f.write_str(" and more"),
                    _ => f.write_str(", ").and_then(|()| write_short(view.path, f)),
                };
                named += 1;
            }
        });
        result
    }
}

/// Several paths share one [`Text`], so a deep one keeps only its end.
fn write_short(path: &Path<'_>, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    const SEGMENTS: u32 = 4;
    f.write_str(if path.depth < SEGMENTS { "`" } else { "`.." })?;
    path.write_tail(SEGMENTS.min(path.depth + 1), f)?;
    f.write_str("`")
}
