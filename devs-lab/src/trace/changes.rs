//! Which of a model's variables differ from those on its last line.

use devs_core::{Fields, Value};

use super::buffer::Buffer;
use super::values::rounded;
use crate::support::Rounded;

/// A hash of each variable, or part of one, that a model last showed: eight bytes however large.
#[derive(Default)]
pub(super) struct Shown(Vec<u64>);

impl Shown {
    /// Appends `{busy: true, wait: {count: 2}}`, or nothing if nothing changed.
    pub fn update(&mut self, out: &mut Buffer, variables: &dyn Fields) {
        let mut count = 0;
        self.changes(out, variables, false, &mut count);
        self.0.truncate(count);
    }

    /// The parts of a record, which is mostly a collector, are rounded: they would fill the line.
    fn changes(&mut self, out: &mut Buffer, fields: &dyn Fields, is_part: bool, count: &mut usize) {
        let start = out.len();
        fields.for_each_field(&mut |name, value| {
            let value = match value {
                Value::Float(number) if is_part => Value::Float(rounded(number)),
                _ => value,
            };
            // A number is compared before it is written, and anything else by its text.
            let number = hash_of_number(value);
            if number.is_some_and(|hash| !self.is_new(name, hash, count)) {
                return;
            }
            let before_name = out.len();
            let text =
                out.push(if before_name == start { "{" } else { ", " }).push(name).push(": ").len();
            match value {
                Value::Record(parts) => self.changes(out, parts, true, count),
                Value::Float(number) if is_part => {
                    out.float(number);
                    out.0.truncate(out.0.strip_suffix(b".0").unwrap_or(&out.0).len());
                }
                Value::List(_) if is_part => write!(out, "{:?}", Rounded(value)),
                _ => out.debug(value),
            }
            let is_new = number.is_some()
                || matches!(value, Value::Record(_))
                || self.is_new(name, hash_of_text(0, &out.0[text..]), count);
            if !is_new || out.len() == text {
                out.0.truncate(before_name);
            }
        });
        if out.len() > start {
            out.push("}");
        }
    }

    fn is_new(&mut self, name: &str, value: u64, count: &mut usize) -> bool {
        let (hash, position) = (hash_of_text(value, name.as_bytes()), *count);
        *count += 1;
        match self.0.get_mut(position) {
            Some(old) => std::mem::replace(old, hash) != hash,
            None => {
                self.0.push(hash);
                true
            }
        }
    }
}

fn hash_of_number(value: Value<'_>) -> Option<u64> {
    match value {
        Value::Int(number) => Some(mix(mix(1, (number >> 64) as u64), number as u64)),
        Value::Float(number) if !number.is_nan() => Some(mix(mix(2, 0), number.to_bits())),
        _ => None,
    }
}

/// The library's hasher is made to resist attack, and would take longer than writing the line.
fn hash_of_text(seed: u64, text: &[u8]) -> u64 {
    let (words, rest) = text.as_chunks();
    let hash = words.iter().fold(seed, |hash, word| mix(hash, u64::from_le_bytes(*word)));
    mix(hash, rest.iter().fold(1, |word, byte| word << 8 | u64::from(*byte)))
}

fn mix(hash: u64, word: u64) -> u64 {
    let product = u128::from(hash ^ word ^ 0x243f_6a88_85a3_08d3) * 0x9e37_79b9_7f4a_7c15;
    (product >> 64) as u64 ^ product as u64
}
