use devs_core::{Time, atomic};

#[atomic]
#[input(retry)]
#[timer(retry)]
//~ there is already a port called `retry`
#[timer(limit)]
//~ there is already a field called `limit`
#[timer(beat, aftr = 1s)]
//~ did you mean `after`?
#[timer(each: u32, after = 1s)]
//~ each item gets its own delay
#[timer(one, max = 3)]
//~ only a timer for each item has a `max`
#[timer(slow, after = 5)]
//~ a time needs a unit
#[timer(lost, during = Idel)]
//~ did you mean `Idle`?
#[phase(Idle)]
#[edge(Idle -> continue, limit? / self.limit.start(1s))]
pub struct Peer {
    limit: Time,
}

#[atomic]
#[timer(retry, after = 1s)]
//~ nothing happens when `retry` runs out
#[phase(Idle)]
pub struct Unheard;

fn main() {}
