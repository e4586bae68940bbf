//! A large network in which few models act at a time.
//!
//! Each node waits a pseudo-random time of up to a millisecond, and then sends a number to one other
//! node. A message restarts its receiver's wait.

use devs_core::{Time, atomic, coupled};
use serde::{Deserialize, Serialize};

/// Sends when its time is up, and sums what it receives.
#[atomic]
#[input(value: u16)]
#[output(out: u16)]
#[phase(Waiting, entry = self.draw(), after = Time::from_nanos(1 + (self.x >> 44) as i64))]
#[edge(Waiting -> Waiting, out!(self.x as u16) / self.transitions += 1)]
#[edge(Waiting -> Waiting, value?(&value)      / self.transitions += 1; self.sum += u64::from(value))]
#[derive(Clone, Serialize, Deserialize)]
pub struct Node {
    /// Its place in the network.
    #[param]
    index: usize,
    #[init((index as u64 + 1).wrapping_mul(0x9E37_79B9_7F4A_7C15))]
    x: u64,
    #[stat(reset)]
    transitions: u64,
    #[stat(reset)]
    sum: u64,
}

impl Node {
    /// One round of xorshift.
    fn draw(&mut self) {
        self.x ^= self.x << 13;
        self.x ^= self.x >> 7;
        self.x ^= self.x << 17;
    }
}

coupled! {
    /// Nodes that time out at random, each wired to one other.
    #[stat(
        /// Timeouts and messages.
        transitions: u64 = node.iter().map(|node| node.transitions).sum(),
        /// The sum of all messages.
        sum: u64 = node.iter().map(|node| node.sum).sum(),
    )]
    #[derive(Clone, Serialize, Deserialize)]
    pub struct Scatter {
        /// How many nodes there are. With an odd number, the wiring may lead one to itself.
        #[param(default = 1_000, check = nodes % 2 == 0)]
        nodes: usize,

        node: Vec<Node> = for index in 0..nodes { index },
    }

    node[i].out -> node[(i * 7919 + 1) % nodes].value;
}
