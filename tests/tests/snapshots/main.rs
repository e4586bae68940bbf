//! Forking, saving and restoring a run.

mod changed_types;
mod compatibility;
mod diagrams;
mod models;
mod refusals;
mod resuming;
mod sizes;
mod values;
