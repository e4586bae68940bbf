//! What became of a station's jobs, class by class.

use core::iter::Sum;

use crate::blocks::{Table, Trouble};
use crate::stats::{Collector, Tally};
use crate::{Fields, Time, ToValue, Value};

/// The most classes with `alloc`, which keeps a stray number from taking all memory.
const MOST_CLASSES: usize = 10_000;
pub(super) const CLASS_ROOM: usize = 8;

/// What became of the jobs of one class at a [`Station`](super::Station). Times are in seconds.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct ClassStats {
    /// Jobs that arrived.
    pub arrived: u64,
    /// Jobs that found the line full.
    pub rejected: u64,
    /// Jobs that chose not to join the line.
    pub baulked: u64,
    /// Jobs waiting or in service at the end.
    pub inside: u64,
    /// The waits that ended in service.
    pub served_wait: Tally,
    /// The waits that ended in giving up.
    pub reneged_wait: Tally,
    /// The waits that had not ended when the run did, so far.
    pub open_wait: Tally,
    /// From arrival to the end of service, for each job served.
    pub stay: Tally,
}

impl ClassStats {
    /// Jobs served to the end.
    #[must_use]
    pub const fn served(&self) -> u64 {
        self.stay.count()
    }

    /// Jobs that gave up waiting.
    #[must_use]
    pub const fn reneged(&self) -> u64 {
        self.reneged_wait.count()
    }

    /// All waits, however they ended.
    #[must_use]
    pub fn wait(&self) -> Tally {
        [self.served_wait, self.reneged_wait, self.open_wait].iter().sum()
    }
}

/// Pools classes, or stations.
impl<'a> Sum<&'a Self> for ClassStats {
    fn sum<I: Iterator<Item = &'a Self>>(classes: I) -> Self {
        classes.fold(Self::default(), |mut all, class| {
            all.arrived += class.arrived;
            all.rejected += class.rejected;
            all.baulked += class.baulked;
            all.inside += class.inside;
            all.served_wait.merge(&class.served_wait);
            all.reneged_wait.merge(&class.reneged_wait);
            all.open_wait.merge(&class.open_wait);
            all.stay.merge(&class.stay);
            all
        })
    }
}

impl Fields for ClassStats {
    fn for_each_field(&self, visit: &mut dyn FnMut(&str, Value<'_>)) {
        visit("arrived", self.arrived.to_value());
        visit("served", self.served().to_value());
        visit("rejected", self.rejected.to_value());
        visit("baulked", self.baulked.to_value());
        visit("reneged", self.reneged().to_value());
        visit("inside", self.inside.to_value());
        visit("wait", self.wait().to_value());
        visit("stay", self.stay.to_value());
    }
}

impl ToValue for ClassStats {
    fn to_value(&self) -> Value<'_> {
        Value::Record(self)
    }
}

/// The figures of each class, up to the highest that has come.
pub(super) type Classes = Table<ClassStats, CLASS_ROOM>;

impl Classes {
    /// The figures of `class`. Unlike an index, this also serves for a class that never came.
    #[must_use]
    pub fn class(&self, class: usize) -> ClassStats {
        self.get(class).copied().unwrap_or_default()
    }

    #[inline]
    pub(super) fn of_class(&mut self, class: usize) -> Result<&mut ClassStats, Trouble> {
        if self.len() <= class {
            self.add_classes(class)?;
        }
        Ok(&mut self.0[class])
    }

    #[cold]
    fn add_classes(&mut self, class: usize) -> Result<(), Trouble> {
        while self.len() <= class {
            if class >= MOST_CLASSES || self.0.push(ClassStats::default(), true).is_err() {
                let limit = if cfg!(feature = "alloc") { MOST_CLASSES } else { CLASS_ROOM };
                return Err(Trouble::Class { class, limit });
            }
        }
        Ok(())
    }

    pub(super) fn total(&self) -> ClassStats {
        self.iter().sum()
    }
}

impl Collector<Time> for Classes {
    fn end_warm_up(&mut self, _: Time) {
        self.0
            .iter_mut()
            .for_each(|class| *class = ClassStats { inside: class.inside, ..Default::default() });
    }
}
