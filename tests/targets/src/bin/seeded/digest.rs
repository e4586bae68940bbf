//! A hash of all that happens in a run.

use core::fmt::{self, Write};

use devs_core::{MemberEvent, Model, ModelId, Observer, PortEvent, Time, Transition, Undelivered};

/// FNV-1a, of the text that is written to it.
pub struct Digest(pub u64);

impl Digest {
    pub const EMPTY: Self = Self(0xcbf2_9ce4_8422_2325);

    pub fn add(&mut self, time: Time, what: fmt::Arguments<'_>) {
        write!(self, "{time} {what}").unwrap();
    }

    fn add_event(&mut self, kind: char, time: Time, model: ModelId, detail: Option<usize>) {
        self.add(time, format_args!("{kind} {model:?} {detail:?}"));
    }
}

impl Write for Digest {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        for byte in text.bytes() {
            self.0 = (self.0 ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
        }
        Ok(())
    }
}

impl<M: Model<Time = Time>> Observer<M> for Digest {
    fn sent(&mut self, event: &PortEvent<'_, Time>) {
        self.add_event('!', event.time, event.model, Some(event.port));
    }

    fn received(&mut self, event: &PortEvent<'_, Time>) {
        self.add_event('?', event.time, event.model, Some(event.port));
    }

    fn transition(&mut self, transition: &Transition<'_, Time>) {
        self.add_event('>', transition.time, transition.model, transition.edge);
    }

    fn member_started(&mut self, event: &MemberEvent<'_, Time>) {
        self.add(event.time, format_args!("+{}", event.path));
    }

    fn member_ended(&mut self, event: &MemberEvent<'_, Time>) {
        self.add(event.time, format_args!("-{}", event.path));
    }

    fn undelivered(&mut self, event: &Undelivered<Time>) {
        self.add(event.time, format_args!("{event}"));
    }
}
