use devs_core::{Time, atomic};

#[atomic]
#[input(a, b, c, d, e, f, g, h: u32, i)]
#[phase(Idle)]
#[phase(Busy(job: u32, left: Time))]
#[phase(Down(since: Time))]
#[edge(Idle -> Busy(1), a?)]
//~ `Busy` needs its `left` ~ `Busy(job, left)`
#[edge(Busy(job) -> Idle, a?)]
//~ this phase is `Busy(job, left)`; give each value a name
#[edge(Busy -> Idle(1), b?)]
//~ `Idle` holds no data
#[edge(Busy(job, _) -> continue(job + 1), c?)]
//~ `continue` keeps the phase's data
#[edge(Busy(0, _) -> Idle, d?)]
//~ a condition on one goes in the guard
#[edge(Busy(_, time) | Down(time) -> Idle, e?)]
//~ must give the same names to the same values
#[edge(Idle -> Down(5), f?)]
//~ a time needs a unit
#[edge(Busy(job, _) -> Idle, h?(job))]
//~ this edge calls two things `job`
#[edge(Idle -> Busy("one", 1s), i?)]
//~ mismatched types ~ expected `u32`
pub struct Machine;

fn main() {}
