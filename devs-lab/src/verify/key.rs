//! A state as bytes.

use std::collections::BTreeSet;
use std::fmt::{Debug, Write};
use std::hash::{Hash, Hasher};

use devs_core::__private::search::{Entered, Key, undrawn};
use devs_core::info::ModelInfo;
use devs_core::{SimTime, Stream, Time, Value};
use xxhash_rust::xxh3::xxh3_64;

use super::comparison::{Comparison, TypePlan, has_inner_change};

/// What some bytes of a key stand for.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Part {
    /// A position in the outline.
    Field(usize),
    Elapsed,
    Timeout,
    /// How many members the pool at this position has started.
    Started(usize),
    /// What cannot grow without bound.
    Other,
}

/// The type and part of each stretch of a key, and where that starts.
pub(super) type Parts = Vec<(usize, Part, usize)>;

pub(crate) struct StateKey {
    pub(super) comparison: Comparison,
    buffer: Vec<u8>,
    len: usize,
    pub(super) checks_streams: bool,
    /// Whether the last state has a phase in which `elapsed` counts.
    pub(super) has_timed_phase: bool,
    pub(super) findings: Findings,
}

/// What the rare turns of writing a key leave behind.
#[derive(Default)]
pub(super) struct Findings {
    pub parts: Option<Parts>,
    text: String,
    /// The types and fields that are compared by their text.
    pub texts: BTreeSet<(usize, usize)>,
    /// Why this model's states cannot be compared.
    pub refusal: Option<String>,
}

impl StateKey {
    pub(super) fn new(comparison: Comparison) -> Self {
        let (buffer, len, checks_streams, has_timed_phase, findings) = Default::default();
        Self { comparison, buffer, len, checks_streams, has_timed_phase, findings }
    }

    #[inline]
    pub(super) fn bytes(&self) -> &[u8] {
        &self.buffer[..self.len]
    }

    /// Whether the next key needs the slower [`Writer`], which notes parts and looks at streams.
    #[inline]
    pub(super) fn needs_care(&self) -> bool {
        self.checks_streams || self.findings.parts.is_some()
    }

    /// Has `walk` write the key, and once more if it did not fit.
    #[inline(always)]
    pub(super) fn write<const CAREFUL: bool>(
        &mut self,
        now: Time,
        has_clocks: bool,
        walk: impl Fn(&mut Writer<'_, CAREFUL>),
    ) {
        loop {
            let mut writer = Writer {
                buffer: &mut self.buffer,
                len: 0,
                types: &self.comparison.types,
                plan: None,
                field: 0,
                now: now.as_nanos().unwrap_or(0),
                has_clocks,
                has_timed_phase: false,
                findings: &mut self.findings,
            };
            walk(&mut writer);
            if has_clocks && self.comparison.clock.is_some() {
                now.hash(&mut writer);
            }
            (self.len, self.has_timed_phase) = (writer.len, writer.has_timed_phase);
            if self.len <= self.buffer.len() {
                return;
            }
            self.buffer.resize(2 * self.len, 0);
            self.findings.parts.iter_mut().for_each(Vec::clear);
        }
    }
}

/// Lives on the stack for one key, so that the compiler can keep it in registers.
pub(super) struct Writer<'a, const CAREFUL: bool> {
    buffer: &'a mut [u8],
    len: usize,
    types: &'a [TypePlan],
    plan: Option<&'a TypePlan>,
    field: usize,
    /// In nanoseconds.
    now: i64,
    has_clocks: bool,
    has_timed_phase: bool,
    findings: &'a mut Findings,
}

impl<'a, const CAREFUL: bool> Writer<'a, CAREFUL> {
    #[inline(always)]
    fn plan(&self) -> &'a TypePlan {
        self.plan.expect("a model has been entered")
    }

    #[inline(always)]
    fn begin(&mut self, part: Part) {
        if CAREFUL {
            self.findings.note(self.plan(), part, self.len);
        }
    }
}

impl Findings {
    #[cold]
    fn note(&mut self, plan: &TypePlan, part: Part, start: usize) {
        self.parts.iter_mut().for_each(|parts| parts.push((plan.index, part, start)));
    }

    #[cold]
    fn check_stream(&mut self, plan: &TypePlan, stream: &Stream) {
        if *stream != undrawn() {
            self.refusal = Some(raw_draw(plan.info));
        }
    }

    /// Sets `text`, and refuses a field for which that would not do.
    fn show(&mut self, plan: &TypePlan, field: usize, value: Option<&dyn Debug>, type_name: &str) {
        self.text.clear();
        let _as_far_as_it_gets = value.map(|value| write!(self.text, "{value:?}"));
        let why = if value.is_none() {
            "has neither `Hash` nor `Debug`; give your types in it `#[derive(Hash)]`"
        } else if self.text.contains(" .. }") {
            "does not show all of itself in `Debug`; give your types in it `#[derive(Hash)]`"
        } else if self.texts.insert((plan.index, field))
            && ["Rc<", "Arc<", "&"].iter().any(|it| type_name.contains(it))
            && has_inner_change(type_name)
        {
            "all copies of a state would share; let the model own it"
        } else {
            return;
        };
        let name = plan.name_of(field);
        self.refusal.get_or_insert(format!("`{name}` is a `{type_name}`, which {why}"));
    }
}

pub(super) fn raw_draw(info: &ModelInfo) -> String {
    format!(
        "`{}` draws a random number whose outcomes cannot be listed; write `chance(..)` or \
         `pick(..)` in its place, or give it a fixed value",
        info.name
    )
}

impl<const CAREFUL: bool> Hasher for Writer<'_, CAREFUL> {
    #[inline(always)]
    fn write(&mut self, bytes: &[u8]) {
        if let Some(place) = self.buffer.get_mut(self.len..self.len + bytes.len()) {
            place.copy_from_slice(bytes);
        }
        self.len += bytes.len();
    }

    fn finish(&self) -> u64 {
        xxh3_64(self.buffer.get(..self.len).unwrap_or(self.buffer))
    }
}

impl<'a, const CAREFUL: bool> Key for Writer<'a, CAREFUL> {
    type Outer = Option<&'a TypePlan>;

    #[inline(always)]
    fn enter(&mut self, Entered { position, phase, clock }: Entered<impl SimTime>) -> Self::Outer {
        let plan = &self.types[self.plan.map_or(0, |outer| outer.components[position])];
        let outer = self.plan.replace(plan);
        let Some((last, timeout)) = clock else { return outer };
        self.begin(Part::Timeout);
        self.write_u16(phase as u16);
        self.instant(timeout);
        if plan.timed[phase] {
            self.has_timed_phase = true;
            if self.has_clocks {
                self.begin(Part::Elapsed);
                self.instant(last);
            }
        }
        outer
    }

    #[inline(always)]
    fn leave(&mut self, outer: Self::Outer) {
        self.begin(Part::Other);
        self.plan = outer;
    }

    #[inline(always)]
    fn wants(&mut self, field: usize) -> bool {
        let plan = self.plan();
        let is_wanted = if field < 64 { plan.mask >> field & 1 == 1 } else { plan.wanted[field] };
        if is_wanted {
            self.field = field;
            self.begin(Part::Field(field));
        }
        is_wanted
    }

    #[inline(always)]
    fn instant(&mut self, at: impl SimTime) {
        let Value::Time(at) = at.as_value() else { unreachable!("a search counts in `Time`") };
        self.write_i64(at.as_nanos().map_or(i64::MIN, |at| at.wrapping_sub(self.now)));
    }

    #[inline(always)]
    fn text(&mut self, value: Option<&dyn Debug>, type_name: &'static str) {
        self.findings.show(self.plan(), self.field, value, type_name);
        let text = std::mem::take(&mut self.findings.text);
        text.hash(self);
        self.findings.text = text;
    }

    #[inline(always)]
    fn stream(&mut self, stream: &Stream) {
        if CAREFUL {
            self.findings.check_stream(self.plan(), stream);
        }
    }

    #[inline(always)]
    fn started(&mut self, position: usize, members: u64) {
        self.begin(Part::Started(position));
        self.write_u64(members);
        self.begin(Part::Other);
    }
}
