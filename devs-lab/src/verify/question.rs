//! What a search is asked, whatever the model's type.

use std::time::Duration;

use devs_core::{Config, Time};

pub(crate) struct Question {
    pub config: Config,
    pub until: Time,
    /// The time between the instants at which inputs can come.
    pub tick: Time,
    pub reach: Vec<String>,
    /// After the first condition, the second within the time.
    pub responses: Vec<(String, String, Time)>,
    pub forbids_ignored: bool,
    pub allows_deadlock: bool,
    pub left_out: Vec<String>,
    pub max_states: u64,
    pub max_bytes: u64,
    pub max_time: Duration,
}

impl Default for Question {
    fn default() -> Self {
        Self {
            config: Config::new(),
            until: Time::INFINITY,
            tick: Time::INFINITY,
            reach: Vec::new(),
            responses: Vec::new(),
            forbids_ignored: false,
            allows_deadlock: false,
            left_out: Vec::new(),
            max_states: 20_000_000,
            max_bytes: 4 << 30,
            max_time: Duration::from_secs(300),
        }
    }
}
