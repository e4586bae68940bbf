use devs_core::atomic;

#[atomic]
#[output(done: String)]
#[phase(Busy(job: String = String::new()), after = 1s)]
#[edge(Busy(job) -> Busy(job), done!(job))]
//~ use of moved value
pub struct Machine;

fn main() {}
