//! The line that says which experiment a result belongs to.
//!
//! It is stored in results files, so its wording is part of their format.

use std::fmt::Display;

use devs_core::info::ModelInfo;
use devs_core::{Config, Fields, Mode, SimTime, Value};

use super::plan::{Grid, Plan};
use super::questions::Questions;
use crate::support::{excerpt, in_units, one_line};

const SEPARATOR: &str = "; ";
const SWEEP: &str = "sweep ";
const SWEPT_DIGEST: &str = "swept parameters";
const STATISTICS_DIGEST: &str = "names of statistics";
/// A longer value is stood in for by its start and its hash, since every row repeats the line.
const LONGEST_VALUE: usize = 60;

/// FNV-1a, over texts that are each followed by a byte which no text contains.
#[derive(Clone, Copy)]
pub(crate) struct Digest(u64);

impl Digest {
    pub(crate) const EMPTY: Self = Self(0xcbf2_9ce4_8422_2325);

    pub(crate) fn and(self, text: impl AsRef<[u8]>) -> Self {
        let bytes = text.as_ref().iter().chain(&[0xff]);
        Self(
            bytes
                .fold(self.0, |hash, byte| (hash ^ u64::from(*byte)).wrapping_mul(0x100_0000_01b3)),
        )
    }

    /// The letter in front keeps a spreadsheet from reading it as a number.
    pub(crate) fn text(self) -> String {
        format!("x{:016x}", self.0)
    }
}

/// What the parameters are at all points of a grid.
#[derive(Default)]
pub(crate) struct Survey(Vec<Surveyed>);

struct Surveyed {
    name: String,
    first: String,
    varies: bool,
    all: Digest,
}

impl Survey {
    /// Adds one point. `texts` stand in for the values that cannot be printed.
    pub(crate) fn add(&mut self, params: &dyn Fields, texts: &[(String, String)]) {
        let mut position = 0;
        params.for_each_field(&mut |name, value| {
            let given = texts.iter().rfind(|(given, _)| *given == name);
            let text = match (value, given) {
                (Value::Opaque(_), Some((_, text))) => one_line(text),
                // The compiler's name for a type can change from one build to the next.
                (Value::Opaque(_), None) => "?".to_owned(),
                _ => one_line(&value.to_string()),
            };
            if position == self.0.len() {
                let (name, first) = (name.to_owned(), text.clone());
                self.0.push(Surveyed { name, first, varies: false, all: Digest::EMPTY });
            }
            let param = &mut self.0[position];
            param.varies |= param.first != text;
            param.all = param.all.and(text);
            position += 1;
        });
    }
}

impl Plan {
    pub(crate) fn new<T: SimTime>(
        info: &'static ModelInfo,
        grid: Grid,
        Survey(params): Survey,
        measures: Vec<String>,
        (config, until): (&Config<T>, T),
    ) -> Self {
        let mut statistics: Vec<_> = info.stats.iter().map(|stat| stat.name.to_owned()).collect();
        statistics.extend(measures);
        let mut parts = vec![
            part("model", &info.name),
            part("seed", &config.seed),
            part("replications", &grid.replications),
            part("until", &until),
        ];
        parts.extend(config.warm_up.map(|at| part("warm_up", &at)));
        parts.extend((config.start != T::ZERO).then(|| part("start", &config.start)));
        parts.extend((config.mode == Mode::Classic).then(|| part("mode", &"classic")));
        parts.extend(
            (config.replication > 0).then(|| part("first_replication", &config.replication)),
        );
        for axis in &grid.axes {
            parts.push(part(&format!("{SWEEP}{}", axis.name), &axis.values.join(" ")));
        }
        let is_swept = |name: &str| grid.axes.iter().any(|axis| axis.name == name);
        let (mut varied, mut fixed) = (None, Vec::new());
        for param in params {
            if param.varies || is_swept(&param.name) {
                varied = Some(varied.unwrap_or(Digest::EMPTY).and(param.all.text()));
            } else {
                parts.push(part(&param.name, &param.first));
                fixed.push((param.name, param.first));
            }
        }
        parts.extend(varied.map(|digest| part(SWEPT_DIGEST, &digest.text())));
        parts.push(part(
            STATISTICS_DIGEST,
            &statistics.iter().fold(Digest::EMPTY, Digest::and).text(),
        ));
        Self {
            info,
            grid,
            seed: config.seed,
            first_replication: config.replication,
            warm_up: config.warm_up.map(|at| in_units(&at)),
            statistics,
            fixed,
            settings: parts.join(SEPARATOR),
            questions: Questions::default(),
        }
    }

    pub(crate) fn add_setting(&mut self, name: &str, value: &str) {
        self.settings = [self.settings.as_str(), &part(name, &value)].join(SEPARATOR);
    }

    /// Each setting that tells a reader something, as `name=value`.
    pub(super) fn readable_settings(&self) -> impl Iterator<Item = String> {
        let hidden = ["model", "seed", "replications", "warm_up", SWEPT_DIGEST, STATISTICS_DIGEST];
        let parts = self.settings.split(SEPARATOR).filter(move |part| !hidden.contains(&key(part)));
        parts.map(|part| match part.split_once('=') {
            Some((name @ ("until" | "start"), time)) => format!("{name}={}", in_units(&time)),
            _ => part.to_owned(),
        })
    }
}

fn part(name: &str, value: &dyn Display) -> String {
    let value = value.to_string();
    if value.len() <= LONGEST_VALUE {
        return format!("{name}={value}");
    }
    let start = &value[..value.floor_char_boundary(LONGEST_VALUE / 2)];
    format!("{name}={start}... {}", Digest::EMPTY.and(&value).text())
}

fn key(part: &str) -> &str {
    part.split_once('=').map_or(part, |(key, _)| key)
}

/// Whether two lines are the same but for the text of their sweeps, whose values have a digest.
pub(super) fn differ_only_in_spelling(one: &str, other: &str) -> bool {
    let [one, other] = [one, other].map(|line| {
        line.split(SEPARATOR).map(|part| if part.starts_with(SWEEP) { key(part) } else { part })
    });
    one.eq(other)
}

/// The first setting in which two lines differ, as each of them has it.
pub(super) fn difference(stored: &str, wanted: &str) -> (String, String) {
    let lines = [stored, wanted].map(|line| line.split(SEPARATOR).collect::<Vec<_>>());
    let only_in = |side: usize| {
        let other = &lines[1 - side];
        lines[side].iter().copied().enumerate().filter(move |(_, part)| !other.contains(part))
    };
    let Some((_, first)) = only_in(0).chain(only_in(1)).min() else {
        return ("its sweeps in one order".to_owned(), "them in another".to_owned());
    };
    let describe = |side| match only_in(side).find(|(_, part)| key(part) == key(first)) {
        Some((_, part)) => format!("`{}`", excerpt(part)),
        None => format!("no `{}`", excerpt(key(first))),
    };
    (describe(0), describe(1))
}
