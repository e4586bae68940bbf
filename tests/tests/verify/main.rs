//! The search of every run.

mod breaches;
mod choices;
mod enumeration;
mod examples;
mod invariants;
mod soundness;

use devs_core::{Config, Mode, Model, Time};
use devs_lab::verify::{Answer, Search};

fn search<'a, M>() -> Search<'a, M>
where
    M: Model<Time = Time, Params: Clone + Default> + Clone + 'a,
{
    Search::new(M::Params::default())
}

fn classic() -> Config {
    Config::new().mode(Mode::Classic)
}

/// Asserts that something is broken, first at `time`, with `words` in the reason.
#[track_caller]
fn assert_broken(answer: &Answer, time: Time, words: &str) {
    assert_eq!((answer.holds(), answer.time()), (Some(false), Some(time)), "{answer}");
    assert!(answer.reason().unwrap().contains(words), "{answer}");
}

#[track_caller]
fn assert_undecided(answer: &Answer, words: &str) {
    assert_eq!((answer.holds(), answer.time()), (None, None), "{answer}");
    assert!(answer.to_string().contains(words), "{answer}");
}
