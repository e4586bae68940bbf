//! CBOR from which a run comes back as it was saved, or not at all.
//!
//! The generic methods of a serde format are compiled again for every type in a model, so those
//! here only call plain ones. That is also why they do not wrap `ciborium`'s.

mod cbor;
mod error;
mod reader;
mod writer;

pub(super) use error::Error;
pub(super) use reader::Reader;
pub(super) use writer::Writer;

use self::reader::Junk;
use super::Reason;
use crate::support::excerpt;

/// Has `read_run` read all of `bytes`. It may be called again, and only its first result counts.
///
/// For tagged, untagged and flattened types serde reads from a copy of its own, out of the reader's
/// sight. So each field that was copied is spoilt in turn: if no type minds, none reads it.
pub(super) fn read(
    bytes: &[u8],
    declares: &dyn Fn(&str, &str) -> bool,
    read_run: &mut dyn FnMut(&mut Reader<'_>) -> Result<(), Error>,
) -> Result<(), Reason> {
    let mut reader = Reader::new(bytes, declares, None);
    let (outcome, errors) = error::counting(|| read_run(&mut reader));
    outcome.map_err(|error| match error.to_string() {
        difference if reader.found_change => Reason::Changed { difference },
        detail => Reason::Invalid { detail },
    })?;
    for ((_, place, field), position) in reader.copied {
        // An untagged enum minds by going on to its next variant, so success alone says too little.
        let goes_unnoticed = |junk| {
            let mut reader = Reader::new(bytes, declares, Some((position, junk)));
            matches!(error::counting(|| read_run(&mut reader)), (Ok(()), now) if now == errors)
        };
        if [Junk::Bytes, Junk::Flag].into_iter().all(goes_unnoticed) {
            let (place, field) = (excerpt(place), excerpt(field));
            let difference = format!("the value in `{place}` no longer has the field `{field}`");
            return Err(Reason::Changed { difference });
        }
    }
    Ok(())
}
