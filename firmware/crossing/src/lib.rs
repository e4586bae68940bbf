//! The controller of a pedestrian crossing. It knows nothing of any board, so the host can test it.
#![no_std]

use devs_core::{Time, atomic};

/// What the cars are shown.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Light {
    /// Stop.
    #[default]
    Red,
    /// Stop if you can.
    Amber,
    /// Go.
    Green,
}

/// Stops the cars when the button is pressed, but not before they have had their turn.
#[atomic]
#[input(button)]
#[output(cars: Light, walk: bool)]
#[phase(Clearing, after = self.all_red, invariant = self.light == Light::Red && !self.may_walk)]
#[phase(Driving { Fresh, Asked, Open }, invariant = self.light == Light::Green && !self.may_walk)]
#[phase(Fresh, after = self.least_green)]
#[phase(Asked(left: Time), after = left)]
#[phase(Warning, after = self.amber, invariant = self.light == Light::Amber && !self.may_walk)]
#[phase(Stopped, after = self.all_red, invariant = self.light == Light::Red && !self.may_walk)]
#[phase(Walking, after = self.walk_time, invariant = self.light == Light::Red && self.may_walk)]
#[edge(Clearing -> Fresh,                   [!self.is_wanted] cars!(self.show(Light::Green)))]
#[edge(Clearing -> Asked(self.least_green), [else] cars!(self.show(Light::Green)))]
#[edge(Clearing -> continue,                button? / self.is_wanted = true)]
#[edge(Fresh    -> Asked(remaining),        button?)]
#[edge(Fresh    -> Open)]
#[edge(Open     -> Asked(0s),               button?)]
#[edge(Asked    -> Warning,                 cars!(self.show(Light::Amber)) / self.is_wanted = false)]
#[edge(Warning  -> Stopped,                 cars!(self.show(Light::Red)))]
#[edge(Stopped  -> Walking,                 walk!(true) / self.may_walk = true)]
#[edge(Walking  -> Clearing,                walk!(false) / self.may_walk = false)]
#[derive(Clone)]
pub struct Crossing {
    /// The shortest green for the cars.
    #[param(default = 5s, check = least_green > 0s)]
    least_green: Time,
    /// How long the cars are warned.
    #[param(default = 2s, check = amber > 0s)]
    amber: Time,
    /// How long everyone waits between turns.
    #[param(default = 1s, check = all_red > 0s)]
    all_red: Time,
    /// How long people may start to cross.
    #[param(default = 4s, check = walk_time > 0s)]
    walk_time: Time,
    light: Light,
    may_walk: bool,
    /// Whether someone has just missed their turn.
    is_wanted: bool,
}

impl Crossing {
    fn show(&mut self, light: Light) -> Light {
        self.light = light;
        light
    }
}
