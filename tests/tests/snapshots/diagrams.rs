//! Timers, replies and the data of phases are saved with their model.

use devs_core::{Config, Mode, Simulator, Stream, Time, atomic, coupled, time};
use devs_lab::snapshot;
use rand::RngExt;
use serde::{Deserialize, Serialize};

use crate::models::rest_of;

#[atomic]
#[input(call: u8)]
#[output(out: u8)]
#[timer(beat, after = self.pause() + 1s)]
#[timer(echo: u8)]
#[phase(Idle, after = self.pause())]
#[phase(Holding(held: Option<u8>, extra: T = T::default()), after = 2s)]
#[edge(Idle -> Holding(None))]
#[edge(Holding(held, _) -> Idle, out!(held.unwrap_or(9)))]
#[edge(Idle -> Holding(Some(*n)), call?(n) out!(n + 1), out!(n + 2))]
#[edge(Holding -> continue, call?(n) / let pause = self.pause(); self.echo.start(n % 7, pause + 1s))]
#[edge(_ -> continue, echo?(n) out!(*n))]
#[edge(_ -> continue, beat? out!(3) / self.beat.restart())]
#[derive(Clone, Serialize, Deserialize)]
struct Talker<T: Default> {
    #[random]
    random: Stream,
}

impl<T: Default> Talker<T> {
    fn pause(&mut self) -> Time {
        Time::from_secs(self.random.random_range(0..4))
    }
}

coupled! {
    #[derive(Clone, Serialize, Deserialize)]
    struct Circle {
        talkers: [Talker<()>; 3],
    }
    talkers[i].out -> talkers[(i + 1) % 3].call;
}

#[test]
fn a_run_can_be_cut_at_every_step() {
    type Run = Simulator<Circle>;
    let copies: [fn(&Run) -> Run; 3] = [
        |run| snapshot::from_bytes(&snapshot::to_bytes(run).unwrap()).unwrap(),
        |run| serde_json::from_str(&serde_json::to_string(run).unwrap()).unwrap(),
        Simulator::clone,
    ];
    for (mode, copy) in
        [Mode::Parallel, Mode::Classic].into_iter().flat_map(|mode| copies.map(|it| (mode, it)))
    {
        let mut run =
            Simulator::<Circle>::with_config(CircleParams {}, Config::new().mode(mode)).unwrap();
        for _ in 0..60 {
            run.step().unwrap();
            let end = run.now() + time!(6s);
            assert_eq!(rest_of(copy(&run), end), rest_of(run.clone(), end));
        }
    }
}

mod before {
    use super::*;

    #[atomic]
    #[input(job: u8)]
    #[output(out: u8)]
    #[phase(Idle)]
    #[phase(Busy, after = 5s)]
    #[edge(Idle -> Busy, job?(job) / self.current = *job)]
    #[edge(Busy -> Idle, out!(self.current))]
    #[derive(Serialize, Deserialize)]
    pub struct Worker {
        current: u8,
    }
}

#[atomic]
#[input(job: u8)]
#[output(out: u8)]
#[phase(Idle)]
#[phase(Busy(current: u8), after = 5s)]
#[edge(Idle -> Busy(*job), job?(job))]
#[edge(Busy -> continue, job?(job) out!(*job))]
#[edge(Busy(current) -> Idle, out!(current))]
#[derive(Serialize, Deserialize)]
struct Worker;

#[test]
fn a_field_can_become_a_phases_value_and_an_edge_can_gain_a_reply() {
    let mut old = Simulator::<before::Worker>::new(Default::default()).unwrap();
    old.inject(time!(1s), before::WorkerInput::Job(7)).unwrap();
    let mut sent = Vec::new();
    let mut new = snapshot::from_bytes::<Worker>(&snapshot::to_bytes(&old).unwrap())
        .unwrap()
        .on_output(|at, WorkerOutput::Out(job)| sent.push((at, *job)));
    new.inject(time!(2s), WorkerInput::Job(8)).unwrap();
    new.run().unwrap();
    assert_eq!(sent, [(time!(2s), 8), (time!(6s), 7)]);
}
