//! Stations, and the other blocks of service systems.

mod by_hand;
mod ciw;
mod conservation;
mod models;
mod theory;
