//! Five programs in one, to link only once. `run!` reads the whole command line, so the variable
//! `PROGRAM` chooses among them.

mod bakery;
mod bay;
mod car_wash;
mod examples;

use devs_examples::zoo::{Pond, Zoo};

fn main() -> std::process::ExitCode {
    match std::env::var("PROGRAM").as_deref() {
        Ok("bakery") => bakery::main(),
        Ok("bay") => bay::main(),
        Ok("car-wash") => car_wash::main(),
        Ok("zoo") => devs_lab::run!("zoo" => Zoo, until = "200s", "pond" => Pond, until = "200"),
        _ => examples::main(),
    }
}
