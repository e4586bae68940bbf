//! The events, counts and values in a report.

use devs_core::{Config, Mode, Model, Simulator, Time, atomic, time};
use devs_examples::gpt::{Gpt, GptParams};
use devs_examples::peer::{Frame, Peer, PeerInput};
use devs_examples::traffic_light::{Command, TrafficLight, TrafficLightInput};
use devs_lab::report::{Recorder, ReportOptions};
use serde_json::json;

use crate::models::{Chat, ChatParams, MARKUP, Mixed, page};
use crate::{between, data, edge_counts, notices, story};

fn watched<M: Model<Params: Default>>(config: Config<M::Time>) -> Simulator<M, Recorder<M::Time>> {
    let simulator = Simulator::with_config(M::Params::default(), config).unwrap();
    let recorder = ReportOptions::new().recorder(&simulator).unwrap();
    simulator.with_observer(recorder)
}

fn so_far<M: Model>(simulator: &Simulator<M, Recorder<M::Time>>) -> String {
    simulator.observer().report(simulator.now()).to_html()
}

#[test]
fn the_traffic_light_tells_its_story_in_both_modes() {
    for mode in [Mode::Parallel, Mode::Classic] {
        let mut light = watched::<TrafficLight>(Config::new().mode(mode));
        for (at, command) in [(30, Command::Auto), (150, Command::Manual), (200, Command::Auto)] {
            light.inject(time!(1s) * at, TrafficLightInput::Command(command)).unwrap();
        }
        light.run_until(time!(300s)).unwrap();
        let page = so_far(&light);
        let expected = [
            "30s ignored command?Auto",
            "60s internal show!Grey",
            "70s internal show!Grey",
            "120s internal show!Grey",
            "130s internal show!Yellow",
            "150s external command?Manual",
            "200s external command?Auto",
            "210s internal show!Grey",
            "260s internal show!Grey",
            "270s internal show!Yellow",
        ];
        assert_eq!(story(&page), expected.map(|line| line.replacen(' ', " traffic_light ", 1)));
        assert_eq!(edge_counts(&page), ["1", "2", "2", "2", "1", "1"]);
        assert!(page.contains("Ignored: 1 message on <code>command</code>"));
        assert_eq!(notices(&page), "");
    }
}

#[test]
fn edges_that_were_never_taken_are_marked() {
    let page = page::<TrafficLight>(Default::default(), ReportOptions::new(), time!(65s));
    assert_eq!(edge_counts(&page), ["1", "never", "never", "never", "never", "never"]);
    assert!(page.contains("1 of 6 edges taken"));
}

#[test]
fn parameters_statistics_and_diagrams_are_shown() {
    let page = page::<Gpt>(GptParams::default(), ReportOptions::new(), time!(200s));
    for row in ["period</td><td>3s", "generated</td><td>34", "throughput</td><td>0.33"] {
        assert!(page.contains(row), "{row}");
    }
    let diagrams = between(&page, "aria-label=\"Diagram of ", "\"");
    assert_eq!(diagrams, ["Gpt", "Generator", "Processor", "Transducer"]);
}

#[test]
fn markup_in_a_message_stays_text() {
    let params = ChatParams { text: MARKUP.to_owned(), idlers: 0 };
    let page = page::<Chat>(params, ReportOptions::new(), time!(1.5s));
    let mut story = story(&page);
    story.sort();
    let lines = ["chat output said!", "chat.listener external hear?", "chat.talker internal say!"];
    assert_eq!(story, lines.map(|line| format!("1s {line}{MARKUP}")));
    assert_eq!((page.matches("<script").count(), page.matches("</script").count()), (2, 2));
    assert!(!page.contains("<img") && !page.contains("<!--"));
}

#[test]
fn a_hand_written_model_has_its_bags_in_one_event() {
    let page = page::<Mixed>(Default::default(), ReportOptions::new(), time!(1.5s));
    let expected =
        ["1s mixed.talker internal say!hi", "1s mixed.counter confluent hear?hi count!0"];
    assert_eq!(story(&page), expected);
    assert!(page.contains("atomic, hand-written") && page.contains("heard: usize"));
}

struct Secret;

#[atomic(time = f64, confluent = external_first)]
#[input(x: u8)]
#[output(y: u8, hidden: Secret)]
#[phase(Run, after = 0.25)]
#[edge(Run -> continue, x?(x) / self.level = 1.0 / f64::from(*x); self.big = u64::MAX)]
#[edge(Run -> Run, [self.big == 0] y!(each 0..20, max = 20))]
#[edge(Run -> Run, [else] hidden!(Secret) / None?)]
struct Odd {
    level: f64,
    big: u64,
}

#[test]
fn messages_stay_with_their_own_transition_even_if_it_fails() {
    let mut odd = watched::<Odd>(Config::new());
    odd.inject(0.25, OddInput::X(0)).unwrap();
    let error = odd.run().unwrap_err();
    let page = odd.observer().report(odd.now()).notice(error.to_string()).to_html();
    let sent: String = (0..16).map(|n| format!(" y!{n}")).collect();
    let story = story(&page);
    assert_eq!(story[..2], ["0.25 odd external x?0", &format!("0.25 odd internal{sent} +4")]);
    assert!(story[2].starts_with("0.5 odd unfinished hidden!<"), "{story:?}");
    assert!(notices(&page).starts_with("at 0.5, in `odd`"));
    let changes = json!([0, "inf", 1, [u64::MAX.to_string(), u64::MAX as f64]]);
    assert_eq!(data(&page)["events"][0][6], changes);
}

#[atomic]
#[output(share: f64)]
#[phase(Ready, after = 1s)]
#[edge(Ready -> Ready, share!(self.share))]
struct Thirds {
    #[param(default = 0.123456789)]
    share: f64,
    #[stat]
    #[init([1.0 / 3.0, 2.0 / 3.0])]
    shares: [f64; 2],
}

#[test]
fn floats_are_rounded_but_for_parameters() {
    let page = page::<Thirds>(Default::default(), ReportOptions::new(), time!(1.5s));
    assert!(page.contains("share</td><td>0.123456789<"));
    assert!(page.contains("shares</td><td>[0.333333, 0.666667]<"));
    assert_eq!(story(&page), ["1s thirds internal share!0.123457"]);
    assert_eq!(data(&page)["lanes"][0]["variables"], json!([["shares", "[0.333333, 0.666667]"]]));
}

#[test]
fn times_are_exact() {
    let start: Time = "1000000000.000000001".parse().unwrap();
    let mut light = watched::<TrafficLight>(Config::new().start(start));
    light.step().unwrap();
    assert_eq!(story(&so_far(&light)), ["1000000060.000000001s traffic_light internal show!Grey"]);
}

#[test]
fn a_bad_place_is_named() {
    let folder = tempfile::tempdir().unwrap();
    let light = watched::<TrafficLight>(Config::new());
    let report = light.observer().report(light.now());
    let refusal = report.save(folder.path().join("absent/r.html")).unwrap_err().to_string();
    assert!(refusal.starts_with("cannot write the report") && refusal.contains("absent"));
}

#[test]
fn a_timer_and_a_reply_are_events_of_their_own() {
    let mut peer = watched::<Peer>(Config::new());
    peer.inject(time!(500ms), PeerInput::Hear(Frame::Data(4))).unwrap();
    peer.run_until(time!(1.5s)).unwrap();
    let expected = [
        "0.5s peer external hear?Data(4)",
        "0.5s peer reply say!Ack(4)",
        "1s peer timer heartbeat? say!Beat",
    ];
    assert_eq!(story(&so_far(&peer)), expected);
}
