//! A table of links that messages change.

use core::fmt;
use core::ops::Deref;

use crate::builder::Builder;
use crate::room::{Full, List, Sorted};
use crate::step::{Flow, Pass, Step};
use crate::{Cause, SimTime};

/// Pairs, in order. The second is an `Option` so that `None` can stand before all that follow an `A`.
type Pairs<A, B, const ROOM: usize> = Sorted<(A, Option<B>), (), ROOM>;

/// A field marked `#[links]`: a set of links, each from an `A` to a `B`.
#[derive(Clone)]
pub struct Links<A, B, const ROOM: usize> {
    forward: Pairs<A, B, ROOM>,
    backward: Pairs<B, A, ROOM>,
}

fn partners<A: Ord + Copy, B: Ord + Copy, const ROOM: usize>(
    pairs: &Pairs<A, B, ROOM>,
    one: A,
) -> impl Iterator<Item = B> {
    pairs.keys_from((one, None)).take_while(move |pair| pair.0 == one).filter_map(|pair| pair.1)
}

impl<A: Ord + Copy, B: Ord + Copy, const ROOM: usize> Links<A, B, ROOM> {
    /// Where the links from `start` lead, in ascending order.
    pub fn from(&self, start: A) -> impl Iterator<Item = B> {
        partners(&self.forward, start)
    }

    /// Where the links to `end` come from, in ascending order.
    pub fn to(&self, end: B) -> impl Iterator<Item = A> {
        partners(&self.backward, end)
    }

    /// Whether there is a link from `start` to `end`.
    pub fn contains(&self, start: A, end: B) -> bool {
        self.forward.get(&(start, Some(end))).is_some()
    }

    /// Every link, in ascending order.
    pub fn iter(&self) -> impl Iterator<Item = (A, B)> {
        self.forward.iter().filter_map(|((start, end), ())| Some((*start, (*end)?)))
    }

    /// How many links there are.
    pub fn len(&self) -> usize {
        self.forward.len()
    }

    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    pub(crate) fn add(&mut self, start: A, end: B) -> Result<(), Full> {
        self.forward.insert((start, Some(end)), ())?;
        self.backward.insert((end, Some(start)), ()).map(drop)
    }

    fn remove(&mut self, start: A, end: B) {
        self.forward.remove(&(start, Some(end)));
        self.backward.remove(&(end, Some(start)));
    }
}

/// [`Links`], and the changes to them that wait for the end of the step. Couplings borrow the two apart.
#[derive(Clone)]
pub struct Table<A, B, const ROOM: usize> {
    /// The links as they were when the step began.
    pub __links: Links<A, B, ROOM>,
    /// The changes.
    pub __changes: Changes<A, B, ROOM>,
}

/// Links, each with whether it is to be there.
#[derive(Clone)]
pub struct Changes<A, B, const ROOM: usize>(List<(A, B, bool), ROOM>);

impl<A, B, const ROOM: usize> Default for Table<A, B, ROOM> {
    fn default() -> Self {
        let __links = Links { forward: Sorted::default(), backward: Sorted::default() };
        Self { __links, __changes: Changes(List::default()) }
    }
}

impl<A, B, const ROOM: usize> Deref for Table<A, B, ROOM> {
    type Target = Links<A, B, ROOM>;

    fn deref(&self) -> &Self::Target {
        &self.__links
    }
}

impl<A: Ord + Copy + fmt::Debug, B: Ord + Copy + fmt::Debug, const ROOM: usize> fmt::Debug
    for Table<A, B, ROOM>
{
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_set().entries(self.iter()).finish()
    }
}

/// A link, if both its ends are sound.
#[inline]
pub fn both_ends<A, B>(start: Result<A, Cause>, end: Result<B, Cause>) -> Result<(A, B), Cause> {
    Ok((start?, end?))
}

/// Why `count` links are too many for the table `name`, if they are. A tree is at least half full.
fn excess<A, B>(name: &'static str, count: usize, max_bytes: u64) -> Option<Cause> {
    let bytes = (count as u64).saturating_mul(4 * size_of::<(A, Option<B>)>() as u64);
    (bytes > max_bytes).then_some(Cause::Outgrown {
        component: name,
        limit: max_bytes,
        unit: "bytes",
    })
}

impl<A, B, const ROOM: usize> Changes<A, B, ROOM> {
    /// Asks for a link to be there, or not. `sender` gives the number of the model to blame.
    #[inline]
    pub fn ask<P: Pass, T: SimTime>(
        &mut self,
        change: (A, B, bool),
        name: &'static str,
        sender: impl FnOnce() -> u32,
        step: &mut Step<'_, T>,
    ) -> Flow {
        if !step.is_first_pass::<P>() {
            return Ok(());
        } else if self.0.is_empty() {
            step.expect_change();
        }
        let cause = match self.0.push(change, true) {
            Ok(()) => excess::<A, B>(name, self.0.len(), step.census.config.max_bytes),
            Err(Full) => Some(Cause::LinksFull { links: name, room: ROOM }),
        };
        cause.map_or(Ok(()), |cause| Err(step.fault.record(sender(), cause)))
    }
}

impl<A: Ord + Copy, B: Ord + Copy, const ROOM: usize> Table<A, B, ROOM> {
    /// Builds the table, with its `first` links.
    pub fn __build<T: SimTime>(
        mut builder: Builder<'_, '_, T>,
        first: impl Iterator<Item = Result<(A, B), Cause>>,
        place: &mut Option<Self>,
    ) -> Flow {
        let (table, name) = (place.insert(Self::default()), builder.path().name);
        for link in first {
            let added = link.and_then(|link| table.add(link, name, builder.max_bytes()));
            added.map_err(|cause| builder.fail(None, cause))?;
        }
        Ok(())
    }

    fn add(
        &mut self,
        (start, end): (A, B),
        name: &'static str,
        max_bytes: u64,
    ) -> Result<(), Cause> {
        self.__links
            .add(start, end)
            .map_err(|Full| Cause::LinksFull { links: name, room: ROOM })?;
        excess::<A, B>(name, self.len(), max_bytes).map_or(Ok(()), Err)
    }

    /// Whether changes wait.
    #[inline]
    pub fn __is_changing(&self) -> bool {
        !self.__changes.0.is_empty()
    }

    /// Makes the changes, in order. A link is left out unless both its ends are `living`.
    #[inline]
    pub fn __change<T: SimTime>(
        &mut self,
        (owner, name): (u32, &'static str),
        step: &mut Step<'_, T>,
        living: impl Fn(A, B) -> bool,
    ) -> Flow {
        for position in 0..self.__changes.0.len() {
            let (start, end, is_wanted) = self.__changes.0[position];
            if !is_wanted {
                self.__links.remove(start, end);
            } else if living(start, end) {
                let added = self.add((start, end), name, step.census.config.max_bytes);
                added.map_err(|cause| step.fault.record(owner, cause))?;
            }
        }
        self.__changes.0.truncate(0);
        Ok(())
    }

    /// Drops the links from a member that has ended.
    pub fn __forget_from(&mut self, start: A) {
        while let Some(end) = { self.from(start).next() } {
            self.__links.remove(start, end);
        }
    }

    /// Drops the links to it.
    pub fn __forget_to(&mut self, end: B) {
        while let Some(start) = { self.to(end).next() } {
            self.__links.remove(start, end);
        }
    }
}
