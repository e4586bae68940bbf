//! The example `fischer`, as a user's program would run it.

#[path = "../../../../devs-examples/src/fischer.rs"]
mod fischer;

fn main() -> std::process::ExitCode {
    devs_lab::run!(fischer::Fischer, verify)
}
