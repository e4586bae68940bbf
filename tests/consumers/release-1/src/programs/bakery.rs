use devs_core::{Time, atomic, coupled};

#[atomic]
#[output(order: u32)]
#[phase(Open, after = 2min)]
#[edge(Open -> Open, order!(self.taken) / self.taken += 1)]
struct Counter { taken: u32 }

#[atomic]
#[input(order: u32)]
#[phase(Idle)]
#[phase(Baking, after = self.bake_time)]
#[edge(Idle   -> Baking,   order?)]
#[edge(Baking -> continue, order? / self.missed += 1)]
#[edge(Baking -> Idle)]
struct Oven { #[param] bake_time: Time, #[stat] missed: u32 }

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

pub fn main() -> std::process::ExitCode {
    devs_lab::run!(Bakery, until = "8h")
}
