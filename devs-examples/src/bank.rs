//! A bank whose customers do not wait long, after SimPy's example.

use devs_core::blocks::{Source, Station, Timing};
use devs_core::coupled;
use serde::{Deserialize, Serialize};

coupled! {
    /// Customers come to one counter, and leave if they are not served within a few seconds.
    #[stat(reneged: u64 = counter.reneged)]
    #[derive(Clone, Serialize, Deserialize)]
    pub struct Bank {
        door: Source<u64> =
            { interval: Timing::exponential(10s), limit: 2000, starts_at_once: true },
        counter: Station<u64> =
            { service: Timing::exponential(12s), patience: Timing::uniform(1s, 3s) },
    }

    door.out -> counter.job;
}
