//! The macros of `devs-core`. Use them through that crate, which also documents the notation.
//!
//! Each macro parses, checks and then expands. A part with a mistake is reported and left out, and
//! the rest is still expanded, so that one mistake gives one error and editors keep working.
#![forbid(unsafe_code)]

mod atomic;
mod collector;
mod coupled;
mod hand_written;
mod interface;
mod syntax;
#[cfg(test)]
mod tests;

use proc_macro::TokenStream;

/// Turns a struct and its phase diagram into an atomic model.
#[proc_macro_attribute]
pub fn atomic(options: TokenStream, item: TokenStream) -> TokenStream {
    atomic::expand(options.into(), item.into()).into()
}

/// Wires models into a coupled model.
#[proc_macro]
pub fn coupled(input: TokenStream) -> TokenStream {
    coupled::expand(input.into()).into()
}

/// Declares the ports, parameters and statistics of a model that implements `Atomic` by hand.
#[proc_macro_derive(Ports, attributes(ports, input, output, param, constant, init, random, stat))]
pub fn derive_ports(item: TokenStream) -> TokenStream {
    hand_written::expand(item.into()).into()
}

/// Passes the start, the warm-up and the end of a run on to the collectors in a struct.
///
/// For another time type, add `#[collector(time = f64)]`.
#[proc_macro_derive(Collector, attributes(collector))]
pub fn derive_collector(item: TokenStream) -> TokenStream {
    collector::expand(item.into()).into()
}

/// `#[derive(Ports)]` again, once a `#[cfg]` has been decided.
#[doc(hidden)]
#[proc_macro]
pub fn ports(item: TokenStream) -> TokenStream {
    hand_written::expand(item.into()).into()
}

/// The nanoseconds in a time literal.
#[doc(hidden)]
#[proc_macro]
pub fn nanos(literal: TokenStream) -> TokenStream {
    syntax::literal::expand_nanos(literal.into()).into()
}
