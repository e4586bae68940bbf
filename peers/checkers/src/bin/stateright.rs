//! Fischer's lock in stateright. Its arguments are the wait in seconds, and `bfs` or `dfs`.
//!
//! Each process counts down to its next move. When none is due, time jumps as part of that move, so
//! the states are the same as ours.

use stateright::{Checker, Model, Property};

const PROCESSES: usize = 6;
const WRITE: u8 = 3;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Phase {
    Idle,
    Writing,
    Waiting,
    Critical,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
struct State {
    value: u8,
    phases: [Phase; PROCESSES],
    left: [u8; PROCESSES],
}

/// Who moves, to which phase, and for how long.
type Move = (usize, Phase, u8);

struct Fischer {
    wait: u8,
}

impl Model for Fischer {
    type State = State;
    type Action = Move;

    fn init_states(&self) -> Vec<State> {
        vec![State { value: 0, phases: [Phase::Idle; PROCESSES], left: [1; PROCESSES] }]
    }

    fn actions(&self, state: &State, moves: &mut Vec<Move>) {
        let least = state.left.into_iter().min();
        for process in (0..PROCESSES).filter(|it| Some(state.left[*it]) == least) {
            let mut offer = |phase, time| moves.push((process, phase, time));
            match state.phases[process] {
                Phase::Idle => {
                    offer(Phase::Idle, 1);
                    (1..=WRITE).filter(|_| state.value == 0).for_each(|it| offer(Phase::Writing, it));
                }
                Phase::Writing => offer(Phase::Waiting, self.wait),
                Phase::Waiting if usize::from(state.value) == process + 1 => {
                    offer(Phase::Critical, 1);
                }
                Phase::Waiting => offer(Phase::Idle, 1),
                Phase::Critical => {
                    offer(Phase::Critical, 1);
                    offer(Phase::Idle, 1);
                }
            }
        }
    }

    fn next_state(&self, state: &State, (process, phase, time): Move) -> Option<State> {
        let (mut next, passed) = (state.clone(), state.left[process]);
        next.left.iter_mut().for_each(|left| *left -= passed);
        match (state.phases[process], phase) {
            (Phase::Writing, _) => next.value = process as u8 + 1,
            (Phase::Critical, Phase::Idle) => next.value = 0,
            _ => {}
        }
        (next.phases[process], next.left[process]) = (phase, time);
        Some(next)
    }

    fn properties(&self) -> Vec<Property<Self>> {
        vec![Property::always("exclusion", |_, state: &State| {
            state.phases.iter().filter(|phase| **phase == Phase::Critical).count() <= 1
        })]
    }
}

fn main() {
    let arguments: Vec<String> = std::env::args().collect();
    let checker = Fischer { wait: arguments[1].parse().expect("the wait") }.checker();
    fn tell(checker: impl Checker<Fischer>) {
        let checker = checker.join();
        let (holds, states) = (checker.discoveries().is_empty(), checker.unique_state_count());
        println!(r#"{{"holds":{holds},"states":{states}}}"#);
    }
    if arguments[2] == "bfs" { tell(checker.spawn_bfs()) } else { tell(checker.spawn_dfs()) }
}
