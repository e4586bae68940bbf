use devs_core::{Simulator, atomic, time};
use devs_examples::queue::{QueueSystem, QueueSystemParams};
use devs_lab::trace::{Filter, Format, Trace};
use serde_json::json;

use crate::models::{AWKWARD, objects, saying, shop, trace_of};

#[test]
fn a_line_has_the_kind_the_edge_the_phase_and_the_messages() {
    let lines = objects(&shop(Format::JsonLines, &Filter::new().model("workers[0]")));
    let seen: Vec<_> = lines
        .iter()
        .map(|line| json!(["time", "kind", "phase", "inputs", "outputs"].map(|key| &line[key])))
        .collect();
    assert_eq!(
        seen,
        [
            json!([0, "initial", "Idle", [], []]),
            json!([1, "external", "Busy", [{"port": "number", "value": 1}], []]),
            json!([2, "ignored", null, [{"port": "number", "value": 2}], []]),
            json!([2.5, "internal", "Idle", [], [{"port": "done", "value": null}]]),
        ]
    );
    assert!(lines[3]["edge"].as_str().unwrap().starts_with("Busy -> Idle"));
    assert_eq!(lines[3]["model"], "shop.workers[0]");
    assert_eq!(lines[3]["state"], json!({"debt": -1, "half": 0.5}));
}

#[test]
fn the_outputs_of_a_coupled_top_model_have_lines_of_their_own() {
    let lines = objects(&shop(Format::JsonLines, &Filter::new()));
    let outputs: Vec<_> = lines.iter().filter(|line| line["kind"] == "output").collect();
    assert_eq!(outputs.len(), 1);
    assert_eq!((&outputs[0]["model"], &outputs[0]["time"]), (&json!("shop"), &json!(2.5)));
}

#[test]
fn awkward_text_and_a_late_time_come_back_exactly() {
    let text = saying(AWKWARD, Format::JsonLines);
    assert!(text.contains(r#"{"time":1000000.001,"#));
    assert_eq!(objects(&text)[1]["outputs"][0]["value"], AWKWARD);
}

#[atomic(confluent = external_first)]
#[input(divisor: u8)]
#[output(tick)]
#[phase(Run, after = 1s)]
#[edge(Run -> continue, divisor?(n) / self.share = 10_u8.checked_div(*n)?)]
#[edge(Run -> Run, tick!)]
pub struct MailFirst {
    share: u8,
}

fn with_divisor_when_due(divisor: u8) -> Vec<serde_json::Value> {
    let mut bytes = Vec::new();
    let simulator = Simulator::<MailFirst>::new(Default::default()).unwrap();
    let trace = Trace::new(&mut bytes, Format::JsonLines, &simulator, &Filter::new()).unwrap();
    let mut simulator = simulator.with_observer(trace);
    let outcome = simulator.inject(time!(1s), MailFirstInput::Divisor(divisor));
    assert_eq!(outcome.is_err(), divisor == 0);
    simulator.into_observer().finish().unwrap();
    let count = |list: &serde_json::Value| list.as_array().unwrap().len();
    let lines = objects(str::from_utf8(&bytes).unwrap());
    lines[1..]
        .iter()
        .map(|it| json!([it["kind"], count(&it["inputs"]), count(&it["outputs"])]))
        .collect()
}

#[test]
fn outputs_go_with_the_internal_edge_even_when_mail_comes_between() {
    assert_eq!(with_divisor_when_due(2), [json!(["external", 1, 0]), json!(["internal", 0, 1])]);
}

#[test]
fn the_messages_of_a_failed_transition_are_not_lost() {
    assert_eq!(with_divisor_when_due(0), [json!(["unfinished", 1, 1])]);
}

#[test]
fn a_queue_shows_its_busy_servers_and_not_their_stored_form() {
    let params =
        QueueSystemParams { arrival_rate: 100.0, service_rate: 1e-6, servers: 2, capacity: 1 };
    let line = Filter::new().model("line");
    let lines = objects(&trace_of::<QueueSystem>(params, time!(1s), Format::JsonLines, &line));
    assert_eq!(lines.last().unwrap()["state"]["busy"], "{0, 1}");
}
