//! The outside of a snapshot, which is the same in every format version.
//!
//! ```text
//! signature (8 bytes) | version (4) | body length (8) | body CRC-32 (4) | CRC-32 so far (4) | body
//! ```
//!
//! Numbers are little-endian. The second checksum tells a cut file or a later version from a damaged
//! length or version number.

use std::io::Read;

use super::Reason;

const VERSION: u32 = 1;
/// Both kinds of line end follow the name, so that a copy made as text shows at once.
const SIGNATURE: &[u8; 8] = b"\x89DEVS\r\n\n";
const NAME: &[u8] = b"DEVS";
const HEAD: usize = 28;

fn head(version: u32, length: u64, checksum: u32) -> Vec<u8> {
    let fields: [&[u8]; 4] =
        [SIGNATURE, &version.to_le_bytes(), &length.to_le_bytes(), &checksum.to_le_bytes()];
    let mut head = fields.concat();
    head.extend(crc32fast::hash(&head).to_le_bytes());
    head
}

/// A whole snapshot, around the body that `write` appends.
pub(super) fn seal(write: &dyn Fn(&mut Vec<u8>) -> Result<(), Reason>) -> Result<Vec<u8>, Reason> {
    let mut bytes = vec![0; HEAD];
    write(&mut bytes)?;
    let (room, body) = bytes.split_at_mut(HEAD);
    room.copy_from_slice(&head(VERSION, body.len() as u64, crc32fast::hash(body)));
    Ok(bytes)
}

/// The body, once it is known to be intact. Of a foreign file only the first bytes are read.
pub(super) fn open(source: &mut dyn Read) -> Result<Vec<u8>, Reason> {
    let damaged = |detail| Err(Reason::Damaged { detail });
    let mut found = Vec::new();
    source.take(HEAD as u64).read_to_end(&mut found)?;
    if !found.iter().zip(SIGNATURE).all(|(found, expected)| found == expected) {
        return if was_treated_as_text(&found) {
            damaged("it was edited or copied as text, but it is a binary file")
        } else {
            Err(Reason::Foreign)
        };
    }
    let Some((version, length, checksum)) = fields(&found).filter(|_| found.len() == HEAD) else {
        return Err(Reason::Cut { length: found.len() as u64 });
    };
    if found != head(version, length, checksum) {
        return damaged("its header does not match its checksum");
    }
    if version != VERSION {
        return Err(Reason::Version { found: version, supported: VERSION });
    }
    let mut body = Vec::new();
    source.take(length.saturating_add(1)).read_to_end(&mut body)?;
    if (body.len() as u64) < length {
        Err(Reason::Cut { length: (HEAD + body.len()) as u64 })
    } else if body.len() as u64 > length {
        damaged("it is longer than when it was written")
    } else if crc32fast::hash(&body) != checksum {
        damaged("its contents do not match their checksum")
    } else {
        Ok(body)
    }
}

fn fields(head: &[u8]) -> Option<(u32, u64, u32)> {
    let (version, rest) = head.get(SIGNATURE.len()..)?.split_first_chunk()?;
    let (length, rest) = rest.split_first_chunk()?;
    let checksum = rest.first_chunk()?;
    Some((u32::from_le_bytes(*version), u64::from_le_bytes(*length), u32::from_le_bytes(*checksum)))
}

/// Whether the name is there, after what has become of the first byte in some encoding.
fn was_treated_as_text(head: &[u8]) -> bool {
    let marked = head.iter().take_while(|byte| !byte.is_ascii()).count();
    marked > 0 && head[marked..].starts_with(NAME)
}
