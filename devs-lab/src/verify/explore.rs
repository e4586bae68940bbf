//! Goes through every state, in the order of model time.
//!
//! Within one instant the order does not matter, so that is searched depth first. Only the states
//! that wait for a later instant are kept whole, and a loop that takes no time shows on the stack.
//! Of the others there remain a hash, and the move that first led to each.

use std::collections::{BTreeMap, HashSet};
use std::hash::{BuildHasherDefault, Hasher};
use std::time::Instant;

use devs_core::{Mode, SimTime, Time};

use super::growth::Growth;
use super::identity::Clocks;
use super::judge::{Judge, Stop};
use super::script::Script;
use super::subject::Slot;
use super::ways::{MOST_OUTCOMES, Ways};

/// The limits are looked at after this many moves.
const MOVES_PER_LOOK: u32 = 256;
/// Stands for the state before the model is built.
pub(super) const UNBUILT: u32 = u32::MAX;

/// How far a search has got.
#[derive(Clone, Copy)]
pub(crate) struct Status<'a> {
    pub states: u64,
    /// Every run has been followed up to this time.
    pub time: Time,
    /// Whether no state can come twice, and no end is set.
    pub lacks_end: bool,
    /// Finds the variable that is most likely to keep the search from ending.
    pub growing: &'a dyn Fn() -> Option<String>,
}

/// The number of a state, and which of the ways on from it is taken.
pub(super) type Link = (u32, u32);

/// Why a search has ended before it had seen all states.
pub(super) enum End {
    /// This move breaks something, or leads to a state in which a deadline passes.
    Breach(Link),
    /// This move leads back to the state with that number, in no time. Without one, the instant
    /// has merely taken too many steps.
    Loop(Link, Option<u32>),
    Limit(String),
    Interrupted,
    Stop(Stop),
}

impl Clocks {
    pub fn at_start(judge: &Judge<'_>) -> Self {
        let tick =
            if judge.ports.is_empty() { Time::INFINITY } else { judge.question.config.start };
        Self { tick, deadlines: vec![Time::INFINITY; judge.responses.len()] }
    }

    /// Makes the move that `script` stands for. Gives its inputs, if it is a tick.
    #[inline]
    pub fn make_move(
        &mut self,
        judge: &mut Judge<'_>,
        script: &mut Script,
    ) -> (Option<Vec<usize>>, Result<(), Stop>) {
        if self.tick > judge.subject.next_event() {
            return (None, judge.step(None, &[], script));
        }
        let (at, inputs) = (self.tick, judge.choose_inputs(script));
        self.tick = at.checked_add(judge.question.tick).unwrap_or(Time::INFINITY);
        let outcome = judge.step(Some(at), &inputs, script);
        (Some(inputs), outcome)
    }
}

struct Node {
    number: u32,
    slot: Slot,
    clocks: Clocks,
}

/// A state whose moves are being tried.
struct Frame {
    node: Node,
    /// Its hash, if its moves take no time.
    urgent: Option<u64>,
    /// `None` once all have been tried.
    ways: Option<Ways>,
}

/// For keys that are hashes already.
#[derive(Default)]
struct AsItIs(u64);

impl Hasher for AsItIs {
    fn write(&mut self, _: &[u8]) {
        unreachable!("the keys are `u64`s")
    }

    fn write_u64(&mut self, hash: u64) {
        self.0 = hash;
    }

    fn finish(&self) -> u64 {
        self.0
    }
}

type Hashes = HashSet<u64, BuildHasherDefault<AsItIs>>;

pub(super) struct Explorer<'a, 'j> {
    pub judge: &'a mut Judge<'j>,
    go_on: &'a mut dyn FnMut(Status) -> bool,
    began: Instant,
    moves: u32,
    pub time: Time,
    seen: Hashes,
    /// The move that first led to each state.
    pub trail: Vec<Link>,
    /// The states whose next move is at a later instant.
    waiting: BTreeMap<Time, Vec<Node>>,
    stack: Vec<Frame>,
    /// The script of each frame. They are kept for their memory.
    scripts: Vec<Script>,
    on_stack: Hashes,
    /// The state that the simulator is in, if it has not moved on.
    loaded: Option<u32>,
    /// The earliest deadline that some run misses.
    late: Option<(Time, Link)>,
    /// When each goal is first reached.
    pub reached: Vec<Option<Time>>,
    /// Whether some run goes on beyond the end of the search.
    pub is_cut: bool,
    pub growth: Growth,
}

impl<'a, 'j> Explorer<'a, 'j> {
    pub fn new(judge: &'a mut Judge<'j>, go_on: &'a mut dyn FnMut(Status) -> bool) -> Self {
        let (seen, trail, waiting, stack, scripts, on_stack, loaded, late, growth) =
            Default::default();
        let (time, reached, began) =
            (judge.question.config.start, vec![None; judge.goals.len()], Instant::now());
        Self {
            judge,
            go_on,
            began,
            moves: 0,
            time,
            seen,
            trail,
            waiting,
            stack,
            scripts,
            on_stack,
            loaded,
            late,
            reached,
            is_cut: false,
            growth,
        }
    }

    pub fn run(&mut self) -> Result<(), End> {
        let (config, mut script) = (self.judge.question.config, Script::NEW);
        for way in 0.. {
            let link = (UNBUILT, way);
            self.judge.start(config, &mut script).map_err(|stop| stopped(stop, link))?;
            let mut starts = Vec::new();
            self.judge.subject.inspect(&mut |view| starts.push((view.info, view.phase)));
            starts
                .into_iter()
                .for_each(|(info, phase)| self.judge.subject.watch().see_start(info, phase));
            self.arrive(link, Clocks::at_start(self.judge), 0)?;
            self.finish_instant()?;
            if !script.advance() {
                break;
            }
        }
        loop {
            let next = self.waiting.pop_first();
            if let Some((deadline, link)) = self.late
                && next.as_ref().is_none_or(|(time, _)| deadline <= *time)
            {
                return Err(End::Breach(link));
            }
            let Some((time, nodes)) = next else { return Ok(()) };
            self.time = time;
            for node in nodes {
                self.judge.subject.load(node.slot);
                let ways = self.ways(&node.clocks, 0);
                self.loaded = Some(node.number);
                self.stack.push(Frame { node, urgent: None, ways });
                self.finish_instant()?;
            }
        }
    }

    /// The ways on from the present state, which is about to go on the stack.
    #[inline]
    fn ways(&mut self, clocks: &Clocks, asleep: u64) -> Option<Ways> {
        let (judge, depth) = (&*self.judge, self.stack.len());
        if depth == self.scripts.len() {
            self.scripts.push(Script::NEW);
        }
        // What a response owes depends on the order of the moves.
        let commute = judge.question.config.mode == Mode::Classic && judge.responses.is_empty();
        let is_step = clocks.tick > judge.subject.next_event();
        let tied = if commute && is_step { judge.subject.tied() } else { 0 };
        Ways::new(tied, asleep, &mut self.scripts[depth])
    }

    /// Tries every move from the states on the stack, and from those that they lead to in no time.
    fn finish_instant(&mut self) -> Result<(), End> {
        while let Some(depth) = self.stack.len().checked_sub(1) {
            let frame = &mut self.stack[depth];
            let (node, Some(ways)) = (&frame.node, &mut frame.ways) else {
                frame.urgent.inspect(|hash| _ = self.on_stack.remove(hash));
                self.stack.pop();
                continue;
            };
            let (script, subject) = (&mut self.scripts[depth], &mut *self.judge.subject);
            if self.loaded.take() != Some(node.number) {
                subject.load(node.slot);
            }
            subject.forget_cascade();
            let (link, mut clocks) = ((node.number, ways.way), node.clocks.clone());
            clocks.make_move(self.judge, script).1.map_err(|stop| stopped(stop, link))?;
            let has_sent = std::mem::take(&mut self.judge.subject.watch().has_sent);
            let asleep = ways.sleepers(has_sent);
            let too_many = || End::Limit(format!("one step has over {MOST_OUTCOMES} outcomes"));
            if !ways.advance(has_sent, script).ok_or_else(too_many)? {
                self.judge.subject.free(node.slot);
                frame.ways = None;
            }
            self.arrive(link, clocks, asleep)?;
        }
        Ok(())
    }

    /// Takes in the state that a move has led to.
    #[inline]
    fn arrive(&mut self, link: Link, mut clocks: Clocks, asleep: u64) -> Result<(), End> {
        self.moves = self.moves.wrapping_add(1);
        if self.moves.is_multiple_of(MOVES_PER_LOOK) {
            self.check_limits()?;
        }
        let judge = &mut *self.judge;
        judge.note_responses(&mut clocks.deadlines);
        judge.key.checks_streams = std::mem::take(&mut judge.subject.watch().has_new_models);
        let hash = judge.key.hash(judge.subject, Some(&clocks));
        if let Some(refusal) = &judge.key.findings.refusal {
            return Err(End::Stop(Stop::Refusal(refusal.clone())));
        }
        if self.seen.insert(hash) {
            self.discover(link, clocks, (hash, asleep))
        } else if self.on_stack.contains(&hash) {
            let again = self.stack.iter().find(|frame| frame.urgent == Some(hash));
            Err(End::Loop(link, again.map(|frame| frame.node.number)))
        } else {
            Ok(())
        }
    }

    fn discover(
        &mut self,
        link: Link,
        clocks: Clocks,
        (hash, asleep): (u64, u64),
    ) -> Result<(), End> {
        let (judge, number) = (&mut *self.judge, self.trail.len() as u32);
        let (question, now) = (judge.question, self.time);
        if u64::from(number) == question.max_states.min(u64::from(UNBUILT)) {
            return Err(End::Limit(format!(
                "the limit of {number} states was reached (--max-states)"
            )));
        }
        self.trail.push(link);
        judge.subject.show();
        self.growth.sample(number.into(), judge.subject, &mut judge.key);
        for (goal, reached) in judge.goals.iter().zip(&mut self.reached) {
            if (reached.is_none() || goal.is_unproven()) && goal.holds(judge.subject) {
                reached.get_or_insert(now);
            }
        }
        judge.check_deadlock().map_err(|stop| stopped(stop, link))?;
        let next = judge.subject.next_event().min(clocks.tick);
        if let Some(&deadline) =
            clocks.deadlines.iter().min().filter(|it| **it < next.min(question.until))
        {
            self.late = self.late.filter(|late| late.0 <= deadline).or(Some((deadline, link)));
        } else if next >= question.until {
            self.is_cut |=
                next < Time::INFINITY || clocks.deadlines.iter().any(|it| it.is_finite());
        } else if next > now {
            let slot = judge.subject.save();
            self.waiting.entry(next).or_default().push(Node { number, slot, clocks });
        } else if self.stack.len() as u64 > judge.subject.cascade_limit() {
            return Err(End::Loop(link, None));
        } else if let ways @ Some(_) = self.ways(&clocks, asleep) {
            let node = Node { number, slot: self.judge.subject.save(), clocks };
            self.stack.push(Frame { node, urgent: Some(hash), ways });
            self.on_stack.insert(hash);
            self.loaded = Some(number);
        }
        Ok(())
    }

    #[inline(never)]
    fn check_limits(&mut self) -> Result<(), End> {
        let (question, (saved, each)) = (self.judge.question, self.judge.subject.saved());
        // A key is about as long as what the variables have on the heap.
        let each = each + (self.judge.key.bytes().len() + size_of::<Node>()) as u64;
        let frames = self.stack.capacity() * size_of::<(Frame, Script, u64)>();
        let tables = 11 * self.seen.capacity() + size_of::<Link>() * self.trail.capacity() + frames;
        let lacks_end = self.judge.key.comparison.clock.is_some() && !question.until.is_finite();
        if tables as u64 + saved * each > question.max_bytes {
            let limit = question.max_bytes as f64 / f64::from(1 << 20);
            Err(End::Limit(format!(
                "the limit of {limit:.0} MiB of memory was reached (--max-memory)"
            )))
        } else if self.began.elapsed() > question.max_time {
            let limit = question.max_time;
            Err(End::Limit(format!("the limit of {limit:?} of searching was reached (--max-time)")))
        } else if (self.go_on)(Status {
            states: self.trail.len() as u64,
            time: self.time,
            lacks_end,
            growing: &|| self.growth.variable(self.trail.len() as u64, &self.judge.key.comparison),
        }) {
            Ok(())
        } else {
            Err(End::Interrupted)
        }
    }
}

fn stopped(stop: Stop, link: Link) -> End {
    if let Stop::Breach(_) = stop { End::Breach(link) } else { End::Stop(stop) }
}
