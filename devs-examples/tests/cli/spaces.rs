//! Scenario files, threads and frames.

use crate::program::Folder;

#[test]
fn a_scenario_gives_cadmiums_figures_on_any_threads_and_across_a_snapshot() {
    let folder = Folder::new();
    let whole = folder.json("sir --set scenario=sir.json --until 80s --threads 1");
    for (name, cadmium) in [("susceptible", 108_227.5), ("infected", 25_370.5)] {
        assert!((whole[name].as_f64().unwrap() - cadmium).abs() < 1e-6, "{whole}");
    }
    folder.output("sir --set scenario=sir.json --until 30s --save half.snap");
    std::fs::remove_file(folder.path("sir.json")).unwrap();
    assert_eq!(folder.json("sir --restore half.snap --until 80s --threads 3"), whole);
}

#[test]
fn a_wrong_scenario_is_refused_and_an_unused_key_is_noted() {
    let folder = Folder::new();
    let sample = folder.read("sir.json");
    folder.write("far.json", &sample.replace("[3, 4]", "[3, 40]"));
    let ran = folder.run("sir --set scenario=far.json");
    assert!(ran.code != Some(0) && ran.stderr.contains("cells.port.cell_map[0]"), "{}", ran.stderr);

    folder.write("odd.json", &sample.replace("\"delay\"", "\"cell_type\""));
    let ran = folder.run("sir --set scenario=odd.json --until 1s");
    assert_eq!((ran.code, ran.stderr.matches("cell_type").count()), (Some(0), 1), "{}", ran.stderr);
}

#[test]
fn frames_need_a_space_and_one_of_its_variables() {
    let folder = Folder::new();
    folder.assert_refused("gpt --frames gpt.png", 1, "the model has no space of cells");
    folder.assert_refused("sir --frames sir.png --frames-of ill", 1, "`ill`");
    let ran = folder.run("sir --until 3s --frames sir.png --frames-of i");
    assert!(ran.stderr.contains("4 frames of `i`"), "{}", ran.stderr);
    assert!(std::fs::read(folder.path("sir.png")).unwrap().starts_with(b"\x89PNG"));
}
