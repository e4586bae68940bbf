//! The alternating-bit protocol: reliable delivery over channels that lose messages.
//!
//! ```text
//!           ┌────────┐ frame  ┌─────────┐  frame ┌──────────┐
//!           │        ├───────▶│ forward ├───────▶│          │
//!  send ───▶│ sender │        └─────────┘        │ receiver ├───▶ packet
//!           │        │  ack   ┌─────────┐   ack  │          │
//!           │        │◀───────┤  back   │◀───────┤          │
//!           └────────┘        └─────────┘        └──────────┘
//! ```
//!
//! The sender marks each packet with one bit, and repeats it until that bit is acknowledged. Then it
//! flips the bit for the next packet. So the receiver can tell a new packet from a repeat, and every
//! packet comes out once and in order, whatever is lost and however short the timeout is.
//!
//! This model measures the protocol, and reads `now` to do so. A search of it therefore needs
//! `--until`. [`abp_proof`](crate::abp_proof) is searched for all time.

use std::collections::VecDeque;
use std::fmt::Debug;

use devs_core::stats::{Tally, TimeWeighted};
use devs_core::{Stream, Time, atomic, coupled};
use serde::{Deserialize, Serialize};

coupled! {
    /// Delivers numbered packets once and in order, over two channels that lose messages.
    #[derive(Clone, Serialize, Deserialize)]
    #[input(
        /// Adds so many packets to those that are to be sent.
        send: u32
    )]
    #[output(
        /// The number of a packet that has arrived, from 0.
        packet: u64
    )]
    #[stat(
        /// Packets that came out at the far end.
        delivered: u64 = receiver.delivered
    )]
    #[stat(
        /// Frames that the receiver knew for repeats.
        duplicates: u64 = receiver.duplicates
    )]
    #[stat(
        /// Frames and acknowledgements that the channels lost.
        lost: u64 = forward.lost + back.lost
    )]
    #[stat(
        /// Frames sent for each packet.
        mean_attempts: f64 = sender.attempts.mean()
    )]
    #[stat(
        /// Seconds from starting on a packet to its acknowledgement.
        mean_latency: f64 = sender.latency.mean()
    )]
    #[stat(
        /// Messages under way at a time.
        mean_in_flight: f64 = forward.load.mean() + back.load.mean()
    )]
    pub struct AlternatingBit {
        /// How many packets there are to send at the start.
        #[param(default = 100)]
        packets: u32,
        /// The chance that a channel loses a message.
        #[param(default = 0.2)]
        loss: f64,
        /// How long a message takes through a channel.
        #[param(default = 40ms)]
        delay: Time,
        /// How long the sender waits for an acknowledgement.
        #[param(default = 200ms)]
        timeout: Time,

        sender: Sender = { packets, timeout },
        forward: Channel<Frame> = { loss, delay },
        receiver: Receiver,
        back: Channel<bool> = { loss, delay },
    }

    self.send       -> sender.send;
    sender.frame    -> forward.put;
    forward.out     -> receiver.frame;
    receiver.ack    -> back.put;
    back.out        -> sender.ack;
    receiver.packet -> self.packet;
}

/// A packet on its way, with the sender's bit.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub struct Frame {
    /// Tells this packet from the one before it.
    pub bit: bool,
    /// The payload: the packet's number.
    pub packet: u64,
}

/// Repeats each packet until it is acknowledged.
#[atomic]
#[input(ack: bool, send: u32)]
#[output(frame: Frame)]
#[phase(Idle, after = 0s [self.backlog > 0], end)]
#[phase(Busy { Sending, Waiting }, invariant = self.backlog > 0)]
#[phase(Sending, after = self.send_time)]
#[phase(Waiting, after = self.timeout)]
#[edge(Idle    -> Idle,     send?(count)                       / self.backlog += u64::from(*count))]
#[edge(Busy    -> continue, send?(count)                       / self.backlog += u64::from(*count))]
#[edge(Idle    -> Busy,                                        / self.began = now)]
#[edge(Sending -> Waiting,  frame!(self.frame)                 / self.tries += 1)]
#[edge(Waiting -> Sending,                                     / self.timeouts += 1)]
#[edge(Busy    -> Idle,     ack?(bit) [*bit == self.frame.bit] / self.move_on(now))]
#[derive(Clone, Serialize, Deserialize)]
pub struct Sender {
    /// How many packets there are to send at the start.
    #[param]
    packets: u32,
    /// How long it takes to put a frame on the line.
    #[param(default = 15ms, check = send_time > 0s)]
    send_time: Time,
    /// How long to wait for an acknowledgement.
    #[param(check = timeout > 0s)]
    timeout: Time,

    /// Packets that are not yet acknowledged, the present one included.
    #[init(u64::from(packets))]
    backlog: u64,
    frame: Frame,
    began: Time,
    tries: u32,

    /// Waits that ended without an acknowledgement.
    #[stat(reset)]
    timeouts: u64,
    /// Frames sent for each packet.
    #[stat]
    attempts: Tally,
    /// Seconds from starting on each packet to its acknowledgement.
    #[stat]
    latency: Tally,
}

impl Sender {
    fn move_on(&mut self, now: Time) {
        self.attempts.record(std::mem::take(&mut self.tries));
        self.latency.record(now - self.began);
        self.backlog -= 1;
        self.frame = Frame { bit: !self.frame.bit, packet: self.frame.packet + 1 };
    }
}

/// Passes new packets on, and acknowledges every frame that it takes.
#[atomic]
#[input(frame: Frame)]
#[output(ack: bool, packet: u64)]
#[phase(Listening, end)]
#[phase(Accepting(packet: u64), after = self.reply_time, invariant = packet == self.delivered)]
#[phase(Repeating, after = self.reply_time)]
#[edge(Listening -> Accepting(new.packet), frame?(new) [new.bit == self.expected])]
#[edge(Listening -> Repeating, frame? [else] / self.duplicates += 1)]
#[edge(Accepting(packet) -> Listening, packet!(packet), ack!(self.expected) / self.move_on())]
#[edge(Repeating -> Listening, ack!(!self.expected))]
#[derive(Clone, Serialize, Deserialize)]
pub struct Receiver {
    /// How long it takes to answer a frame. Frames that come meanwhile are missed.
    #[param(default = 5ms, check = reply_time >= 0s)]
    reply_time: Time,

    /// The bit that the next new packet will carry.
    expected: bool,

    /// Packets passed on.
    #[stat]
    delivered: u64,
    /// Frames that were repeats.
    #[stat(reset)]
    duplicates: u64,
}

impl Receiver {
    fn move_on(&mut self) {
        self.expected = !self.expected;
        self.delivered += 1;
    }
}

/// Delays messages and loses some, but keeps their order.
#[atomic]
#[input(put: T)]
#[output(out: T)]
#[phase(Empty, invariant = self.line.is_empty(), end)]
#[phase(Carrying, after = self.first_arrival() - now)]
#[edge(Empty    -> Carrying, put?(message) / self.launch(*message, now))]
#[edge(Carrying -> continue, put?(message) / self.launch(*message, now))]
#[edge(Carrying -> Carrying, [self.line.len() > 1] out!(each self.land(now), max = 1))]
#[edge(Carrying -> Empty,    [else]                out!(each self.land(now), max = 1))]
#[finish(self.load.set(now, self.line.len()))]
#[derive(Clone, Serialize, Deserialize)]
pub struct Channel<T: Copy + Debug> {
    /// The chance that a message is lost.
    #[param(check = (0.0..1.0).contains(&loss))]
    loss: f64,
    /// How long a message takes.
    #[param(check = delay >= 0s)]
    delay: Time,

    /// The messages under way, each with its time of arrival.
    line: VecDeque<(Time, T)>,
    #[random]
    random: Stream,

    /// Messages lost.
    #[stat(reset)]
    lost: u64,
    /// Messages under way.
    #[stat]
    load: TimeWeighted,
}

impl<T: Copy + Debug> Channel<T> {
    fn first_arrival(&self) -> Time {
        self.line.front().map_or(Time::INFINITY, |(arrival, _)| *arrival)
    }

    fn launch(&mut self, message: T, now: Time) {
        self.line.push_back((now + self.delay, message));
        self.load.set(now, self.line.len());
    }

    /// Takes the first message off the line, and gives it unless it is lost.
    fn land(&mut self, now: Time) -> Option<T> {
        let (_, message) = self.line.pop_front()?;
        self.load.set(now, self.line.len());
        let is_lost = self.random.chance(self.loss);
        self.lost += u64::from(is_lost);
        (!is_lost).then_some(message)
    }
}
