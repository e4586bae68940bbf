//! A state as bytes, and their hash.

use std::collections::BTreeSet;
use std::fmt::Debug;
use std::hash::Hasher;
use std::io::Write;

use devs_core::__private::search::{Entered, Key, has_drawn};
use devs_core::info::ModelInfo;
use devs_core::{SimTime, Stream, Time, Value};
use xxhash_rust::xxh3::xxh3_64;

use super::comparison::Comparison;
use super::subject::Subject;

/// What some bytes of a key stand for.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Part {
    /// A position in the outline.
    Field(usize),
    Elapsed,
    Timeout,
    /// How many members the pool at this position has started.
    Started(usize),
    /// What cannot grow without bound, or is told of in another way.
    Other,
}

pub(crate) struct StateKey {
    pub(super) comparison: Comparison,
    pub(super) bytes: Vec<u8>,
    now: Time,
    /// The types of the models around the one that is being written.
    around: Vec<usize>,
    current: usize,
    field: usize,
    /// Whether the clocks that only count up are written.
    has_clocks: bool,
    /// Whether the state has such a clock.
    pub(super) has_timed_phase: bool,
    /// If it is wanted: the type and part of each stretch of the bytes, and where that starts.
    pub(super) parts: Option<Vec<(usize, Part, usize)>>,
    /// The types and fields that are compared by their text.
    pub(super) texts: BTreeSet<(usize, usize)>,
    /// Why this model's states cannot be compared.
    pub(super) refusal: Option<String>,
}

impl StateKey {
    pub(super) fn new(comparison: Comparison) -> Self {
        let (bytes, now, around, current, field, parts, texts, refusal) = Default::default();
        let (has_clocks, has_timed_phase) = (true, false);
        Self {
            comparison,
            bytes,
            now,
            around,
            current,
            field,
            has_clocks,
            has_timed_phase,
            parts,
            texts,
            refusal,
        }
    }

    /// Begins a key with the state of the models. More can be written before it is finished.
    #[inline]
    pub(super) fn write_models(&mut self, subject: &dyn Subject, has_clocks: bool) {
        self.bytes.clear();
        (self.now, self.has_clocks, self.has_timed_phase) = (subject.now(), has_clocks, false);
        subject.write_key(self);
        self.begin(Part::Other);
        if has_clocks && self.comparison.clock.is_some() {
            self.write_time(self.now);
        }
    }

    #[inline]
    fn begin(&mut self, part: Part) {
        if let Some(parts) = &mut self.parts {
            parts.push((self.current, part, self.bytes.len()));
        }
    }

    #[inline]
    fn write_time(&mut self, time: Time) {
        std::hash::Hash::hash(&time, self);
    }

    fn refuse_field(&mut self, type_name: &str, why: &str) {
        let plan = &self.comparison.types[self.current];
        let (owner, (field, _)) = (plan.info.name, plan.outline.fields[self.field]);
        self.refusal.get_or_insert(format!("`{owner}.{field}` is a `{type_name}`, which {why}"));
    }
}

pub(super) fn raw_draw(info: &ModelInfo) -> String {
    format!(
        "`{}` draws a random number whose outcomes cannot be listed; write `chance(..)` or \
         `pick(..)` in its place, or give it a fixed value",
        info.name
    )
}

#[inline]
fn exact(time: impl SimTime) -> Time {
    let Value::Time(time) = time.as_value() else { unreachable!("a search counts in `Time`") };
    time
}

impl Hasher for StateKey {
    #[inline]
    fn write(&mut self, bytes: &[u8]) {
        self.bytes.extend_from_slice(bytes);
    }

    #[inline]
    fn finish(&self) -> u64 {
        xxh3_64(&self.bytes)
    }
}

impl Key for StateKey {
    #[inline(always)]
    fn enter(&mut self, Entered { position, phase, clock }: Entered<impl SimTime>) {
        let types = &self.comparison.types;
        let own = if self.around.is_empty() { 0 } else { types[self.current].components[position] };
        let is_timed = types[own].timed[phase];
        self.around.push(std::mem::replace(&mut self.current, own));
        let Some((last, timeout)) = clock else { return };
        self.begin(Part::Timeout);
        self.write_u16(phase as u16);
        self.instant(timeout);
        self.has_timed_phase |= is_timed;
        if is_timed && self.has_clocks {
            self.begin(Part::Elapsed);
            self.instant(last);
        }
    }

    #[inline(always)]
    fn leave(&mut self) {
        self.current = self.around.pop().unwrap_or(0);
        self.begin(Part::Other);
    }

    #[inline(always)]
    fn wants(&mut self, field: usize) -> bool {
        let is_wanted = self.comparison.types[self.current].wanted[field];
        if is_wanted {
            self.field = field;
            self.begin(Part::Field(field));
        }
        is_wanted
    }

    #[inline(always)]
    fn instant(&mut self, at: impl SimTime) {
        self.write_time(exact(at).since(self.now));
    }

    fn text(&mut self, value: Option<&dyn Debug>, type_name: &'static str) {
        const HOW: &str = "give its type `#[derive(Hash)]`";
        let Some(value) = value else {
            return self.refuse_field(type_name, &format!("has neither `Hash` nor `Debug`; {HOW}"));
        };
        let start = self.bytes.len();
        let _infallible = write!(self.bytes, "{value:?}");
        let is_partial = self.bytes[start..].windows(5).any(|it| it == b" .. }");
        self.bytes.push(0xff);
        let has_any = |names: &[&str]| names.iter().any(|name| type_name.contains(name));
        if is_partial {
            self.refuse_field(type_name, &format!("does not show all of itself in `Debug`; {HOW}"));
        } else if self.texts.insert((self.current, self.field))
            && has_any(&["Rc<", "Arc<", "&"])
            && has_any(&["Cell<", "Mutex<", "RwLock<", "::Atomic"])
        {
            self.refuse_field(type_name, "all copies of a state would share; let the model own it");
        }
    }

    #[inline(always)]
    fn stream(&mut self, stream: &Stream) {
        if has_drawn(stream) {
            self.refusal = Some(raw_draw(self.comparison.types[self.current].info));
        }
    }

    #[inline]
    fn started(&mut self, position: usize, members: u64) {
        self.begin(Part::Started(position));
        self.write_u64(members);
        self.begin(Part::Other);
    }
}
