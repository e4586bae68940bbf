//! Wrong models, and the errors that they get.
//!
//! In a case, each `//~ phrase ~ phrase` stands for one error on the line of code above it, whose
//! text holds those phrases. They are this project's words or the user's names, so they hold on any
//! compiler. The `.stderr` files have the whole text, and are compared only on the compiler that
//! wrote them. After a change: `TRYBUILD=overwrite cargo test -p devs-compile-tests`.
//!
//! Whether a further error follows from a mistake is up to the compiler, and so is the wording around
//! our phrases. On other compilers those are faults only if `STRICT_COMPILE_ERRORS` is set.

mod expected;

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

/// The compiler that wrote the `.stderr` files.
const SNAPSHOT_COMPILER: &str = "rustc 1.95.";

/// Tells `record_errors` where the cases have been copied.
const COPIES: &str = "DEVS_COMPILE_CASES";

#[test]
fn each_mistake_gives_one_error_in_the_modellers_words() {
    let has_snapshots = compiler().starts_with(SNAPSHOT_COMPILER);
    let is_strict = has_snapshots || env::var_os("STRICT_COMPILE_ERRORS").is_some();
    let folder = if has_snapshots {
        trybuild::TestCases::new().compile_fail("cases/*/*.rs");
        PathBuf::from("cases")
    } else {
        record_with_this_compiler()
    };
    let cases = cases(&folder);
    assert!(!cases.is_empty());
    let mut faults = Vec::new();
    for case in cases {
        let errors = fs::read_to_string(case.with_extension("stderr")).unwrap();
        let compare = if is_strict { expected::compare } else { expected::missing };
        let found = compare(&fs::read_to_string(&case).unwrap(), &errors);
        faults.extend(found.iter().map(|fault| format!("{}: {fault}", case.display())));
    }
    assert!(faults.is_empty(), "\n{}", faults.join("\n\n"));
}

/// Copies the cases, and has trybuild write this compiler's errors beside the copies.
fn record_with_this_compiler() -> PathBuf {
    let copies = Path::new(env!("CARGO_TARGET_TMPDIR")).join("cases");
    if copies.exists() {
        fs::remove_dir_all(&copies).unwrap();
    }
    for case in cases(Path::new("cases")).into_iter().chain(["cases/models.rs".into()]) {
        let copy = copies.join(case.strip_prefix("cases").unwrap());
        fs::create_dir_all(copy.parent().unwrap()).unwrap();
        fs::copy(case, copy).unwrap();
    }
    // trybuild takes this order only from the environment, so it gets a process of its own.
    let recorded = Command::new(env::current_exe().unwrap())
        .args(["--ignored", "--exact", "record_errors"])
        .env("TRYBUILD", "overwrite")
        .env(COPIES, &copies)
        .output()
        .unwrap();
    assert!(recorded.status.success(), "{}", String::from_utf8_lossy(&recorded.stderr));
    copies
}

#[test]
#[ignore = "a step of the test above, on compilers that have no snapshots"]
fn record_errors() {
    if let Some(copies) = env::var_os(COPIES) {
        let batch = trybuild::TestCases::new();
        cases(Path::new(&copies)).iter().for_each(|case| batch.compile_fail(case));
    }
}

fn compiler() -> String {
    let rustc = env::var_os("RUSTC").unwrap_or("rustc".into());
    String::from_utf8(Command::new(rustc).arg("--version").output().unwrap().stdout).unwrap()
}

fn cases(folder: &Path) -> Vec<PathBuf> {
    let list = |folder: &Path| fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let topics = list(folder).filter(|topic| topic.is_dir());
    let files = topics.flat_map(|topic| list(&topic).collect::<Vec<_>>());
    files.filter(|file| file.extension().is_some_and(|extension| extension == "rs")).collect()
}
