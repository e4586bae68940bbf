//! Dining philosophers. Each takes the left fork and then the right, so `--verify` finds a deadlock.
//! With `--set left_handed=true`, one of them starts on the other side, and there is none.

use devs_core::{Stream, atomic, coupled};
use serde::{Deserialize, Serialize};

coupled! {
    /// Philosophers at a round table, with one fork between each two.
    #[stat(
        /// Meals eaten.
        meals: u64 = diners.iter().map(|it| it.meals).sum()
    )]
    #[derive(Clone, Serialize, Deserialize)]
    pub struct Philosophers {
        /// How many there are.
        #[param(default = 3, check = seats >= 2)]
        seats: usize,
        /// Whether the first takes the forks in the other order.
        #[param(default = false)]
        left_handed: bool,

        diners: Vec<Diner> = for seat in 0..seats {
            forks: if left_handed && seat == 0 { [1, 0] } else { [seat, (seat + 1) % seats] },
        },
        forks: Vec<Fork> = for _ in 0..seats {},
    }

    diners[seat].take(fork) -> forks[*fork].wanted via |_| seat;
    diners[*].drop(fork)    -> forks[*fork].dropped via |_| ();
    forks[*].given(seat)    -> diners[*seat].got via |_| ();
}

/// Thinks for a while, and then needs two forks to eat.
#[atomic]
#[input(got)]
#[output(take: usize, drop: usize)]
#[phase(Thinking, after = 1s * self.random.pick(1..=3))]
#[phase(WantsFirst)]
#[phase(Reaching, after = 1s)]
#[phase(WantsSecond)]
#[phase(Eating, after = 2s)]
#[edge(Thinking    -> WantsFirst,  take!(self.forks[0]))]
#[edge(WantsFirst  -> Reaching,    got?)]
#[edge(Reaching    -> WantsSecond, take!(self.forks[1]))]
#[edge(WantsSecond -> Eating,      got?)]
#[edge(Eating      -> Thinking,    drop!(each self.forks, max = 2) / self.meals += 1)]
#[derive(Clone, Serialize, Deserialize)]
pub struct Diner {
    /// The forks, in the order that it takes them.
    #[param]
    forks: [usize; 2],
    #[random]
    random: Stream,
    /// Meals eaten.
    #[stat(reset)]
    meals: u64,
}

/// Goes to whoever asks first, and then to the neighbour if that one waits.
#[atomic]
#[input(dropped, wanted: usize)]
#[output(given: usize)]
#[phase(Free)]
#[phase(Held)]
#[phase(Awaited(next: usize))]
#[edge(Free          -> Held,           wanted?(seat) given!(*seat))]
#[edge(Held          -> Awaited(*seat), wanted?(seat))]
#[edge(Held          -> Free,           dropped?)]
#[edge(Awaited(next) -> Held,           dropped? given!(next))]
#[derive(Clone, Serialize, Deserialize)]
pub struct Fork;
