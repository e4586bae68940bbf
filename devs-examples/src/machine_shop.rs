//! Machines that break down, and one repairer, after SimPy's example of that name.

use devs_core::blocks::Discipline::Priority;
use devs_core::blocks::{Classed, Source, Station, Timing};
use devs_core::{Stream, Time, atomic, coupled};
use serde::{Deserialize, Serialize};

/// Makes parts. After a repair it goes on with the part where it stopped.
#[atomic]
#[input(fixed)]
#[output(broke)]
#[timer(failure, after = self.life.draw(&mut self.random), during = Working)]
#[phase(Working(left: Time = self.part.draw(&mut self.random)), after = left)]
#[phase(Down(left: Time))]
#[edge(Working    -> Working,         / self.parts += 1)]
#[edge(Working    -> Down(remaining), failure? broke!)]
#[edge(Down(left) -> Working(left),   fixed?)]
#[derive(Clone, Serialize, Deserialize)]
pub struct Machine {
    #[param(default = Timing::normal(10min, 2min))]
    part: Timing,
    #[param(default = Timing::exponential(300min))]
    life: Timing,
    #[random]
    random: Stream,
    #[stat(reset)]
    parts: u64,
}

coupled! {
    /// Ten machines share a repairer, who puts other jobs down for them.
    #[stat(parts: u64 = machines.iter().map(|machine| machine.parts).sum())]
    #[derive(Clone, Serialize, Deserialize)]
    pub struct MachineShop {
        machines: [Machine; 10],
        other_jobs: Source<()> = { interval: 30min, starts_at_once: true },
        repairer: Station<Classed<usize>> =
            { service: 30min, discipline: Priority, preemptive: true },
    }

    machines[i].broke -> repairer.job via |_| Classed::new(0, i);
    other_jobs.out -> repairer.job via |_| Classed::new(1, 0);
    repairer.out(done) -> machines[done.job].fixed if done.class == 0 via |_| ();
}
