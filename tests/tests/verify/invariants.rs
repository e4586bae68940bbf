//! The invariants of coupled models, in ordinary runs.

use devs_core::{Atomic, Cause, Config, Outcome, Ports, Simulator, Time, atomic, coupled, time};

use crate::classic;

#[atomic]
#[input(take: u32)]
#[output(give: u32)]
#[phase(Holding, after = self.period [self.coins > 0])]
#[edge(Holding -> Holding, give!(1) / self.coins -= 1)]
#[edge(Holding -> continue, take?(coins) / self.coins += coins)]
struct Purse {
    #[param]
    period: Time,
    #[init(5)]
    coins: u32,
}

#[derive(Ports)]
#[input(take: u32)]
struct Jar {
    coins: u32,
}

impl Atomic for Jar {
    fn time_advance(&self) -> Time {
        Time::INFINITY
    }

    fn output(&self, _: &mut JarOutbox) {}

    fn internal(&mut self) -> Outcome {
        Ok(())
    }

    fn external(&mut self, _: Time, inbox: &JarInbox) -> Outcome {
        self.coins += inbox.take.iter().sum::<u32>();
        Ok(())
    }
}

coupled! {
    /// Half way through a step, a coin is in neither place.
    #[input(gift: u32)]
    #[invariant(purse.coins + jar.coins == 5)]
    #[invariant(jar.coins < room)]
    struct Saver {
        #[param]
        period: Time,
        #[param]
        room: u32,
        purse: Purse = { period },
        jar: Jar,
    }
    purse.give -> jar.take;
    self.gift -> purse.take;
}

coupled! {
    #[input(gift: u32)]
    struct Street {
        #[param]
        room: u32,
        savers: [Saver; 3] = |i| { period: 1s * (3 - i as i64), room },
    }
    self.gift -> savers[1].gift;
}

fn street(room: u32, config: Config) -> Result<Simulator<Street>, devs_core::Error> {
    Simulator::with_config(StreetParams { room }, config.strict(true))
}

#[test]
fn they_are_tested_between_steps_at_any_depth() {
    for config in [Config::new(), classic()] {
        let mut sound = street(6, config).unwrap();
        sound.run().unwrap();
        assert_eq!(sound.now(), time!(15s));

        let error = street(3, config).unwrap().run().unwrap_err();
        let expected =
            "at 3s, in `street.savers[2]`: the invariant `jar.coins < room` does not hold";
        assert_eq!(error.to_string(), expected);

        let error =
            street(6, config).unwrap().inject(time!(0.5s), StreetInput::Gift(1)).unwrap_err();
        assert_eq!((error.time(), error.path()), (time!(0.5s), "street.savers[1]"));

        let params = SaverParams { period: time!(1s), room: 2 };
        let mut top = Simulator::<Saver>::with_config(params, config.strict(true)).unwrap();
        assert_eq!(top.run().unwrap_err().time(), time!(2s));
    }
}

#[test]
fn they_are_tested_at_the_start() {
    let error = street(0, Config::new()).unwrap_err();
    assert!(matches!(error.cause(), Cause::CoupledInvariant { invariant: "jar.coins < room", .. }));
    assert_eq!(error.path(), "street.savers[0]");
}

#[test]
fn only_a_strict_or_debug_run_tests_them() {
    let mut street = Simulator::<Street>::new(StreetParams { room: 3 }).unwrap();
    assert_eq!(street.run().is_err(), cfg!(debug_assertions));
}
