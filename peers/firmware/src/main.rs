//! The work of the README's bakery, for `xdevs-no-std`. Times are in seconds.
#![no_std]
#![no_main]

use core::hint::black_box;

use xdevs::Atomic;
use xdevs::traits::AbstractSimulator;

pub struct Counting {
    taken: u32,
}

xdevs::component!(ident = Counter, output = { order<u32, 1> }, state = Counting);

impl Atomic for Counter {
    fn ta(_: &Counting) -> f64 {
        120.0
    }

    fn lambda(state: &Counting, output: &mut Self::Output) {
        let _one_fits = output.order.add_value(state.taken);
    }

    fn delta_int(state: &mut Counting) {
        state.taken += 1;
    }

    fn delta_ext(_: &mut Counting, _: f64, _: &Self::Input) {}
}

pub struct Baking {
    bake_time: f64,
    left: f64,
    order: u32,
    refused: Option<u32>,
    missed: u32,
}

xdevs::component!(
    ident = Oven,
    input = { order<u32, 1> },
    output = { ready<u32, 1>, sorry<u32, 1> },
    state = Baking
);

impl Atomic for Oven {
    fn ta(state: &Baking) -> f64 {
        if state.refused.is_some() { 0.0 } else { state.left }
    }

    fn lambda(state: &Baking, output: &mut Self::Output) {
        let _one_fits = match state.refused {
            Some(order) => output.sorry.add_value(order),
            None => output.ready.add_value(state.order),
        };
    }

    fn delta_int(state: &mut Baking) {
        if state.refused.take().is_none() {
            state.left = f64::INFINITY;
        }
    }

    fn delta_ext(state: &mut Baking, elapsed: f64, input: &Self::Input) {
        let &[order] = input.order.get_values() else { return };
        if state.left == f64::INFINITY {
            (state.order, state.left) = (order, state.bake_time);
        } else {
            state.left -= elapsed;
            state.refused = Some(order);
            state.missed += 1;
        }
    }
}

xdevs::component!(
    ident = Bakery,
    components = { counter: Counter, oven: Oven },
    couplings = { counter.order -> oven.order }
);

/// Steps the model directly, as `src/xdevs_gpt.rs` does and for the same reasons.
fn missed(bake_time: f64, end: f64) -> u32 {
    let oven = Baking { bake_time, left: f64::INFINITY, order: 0, refused: None, missed: 0 };
    let mut bakery = Bakery::new(Counter::new(Counting { taken: 0 }), Oven::new(oven));
    let mut next = bakery.start(0.0);
    while next < end {
        bakery.lambda(next);
        next = bakery.delta(next);
    }
    bakery.oven.state.missed
}

devs_targets::entry!(missed(black_box(180.0), black_box(28_800.0)) == 119);
