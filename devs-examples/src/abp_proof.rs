//! The alternating-bit protocol of [`abp`](crate::abp), with only what its correctness depends on.
//!
//! `--verify` shows it right under any loss and any delay, and finds each `--set bug=..`.

use devs_core::{Stream, Time, atomic, coupled};
use serde::{Deserialize, Serialize};
use strum::EnumString;

coupled! {
    /// Delivers a few packets once and in order, whatever the channels lose.
    #[invariant(sender.acknowledged <= receiver.delivered)]
    #[stat(
        /// Packets that came out at the far end.
        delivered: u32 = receiver.delivered
    )]
    #[derive(Clone, Serialize, Deserialize)]
    pub struct AbpProof {
        /// How many packets there are to send.
        #[param(default = 3)]
        packets: u32,
        /// How long the sender waits for an acknowledgement. A round trip takes 2s to 4s.
        #[param(default = 3s)]
        timeout: Time,
        /// A mistake to plant: none, keeps-bit, takes-any-ack or takes-repeats.
        #[param(default = Bug::None)]
        bug: Bug,

        sender: Sender = { packets, timeout, bug },
        forward: Channel,
        receiver: Receiver = { bug },
        back: Channel,
    }

    sender.frame -> forward.put;
    forward.out  -> receiver.frame;
    receiver.ack -> back.put;
    back.out     -> sender.ack;
}

/// A mistake in the protocol.
#[derive(Clone, Copy, Debug, PartialEq, Eq, EnumString, Serialize, Deserialize)]
#[strum(serialize_all = "kebab-case", ascii_case_insensitive)]
pub enum Bug {
    /// The protocol as it should be.
    None,
    /// The sender does not flip its bit.
    KeepsBit,
    /// The sender does not look at the bit of an acknowledgement.
    TakesAnyAck,
    /// The receiver does not look at the bit of a frame.
    TakesRepeats,
}

/// A packet with the sender's bit. It comes back as its own acknowledgement.
#[derive(Clone, Copy, Debug, Hash, Serialize, Deserialize)]
pub struct Frame {
    /// Tells this packet from the one before it.
    pub bit: bool,
    /// The payload, which the protocol does not look at.
    pub packet: u32,
}

/// Repeats each packet until it is acknowledged.
#[atomic]
#[input(ack: Frame)]
#[output(frame: Frame)]
#[phase(Ready, after = 0s [self.acknowledged < self.packets], end)]
#[phase(Waiting, after = self.timeout)]
#[edge(Ready | Waiting -> Waiting, frame!(Frame { bit: self.bit, packet: self.acknowledged }))]
#[edge(Waiting -> Ready, ack?(ack) [ack.bit == self.bit || self.bug == Bug::TakesAnyAck]
    / self.acknowledged += 1; self.bit ^= self.bug != Bug::KeepsBit)]
#[derive(Clone, Serialize, Deserialize)]
pub struct Sender {
    #[param]
    packets: u32,
    #[param(check = timeout > 0s)]
    timeout: Time,
    #[param]
    bug: Bug,
    bit: bool,
    acknowledged: u32,
}

/// Passes new packets on, and acknowledges every frame.
#[atomic]
#[input(frame: Frame)]
#[output(ack: Frame)]
#[phase(Listening, end)]
#[phase(Accepting(frame: Frame), after = 0s, invariant = frame.packet == self.delivered)]
#[edge(Listening -> Accepting(*new), frame?(new) [new.bit == self.expected || self.bug == Bug::TakesRepeats])]
#[edge(Listening -> continue, frame?(old) [else] ack!(*old))]
#[edge(Accepting(frame) -> Listening, ack!(frame) / self.delivered += 1; self.expected ^= true)]
#[derive(Clone, Serialize, Deserialize)]
pub struct Receiver {
    #[param]
    bug: Bug,
    expected: bool,
    /// Packets passed on.
    #[stat]
    delivered: u32,
}

/// Loses a frame, or carries it for 1s or 2s after the one before it. It holds two.
#[atomic]
#[input(put: Frame)]
#[output(out: Frame)]
#[phase(Carrying, after = 1s * self.random.pick(1..=2) [!self.line.is_empty()], end)]
#[edge(Carrying -> Carrying, put?(frame) [self.line.is_empty()] / self.line.push(*frame))]
#[edge(Carrying -> continue, put?(frame) [self.line.len() == 1] / self.line.push(*frame))]
#[edge(Carrying -> Carrying, [self.random.chance(0.2)] / self.line.remove(0))]
#[edge(Carrying -> Carrying, [else] out!(self.line.remove(0)))]
#[derive(Clone, Serialize, Deserialize)]
pub struct Channel {
    line: Vec<Frame>,
    #[random]
    random: Stream,
}
