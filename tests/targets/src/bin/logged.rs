//! Logs a trace and an error through defmt. `logged.txt` is what that must decode to.
#![no_std]
#![no_main]

use cortex_m as _;
use defmt_semihosting as _;
use devs_core::{DefmtTrace, Error, Simulator, Time, atomic, coupled, time};

#[derive(Clone, Copy, Debug)]
enum Size {
    Large,
}

#[atomic]
#[output(order: Size, news: [i8; 2])]
#[phase(Open, after = 1.5s)]
#[phase(Closing, after = 2s)]
#[phase(Closed, after = self.delay)]
#[edge(Open -> Closing, order!(Size::Large), news!([-1, 2]))]
#[edge(Closing -> Closed, news!([3, 4]) / self.delay = -1ms)]
#[edge(Closed -> Closed)]
struct Door {
    #[init(Time::INFINITY)]
    delay: Time,
}

#[atomic]
#[input(news: [i8; 2])]
#[output(done)]
#[phase(Cooking, after = 1s)]
#[phase(Over)]
#[edge(Cooking -> Over, done! / self.heat = Some(0.5))]
struct Cook {
    heat: Option<f64>,
}

#[atomic]
#[input(done, news: [i8; 2])]
#[phase(Ready)]
#[edge(Ready -> continue, done? / self.is_fed = true)]
struct Guest {
    is_fed: bool,
}

coupled! {
    struct Diner {
        door: Door,
        guest: Guest,
        #[pool]
        cooks: [Cook; 1],
    }

    door.order -> cooks.new {};
    door.news -> guest.news;
    door.news -> cooks[0].news;
    cooks[*].done -> guest.done;
    cooks[cook].done -> cooks.end(cook);
}

fn log<const MODELS: usize>(end: Time) -> Result<(), Error> {
    let diner = Simulator::<Diner>::new(DinerParams {})?;
    let trace = DefmtTrace::<MODELS>::new(&diner);
    diner.with_observer(trace).run_until(end)
}

devs_targets::entry!(
    log::<1>(time!(2s)).is_ok()
        && log::<3>(time!(1h)).inspect_err(|error| defmt::error!("{}", error)).is_err()
);
