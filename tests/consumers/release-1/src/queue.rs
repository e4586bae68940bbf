//! The M/M/c queue, built from the ready-made blocks.

use devs_core::blocks::{Job, Queue, Server, Sink, Source, Timing};
use devs_core::coupled;
use serde::{Deserialize, Serialize};

coupled! {
    /// Customers arrive at random, wait in one line, and are served by the first free server.
    #[derive(Clone, Serialize, Deserialize)]
    #[stat(
        /// The mean wait in the line, in seconds.
        mean_wait: f64 = line.wait.mean()
    )]
    #[stat(
        /// The mean time from arrival to departure, in seconds.
        mean_time_in_system: f64 = exit.time_in_system.mean()
    )]
    #[stat(
        /// The mean number of customers in the line.
        mean_queue_length: f64 = line.length.mean()
    )]
    #[stat(
        /// The share of the time that a server is busy.
        utilisation: f64 = desks.iter().map(|desk| desk.utilisation).sum::<f64>() / servers as f64
    )]
    #[stat(
        /// Customers served per second.
        throughput: f64 = exit.throughput
    )]
    #[stat(
        /// Customers served.
        served: u64 = exit.received
    )]
    #[stat(
        /// Customers turned away because the line was full.
        rejected: u64 = line.rejected
    )]
    pub struct QueueSystem {
        /// Arrivals per second.
        #[param(default = 0.8, check = (0.0..=1e6).contains(&arrival_rate))]
        arrival_rate: f64,
        /// Customers that one busy server finishes per second.
        #[param(default = 1.0, check = service_rate > 0.0)]
        service_rate: f64,
        /// How many servers there are.
        #[param(default = 1, check = (1..=2048).contains(&servers))]
        servers: usize,
        /// How many customers can wait.
        #[param(default = 1024, check = capacity <= 1024)]
        capacity: usize,

        door: Source<Job> = { interval: Timing::rate(arrival_rate) },
        line: Queue<Job> = { servers, capacity },
        desks: Vec<Server<Job>> = for _ in 0..servers { service: Timing::rate(service_rate) },
        exit: Sink<Job>,
    }

    door.out -> line.job;
    line.next(next) -> desks[next.lane].next;
    desks[*].ready -> line.ready;
    desks[*].out -> exit.job;
}
