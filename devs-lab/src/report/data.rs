//! The run as the JSON that `assets/run.js` reads.

use devs_core::SimTime;
use devs_core::info::FieldInfo;

use super::Recorder;
use super::census::TypeCounts;
use super::lanes::{Lane, Variable};
use super::log::{Event, EventKind, Log, for_script, instant};
use crate::support::{JsonText, json_list};

/// The phase of a model that does not live.
const ABSENT: i64 = -2;

pub(super) fn write<T: SimTime>(recorder: &Recorder<T>, now: T) -> String {
    let Recorder { census, lanes, log, left_out, options, .. } = recorder;
    let mut unfinished = Log::default();
    for (position, lane) in lanes.iter().enumerate() {
        if !(log.is_full(options.max_events) || lane.received.is_empty() && lane.sent.is_empty()) {
            let (received, sent) = (lane.received.clone(), lane.sent.clone());
            let event = Event { received, sent, ..Event::new(position, EventKind::Unfinished) };
            unfinished.push(instant(now), event);
        }
    }
    let start = match options.starting_at {
        Some(start) if start > now => now,
        Some(start) if start > recorder.start => start,
        _ => recorder.start,
    };
    let lanes: Vec<String> = lanes.iter().map(lane_json).collect();
    let head = format!(
        "\"start\":[{}],\"end\":[{}],\n\"types\":{},\n\"lanes\":[{}]",
        instant(start),
        instant(left_out.full_at.unwrap_or(now)),
        json_list(&mut census.types.iter().map(type_json)),
        lanes.join(",\n")
    );
    let comma = if log.events > 0 && unfinished.events > 0 { "," } else { "" };
    format!("{{{},\n\"events\":[{}{comma}{}]}}", for_script(&head), log.json, unfinished.json)
}

fn type_json(TypeCounts { info, .. }: &TypeCounts) -> String {
    let quoted = |text: &str| JsonText(text).to_string();
    let names = |ports: &[FieldInfo]| json_list(&mut ports.iter().map(|port| quoted(port.name)));
    let (phases, edges) = info.diagram().map_or((&[][..], &[][..]), |d| (d.phases, d.edges));
    let timers = info.diagram().into_iter().flat_map(|it| it.timers).map(|timer| timer.name);
    format!(
        r#"{{"name":{},"inputs":{},"outputs":{},"stats":{},"phases":{},"edges":{}}}"#,
        quoted(info.name),
        json_list(&mut info.inputs.iter().map(|port| port.name).chain(timers).map(quoted)),
        names(info.outputs),
        names(info.stats),
        json_list(&mut phases.iter().map(|phase| quoted(phase.name))),
        json_list(&mut edges.iter().map(|edge| quoted(edge.text))),
    )
}

fn lane_json(lane: &Lane) -> String {
    let variable = |it: &Variable| format!("[{},{}]", JsonText(&it.name), it.first);
    format!(
        "{{\"path\":{},\"type\":{},\"within\":{},\"phase\":{},\"variables\":{}}}",
        JsonText(&lane.path),
        lane.kind,
        lane.within.map_or("null".to_owned(), |(kind, part)| format!("[{kind},{part}]")),
        if lane.is_late { ABSENT } else { lane.first_phase.map_or(-1, |phase| phase as i64) },
        json_list(&mut lane.variables.iter().map(variable))
    )
}
