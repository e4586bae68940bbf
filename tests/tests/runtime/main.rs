//! The notation and its meaning, through the public interface. Expected values are worked by hand.

mod carrying;
mod cascades;
mod classic;
mod components;
mod couplings;
mod diagrams;
mod driving;
mod errors;
mod fields;
mod hand_written;
mod limits;
mod panics;
mod parallel;
mod phase_data;
mod pitfalls;
mod properties;
mod replies;
mod stack;
mod starting;
mod support;
mod time;
mod time_types;
mod timers;
mod twins;
mod waves;
