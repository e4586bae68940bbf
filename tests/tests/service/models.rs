//! What the tests of service systems share.

use devs_core::blocks::{Customer, Timestamped};
use devs_core::{Mode, Stream, Time};
use serde::{Deserialize, Serialize};

pub const MODES: [Mode; 2] = [Mode::Parallel, Mode::Classic];

/// A job that brings all its times with it.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Caller {
    pub arrival: Time,
    pub class: usize,
    pub service: Time,
    pub patience: Option<Time>,
}

impl Customer for Caller {
    fn class(&self) -> usize {
        self.class
    }

    fn service(&self, _: &mut Stream) -> Option<Time> {
        Some(self.service)
    }

    fn patience(&self, _: &mut Stream) -> Option<Time> {
        self.patience
    }
}

impl Timestamped for Caller {
    fn created(&self) -> Option<Time> {
        Some(self.arrival)
    }
}
