//! What every program carries: the vector table, the start and the exit.
#![no_std]
#![no_main]

devs_targets::entry!(core::hint::black_box(true));
