//! The order of delivery. Nothing is buffered, so order comes from routing the same mail more than
//! once, and admitting each message to its receiver in just one of those passes.

use core::marker::PhantomData;

use super::Step;

/// One kind of pass over the mail. The code of a step is compiled for each kind that a program uses,
/// without what its constants rule out.
pub trait Pass {
    /// Whether it serves Parallel DEVS.
    const PARALLEL: bool = true;
    /// Whether it serves Classic DEVS, where one model fires and one message is routed at a time.
    const CLASSIC: bool = false;
    /// Whether it tells an observer of events.
    const OBSERVED: bool = false;
    /// Whether it delivers inputs from outside. A small program has no second loop for those.
    const TAKES_INPUTS: bool = Self::OBSERVED || crate::SMALL;
    /// The kind of the passes that follow it in a step.
    type Later: Pass;
    /// The kind under which models make their transitions. Sharing one saves copies of that code.
    type Shared: Pass;

    /// Whether atomic model `id` is to take a message on its input `port` in this pass.
    fn admits<T>(step: &mut Step<'_, T>, id: u32, port: u32) -> bool;
}

/// Parallel DEVS: serves everyone's first port, and notes the next port that has mail.
///
/// `Caller` changes nothing, but gives each caller its own copy of the routing code. The compiler
/// inlines code that has only one caller.
pub struct FirstRound<Caller = ()>(PhantomData<Caller>);

impl<Caller> Pass for FirstRound<Caller> {
    type Later = LaterRound<Caller>;
    type Shared = FirstRound;

    #[inline]
    fn admits<T>(step: &mut Step<'_, T>, _: u32, port: u32) -> bool {
        if port > 0 && port < step.next_round {
            step.next_round = port;
        }
        port == 0
    }
}

/// Parallel DEVS: serves one later port. As a type of its own it compiles without the code of
/// first ports, as the first round does without that of later ones.
pub struct LaterRound<Caller>(PhantomData<Caller>);

impl<Caller> Pass for LaterRound<Caller> {
    type Later = Self;
    type Shared = FirstRound;

    #[inline]
    fn admits<T>(step: &mut Step<'_, T>, _: u32, port: u32) -> bool {
        if port > step.round && port < step.next_round {
            step.next_round = port;
        }
        port > 0 && port == step.round
    }
}

/// Classic DEVS: serves receivers by their number, and then by port.
///
/// A survey pass finds how far the couplings already reach the receivers in that order, and a second
/// pass delivers that far. One such pair usually covers them all.
pub struct InOrder<Caller = (), const SURVEYS: bool = true>(PhantomData<Caller>);

/// Couplings that meet many receivers out of order would need a pair of passes for each. After this
/// many pairs the rest are served by port alone, unless an observer could tell the difference.
const PATIENCE: u32 = 32;

/// The range of (receiver, port) keys that a pair of passes covers.
pub(crate) struct Window {
    first: u64,
    last: u64,
    highest: Option<u64>,
    surveying: bool,
    pairs: u32,
    /// Once patience has run out: the first key not yet served. The range is then one of ports.
    rest: Option<u64>,
}

impl Window {
    pub(crate) const FIRST: Self =
        Self { first: 0, last: u64::MAX, highest: None, surveying: true, pairs: 0, rest: None };

    /// Whether this is the first pass for a message.
    #[inline]
    pub(crate) fn is_first(&self) -> bool {
        self.surveying && self.pairs == 0
    }

    /// Returns whether the survey has found any receiver.
    #[inline]
    pub(crate) fn end_survey(&mut self) -> bool {
        self.surveying = false;
        self.highest.is_some()
    }

    /// Moves on to the next pair of passes, if one is needed.
    #[inline]
    pub(crate) fn advance(&mut self, observed: bool) -> bool {
        let Some(next) = self.last.checked_add(1) else { return false };
        let pairs = self.pairs.saturating_add(1);
        *self = if pairs == PATIENCE && !observed {
            Self { pairs, rest: Some(next), ..Self::FIRST }
        } else {
            Self { pairs, rest: self.rest, first: next, ..Self::FIRST }
        };
        true
    }
}

impl<Caller, const SURVEYS: bool> Pass for InOrder<Caller, SURVEYS> {
    const PARALLEL: bool = false;
    const CLASSIC: bool = true;
    type Later = InOrder<Caller, false>;
    type Shared = FirstRound;

    #[inline]
    fn admits<T>(step: &mut Step<'_, T>, id: u32, port: u32) -> bool {
        let (key, window) = (u64::from(id) << 32 | u64::from(port), &mut step.window);
        let key = match window.rest {
            Some(rest) if key < rest => return false,
            Some(_) => u64::from(port),
            None => key,
        };
        if key < window.first {
            return false;
        }
        if !SURVEYS {
            return key <= window.last;
        }
        if Some(key) < window.highest {
            window.last = window.last.min(key);
        } else {
            window.highest = Some(key);
        }
        false
    }
}

/// Any of the passes above, as the step says, with an observer if there is one. The others only make
/// unobserved runs faster.
pub struct AnyPass;

impl Pass for AnyPass {
    const CLASSIC: bool = true;
    const OBSERVED: bool = true;
    type Later = Self;
    type Shared = Self;

    #[inline]
    fn admits<T>(step: &mut Step<'_, T>, id: u32, port: u32) -> bool {
        if step.classic && step.window.surveying {
            InOrder::<(), true>::admits(step, id, port)
        } else if step.classic {
            InOrder::<(), false>::admits(step, id, port)
        } else if step.round == 0 {
            FirstRound::<()>::admits(step, id, port)
        } else {
            LaterRound::<()>::admits(step, id, port)
        }
    }
}
