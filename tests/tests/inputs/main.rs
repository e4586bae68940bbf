//! Input and parameter files: tidy, as people save them, and wrong.

mod columns;
mod dates;
mod encodings;
mod event_files;
mod feeding;
mod models;
mod parameters;
mod refusals;
mod spellings;
