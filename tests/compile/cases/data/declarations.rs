use devs_core::atomic;

#[atomic]
#[phase(Idle)]
#[phase(Busy(u32))]
//~ a phase's data is written `name: Type`
pub struct Unnamed;

#[atomic]
#[phase(Idle)]
#[phase(Busy { job: u32 })]
//~ data goes in parentheses
pub struct Braced;

#[atomic]
#[input(go)]
#[phase(Idle(count: u32 = 0))]
#[phase(Busy(count: f64), invariant = count > 0.5)]
//~ one name has one type ~ `u32`
#[edge(Idle -> Busy(1.0), go?)]
pub struct TwoTypes;

#[atomic]
#[input(go)]
#[phase(Idle)]
#[phase(Busy(job: u32))]
//~ the struct has the field `job`
#[edge(Idle -> Busy(1), go?)]
pub struct AlsoAField {
    job: u32,
}

#[atomic]
#[phase(On(level: u32) { Low, High })]
//~ a group holds no data
pub struct OnAGroup;

#[atomic]
#[phase(Counting(count: u32))]
//~ the model starts in `Counting`, so `count` needs a first value
pub struct NoFirstValue;

fn main() {}
