use devs_core::atomic;

#[atomic]
#[input(a, b, c, d)]
#[timer(retry, during = Waiting)]
#[timer(deadline: u32)]
#[phase(Idle)]
#[phase(Waiting)]
#[edge(Idle -> Waiting, a? / self.retry.restart())]
//~ `retry` has no `after` to restart with
#[edge(Idle -> Waiting, b? / retry.start(1s))]
//~ write `self.retry`
#[edge(Idle -> Waiting, c? / self.deadline.start(1s))]
//~ `start(item, delay)`
#[edge(Idle -> Waiting, d? / self.retry.start(200))]
//~ a time needs a unit
#[edge(Waiting -> Idle, retry?(count))]
//~ `retry` is one timer, with no item
#[edge(Idle -> continue, retry?)]
//~ `retry` does not run in `Idle`
#[edge(_ -> continue, dedline?)]
//~ no input port or timer `dedline`; did you mean `deadline`?
pub struct Peer;

fn main() {}
