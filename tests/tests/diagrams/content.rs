//! What the diagrams say.

use std::fs;

use devs_core::Model;
use devs_examples::{buffer::Buffer, devstone::Devstone, efp::Efp, traffic_light::TrafficLight};
use devs_lab::diagram::{Diagram, Format};
use roxmltree::Document;

use crate::geometry::{with_class, words};
use crate::models::{Farm, Radio};

fn top<M: Model>(format: Format) -> String {
    Diagram::of::<M>().only(M::INFO.name).unwrap().render(format)
}

/// The texts of each element of a class.
fn said(svg: &str, class: &str) -> Vec<String> {
    with_class(Document::parse(svg).unwrap().root(), class).into_iter().map(words).collect()
}

/// The name on each card.
fn cards<M: Model>() -> Vec<String> {
    let svg = Diagram::of::<M>().render(Format::Svg);
    let document = Document::parse(&svg).unwrap();
    let frames = with_class(document.root(), "frame").into_iter();
    frames.map(|frame| words(with_class(frame.parent().unwrap(), "name")[0])).collect()
}

#[test]
fn an_atomic_shows_its_ports_phases_edges_and_fields() {
    let svg = top::<Buffer>(Format::Svg);
    assert_eq!(said(&svg, "terminal"), ["job: Job", "done", "out: Job"]);
    assert_eq!(
        said(&svg, "phase"),
        [
            "Wait forever, a proper end {self.queue.is_empty() || self.busy}",
            "Send after self.send_time {!self.queue.is_empty() && !self.busy}"
        ]
    );
    assert_eq!(
        said(&svg, "external"),
        [
            "job?(j) [!self.busy] / self.enqueue(*j)?",
            "job?(j) [else] / self.enqueue(*j)? → continue",
            "done? [self.queue.is_empty()] / self.busy = false",
            "done? [else] / self.busy = false",
        ]
    );
    let internal = "out!(self.queue.pop_front()?) / self.busy = true; self.sent += 1";
    assert_eq!(said(&svg, "internal")[0], internal);
    let all = said(&svg, "devs").concat();
    assert!(all.contains("send_time: Time = 2s") && all.contains("busy: bool"), "{all}");
}

#[test]
fn only_internal_edges_are_dashed() {
    for (format, dashed) in [(Format::Dot, "style=dashed"), (Format::Mermaid, "-.->")] {
        let text = top::<TrafficLight>(format);
        let edges = |label: &str| -> Vec<bool> {
            text.lines().filter(|line| line.contains(label)).map(|l| l.contains(dashed)).collect()
        };
        assert_eq!((edges("show!"), edges("command?")), (vec![true; 4], vec![false; 2]));
    }
}

#[test]
fn groups_are_drawn() {
    assert_eq!(said(&top::<Radio>(Format::Svg), "group"), ["On", "Ready"]);
}

#[test]
fn a_group_of_a_thousand_is_one_box_in_priority_order() {
    let svg = top::<Farm<1000>>(Format::Svg);
    assert_eq!(
        said(&svg, "component"),
        [
            "1 front: Server job pause spill done",
            "2 servers: [Server; N] ×1000 job pause spill done",
            "3 pair: [Server; 2] job pause spill done",
        ]
    );
    assert_eq!(
        said(&svg, "coupling")[1..4],
        [
            "(job) to [*job as usize % N]",
            "[i] → [i + 1] if i + 1 < N",
            "from [*] via |job| job + 1"
        ]
    );
}

#[test]
fn each_type_inside_is_drawn_once() {
    assert_eq!(cards::<Efp>(), ["Efp", "Frame", "Processor", "Generator", "Transducer"]);
    assert_eq!(
        cards::<Devstone>(),
        ["Devstone", "Seeder", "Level", "HoLevel", "HomodLevel", "Stone"]
    );
}

#[test]
fn markup_in_a_model_stays_text() {
    let svg = top::<Radio>(Format::Svg);
    assert!(!svg.contains("<script") && !svg.contains("<b>"));
    let all = said(&svg, "devs").concat();
    assert!(all.contains("</text><script>") && all.contains("<b>& back</b>"), "{all}");
}

#[test]
fn a_diagram_is_the_same_every_time() {
    assert_eq!(top::<Radio>(Format::Svg), top::<Radio>(Format::Svg));
    assert_eq!(top::<Farm<3>>(Format::Svg), top::<Farm<3>>(Format::Svg));
}

#[test]
fn a_file_gets_the_format_of_its_extension() {
    let folder = tempfile::tempdir().unwrap();
    let diagram = Diagram::of::<Buffer>();
    for (name, start) in [("b.SVG", "<svg"), ("b.dot", "digraph"), ("b.mmd", "flowchart")] {
        diagram.save(folder.path().join(name)).unwrap();
        assert!(fs::read_to_string(folder.path().join(name)).unwrap().starts_with(start));
    }
    let refusal = diagram.save(folder.path().join("b.png")).unwrap_err().to_string();
    assert!(refusal.ends_with("b.png`; end it in .svg, .dot or .mmd"), "{refusal}");
    let refusal = diagram.save(folder.path().join("absent/b.svg")).unwrap_err().to_string();
    assert!(refusal.starts_with("cannot write the diagram") && refusal.contains("absent"));
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 3);
}

#[test]
fn a_misspelt_type_gets_the_near_name() {
    let refusal = Diagram::of::<Efp>().only("processor").unwrap_err().to_string();
    assert_eq!(refusal, "unknown model type `processor`; did you mean `Processor`?");
}
