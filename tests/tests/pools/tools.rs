//! Traces, reports, diagrams and settings, with members that come and go.

use devs_core::{Model, Observer, Simulator, time};
use devs_examples::colony::{Colony, ColonyParams};
use devs_lab::diagram::{Diagram, Format as Picture, unconnected_ports};
use devs_lab::report::ReportOptions;
use devs_lab::trace::{Filter, Format, Trace};

use crate::agents::{Nested, NestedParams};
use crate::rules::{Inn, InnInput::*, InnParams};

fn visit<O: Observer<Inn>>(inn: Simulator<Inn>, observer: O) -> O {
    let mut inn = inn.with_observer(observer);
    for (second, input) in
        [Open(1), Ping(0), Close(0), Open(1), Ping(0), Ping(1)].into_iter().enumerate()
    {
        inn.inject(time!(1s) * (second + 1), input).unwrap();
    }
    inn.into_observer()
}

fn trace(format: Format, filter: Filter) -> String {
    let (inn, mut text) = (Simulator::<Inn>::new(InnParams {}).unwrap(), Vec::new());
    let trace = Trace::new(&mut text, format, &inn, &filter).unwrap();
    visit(inn, trace).finish().unwrap();
    String::from_utf8(text).unwrap()
}

fn words(text: &str) -> Vec<String> {
    text.lines().map(|line| line.split_whitespace().collect::<Vec<_>>().join(" ")).collect()
}

#[test]
fn a_trace_shows_starts_ends_and_what_was_not_delivered() {
    let lines = words(&trace(Format::Text, Filter::new()));
    assert_eq!(
        Vec::from_iter(lines.iter().filter(|line| !line.ends_with("input"))),
        [
            "1s inn.guests[0] starts in Waiting {pings: 0, finished: 0}",
            "2s inn.guests[0] ping? Waiting -> continue {pings: 1}",
            "3s inn.guests[0] ends in Waiting {finished: 1}",
            "4s inn.guests[1] starts in Waiting {pings: 0, finished: 0}",
            "5s inn guests[0].ping! undelivered",
            "6s inn.guests[1] ping? Waiting -> continue {pings: 1}",
        ]
    );
    let kinds = trace(Format::JsonLines, Filter::new());
    let kinds = kinds.lines().map(|line| serde_json::from_str::<serde_json::Value>(line).unwrap());
    let kinds: Vec<_> =
        kinds.map(|line| line["kind"].clone()).filter(|kind| kind != "input").collect();
    assert_eq!(kinds, ["initial", "external", "final", "initial", "undelivered", "external"]);
    assert!(trace(Format::Csv, Filter::new()).contains("3,1,inn.guests[0],,\"ends: Waiting {"));
}

#[test]
fn a_filter_can_name_a_member_that_has_yet_to_start() {
    let lines = words(&trace(Format::Text, Filter::new().model("guests[1]")));
    assert!(
        lines.len() == 2 && lines.iter().all(|line| line.contains("inn.guests[1]")),
        "{lines:?}"
    );
    let inn = Simulator::<Inn>::new(InnParams {}).unwrap();
    for wrong in ["guest[1]", "guests[1].inner", "guests[x]"] {
        assert!(Trace::new(Vec::new(), Format::Text, &inn, &Filter::new().model(wrong)).is_err());
        assert!(ReportOptions::new().only(wrong).recorder(&inn).is_err());
    }
}

#[test]
fn a_waveform_declares_every_member_before_the_first_change() {
    let text = trace(Format::Vcd, Filter::new());
    let mut parser = vcd::Parser::new(text.as_bytes());
    let header = parser.parse_header().unwrap();
    let codes =
        ["guests[0]", "guests[1]"].map(|it| header.find_var(&["inn", it, "phase"]).unwrap().code);
    let (mut now, mut changes) = (0, Vec::new());
    for command in parser {
        match command.unwrap() {
            vcd::Command::Timestamp(nanos) => now = nanos / 1_000_000_000,
            vcd::Command::ChangeString(code, text) => changes.push((now, code, text)),
            _ => {}
        }
    }
    let expected = [(1, codes[0], "Waiting"), (3, codes[0], "ended"), (4, codes[1], "Waiting")];
    assert_eq!(changes, expected.map(|(time, code, text)| (time, code, text.to_owned())));
}

#[test]
fn a_restored_run_is_traced_as_the_unbroken_one() {
    let mut run = Simulator::<Nested>::new(NestedParams { seed: 3, most: 20 }).unwrap();
    run.run_until(time!(20s)).unwrap();
    let bytes = devs_lab::snapshot::to_bytes(&run).unwrap();
    for format in [Format::JsonLines, Format::Vcd] {
        let [unbroken, restored] = [run.clone(), devs_lab::snapshot::from_bytes(&bytes).unwrap()]
            .map(|run| {
                let mut text = Vec::new();
                let trace = Trace::new(&mut text, format, &run, &Filter::new()).unwrap();
                let mut run = run.with_observer(trace);
                run.run_until(time!(40s)).unwrap();
                run.into_observer().finish().unwrap();
                String::from_utf8(text).unwrap()
            });
        assert!(
            unbroken == restored && (unbroken.contains("\"final\"") || unbroken.contains("sended"))
        );
    }
}

#[test]
fn a_report_counts_every_member_and_gives_lanes_to_late_ones() {
    let inn = Simulator::<Inn>::new(InnParams {}).unwrap();
    let recorder = ReportOptions::new().starting_at(time!(3.5s)).recorder(&inn).unwrap();
    let page = visit(inn, recorder).report(time!(7s)).to_html();
    assert!(page.contains("2 atomic models") && page.contains("1 message undelivered"));
    assert!(page.contains("\"inn.guests[1]\"") && !page.contains("\"inn.guests[0]\""));

    // From SimPy: ten founders have 20 children, and 9 messages come too late.
    let colony = Simulator::<Colony>::new(ColonyParams { founders: 10 }).unwrap();
    let recorder = ReportOptions::new().recorder(&colony).unwrap();
    let mut colony = colony.with_observer(recorder);
    colony.run_until(time!(5ms)).unwrap();
    let page = colony.observer().report(colony.now()).to_html();
    assert!(page.contains("30 atomic models") && page.contains("9 messages undelivered"));
    assert!(page.contains("\"colony.members[29]\"") && !page.contains("timeline is not complete"));
}

#[test]
fn diagrams_show_pools_and_links() {
    for format in [Picture::Svg, Picture::Dot, Picture::Mermaid] {
        let picture = Diagram::from(Nested::INFO).render(format);
        assert!(
            picture.contains("all: pool") && picture.contains("friends: links all → all"),
            "{picture}"
        );
    }
    assert_eq!(unconnected_ports::<Colony>(), []);
    // A member's own port `end` has nothing to do with the pool's.
    let loose = unconnected_ports::<Inn>();
    assert!(loose.iter().any(|it| it.path == "inn.guests[*]" && it.port == "end"), "{loose:?}");
}
