//! Input and parameter files: tidy, as people save them, and wrong.

mod columns;
mod dates;
mod encodings;
mod event_files;
mod feeding;
mod fields;
mod models;
mod parameters;
mod paths;
mod refusals;
mod shapes;
mod spellings;
mod value_files;
