//! The run as the JSON that `assets/run.js` reads.

use devs_core::SimTime;
use devs_core::info::FieldInfo;
use serde_json::json;

use super::Recorder;
use super::census::TypeCounts;
use super::lanes::Lane;
use super::log::{Event, EventKind, Log, for_script, instant};
use crate::support::JsonText;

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
    let types: Vec<_> = census.types.iter().map(type_json).collect();
    let lanes: Vec<String> = lanes.iter().map(lane_json).collect();
    let head = format!(
        "\"start\":[{}],\"end\":[{}],\n\"types\":{},\n\"lanes\":[{}]",
        instant(start),
        instant(left_out.full_at.unwrap_or(now)),
        json!(types),
        lanes.join(",\n")
    );
    let comma = if log.events > 0 && unfinished.events > 0 { "," } else { "" };
    format!("{{{},\n\"events\":[{}{comma}{}]}}", for_script(&head), log.json, unfinished.json)
}

fn type_json(TypeCounts { info, .. }: &TypeCounts) -> serde_json::Value {
    let names = |ports: &[FieldInfo]| ports.iter().map(|port| port.name).collect::<Vec<_>>();
    let (phases, edges) = info.diagram().map_or((&[][..], &[][..]), |d| (d.phases, d.edges));
    json!({
        "name": info.name,
        "inputs": names(info.inputs),
        "outputs": names(info.outputs),
        "stats": names(info.stats),
        "phases": phases.iter().map(|phase| phase.name).collect::<Vec<_>>(),
        "edges": edges.iter().map(|edge| edge.text).collect::<Vec<_>>(),
    })
}

fn lane_json(lane: &Lane) -> String {
    let variables = lane.variables.iter().map(|v| format!("[{},{}]", JsonText(&v.name), v.first));
    format!(
        "{{\"path\":{},\"type\":{},\"within\":{},\"phase\":{},\"variables\":[{}]}}",
        JsonText(&lane.path),
        lane.kind,
        json!(lane.within),
        lane.first_phase.map_or(-1, |phase| phase as i64),
        variables.collect::<Vec<_>>().join(",")
    )
}
