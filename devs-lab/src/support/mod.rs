//! Small jobs that several features share.

// Each feature uses its own few of these. A build with all of them still reports dead code.
#![cfg_attr(not(all(feature = "cli", feature = "serde")), allow(dead_code, unused_imports))]

mod cell;
mod file;
mod json;
mod models;
mod names;
mod numbers;
mod params;
mod rounded;
mod units;

pub(crate) use cell::{Plain, from_cell, to_cell};
pub(crate) use file::{FileId, Replacement, replace_file, replaceable_target};
pub(crate) use json::{Json, JsonText};
pub(crate) use models::{ModelEntry, ModelTable, segment_matches};
pub(crate) use names::{excerpt, near_name, unknown_name};
pub(crate) use numbers::plain_number;
pub(crate) use params::{HOW_TO_READ, ParamError, check_param_name, params_from, shown_param};
pub(crate) use rounded::Rounded;
pub(crate) use units::in_units;
