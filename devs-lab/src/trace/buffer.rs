//! The text of a trace as it is put together.

use std::fmt;

use serde_json::ser::{CompactFormatter, Formatter};

/// UTF-8 text, held as bytes so that digits can be added without checking that.
#[derive(Default, PartialEq)]
pub(super) struct Buffer(pub Vec<u8>);

impl Buffer {
    pub fn len(&self) -> usize {
        self.0.len()
    }

    #[inline]
    pub fn push(&mut self, text: impl AsRef<[u8]>) -> &mut Self {
        self.0.extend_from_slice(text.as_ref());
        self
    }

    /// Makes `write!` infallible: a value whose `Debug` fails is shown as far as it got.
    pub fn write_fmt(&mut self, arguments: fmt::Arguments<'_>) {
        let _ = fmt::write(self, arguments);
    }

    #[inline]
    pub fn whole(&mut self, number: u64) -> &mut Self {
        if number < 10 {
            return self.push([b'0' + number as u8]);
        }
        let _infallible = CompactFormatter.write_u64(&mut self.0, number);
        self
    }

    /// As `{number:?}`.
    #[inline]
    pub fn float(&mut self, number: f64) {
        let bits = number.to_bits();
        let binary_places =
            1075 - (bits >> 52 & 0x7ff) as i32 - (bits | 1 << 52).trailing_zeros() as i32;
        // `serde_json` finds the shortest digits much faster. It differs in where it turns to an
        // exponent, and for a number halfway between two such texts: one of 16 to 18 exact digits.
        if matches!(binary_places, 1..=6 | 26..) && (1e-4..1e9).contains(&number.abs()) {
            let _infallible = CompactFormatter.write_f64(&mut self.0, number);
        } else if bits == f64::from(number as u32).to_bits() {
            self.whole((number as u32).into()).push(".0");
        } else {
            write!(self, "{number:?}");
        }
    }

    /// Whether such a byte is in the text from `start` on. It tests sixteen at a time.
    #[inline]
    pub fn holds(&self, start: usize, is_wanted: impl Fn(u8) -> bool) -> bool {
        let in_block = |block: &[u8; 16]| block.iter().fold(false, |any, b| any | is_wanted(*b));
        let text = &self.0[start..];
        match text.last_chunk() {
            Some(last) => text.as_chunks().0.iter().any(in_block) || in_block(last),
            None => text.iter().any(|byte| is_wanted(*byte)),
        }
    }

    /// Removes the text from `start` on.
    pub fn take(&mut self, start: usize) -> String {
        String::from_utf8(self.0.split_off(start)).unwrap_or_default()
    }
}

impl AsRef<[u8]> for Buffer {
    fn as_ref(&self) -> &[u8] {
        &self.0
    }
}

impl fmt::Write for Buffer {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        // `Debug` writes mostly punctuation, for which the call to copy it would cost the most.
        match *text.as_bytes() {
            [] => self,
            [a] => self.push([a]),
            [a, b] => self.push([a, b]),
            _ => self.push(text),
        };
        Ok(())
    }
}
