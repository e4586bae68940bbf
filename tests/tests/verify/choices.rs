//! Choices, as a simulation draws them.

use devs_core::{Config, Simulator, Stream, atomic, time};
use rand::RngExt;

/// Its second guard is not needed when the first holds, but must draw all the same.
#[atomic]
#[phase(Tossing, after = 1s)]
#[edge(Tossing -> Tossing, [self.tosses % 2 == 0] / self.tosses += 1)]
#[edge(Tossing -> Tossing, [self.random.chance(0.25) && self.tosses % 2 == 1] / self.tosses += 1; self.heads += 1)]
#[edge(Tossing -> Tossing, [else] / self.tosses += 1)]
struct Coin {
    tosses: u32,
    heads: u32,
    #[random]
    random: Stream,
}

fn stream() -> Stream {
    Simulator::<Coin>::new(CoinParams::default()).unwrap().model().random.clone()
}

#[test]
fn a_guard_draws_once_in_each_step_whether_or_not_the_run_is_strict() {
    let mut random = stream();
    let heads = (0..1000).filter(|toss| random.random_bool(0.25) && toss % 2 == 1).count();
    for strict in [false, true] {
        let config = Config::new().strict(strict);
        let mut coin = Simulator::<Coin>::with_config(CoinParams::default(), config).unwrap();
        coin.run_until(time!(1000.5s)).unwrap();
        assert_eq!((coin.model().heads as usize, &coin.model().random), (heads, &random));
    }
}

#[test]
fn a_chance_draws_as_rand_does() {
    let (mut ours, mut theirs) = (stream(), stream());
    for probability in [0.0, 0.2, 1.0, 0.999].repeat(500) {
        assert_eq!(ours.chance(probability), theirs.random_bool(probability));
    }
}

#[test]
fn a_pick_is_uniform_over_any_kind_of_options() {
    let (mut random, mut counts) = (stream(), [0_i32; 6]);
    for _ in 0..6000 {
        counts[random.pick(0..=1_usize)] += 1;
        counts[random.pick([2, 3])] += 1;
        counts[random.pick((0..6).filter(|it| *it > 3))] += 1;
    }
    // The standard deviation is 39.
    assert!(counts.iter().all(|count| (count - 3000).abs() < 160), "{counts:?}");
}
