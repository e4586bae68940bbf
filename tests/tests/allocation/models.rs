//! Networks with every kind of model and component.

use devs_core::{Atomic, Outcome, Ports, Time, atomic, coupled};

/// Sends a token every second.
#[atomic]
#[output(token: u64)]
#[phase(Run, after = 1s)]
#[edge(Run -> Run, token!(1))]
pub struct Pulse;

/// Passes tokens on at once, and fails on an empty one.
#[atomic]
#[input(token: u64)]
#[output(out: u64)]
#[phase(Idle, after = 0s [self.held > 0])]
#[edge(Idle -> Idle, token?(token) / token.checked_sub(1).ok_or("an empty token")?; self.held += 1)]
#[edge(Idle -> Idle, out!(1) / self.held -= 1; self.passed += 1)]
pub struct Station {
    held: u64,
    #[stat]
    passed: u64,
}

/// Counts tokens.
#[derive(Ports)]
#[input(token: u64)]
pub struct Counter {
    #[stat]
    counted: usize,
}

impl Atomic for Counter {
    fn time_advance(&self) -> Time {
        Time::INFINITY
    }

    fn output(&self, _: &mut CounterOutbox) {}

    fn internal(&mut self) -> Outcome {
        Ok(())
    }

    fn external(&mut self, _: Time, inbox: &CounterInbox) -> Outcome {
        self.counted += inbox.token.len();
        Ok(())
    }
}

coupled! {
    #[input(token: u64)]
    #[stat(counted: usize = counter.map_or(0, |counter| counter.counted))]
    #[select(|due| due.last())]
    pub struct Fixed {
        pulse: Pulse,
        stations: [Station; 20],
        counter: Option<Counter> = if true {},
    }
    self.token -> stations[0].token;
    pulse.token -> stations[0].token;
    stations[i].out -> stations[i + 1].token if i < 19;
    stations[19].out -> counter.token;
}

coupled! {
    #[input(token: u64)]
    #[stat(passed: u64 = stations.iter().map(|station| station.passed).sum::<u64>()
        + inner.map_or(0, |inner| inner.passed))]
    pub struct Grown {
        #[param]
        width: usize,
        #[param]
        depth: u32,
        pulse: Box<Pulse>,
        stations: Vec<Station> = for _ in 0..width {},
        inner: Option<Box<Grown>> = if depth > 1 { width, depth: depth - 1 },
    }
    self.token -> stations[*].token;
    self.token -> inner.token;
    pulse.token -> stations[*].token;
}

#[atomic]
#[output(spent)]
#[phase(Living, after = 1s)]
#[edge(Living -> Living, spent!)]
pub struct Mayfly;

coupled! {
    /// Each mayfly leaves one other behind, and a link to it that goes with the parent.
    #[stat(ended: u64 = flies.ended)]
    pub struct Pond {
        #[pool]
        flies: [Mayfly; 2] = for _ in 0..1 {},
        #[links]
        heirs: flies -> flies,
    }

    flies[old].spent -> flies.new(young) {} then heirs.add(old, young);
    flies[old].spent -> flies.end(old);
}
