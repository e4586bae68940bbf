use devs_core::{Time, atomic};

/// Washes one car at a time, and waves on those that come meanwhile.
#[atomic]
#[input(car: u32)]
#[output(clean: u32)]
#[phase(Idle)]
#[phase(Washing, after = self.wash_time)]
#[edge(Idle    -> Washing,  car?(number) / self.current = *number)]
#[edge(Washing -> continue, car?         / self.lost += 1)]
#[edge(Washing -> Idle,     clean!(self.current))]
struct Bay {
    /// How long one wash takes.
    #[param(default = 8min)]
    wash_time: Time,
    current: u32,
    /// Cars that found the bay busy.
    #[stat]
    lost: u32,
}

pub fn main() -> std::process::ExitCode {
    devs_lab::run!(Bay)
}
