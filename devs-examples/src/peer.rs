//! Two peers that keep a connection alive, each with three timers.
//!
//! A peer sends a heartbeat while it is up, repeats its data until that is acknowledged, and gives
//! the other up for dead when it has heard no heartbeat for a while. The link loses messages.

use devs_core::{Stream, Time, atomic, coupled};
use rand::RngExt;
use serde::{Deserialize, Serialize};

/// What passes between the peers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Frame {
    /// The sender is alive.
    Beat,
    /// The packet with this number.
    Data(u32),
    /// That packet has arrived.
    Ack(u32),
}

use Frame::{Ack, Beat, Data};

/// One end of the connection.
#[atomic]
#[input(hear: Frame)]
#[output(say: Frame)]
#[timer(heartbeat, after = 1s, during = Up)]
#[timer(retry, after = 300ms, during = Waiting)]
#[timer(silence, after = self.patience, during = Up)]
#[phase(Up { Idle, Waiting })]
#[phase(Idle, after = 2s)]
#[phase(Waiting(packet: u32))]
#[phase(Dead)]
#[edge(Idle -> Waiting(self.delivered), say!(Data(self.delivered)))]
#[edge(Waiting(packet) -> continue, retry? say!(Data(packet)) / self.retry.restart())]
#[edge(Waiting(packet) -> Idle, hear?(Ack(n)) [*n == packet] / self.delivered += 1)]
#[edge(Up -> continue, hear?(Data(n)) say!(Ack(*n)))]
#[edge(Up -> continue, hear?(Beat) / self.silence.restart())]
#[edge(Up -> continue, heartbeat? say!(Beat) / self.heartbeat.restart())]
#[edge(Up -> Dead, silence? / self.gave_up = Some(now))]
#[derive(Clone, Serialize, Deserialize)]
pub struct Peer {
    /// How long it goes on without a heartbeat.
    #[param(default = 3.5s)]
    patience: Time,
    /// Packets that were acknowledged.
    #[stat]
    delivered: u32,
    /// When it gave the other up.
    #[stat]
    gave_up: Option<Time>,
}

/// Delays each frame, and loses some.
#[atomic]
#[input(put: Frame)]
#[output(out: Frame)]
#[timer(arrival: (u64, Frame))]
#[phase(Open)]
#[edge(Open -> continue, put?(frame) / self.launch(*frame))]
#[edge(Open -> continue, arrival?((_, frame)) out!(*frame))]
#[derive(Clone, Serialize, Deserialize)]
pub struct Link {
    /// The chance that a frame is lost.
    #[param(check = (0.0..=1.0).contains(&loss))]
    loss: f64,
    /// How long a frame takes.
    #[param(default = 50ms)]
    delay: Time,
    #[random]
    random: Stream,
    launched: u64,
}

impl Link {
    fn launch(&mut self, frame: Frame) {
        self.launched += 1;
        if !self.random.random_bool(self.loss) {
            self.arrival.start((self.launched, frame), self.delay);
        }
    }
}

coupled! {
    /// Two peers, and a link in each direction.
    #[stat(
        /// Packets that were acknowledged.
        delivered: u32 = peers[0].delivered + peers[1].delivered,
        /// When the first peer gave the other up.
        broken: Option<Time> = peers.iter().filter_map(|peer| peer.gave_up).min(),
    )]
    #[derive(Clone, Serialize, Deserialize)]
    pub struct Connection {
        /// The chance that a frame is lost.
        #[param(default = 0.2)]
        loss: f64,

        peers: [Peer; 2],
        links: [Link; 2] = { loss },
    }

    peers[i].say -> links[i].put;
    links[i].out -> peers[1 - i].hear;
}
