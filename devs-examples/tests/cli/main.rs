//! The command line: running a model, its input files, its traces, and how a run ends.

mod answers;
mod endings;
mod flags;
mod inputs;
mod program;
mod spaces;
mod traces;
mod verify;
