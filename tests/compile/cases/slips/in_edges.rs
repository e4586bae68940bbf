use devs_core::{Time, atomic};

#[atomic]
#[input(car: u32, a, b, c, d, e)]
#[output(clean: u32, idle)]
#[phase(Waiting)]
#[phase(Washing, after = self.wash_time + 1.5)]
//~ a time needs a unit, as in `1.5s`
#[edge(Waiting -> Washing, car? / clean!(0))]
//~ an output goes before the `/`
#[edge(Washing -> Washing, car?(number: u32))]
//~ the port has the type already ~ `car?(number)`
#[edge(Washing -> Waiting, a? [elapsed > 5])]
//~ a time needs a unit, as in `5s`
#[edge(Washing -> Waiting, b? / self.seconds = elapsed as u32)]
//~ `elapsed.as_secs_f64() as u32`
#[edge(_ -> Waiting, c? [self.phase == Washing])]
//~ before the arrow
#[edge(Washing -> Waiting, [self.seconds > 0] / self.seconds = 0; idle!)]
//~ an output goes before the `/`
#[edge(Washing -> Waiting, [else] / clean!(self.seconds))]
//~ an output goes before the `/`
pub struct Wash {
    #[param(default = 6min, check = wash_time > 0)]
    //~ a time needs a unit, as in `0s`
    wash_time: Time,
    seconds: u32,
}

fn main() {}
