//! Nothing overlaps, and every line joins what it should.

use devs_core::Model;
use devs_core::info::{EndInfo, ModelInfo};
use devs_examples::*;
use devs_lab::diagram::{Diagram, Format};
use roxmltree::Document;

use crate::geometry::{coupling_ends, crossings, edge_ends, faults, with_class};
use crate::{models, random};

/// Checks all the cards for overlaps, and the first against what its model says.
fn check(diagram: &Diagram, info: &ModelInfo, case: &str) {
    let svg = diagram.render(Format::Svg);
    assert_eq!(faults(&svg), [""; 0], "{case}");
    let document = Document::parse(&svg).unwrap();
    let card = with_class(document.root(), "frame")[0].parent().unwrap();
    let mut expected: Vec<[String; 2]> = Vec::new();
    if let Some(diagram) = info.diagram() {
        for edge in diagram.edges {
            expected.extend(edge.from.iter().map(|&from| {
                let from = if from == "_" { "any phase" } else { from };
                [from, edge.target.map_or(from, |to| diagram.phases[to].name)].map(str::to_owned)
            }));
        }
    } else if let Some(coupled) = info.coupled() {
        let name = |end: EndInfo| {
            format!("{}.{}", end.component.map_or("self", |n| coupled.components[n].name), end.port)
        };
        expected.extend(
            coupled.couplings.iter().map(|coupling| [coupling.from, coupling.to].map(name)),
        );
    }
    let edges = with_class(card, "edge").into_iter().map(edge_ends);
    let couplings = with_class(card, "coupling").into_iter().map(coupling_ends);
    assert_eq!(edges.chain(couplings).collect::<Vec<_>>(), expected, "{case}");
}

/// `DIAGRAM_SEEDS` asks for a longer search.
fn seeds() -> std::ops::Range<u64> {
    0..std::env::var("DIAGRAM_SEEDS").map_or(10, |count| count.parse().unwrap())
}

#[test]
fn every_example_is_legible() {
    for info in [
        traffic_light::TrafficLight::INFO,
        buffer::Buffer::INFO,
        tank::Tank::INFO,
        gpt::Gpt::INFO,
        efp::Efp::INFO,
        devstone::Devstone::INFO,
        scatter::Scatter::INFO,
        life::Life::INFO,
        queue::QueueSystem::INFO,
        abp::AlternatingBit::INFO,
    ] {
        check(&info.into(), info, info.name);
    }
}

#[test]
fn awkward_models_are_legible() {
    for info in [models::Radio::INFO, models::Farm::<1000>::INFO, models::Site::INFO] {
        check(&info.into(), info, info.name);
    }
}

#[test]
fn lines_cross_only_where_they_must() {
    let count = |info| crossings(&Diagram::from(info).render(Format::Svg));
    for info in [traffic_light::TrafficLight::INFO, life::Cell::INFO, devstone::HomodLevel::INFO] {
        assert_eq!(count(info), 0, "{}", info.name);
    }
    // The line to its output cannot get out without crossing one.
    assert_eq!(count(efp::Frame::INFO), 1);
}

#[test]
fn arbitrary_phase_diagrams_are_legible() {
    for seed in seeds() {
        let info = random::atomic(seed);
        check(&info.into(), info, &format!("seed {seed}"));
    }
}

#[test]
fn arbitrary_networks_are_legible() {
    for seed in seeds() {
        let info = random::coupled(seed);
        check(&Diagram::from(info).only("M").unwrap(), info, &format!("seed {seed}"));
    }
}

#[test]
fn the_test_for_overlaps_finds_them() {
    let svg = r#"<svg viewBox="0 0 200 100"><g>
        <rect class="frame" x="0" y="0" width="200" height="100"/>
        <text x="10" y="20" font-size="10">first</text>
        <text x="50" y="25" font-size="10" text-anchor="end">second</text>
        <text x="180" y="60" font-size="10">third</text>
        <g class="edge"><path class="wire" d="M185 0L185 90"/></g></g></svg>"#;
    let expected = [
        "`second` overlaps `first`",
        "`third` leaves its card",
        "the line of `` runs through `third`",
    ];
    assert_eq!(faults(svg), expected);
}
