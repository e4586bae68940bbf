use devs_core::blocks::{Queue, Server, Timing};
use devs_core::{Stream, Time, atomic, coupled};

/// Sends numbered cars at random gaps.
#[atomic]
#[output(car: u32)]
#[phase(Empty, entry = self.gap = self.gaps.draw(&mut self.random), after = self.gap)]
#[edge(Empty -> Empty, car!(self.cars) / self.cars += 1)]
struct Road {
    #[param]
    gaps: Timing,
    #[random]
    random: Stream,
    gap: Time,
    cars: u32,
}

coupled! {
    /// A car wash with a short forecourt.
    #[stat(
        /// The mean wait, in minutes.
        wait: f64 = forecourt.wait.mean() / 60.0,
        /// Cars that found the forecourt full.
        lost: u64 = forecourt.rejected,
    )]
    struct CarWash {
        /// How many bays there are.
        #[param(default = 2, check = size >= 1)]
        size: usize,

        road: Road = { gaps: Timing::exponential(5min) },
        forecourt: Queue<u32> = { servers: size, capacity: 6 },
        bays: Vec<Server<u32>> = for _ in 0..size { service: Timing::uniform(6min, 10min) },
    }

    road.car             -> forecourt.job;
    forecourt.next(next) -> bays[next.lane].next;
    bays[*].ready        -> forecourt.ready;
}

pub fn main() -> std::process::ExitCode {
    devs_lab::run!(CarWash, until = "12h")
}
