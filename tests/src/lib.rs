//! Compiles and runs the code in the README and the manual. The other tests are in `tests/`.

macro_rules! manual {
    ($($module:ident: $page:literal,)*) => {
        $(
            #[cfg(doctest)]
            #[doc = include_str!(concat!("../../docs/", $page))]
            mod $module {}
        )*

        #[test]
        fn every_page_is_compiled() {
            let folder = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/../docs")).unwrap();
            for entry in folder {
                let name = entry.unwrap().file_name().into_string().unwrap();
                assert!(!name.ends_with(".md") || [$($page),*].contains(&&*name), "add {name}");
            }
        }
    };
}

/// That code builds only for a chip, which `.ci/firmware` does.
#[test]
fn the_code_of_the_firmware_page_is_from_the_example() {
    let squeeze = |code: &str| String::from_iter(code.split_whitespace());
    let example = squeeze(concat!(
        include_str!("../../firmware/bare/src/main.rs"),
        include_str!("../../firmware/embassy/src/main.rs")
    ));
    for block in include_str!("../../docs/firmware.md").split("```rust,ignore").skip(1) {
        let (code, _) = block.split_once("```").unwrap();
        assert!(example.contains(&squeeze(code)), "{code}");
    }
}

#[cfg(doctest)]
#[doc = include_str!("../../README.md")]
mod readme {}

manual! {
    diagrams_and_reports: "diagrams-and-reports.md",
    architecture: "architecture.md",
    blocks: "blocks.md",
    cells: "cells.md",
    compile_errors: "compile-errors.md",
    experiments: "experiments.md",
    files_and_flags: "files-and-flags.md",
    firmware: "firmware.md",
    input_files: "input-files.md",
    meaning: "meaning.md",
    notation: "notation.md",
    performance: "performance.md",
    pools: "pools.md",
    porting: "porting.md",
    real_time: "real-time.md",
    runtime_errors: "runtime-errors.md",
    snapshots: "snapshots.md",
    statistics: "statistics.md",
    testing: "testing.md",
    tutorial: "tutorial.md",
    values: "values.md",
    verifying: "verifying.md",
}
