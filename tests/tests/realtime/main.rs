//! Running against a clock.

mod board;
mod driver;
mod fake_clock;
mod models;
mod replay;
mod wall_clock;
