//! A member for each customer, against queueing theory.

use devs_core::blocks::Timing;
use devs_core::stats::Tally;
use devs_core::{Config, Simulator, Stream, Time, atomic, coupled, time};

use crate::stats;

#[atomic]
#[output(arrival)]
#[phase(Open, after = Timing::exponential(1s).draw(&mut self.random))]
#[edge(Open -> Open, arrival!)]
struct Door {
    #[random]
    random: Stream,
}

#[atomic]
#[output(bye)]
#[phase(Staying, after = Timing::exponential(4s).draw(&mut self.random))]
#[edge(Staying -> Staying, bye!)]
#[stat(stay: Time = total)]
struct Customer {
    #[random]
    random: Stream,
}

#[atomic]
#[input(lost)]
#[phase(Open)]
#[edge(Open -> continue, lost? / self.lost += 1)]
struct Street {
    #[stat]
    lost: u64,
}

coupled! {
    #[stat(
        arrivals: u64 = customers.started + customers.refused,
        lost: u64 = street.lost,
        stay: Tally = customers.tally(|customer| customer.stay),
        population: f64 = customers.sum(|customer| customer.stay.as_secs_f64()) / total.as_secs_f64(),
        long_stays: u64 = customers.sum(|customer| u64::from(customer.stay > long)),
    )]
    struct Hall {
        #[param]
        seats: usize,
        #[constant(8s)]
        long: Time,
        door: Door,
        #[pool(max = seats)]
        customers: Vec<Customer>,
        street: Street,
    }

    door.arrival     -> customers.new else street.lost;
    customers[c].bye -> customers.end(c);
}

fn poisson(mean: f64, count: usize) -> f64 {
    (1..=count).fold((-mean).exp(), |chance, k| chance * mean / k as f64)
}

#[test]
fn with_no_limit_the_population_is_poisson() {
    const SAMPLES: u32 = 4_000;
    let (mut run, mut seen) =
        (Simulator::<Hall>::new(HallParams { seats: usize::MAX }).unwrap(), [0; 11]);
    // Five mean stays apart, samples are as good as independent.
    for sample in 1..=SAMPLES {
        run.run_until(time!(20s) * sample).unwrap();
        seen[run.model().customers.len().min(10)] += 1;
    }
    let tail = 1.0 - (0..10).map(|count| poisson(4.0, count)).sum::<f64>();
    let squares = seen.iter().enumerate().map(|(count, seen)| {
        let expected = f64::from(SAMPLES) * if count < 10 { poisson(4.0, count) } else { tail };
        (f64::from(*seen) - expected).powi(2) / expected
    });
    // The 99.9% point of chi-square with ten degrees of freedom.
    assert!(squares.sum::<f64>() < 29.59, "{seen:?}");

    let stats = run.finish().unwrap();
    assert_eq!((stats.stay.count(), stats.lost), (stats.arrivals, 0));
    assert!((stats.stay.mean() - 4.0).abs() < 0.06 && (stats.stay.std_dev() - 4.0).abs() < 0.1);
    assert!((stats.population - 4.0).abs() < 0.08);
    assert!((stats.long_stays as f64 / stats.arrivals as f64 - (-2.0_f64).exp()).abs() < 0.005);
}

#[test]
fn a_full_pool_loses_what_erlang_b_says() {
    let stats = stats::<Hall>(HallParams { seats: 5 }, Config::new(), time!(60_000s));
    let expected = poisson(4.0, 5) / (0..=5).map(|count| poisson(4.0, count)).sum::<f64>();
    assert!((stats.lost as f64 / stats.arrivals as f64 - expected).abs() < 0.01, "{stats:?}");
}

#[test]
fn a_members_draws_depend_on_its_number_and_not_on_the_others() {
    let first_stays = |seats| {
        let mut run = Simulator::<Hall>::new(HallParams { seats }).unwrap();
        let (mut stays, mut next) = (Vec::new(), 0);
        while stays.len() < 20 {
            run.step().unwrap();
            run.inspect(|model| {
                if model.path.index == Some(next) {
                    stays.push(model.next_event - run.now());
                    next += 1;
                }
            });
        }
        stays
    };
    let mut stays = first_stays(1);
    assert_eq!(stays, first_stays(100));
    stays.sort();
    assert!(stays.windows(2).all(|pair| pair[0] != pair[1]));
}

coupled! {
    #[stat(share_lost: f64 = lines.refused as f64 / (lines.started + lines.refused) as f64)]
    struct Trunk {
        door: Door,
        #[pool]
        lines: [Customer; 2],
    }

    door.arrival -> lines.new else drop;
    lines[c].bye -> lines.end(c);
}

#[test]
fn dropped_arrivals_are_counted_as_erlang_says() {
    let mut trunk = Simulator::<Trunk>::new(TrunkParams {}).unwrap();
    trunk.run_until(time!(20000s)).unwrap();
    let share = trunk.finish().unwrap().share_lost;
    // Erlang B for a load of 4 on two lines: 8 / (1 + 4 + 8).
    assert!((share - 8.0 / 13.0).abs() < 0.015, "{share}");
}
