//! Random streams, collectors, blocks and experiments, through the libraries.

mod blocks;
mod collectors;
mod estimates;
mod files;
mod holders;
mod models;
mod queueing;
mod runs;
mod streams;
mod timings;
