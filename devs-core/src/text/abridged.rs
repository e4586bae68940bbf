//! Fits any text into a fixed room.

use core::fmt::{self, Display, Write};

const CAPACITY: usize = 200;
const ELLIPSIS: &str = "...";

pub(super) type Abridged = heapless::String<CAPACITY>;

#[cold]
pub(super) fn abridge(source: &dyn Display) -> Abridged {
    let mut writer = Abridge { text: heapless::String::new(), seen: 0, gap: 0..0 };
    // An error can only come from `source`, and then what it wrote so far is all there is.
    let _ = write!(writer, "{source}");
    if writer.seen > CAPACITY {
        // The margin lets a character of several bytes straddle the start of the gap.
        let half = (CAPACITY - ELLIPSIS.len()) / 2 - 2;
        writer = Abridge { text: heapless::String::new(), seen: 0, gap: half..writer.seen - half };
        let _ = write!(writer, "{source}");
    }
    writer.text
}

/// Copies what fits, with an ellipsis in place of the bytes in `gap`.
struct Abridge {
    text: Abridged,
    seen: usize,
    gap: core::ops::Range<usize>,
}

impl Write for Abridge {
    fn write_str(&mut self, piece: &str) -> fmt::Result {
        for character in piece.chars() {
            if !self.gap.contains(&self.seen) {
                let _ = self.text.push(character);
            } else if !self.text.ends_with(ELLIPSIS) {
                let _ = self.text.push_str(ELLIPSIS);
            }
            self.seen += character.len_utf8();
        }
        Ok(())
    }
}
