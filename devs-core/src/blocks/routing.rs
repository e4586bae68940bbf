//! The rules by which a router picks a lane.

use core::fmt;
use core::str::FromStr;

use rand::RngExt;

use super::call;
use crate::Stream;
use crate::random::is_searching;

const MAX_WEIGHTS: usize = 16;

/// How a [`Router`](super::Router) picks each job's lane. Lanes count from 0.
///
/// As text it is `round_robin(3)`, `random(3)` or `weighted(0.7, 0.3)`.
#[derive(Clone, PartialEq)]
pub struct Routing(Rule);
super::spelt::serde_spelt!(Routing(Rule) as "Routing", None);

#[derive(Clone, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
enum Rule {
    RoundRobin(usize),
    Random(usize),
    Weighted(heapless::Vec<f64, MAX_WEIGHTS>),
}

impl Routing {
    /// Each lane in turn.
    #[must_use]
    pub const fn round_robin(lanes: usize) -> Self {
        Self(Rule::RoundRobin(lanes))
    }

    /// Any lane, with equal chances.
    #[must_use]
    pub const fn random(lanes: usize) -> Self {
        Self(Rule::Random(lanes))
    }

    /// One lane for each of up to 16 weights, with chances in proportion to them.
    #[must_use]
    pub fn weighted<const LANES: usize>(weights: [f64; LANES]) -> Self {
        const { assert!(LANES <= MAX_WEIGHTS, "a router takes at most 16 weights") };
        Self(Rule::Weighted(weights.into_iter().collect()))
    }

    /// Whether it has a lane to pick, and no negative weight.
    #[must_use]
    pub fn is_valid(&self) -> bool {
        match &self.0 {
            Rule::RoundRobin(lanes) | Rule::Random(lanes) => *lanes > 0,
            Rule::Weighted(weights) => {
                weights.iter().all(|weight| *weight >= 0.0)
                    && weights.iter().sum::<f64>().is_normal()
            }
        }
    }

    /// The lane for the job that follows `earlier` others.
    pub(super) fn pick(&self, earlier: u64, random: &mut Stream) -> Option<usize> {
        match &self.0 {
            Rule::Random(lanes) if is_searching() => Some(random.pick(0..*lanes)),
            Rule::Weighted(weights) if is_searching() => {
                Some(random.pick((0..weights.len()).filter(|lane| weights[*lane] > 0.0)))
            }
            Rule::RoundRobin(lanes) => Some(earlier.checked_rem(*lanes as u64)? as usize),
            Rule::Random(lanes) => (*lanes > 0).then(|| random.random_range(0..*lanes)),
            Rule::Weighted(weights) => {
                let target = random.random::<f64>() * weights.iter().sum::<f64>();
                let mut sum = 0.0;
                weights.iter().position(|weight| {
                    sum += weight;
                    target < sum
                })
            }
        }
    }
}

/// Why a text is no [`Routing`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error(
    "expected `round_robin(LANES)` or `random(LANES)` with at least one lane, \
     or `weighted(A, B, ..)` with up to 16 weights that are not negative and not all zero"
)]
#[non_exhaustive]
pub struct ParseRoutingError;

impl FromStr for Routing {
    type Err = ParseRoutingError;

    fn from_str(text: &str) -> Result<Self, ParseRoutingError> {
        let rule = call::split(text).and_then(|(name, arguments)| match name {
            "round_robin" => arguments.trim().parse().ok().map(Rule::RoundRobin),
            "random" => arguments.trim().parse().ok().map(Rule::Random),
            "weighted" => call::arguments(arguments).ok()?.map(Rule::Weighted),
            _ => None,
        });
        rule.map(Self).filter(Self::is_valid).ok_or(ParseRoutingError)
    }
}

impl fmt::Display for Routing {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Rule::RoundRobin(lanes) => call::write(f, "round_robin", &[lanes]),
            Rule::Random(lanes) => call::write(f, "random", &[lanes]),
            Rule::Weighted(weights) => call::write(f, "weighted", weights),
        }
    }
}

impl fmt::Debug for Routing {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
