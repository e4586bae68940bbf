//! Members that come and go.
//!
//! At each timeout a member has a child, ends, or sends a number to its parent, who may have ended.

use devs_core::{Handle, Time, atomic, coupled};
use serde::{Deserialize, Serialize};

/// Waits a pseudo-random time of up to a millisecond, and then lets its number decide.
#[atomic]
#[input(gift: u16)]
#[output(child: u64, bye, give: (Handle<Member>, u16))]
#[phase(Living, entry = self.draw(), after = Time::from_nanos(1 + (self.x >> 44) as i64))]
#[phase(Gone)]
#[edge(Living -> Living,   [self.x % 8 < 3] child!(self.x.wrapping_mul(0x2545_F491_4F6C_DD1D) | 1))]
#[edge(Living -> Gone,     [(3..6).contains(&(self.x % 8))] bye!)]
#[edge(Living -> Living,   [self.x % 8 >= 6 && self.parent.is_some()] give!((self.parent?, self.x as u16)))]
#[edge(Living -> Living,   [else])]
#[edge(Living -> continue, gift?(&gift) / self.received += 1; self.sum += u64::from(gift))]
#[derive(Clone, Serialize, Deserialize)]
pub struct Member {
    /// Its first number.
    #[param]
    seed: u64,
    /// The member that started it.
    #[param(default = None)]
    parent: Option<Handle<Member>>,
    #[init(seed)]
    x: u64,
    #[stat(reset)]
    received: u64,
    #[stat(reset)]
    sum: u64,
}

impl Member {
    /// One round of xorshift.
    fn draw(&mut self) {
        self.x ^= self.x << 13;
        self.x ^= self.x >> 7;
        self.x ^= self.x << 17;
    }
}

coupled! {
    /// Members that have children, send to their parents, and end.
    #[stat(
        /// Children.
        born: u64 = members.started,
        /// Members that have ended, founders among them.
        ended: u64 = members.ended,
        /// Members at the end.
        alive: u64 = members.alive,
        /// Messages that reached a parent.
        received: u64 = members.sum(|member| member.received),
        /// Messages for a parent that had ended.
        undelivered: u64 = members.undelivered,
        /// The sum of the messages that were received.
        sum: u64 = members.sum(|member| member.sum),
    )]
    #[derive(Clone, Serialize, Deserialize)]
    pub struct Colony {
        /// How many members there are at the start.
        #[param(default = 1_000)]
        founders: u64,

        /// Oldest first.
        #[pool]
        pub members: Vec<Member> = for i in 0..founders { seed: (i + 1).wrapping_mul(0x9E37_79B9_7F4A_7C15) },
    }

    members[m].child(seed)  -> members.new { seed: *seed, parent: Some(m) };
    members[m].bye          -> members.end(m);
    members[*].give((to, _)) -> members[to].gift via |(_, gift)| *gift;
}
