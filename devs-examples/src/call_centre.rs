//! Callers who hang up if they wait too long: the Erlang A queue.

use devs_core::blocks::{Source, Station, Timing};
use devs_core::{Time, coupled};
use serde::{Deserialize, Serialize};

coupled! {
    /// Callers wait in one line for the first free agent, unless they give up first.
    #[stat(
        /// The share of all callers who gave up.
        abandoned_share: f64 = agents.reneged as f64 / agents.arrived as f64,
        /// The mean wait of all callers, in seconds.
        mean_wait: f64 = agents.wait.mean(),
        /// Callers served.
        served: u64 = agents.served,
    )]
    #[derive(Clone, Serialize, Deserialize)]
    pub struct CallCentre {
        /// Calls per second.
        #[param(default = 1.0, check = (0.0..=1e6).contains(&arrival_rate))]
        arrival_rate: f64,
        /// Calls that one busy agent finishes per second.
        #[param(default = 0.25, check = service_rate > 0.0)]
        service_rate: f64,
        /// How many agents there are.
        #[param(default = 4)]
        servers: usize,
        /// How long a caller is willing to wait, on average.
        #[param(default = 5s)]
        patience: Time,

        callers: Source<u64> = { interval: Timing::rate(arrival_rate) },
        agents: Station<u64> = {
            servers,
            service: Timing::rate(service_rate),
            patience: Timing::exponential(patience),
        },
    }

    callers.out -> agents.job;
}
