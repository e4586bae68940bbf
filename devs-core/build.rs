//! Sets `cfg(small)`. A program for an operating system is never small, so it loses nothing by sharing
//! a workspace with firmware.

use std::env::var;

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rustc-check-cfg=cfg(small)");
    if cfg!(feature = "small") && var("CARGO_CFG_TARGET_OS").is_ok_and(|os| os == "none") {
        println!("cargo::rustc-cfg=small");
    }
}
