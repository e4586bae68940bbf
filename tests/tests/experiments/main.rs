//! Random streams, collectors, blocks and experiments, through the libraries.

mod answers;
mod blocks;
mod collectors;
mod estimates;
mod files;
mod holders;
mod models;
mod queueing;
mod runs;
mod shapes;
mod streams;
mod timings;
