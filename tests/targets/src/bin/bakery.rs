//! The README's model, to be measured. It prints nothing.
#![no_std]
#![no_main]

use core::hint::black_box;

use devs_core::{Simulator, Time, atomic, coupled, time};

#[atomic]
#[output(order: u32)]
#[phase(Open, after = 2min)]
#[edge(Open -> Open, order!(self.taken) / self.taken += 1)]
struct Counter {
    taken: u32,
}

#[atomic]
#[input(order: u32)]
#[output(ready: u32, sorry: u32)]
#[phase(Idle)]
#[phase(Baking(order: u32), after = self.bake_time)]
#[edge(Idle      -> Baking(*n), order?(n))]
#[edge(Baking    -> continue,   order?(n) sorry!(*n) / self.missed += 1)]
#[edge(Baking(n) -> Idle,       ready!(n))]
struct Oven {
    #[param]
    bake_time: Time,
    #[stat]
    missed: u32,
}

coupled! {
    #[stat(missed: u32 = oven.missed)]
    struct Bakery {
        #[param(default = 3min)]
        bake_time: Time,
        counter: Counter,
        oven: Oven = { bake_time },
    }
    counter.order -> oven.order;
}

fn missed(bake_time: Time, end: Time) -> Option<u32> {
    let mut bakery = Simulator::<Bakery>::new(BakeryParams { bake_time }).ok()?;
    bakery.run_until(end).ok()?;
    Some(bakery.finish().ok()?.missed)
}

// Of the 239 orders in eight hours, every second one finds the oven busy.
devs_targets::entry!(missed(black_box(time!(3min)), black_box(time!(8h))) == Some(119));
