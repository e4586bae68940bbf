//! Gives the linker the memory map of the emulated board.

fn main() {
    let variable = |name| std::env::var(name).unwrap();
    let (folder, arch) = (variable("CARGO_MANIFEST_DIR"), variable("CARGO_CFG_TARGET_ARCH"));
    if variable("CARGO_CFG_TARGET_OS") == "none" {
        println!("cargo::rustc-link-search={folder}/memory/{arch}");
        println!("cargo::rustc-link-arg=-Tlink.x");
    }
    if cfg!(feature = "logged") {
        println!("cargo::rustc-link-arg=-Tdefmt.x");
    }
    println!("cargo::rerun-if-changed=memory");
}
