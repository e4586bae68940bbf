//! Small jobs that several features share.

mod cell;
mod columns;
mod comparison;
mod file;
mod json;
mod markup;
mod models;
mod names;
mod parts;
mod rounded;
mod sorting;
mod units;

pub(crate) use cell::{Plain, from_cell, to_cell};
pub(crate) use columns::in_columns;
pub(crate) use comparison::Sign;
pub(crate) use devs_core::__private::read::plain_number;
pub(crate) use file::{FileId, Replacement, Spool, replace_file, replaceable_target};
pub(crate) use json::{Json, JsonText, json_list};
pub(crate) use markup::{as_attribute, as_html};
pub(crate) use models::{
    Inspect, ModelEntry, ModelTable, all_types, components, covers, has_any, has_pools, is_group,
    is_space, leads_into_pool, segment_matches,
};
pub(crate) use names::{
    excerpt, first_paragraph, near_name, one_line, panic_message, unknown_name,
};
pub(crate) use parts::{MOST_PARTS, figure, for_each_figure, for_each_part, whole_of};
pub(crate) use rounded::Rounded;
pub(crate) use sorting::sorted_positions;
pub(crate) use units::{amount, in_units};

/// How many threads to use: those `wanted`, or for 0 one for each core.
pub(crate) fn threads_or_cores(wanted: usize) -> usize {
    let cores = || std::thread::available_parallelism().map_or(1, usize::from);
    if wanted == 0 { cores() } else { wanted }
}
