use devs_core::atomic;

#[derive(Clone)]
pub struct Packet(f64);

#[atomic]
#[input(packet: Packet)]
#[timer(deadline: Packet)]
//~ `Packet` must be `Ord` and `Clone`
#[phase(Idle)]
#[edge(Idle -> continue, packet?(packet) / self.deadline.start(packet.clone(), 1s))]
#[edge(Idle -> continue, deadline?)]
pub struct Peer;

fn main() {}
