use devs_core::atomic;

#[atomic]
#[input(job: u32)]
#[output(taken: u32)]
#[phase(Idle)]
#[edge(Idle -> continue, job?(job) taken!(job))]
//~ mismatched types ~ expected `u32`, found `&u32`
pub struct Machine;

fn main() {}
