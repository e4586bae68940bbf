use devs_core::blocks::{Job, Queue, Sink, Source, Timing};
use devs_core::coupled;

coupled! {
    #[input(job: Job)]
    pub struct Line { inner: Sink<Job> }
    self.job -> inner.job;
}

coupled! {
    #[stat(wait: f64 = self.queue.wait.mean())]
    //~ drop `self.`
    pub struct Net {
        road: Source<Job> = { interval: Timing::exponential(0.2) },
        //~ a time needs a unit, as in `0.2s`
        queue: Queue<Job> = { servers: 6min },
        //~ this is a time, but a `usize` is wanted
        line: Line,
        names: Source<String> = { interval: 1s },
        //~ how to make a `String` ~ wrap
    }
    road.out -> line.inner.job;
    //~ a coupling reaches one level ~ give that model a port
    road.out -> queue.job if self.queue.arrived < 3;
    //~ a coupling cannot read a component's state
    road.out -> line.job if self.queue.phase() == devs_core::blocks::QueuePhase::Holding;
    //~ a coupling cannot read a component's state
}

fn main() {}
