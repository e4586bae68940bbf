//! The heads of CBOR's lists, maps and strings (RFC 8949). Numbers are left to `ciborium`.

/// How deep lists and records may nest. A level of coupled models takes two or three.
pub(super) const MAX_NESTING: usize = 16_000;

// The kinds of item, which are the top three bits of its first byte.
pub(super) const UNSIGNED: u8 = 0;
pub(super) const NEGATIVE: u8 = 1;
pub(super) const BYTES: u8 = 2;
pub(super) const TEXT: u8 = 3;
pub(super) const ARRAY: u8 = 4;
pub(super) const MAP: u8 = 5;
pub(super) const TAG: u8 = 6;

// Whole first bytes.
pub(super) const BIG_UNSIGNED: u8 = 0xC2;
pub(super) const BIG_NEGATIVE: u8 = 0xC3;
pub(super) const FALSE: u8 = 0xF4;
pub(super) const TRUE: u8 = 0xF5;
pub(super) const NULL: u8 = 0xF6;
/// Ends a list or map whose head has no length.
pub(super) const BREAK: u8 = 0xFF;

/// The tag that means no more than "this is CBOR".
pub(super) const NO_MEANING: u64 = 55_799;

pub(super) fn write_head(bytes: &mut Vec<u8>, kind: u8, length: Option<u64>) {
    let (low_bits, width) = match length {
        None => (31, 0),
        Some(small @ ..24) => (small as u8, 0),
        Some(..0x100) => (24, 1),
        Some(..0x1_0000) => (25, 2),
        Some(..0x1_0000_0000) => (26, 4),
        Some(_) => (27, 8),
    };
    bytes.push(kind << 5 | low_bits);
    bytes.extend_from_slice(&length.unwrap_or(0).to_be_bytes()[8 - width..]);
}

/// The kind and the length of the item that `bytes` starts with, and what follows its head.
pub(super) fn read_head(bytes: &[u8]) -> Option<(u8, Option<u64>, &[u8])> {
    let (first, rest) = bytes.split_first()?;
    let (length, rest) = match first & 31 {
        31 => (None, rest),
        small @ ..24 => (Some(small.into()), rest),
        low_bits @ 24..28 => {
            let (digits, rest) = rest.split_at_checked(1 << (low_bits - 24))?;
            (Some(digits.iter().fold(0, |sum, digit| sum << 8 | u64::from(*digit))), rest)
        }
        _ => return None,
    };
    Some((first >> 5, length, rest))
}
