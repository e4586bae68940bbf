//! The events of the timeline, as JSON.

use devs_core::{SimTime, Value};

use super::lanes::Mail;
use crate::support::{Json, JsonText};

pub(super) const MAX_MEGABYTES: usize = 32;

/// In the order of `KINDS` in the script.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum EventKind {
    Internal,
    External,
    Confluent,
    Ignored,
    Input,
    Output,
    /// Messages whose transition never came, because the run failed.
    Unfinished,
    Timer,
    Reply,
    Start,
    End,
    Undelivered,
}

pub(super) struct Event {
    pub lane: usize,
    pub kind: EventKind,
    pub edge: Option<usize>,
    pub phase: Option<usize>,
    pub received: Mail,
    pub sent: Mail,
    /// What [`Lane::update`](super::lanes::Lane::update) gave.
    pub changes: String,
}

impl Event {
    pub(super) fn new(lane: usize, kind: EventKind) -> Self {
        let (received, sent, changes) = (Mail::default(), Mail::default(), "[]".to_owned());
        Self { lane, kind, edge: None, phase: None, received, sent, changes }
    }
}

/// The events that are kept. Text is their smallest form, and its size is known.
#[derive(Clone, Debug, Default)]
pub(super) struct Log {
    pub json: String,
    pub events: usize,
    latest_time: String,
}

impl Log {
    pub(super) fn is_full(&self, max_events: usize) -> bool {
        self.events >= max_events || self.json.len() >= MAX_MEGABYTES * 1_000_000
    }

    /// An event gives its time only if that has changed. The time is what [`instant`] gave.
    pub(super) fn push(&mut self, time: String, event: Event) {
        let Event { lane, kind, edge, phase, received, sent, changes } = event;
        let [edge, phase] = [edge, phase].map(|position| position.map_or(-1, |at| at as i64));
        let (kind, received, sent) = (kind as u8, received.into_json(), sent.into_json());
        let comma = if self.events == 0 { "" } else { ",\n" };
        let row = format!("{comma}[{lane},{kind},{edge},{phase},{received},{sent},{changes}");
        self.json += &for_script(&row);
        if time != self.latest_time {
            self.json.extend([",", &for_script(&time)]);
            self.latest_time = time;
        }
        self.json.push(']');
        self.events += 1;
    }
}

/// The exact text of a time, and its seconds.
pub(super) fn instant(time: impl SimTime) -> String {
    format!("{},{}", JsonText(&time.to_string()), Json(Value::Float(time.as_secs_f64())))
}

/// JSON that cannot end the `<script>` element that holds it. A `<` occurs only within strings.
pub(super) fn for_script(json: &str) -> String {
    json.replace('<', "\\u003c")
}
