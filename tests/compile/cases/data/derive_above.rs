use devs_core::atomic;

#[derive(Clone)]
//~ derive_goes_below_atomic
#[atomic]
#[phase(Counting(count: u32 = 0))]
pub struct Counter {}

fn main() {}
