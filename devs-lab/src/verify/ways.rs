//! The ways on from one state, without those that are known to lead nowhere new.
//!
//! In Classic DEVS, two members that are due together and send nothing give the same state in either
//! order. So once all that follows the first has been searched, it need not be tried after the second:
//! it *sleeps*. This saves moves, and loses no state.

use super::script::Script;

/// A way is known by whose turn it is, in the bits above these, and by a count of that one's outcomes.
const OUTCOME_BITS: u32 = 26;
pub(super) const MOST_OUTCOMES: u32 = 1 << OUTCOME_BITS;

/// Each `u64` has a bit for each member of the top model.
pub(super) struct Ways {
    /// The members that are due, if the first choice of a move is among them. Otherwise 0.
    tied: u64,
    /// Those that are yet to have their turn, the present one first.
    left: u64,
    asleep: u64,
    /// Whether the present one has sent something, in any outcome.
    has_sent: bool,
    /// The way to try next.
    pub way: u32,
}

impl Ways {
    /// Readies the empty `script` for the first way, if there is one.
    #[inline]
    pub fn new(tied: u64, asleep: u64, script: &mut Script) -> Option<Self> {
        let mut ways = Self { tied, left: tied & !asleep, asleep, has_sent: false, way: 0 };
        (tied == 0 || ways.begin_turn(script)).then_some(ways)
    }

    #[inline]
    fn begin_turn(&mut self, script: &mut Script) -> bool {
        let turn = (self.tied & self.left.wrapping_sub(1) & !self.left).count_ones();
        (self.way, self.has_sent) = (turn << OUTCOME_BITS, false);
        script.clear();
        if self.left != 0 && !self.tied.is_power_of_two() {
            script.begin_with(turn.into());
        }
        self.left != 0
    }

    /// Those that sleep in the state that the move just made has led to.
    #[inline]
    pub fn sleepers(&self, has_sent: bool) -> u64 {
        if has_sent || self.tied == 0 { 0 } else { self.asleep }
    }

    /// Readies `script` for the next way, and says whether there is one. `None` if they are too many.
    #[inline]
    pub fn advance(&mut self, has_sent: bool, script: &mut Script) -> Option<bool> {
        self.has_sent |= has_sent;
        let (turn, has_more) = (self.way >> OUTCOME_BITS, script.advance());
        if has_more && (self.tied.count_ones() < 2 || script.first() == u64::from(turn)) {
            self.way = self.way.wrapping_add(1);
            return (!self.way.is_multiple_of(MOST_OUTCOMES)).then_some(true);
        }
        let present = self.left & self.left.wrapping_neg();
        self.asleep |= if self.has_sent { 0 } else { present };
        self.left ^= present;
        Some(self.begin_turn(script))
    }
}

/// A script, and how often to advance it to get to `way`.
pub(super) fn towards(way: u32) -> (Script, u32) {
    let mut script = Script::NEW;
    if way >= MOST_OUTCOMES {
        script.begin_with((way >> OUTCOME_BITS).into());
    }
    (script, way % MOST_OUTCOMES)
}
