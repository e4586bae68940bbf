//! A group whose members answer at once is scheduled in another way, which must not show.

use devs_core::{Config, Mode, Model, Simulator, Time, atomic, coupled};

use crate::support::{MODES, secs};

/// Declares a ring of cells that answer after `$zero`, and mostly speak to their next neighbour.
macro_rules! ring {
    ($module:ident, $($zero:tt)*) => {
        mod $module {
            use super::*;

            #[atomic(confluent = external_first)]
            #[input(poke: u64)]
            #[output(out: u64)]
            #[phase(Waiting, after = secs(1 + (self.x % 4) as i64) [self.x % 3 > 0 || self.seed % 2 == 0])]
            #[phase(Answering, after = $($zero)*)]
            #[edge(_ -> Answering, poke?(n) [(self.x ^ n) % 8 < 5 && self.fuel > 0] / self.mix(*n); self.fuel -= 1)]
            #[edge(_ -> Waiting,   poke?(n) [(self.x ^ n) % 8 == 5] / self.mix(*n))]
            #[edge(_ -> continue,  poke?(n) [else] / self.mix(*n))]
            #[edge(_ -> Waiting,   out!(self.x) / self.mix(1); self.fuel += u8::from(elapsed > 0s))]
            pub struct Cell {
                #[param]
                seed: u64,
                #[init(seed)]
                x: u64,
                #[init(3)]
                fuel: u8,
            }

            impl Cell {
                fn mix(&mut self, n: u64) {
                    self.x = (self.x ^ n).wrapping_add(1).wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 9;
                }
            }

            coupled! {
                #[select(|mut due| due.nth(1))]
                pub struct Ring {
                    #[param] size: usize,
                    cells: Vec<Cell> = for i in 0..size { seed: (1_000 * size + i) as u64 },
                }
                cells[i].out(n) -> cells[(i + 1) % size].poke if n % 16 > 1;
                cells[i].out(n) -> cells[(i + 1 + *n as usize % (size - 1)) % size].poke if n % 16 == 1;
                cells[*].out(n) -> cells[*].poke if n % 64 == 0;
            }
        }
    };
}
ring!(plainly, 0s);
ring!(disguised, Time::ZERO);

/// Every model's phase, due time and variables after each step.
fn history<M: Model<Time = Time>>(params: M::Params, mode: Mode) -> Vec<String> {
    let mut simulator = Simulator::<M>::with_config(params, Config::new().mode(mode)).unwrap();
    let step = |_| {
        let mut state = format!("{:?}", simulator.step().unwrap());
        simulator.inspect(|it| {
            let variables = devs_core::Value::Record(it.variables);
            state += &format!(" {:?} {} {variables}", it.phase, it.next_event);
        });
        state
    };
    (0..150).map(step).collect()
}

#[test]
fn each_step_is_that_of_a_twin_whose_zero_delay_the_macro_cannot_see() {
    for size in [2, 3, 7, 8, 9, 20, 70] {
        for mode in MODES {
            let found = history::<plainly::Ring>(plainly::RingParams { size }, mode);
            let expected = history::<disguised::Ring>(disguised::RingParams { size }, mode);
            assert!(found.iter().eq(&expected), "{size} cells, {mode:?}");
            assert!(size < 7 || !found[149].starts_with("None"), "the ring has died out");
        }
    }
}
