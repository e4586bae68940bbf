//! The flags `--diagram` and `--check`.

use std::fs;
use std::path::Path;
use std::process::Command;

use serde_json::{Value, json};

/// Standard output if it succeeds, and standard error if not.
fn examples(folder: &Path, line: &str) -> Result<String, String> {
    let mut program = Command::new(env!("CARGO_BIN_EXE_devs-examples"));
    let output = program.current_dir(folder).args(line.split(' ')).output().unwrap();
    let [out, errors] = [output.stdout, output.stderr].map(|text| String::from_utf8(text).unwrap());
    if output.status.success() { Ok(out) } else { Err(errors) }
}

#[test]
fn several_formats_are_drawn_without_a_run() {
    let folder = tempfile::tempdir().unwrap();
    let printed = examples(folder.path(), "efp --diagram e.svg --diagram e.dot --diagram e.mmd");
    assert_eq!(printed.unwrap(), "");
    let read = |name| fs::read_to_string(folder.path().join(name)).unwrap();
    roxmltree::Document::parse(&read("e.svg")).unwrap();
    for text in ["e.svg", "e.dot", "e.mmd"].map(read) {
        assert!(text.contains("frame: Frame") && text.contains("after self.processing"), "{text}");
    }
}

#[test]
fn the_pictures_in_the_docs_are_current() {
    let folder = tempfile::tempdir().unwrap();
    let images = Path::new(env!("CARGO_MANIFEST_DIR")).join("../docs/images");
    for (name, flags) in [
        ("buffer", ""),
        ("traffic-light", ""),
        ("gpt", " --diagram-only Gpt"),
        ("peer", " --diagram-only Peer"),
    ] {
        examples(folder.path(), &format!("{name} --diagram {name}.svg{flags}")).unwrap();
        let [new, old] = [folder.path(), &images]
            .map(|place| fs::read_to_string(place.join(name).with_extension("svg")).unwrap());
        assert!(new.lines().eq(old.lines()), "{name}.svg is stale: run docs/images/redraw");
    }
}

#[test]
fn a_bad_request_writes_nothing() {
    let folder = tempfile::tempdir().unwrap();
    for (line, advice) in [
        ("gpt --diagram a.svg --diagram b.png", "`b.png`; end it in .svg, .dot or .mmd"),
        ("gpt --diagram a.svg --diagram-only Procesor", "did you mean `Processor`?"),
        ("gpt --diagram absent/a.svg", "cannot write the diagram `absent/a.svg`"),
    ] {
        let error = examples(folder.path(), line).unwrap_err();
        assert!(error.contains(advice), "{error}");
    }
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 0);
}

#[test]
fn check_lists_the_unconnected_ports() {
    let check = |line| examples(Path::new("."), line).unwrap();
    assert_eq!(check("gpt --check"), "every port is connected\n");
    assert!(check("tank --check").contains("no couplings to check"));
    assert!(check("devstone --check").contains("output `devstone.ho.inner.out2` leads nowhere\n"));
    let found: Value = serde_json::from_str(&check("devstone --check --json")).unwrap();
    let first = json!({
        "path": "devstone.level", "port": "out", "direction": "output", "inside": false, "except": []
    });
    assert_eq!(found["unconnected"][0], first);
}
